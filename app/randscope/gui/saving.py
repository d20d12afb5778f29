"""Taking things away: scenes, pictures, samples, tables and recipes."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from randscope.analysis.examining import MOST_TESTED
from randscope.core.errors import InputError
from randscope.data.atomic import atomic_write
from randscope.data.parameters import as_field
from randscope.data.writers import write_samples, write_table
from randscope.engine.frames import PageSetup
from randscope.engine.report_page import report_document
from randscope.gui.dialogs.base import choose_file
from randscope.gui.jobs import Job
from randscope.gui.panels.lesson_bar import LessonBar
from randscope.gui.session import Session
from randscope.scenes.recipes import as_command, as_python
from randscope.scenes.scene_file import save_scene
from randscope.streams.blocks import format_for, sample_blocks, sample_columns
from randscope.streams.examination import examine
from randscope.views.tracks.base import LIVE_PATIENCE_SECONDS

if TYPE_CHECKING:
    from randscope.gui.export import OffscreenRenderer, PictureFile


class Saver:
    def __init__(
        self,
        parent: QWidget,
        session: Session,
        lesson_bar: LessonBar,
        remember: Callable[[str], None],
    ) -> None:
        """`remember` puts a path among the recent files."""
        self._parent, self._session = parent, session
        self._lesson_bar, self._remember = lesson_bar, remember

    @cached_property
    def renderer(self) -> "OffscreenRenderer":
        from randscope.gui.export import OffscreenRenderer

        return OffscreenRenderer()

    def ask_for_scene(self) -> None:
        choose_file(
            self._parent, "Save the scene", "Scenes (*.json)", self.save_scene, "scene.json"
        )

    def ask_for_picture(self, theme: str) -> None:
        from randscope.gui.dialogs.export import ExportDialog

        ExportDialog(self._parent, self._session.scene.view, theme, self.save_picture).open()

    def ask_for_samples(self) -> None:
        kinds = "Text (*.txt);;CSV (*.csv);;NumPy array (*.npy)"
        choose_file(
            self._parent, "Export the samples drawn so far", kinds, self.save_samples, "samples.txt"
        )

    def ask_for_table(self) -> None:
        if self._session.frame and self._session.frame.figure.data:
            choose_file(
                self._parent,
                "Export the table",
                "CSV (*.csv)",
                self.save_table,
                f"{self._session.scene.view}.csv",
            )
        else:
            self._session.announced.emit(
                "This view has no table. Histogram, Sequence, Seeds and Tests do.", False
            )

    def ask_for_report(self) -> None:
        choose_file(
            self._parent, "Export the report", "Web page (*.html)", self.save_report, "report.html"
        )

    def save_report(self, path: str) -> None:
        from randscope.gui.export import png_painter

        subject, sources, renderer = (
            self._session.scene.subject,
            self._session.sources,
            self.renderer,
        )
        shown = self._session.snapshot()
        count = max((shown.position or 0) * (shown.view == "tests"), MOST_TESTED)

        def write(job: Job) -> None:
            with sources.holding([subject]):
                report = examine(subject, sources, job.progress, count, LIVE_PATIENCE_SECONDS)
                dataset = sources.dataset(subject)
            about = [dataset.description, *dataset.worded_warnings(as_field)] if dataset else []
            page = report_document(
                report, subject.title, about, png_painter(renderer, job.on_gui_thread)
            )
            with atomic_write(path) as file:
                file.write(page.encode(errors="replace"))

        self._write(path, write)

    def save_scene(self, path: str) -> None:
        scene = self._session.snapshot()
        self._write(
            path,
            lambda job: save_scene(path, scene),
            lambda: self._remember(path),
        )

    def save_picture(self, picture: "PictureFile") -> None:
        from randscope.gui.export import write_animation, write_still

        session, renderer, scene = self._session, self.renderer, self._session.snapshot()
        picture = replace(picture, caption=self._lesson_bar.current_caption)
        if picture.format == "gif":
            self._write(
                picture.path,
                lambda job: write_animation(
                    picture, scene, session.sources, renderer, job.on_gui_thread, job.progress
                ),
            )
        else:
            figure = session.player.figure(PageSetup(picture.page, picture.caption))
            self._write(
                picture.path,
                lambda job: write_still(picture, job.wait_for(figure), renderer, job.on_gui_thread),
            )

    def save_samples(self, path: str) -> None:
        scene, sources = self._session.snapshot(), self._session.sources

        def write(job: Job) -> None:
            if not scene.position:
                raise InputError("no samples have been drawn yet")
            with sources.holding([scene.subject]), atomic_write(path) as file:
                stream = sources.open(scene.subject, False, job.progress)
                write_samples(
                    file,
                    sample_blocks(stream, scene.position, job.progress),
                    format_for(path),
                    sample_columns(stream),
                )

        self._write(path, write)

    def save_table(self, path: str) -> None:
        data = self._session.frame.figure.data if self._session.frame else None

        def write(job: Job) -> None:
            if data is None:
                raise InputError("this view has no table")
            with atomic_write(path) as file:
                write_table(file, data.header, data.rows())

        self._write(path, write)

    def copy_command(self) -> None:
        self._copy(as_command(self._session.snapshot()), "the command")

    def copy_python(self) -> None:
        sides = self._session.frame.descriptions if self._session.frame else ()
        own_scale = [*(side.own_scale for side in sides), False, False]
        self._copy(as_python(self._session.snapshot(), own_scale), "the Python program")

    def _copy(self, text: str, what: str) -> None:
        QGuiApplication.clipboard().setText(text)
        self._session.announced.emit(f"Copied {what}.", False)

    def _write(
        self, path: str, work: Callable[[Job], object], then: Callable[[], None] = lambda: None
    ) -> None:
        def done(result: object) -> None:
            then()
            self._session.announced.emit(f"Saved {path}.", False)

        self._session.jobs.start_foreground(f"Writing {Path(path).name}", work, done)

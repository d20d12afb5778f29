"""Bringing things in: scenes, lessons, states, data files, pasted text and Python functions."""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, Qt
from PySide6.QtWidgets import QInputDialog, QWidget

from randscope.core.errors import InputError
from randscope.data.dataset import Dataset
from randscope.gui.dialogs.base import choose_file, confirm
from randscope.gui.panels.lesson_bar import LessonBar
from randscope.gui.session import Session
from randscope.scenes.json_files import stored_format
from randscope.scenes.lessons import Lesson, load_lesson
from randscope.scenes.preferences import keep_data
from randscope.scenes.scene import Scene
from randscope.scenes.scene_file import load_scene
from randscope.scenes.states import read_state, starting_from
from randscope.streams.subject import STDIN, Subject

_VIEWS_OF_ANY_DATA = ("histogram", "tests", "predict")
_HANDFUL = 40  # values: too few for any picture but that of what comes next
_ANYTHING = "Scenes, lessons and data (*);;Scenes and lessons (*.json)"


class Opener:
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
        self._asked_view = ""  # for the numbers that are being opened
        self.trusted: set[str] = set()  # functions that the user has chosen or allowed
        self._session.reading_wanted.connect(self.correct_reading)
        self._session.question_raised.connect(self._preview)

    def ask_for_file(self, view: str = "") -> None:
        choose_file(self._parent, "Open", _ANYTHING, partial(self.open_path, view=view))

    def ask_for_function(self, view: str = "") -> None:
        chosen = partial(self.open_path, view=view)
        choose_file(self._parent, "Open a Python function", "Python (*.py)", chosen)

    def open_path(self, path: str, view: str = "") -> None:
        """Numbers open in `view`, if one is named."""
        self._asked_view = view
        if path.lower().endswith(".py"):
            self._open_python(path)
            return
        current = self._session.scene

        def load(job: object) -> Scene | Lesson | None:
            kind = stored_format(path)
            if kind == "state":
                return current.with_subject(starting_from(current.subject, read_state(path)))
            return load_lesson(path) if kind == "lesson" else load_scene(path) if kind else None

        def show(loaded: Scene | Lesson | None) -> None:
            self._remember(path)
            if isinstance(loaded, Lesson):
                self.start_lesson(loaded)
            elif loaded:
                self.open_scene(loaded)
            else:
                self._open_data(path)

        self._session.jobs.start(load, show)

    def open_mime(self, content: QMimeData | None, view: str = "") -> None:
        """What was dropped or pasted: a file, or text."""
        files = [
            url.toLocalFile() for url in (content.urls() if content else ()) if url.isLocalFile()
        ]
        if files:
            self.open_path(str(Path(files[0])), view)
        elif content and content.text().strip():
            self._asked_view = view
            pasted = content.text().encode(errors="replace")
            opening = partial(self._open_data, pasted=True)
            self._session.jobs.start(lambda job: keep_data(pasted, "txt"), opening)
        else:
            self._session.announced.emit(
                "There are no numbers, and no file, on the clipboard.", False
            )

    def open_scene(self, scene: Scene) -> None:
        def show() -> None:
            self._session.open(scene)
            self._lesson_bar.leave()

        self._once_trusted([scene], show)

    def start_lesson(self, lesson: Lesson, index: int = 0) -> None:
        scenes = [step.scene for step in lesson.steps]
        self._once_trusted(scenes, lambda: self._lesson_bar.open(lesson, index))

    def correct_reading(self, side: int) -> None:
        self._asked_view = ""
        self._preview(self._session.scene.subjects[side], side)

    def _once_trusted(self, scenes: Iterable[Scene], proceed: Callable[[], None]) -> None:
        functions = {
            s.python for scene in scenes for s in scene.subjects if s.python
        } - self.trusted
        if not functions:
            proceed()
            return

        def trust() -> None:
            self.trusted |= functions
            proceed()

        names = "\n".join(sorted(functions))
        question = (
            "This takes its numbers from Python code, which can do anything that you "
            f"can:\n\n{names}\n\nRun it only if you trust it."
        )
        confirm(self._parent, "Run this Python?", question, "Run it", trust)

    def _open_python(self, path: str) -> None:
        from randscope.data.sources import python_names

        def ask(names: list[str]) -> None:
            dialog = QInputDialog(self._parent)
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.setWindowTitle("Open a Python function")
            dialog.setLabelText("Run the file, and take numbers from:")
            dialog.setComboBoxItems(names)
            dialog.setComboBoxEditable(True)
            dialog.setOkButtonText("Run")
            dialog.textValueSelected.connect(
                lambda name: self._run_function(f"{path}:{name.strip()}")
            )
            dialog.open()

        self._session.jobs.start(lambda job: python_names(path), ask)

    def _run_function(self, target: str) -> None:
        self.trusted.add(target)
        self._use(Subject(python=target, revision=self._session.new_revision()), None, 0)

    def _preview(self, subject: Subject, side: int) -> None:
        from randscope.gui.dialogs.reading import ReadingDialog

        if subject.input != STDIN:  # the file may have changed since it was last read
            subject = replace(subject, revision=self._session.new_revision())
        ReadingDialog(self._parent, self._session, subject, partial(self._use, side=side)).open()

    def _open_data(self, path: str, pasted: bool = False) -> None:
        """At once and whole. The dialog comes only where something must be settled."""
        session = self._session
        subject = Subject(input=path, revision=session.new_revision())

        def use(dataset: Dataset | None) -> None:
            if pasted and dataset and _is_a_handful(dataset):
                self._asked_view = self._asked_view or "predict"
            self._use(subject, dataset, 0)

        def failed(error: Exception) -> None:
            if isinstance(error, InputError) and os.path.isfile(path):
                self._preview(subject, 0)
            else:
                session.report(error)

        session.jobs.start_foreground(
            f"Reading {Path(path).name}",
            lambda job: session.sources.dataset(subject, job.progress),
            use,
            failed,
        )

    def _use(self, subject: Subject, dataset: Dataset | None, side: int) -> None:
        scene = self._session.scene.with_side(side, subject)
        if dataset and dataset.count:
            count = max(dataset.count, scene.count or 0) if scene.compare else dataset.count
            scene = replace(scene, count=count, speed=None)
        if subject.input != self._session.scene.subjects[side].input:
            kept = scene.view in _VIEWS_OF_ANY_DATA or side
            scene = replace(scene, view=scene.view if kept else "overview", settings={})
        self._session.open(replace(scene, view=self._asked_view or scene.view))
        self._asked_view = ""
        self._lesson_bar.leave()


def _is_a_handful(dataset: Dataset) -> bool:
    numeric = dataset.stands_for_uniforms or dataset.kind == "samples"
    return numeric and (dataset.length or 0) <= _HANDFUL

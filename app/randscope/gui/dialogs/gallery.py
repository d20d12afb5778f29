"""The lessons, each with the picture of its key step."""

from collections.abc import Callable
from contextlib import closing
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from randscope.engine.run import still
from randscope.figure.marks import Figure
from randscope.gui.dialogs.base import Dialog
from randscope.gui.export import OffscreenRenderer, PictureFile
from randscope.gui.jobs import Job
from randscope.gui.session import Session
from randscope.gui.theme import Theme
from randscope.gui.widgets import button, column, label, row
from randscope.scenes.lessons import Lesson, find_lesson, lesson_ids
from randscope.streams.sources import Sources

_THUMBNAIL = QSize(200, 116)

_drawn: dict[tuple[str, str], QIcon] = {}


class Gallery(Dialog):
    def __init__(
        self,
        parent: QWidget,
        session: Session,
        renderer: OffscreenRenderer,
        theme: Theme,
        start: Callable[[Lesson], None],
    ) -> None:
        super().__init__(parent, "Lessons", 1140, 600)
        self._lessons = [find_lesson(name) for name in lesson_ids()]
        self._start, self._renderer, self._theme = start, renderer, theme
        self._picture = PictureFile("thumbnail.png", 800, 464, theme.name)
        self.list, self.summary = QListWidget(), label(role="muted")
        self.list.setViewMode(QListWidget.ViewMode.IconMode)
        self.list.setMovement(QListWidget.Movement.Static)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setIconSize(_THUMBNAIL)
        self.list.setGridSize(_THUMBNAIL + QSize(16, 2 * self.fontMetrics().height() + 18))
        self.list.setWordWrap(True)
        self.list.setMouseTracking(True)
        blank = QPixmap(_THUMBNAIL)
        blank.fill(theme.color("faint"))
        for lesson in self._lessons:
            self.list.addItem(
                QListWidgetItem(_drawn.get((lesson.id, theme.name), QIcon(blank)), lesson.title)
            )
        self.list.itemClicked.connect(self._open)
        self.list.itemEntered.connect(self.list.setCurrentItem)
        self.list.currentRowChanged.connect(
            lambda index: self.summary.setText(self._lessons[index].summary)
        )
        self.list.setCurrentRow(0)
        begin = button("Start", self._open, role="primary")
        begin.setDefault(True)
        buttons = row(self.summary, button("Close", self.reject), begin)
        buttons.setStretch(0, 1)
        self.setLayout(column(self.list, buttons, margin=12, spacing=8))
        job = session.jobs.start(self._draw_all, lambda _: None)
        self.finished.connect(lambda: job.cancel())

    def _open(self) -> None:
        self._start(self._lessons[self.list.currentRow()])
        self.accept()

    def _draw_all(self, job: Job) -> None:
        for index, lesson in enumerate(self._lessons):
            if (lesson.id, self._theme.name) not in _drawn:
                with closing(Sources()) as sources:
                    run = still(lesson.steps[lesson.key_step].scene, sources, job.progress)
                    job.post(partial(self._show, index, run.bare_figure(self._picture.page)))

    def _show(self, index: int, figure: Figure) -> None:
        image = self._renderer.image(figure, self._picture.page, self._picture.theme)
        smooth = Qt.TransformationMode.SmoothTransformation
        pixmap = QPixmap.fromImage(
            image.scaled(_THUMBNAIL * 2, Qt.AspectRatioMode.IgnoreAspectRatio, smooth)
        )
        icon = QIcon(pixmap)
        icon.addPixmap(pixmap, QIcon.Mode.Selected)
        _drawn[self._lessons[index].id, self._theme.name] = icon
        self.list.item(index).setIcon(icon)

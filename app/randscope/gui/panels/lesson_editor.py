"""Builds a lesson from the scenes in the window, standing under the side panel."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QListWidget, QPlainTextEdit, QSizePolicy, QWidget

from randscope.core.errors import InputError
from randscope.gui.dialogs.base import choose_file
from randscope.gui.session import Session
from randscope.gui.widgets import button, column, label, row, sentence, show_text
from randscope.scenes.lessons import LONGEST_TEXT, MOST_STEPS, Lesson, Step, save_lesson
from randscope.scenes.scene import Scene
from randscope.views import VIEWS


class LessonEditor(QWidget):
    """Closing only hides it, so an unsaved lesson is still there when it is opened again."""

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        play: Callable[[Lesson, int], None],
        saved: Callable[[str], None],
    ) -> None:
        super().__init__(parent)
        self._session, self._saved = session, saved
        self.steps: list[Step] = []
        self.unsaved = False
        self._base = Lesson("own", "", ())
        self.title, self.to_try = QLineEdit("My lesson"), QLineEdit()
        self.list, self.caption, self.status = QListWidget(), QPlainTextEdit(), label(role="muted")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.caption.setTabChangesFocus(True)
        self.caption.setFixedHeight(4 * self.fontMetrics().height())
        self.list.setMinimumHeight(3 * self.fontMetrics().height())
        self.list.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        for field, name in (
            (self.title, "Title"),
            (self.caption, "Caption"),
            (self.to_try, "Something to try"),
        ):
            field.setPlaceholderText(name)
            field.setAccessibleName(name)
        self.to_try.setMaxLength(LONGEST_TEXT)
        self.add = button(
            "Add this scene",
            self._add,
            "A paused scene is kept as it stands; a running one plays from its seed",
            "primary",
        )
        self.up, self.down = (
            button("Up", lambda: self._move(-1)),
            button("Down", lambda: self._move(1)),
        )
        self.remove = button("Remove", self._remove)
        self.retake = button("Replace", self._retake, "Give this step the current scene")
        self.play = button(
            "Play", lambda: play(self.lesson(), self.list.currentRow()), "From this step on"
        )
        self.save = button(
            "Save…",
            lambda: choose_file(
                self, "Save the lesson", "Lessons (*.json)", self.save_to, "lesson.json"
            ),
        )
        self.setLayout(
            column(
                row(label("LESSON", "heading", wrap=False), self.title),
                self.list,
                row(self.add, self.retake, spacing=4),
                row(self.up, self.down, self.remove, spacing=4),
                self.caption,
                self.to_try,
                self.status,
                row(self.play, self.save, button("Close", self.hide), spacing=4),
                margin=10,
                spacing=4,
            )
        )
        self.list.currentRowChanged.connect(self._show_step)
        self.caption.textChanged.connect(self._words_edited)
        self.to_try.textEdited.connect(self._words_edited)
        self.status.hide()
        self._list_steps(-1)

    def edit(self, lesson: Lesson) -> None:
        self._base, self.steps = lesson, list(lesson.steps)
        self.title.setText(lesson.title)
        self._list_steps(0)

    def lesson(self) -> Lesson:
        key_step = min(self._base.key_step, len(self.steps) - 1)
        return replace(
            self._base, title=self.title.text(), steps=tuple(self.steps), key_step=key_step
        )

    def save_to(self, path: str) -> None:
        try:
            save_lesson(path, self.lesson())
        except InputError as error:
            show_text(self.status, sentence(error))
            return
        self.unsaved = False
        show_text(self.status, f"Saved to {path}.")
        self._saved(path)

    def _scene(self) -> Scene:
        return self._session.scene if self._session.status.playing else self._session.snapshot()

    def _add(self) -> None:
        self.steps.append(Step("", self._scene()))
        self._changed(len(self.steps) - 1)
        self.caption.setFocus()

    def _retake(self) -> None:
        index = self.list.currentRow()
        self.steps[index] = replace(self.steps[index], scene=self._scene())
        self._changed(index)

    def _move(self, places: int) -> None:
        index = self.list.currentRow()
        self.steps.insert(index + places, self.steps.pop(index))
        self._changed(index + places)

    def _remove(self) -> None:
        index = self.list.currentRow()
        del self.steps[index]
        self._changed(min(index, len(self.steps) - 1))

    def _changed(self, current: int) -> None:
        self.unsaved = bool(self.steps)
        show_text(self.status, "")
        self._list_steps(current)

    def _summary(self, index: int) -> str:
        step = self.steps[index]
        return (
            f"{index + 1}.  {VIEWS[step.scene.view].title}: "
            f"{step.caption or step.scene.subject.title}"
        )

    def _list_steps(self, current: int) -> None:
        self.list.blockSignals(True)
        self.list.clear()
        self.list.addItems([self._summary(index) for index in range(len(self.steps))])
        self.list.setCurrentRow(current)
        self.list.blockSignals(False)
        self._show_step(current)

    def _show_step(self, index: int) -> None:
        for widget in (self.caption, self.to_try, self.remove, self.retake, self.play, self.save):
            widget.setEnabled(index >= 0)
        self.add.setEnabled(len(self.steps) < MOST_STEPS)
        self.up.setEnabled(index > 0)
        self.down.setEnabled(0 <= index < len(self.steps) - 1)
        self.caption.blockSignals(True)
        self.caption.setPlainText(self.steps[index].caption if index >= 0 else "")
        self.caption.blockSignals(False)
        self.to_try.setText(self.steps[index].to_try if index >= 0 else "")

    def _words_edited(self) -> None:
        index = self.list.currentRow()
        if index >= 0:
            caption = " ".join(self.caption.toPlainText().split())
            show_text(
                self.status,
                f"A caption keeps its first {LONGEST_TEXT} characters."
                * (len(caption) > LONGEST_TEXT),
            )
            self.steps[index] = replace(
                self.steps[index], caption=caption[:LONGEST_TEXT], to_try=self.to_try.text()
            )
            self.list.item(index).setText(self._summary(index))
            self.unsaved = True

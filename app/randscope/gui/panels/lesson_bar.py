"""The open lesson: its caption, and the way through its steps."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from randscope.engine.history import LessonStep
from randscope.gui.session import Session
from randscope.gui.widgets import button, column, holder, label, row, show_text
from randscope.scenes.lessons import Lesson


class LessonBar(QWidget):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.title, self.caption, self.to_try = label(role="heading"), label(), label(role="muted")
        larger = self.caption.font()
        larger.setPointSizeF(max(larger.pointSizeF(), 9) * 1.12)
        self.caption.setFont(larger)
        self.back = button("Back", lambda: self.turn(-1), "The step before (Page Up)")
        self.next = button("Next", lambda: self.turn(1), "The next step (Page Down)", "primary")
        buttons = row(
            self.back,
            self.next,
            button("Close", self.leave, "Leave the lesson, and keep the scene"),
        )
        layout = row(
            column(self.title, self.caption, self.to_try, spacing=2),
            column(buttons, None),
            margin=8,
            spacing=14,
        )
        layout.setStretch(0, 1)
        self.setLayout(column(holder(layout, "strip")))
        self.hide()
        session.step_changed.connect(self._show_step)

    @property
    def lesson(self) -> Lesson | None:
        return step.lesson if (step := self._session.lesson_step) else None

    @property
    def index(self) -> int:
        return step.number if (step := self._session.lesson_step) else 0

    def open(self, lesson: Lesson, index: int = 0) -> None:
        self._session.open(lesson.steps[index].scene, LessonStep(lesson, index))

    def turn(self, steps: int) -> None:
        if self.lesson and 0 <= self.index + steps < len(self.lesson.steps):
            self.open(self.lesson, self.index + steps)

    def leave(self) -> None:
        self._session.set_lesson_step(None)

    def _show_step(self) -> None:
        if self.lesson:
            step, steps = self.lesson.steps[self.index], len(self.lesson.steps)
            self.title.setText(f"{self.lesson.title}  ·  {self.index + 1} of {steps}")
            self.caption.setText(step.caption)
            show_text(self.to_try, step.to_try and f"Your turn: {step.to_try}")
            self.back.setEnabled(self.index > 0)
            self.next.setEnabled(self.index + 1 < steps)
        self.changed.emit()

    @property
    def current_caption(self) -> str:
        return self.caption.text() if self.lesson else ""

    @property
    def numbered_caption(self) -> str:
        """For presenting, where nothing else says that a step is the last."""
        if not self.lesson:
            return ""
        return f"{self.current_caption}  ({self.index + 1}\xa0of\xa0{len(self.lesson.steps)})"

"""The strip under the picture for messages and for work in progress. It never blocks the window."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from randscope.gui.session import Session
from randscope.gui.widgets import button, column, holder, label, row

_MESSAGE_MS = 5000


class Notice(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.message, self.problem, self.title = label(), label(role="problem"), label(wrap=False)
        self.problem.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.bar = QProgressBar(textVisible=False, maximum=1000)
        self.cancel = button("Cancel", session.jobs.cancel_foreground)
        words = row(self.message, self.problem, button("Dismiss", self.dismiss), margin=6)
        words.setStretch(0, 1)
        words.setStretch(1, 1)
        self._words = holder(words, "strip")
        self._work = holder(row(self.title, self.bar, self.cancel, margin=6, spacing=12), "strip")
        self.setLayout(column(self._words, self._work, spacing=0))
        self._words.hide()
        self._work.hide()
        self._expiry = QTimer(self, singleShot=True, interval=_MESSAGE_MS)
        self._expiry.timeout.connect(self.dismiss)
        session.announced.connect(self._announce)
        session.jobs.progressed.connect(self._show_progress)
        session.jobs.turned_away.connect(
            lambda: self._announce("Wait for the work in progress, or cancel it.", False)
        )
        session.scene_opened.connect(self.dismiss)

    def dismiss(self) -> None:
        self._expiry.stop()
        self._words.hide()

    def _announce(self, text: str, is_problem: bool) -> None:
        """A problem stays until it is dismissed."""
        for widget, used in ((self.problem, is_problem), (self.message, not is_problem)):
            widget.setText(text if used else "")
            widget.setVisible(used)
        self._words.show()
        self._expiry.stop()
        if not is_problem:
            self._expiry.start()

    def _show_progress(self, title: str, share: float) -> None:
        self.title.setText(f"{title}…")
        self.bar.setValue(int(1000 * share))
        self._work.setVisible(bool(title))

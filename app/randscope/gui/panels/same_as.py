"""The call that gives the samples on screen, ready to copy."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFontDatabase, QGuiApplication, QTextOption
from PySide6.QtWidgets import QFrame, QTextEdit, QWidget

from randscope.gui.widgets import button, column, label, row
from randscope.streams.same_as import SameAs

_MOST_LINES = 9  # a longer call scrolls
_COPIED_MILLISECONDS = 1500


class _Code(QTextEdit):
    """Selectable plain text that wraps, and is as tall as its lines."""

    def __init__(self) -> None:
        super().__init__()
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setPointSizeF(0.92 * self.font().pointSizeF())
        self.setFont(font)
        self.setReadOnly(True)
        self.setAccessibleName("The call that gives these samples")
        self.setTabChangesFocus(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWordWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().documentLayout().documentSizeChanged.connect(self._fit)

    def _fit(self) -> None:
        most = _MOST_LINES * self.fontMetrics().lineSpacing() + 2 * self.document().documentMargin()
        height = self.document().size().height()
        policy = Qt.ScrollBarPolicy
        self.setVerticalScrollBarPolicy(
            policy.ScrollBarAsNeeded if height > most else policy.ScrollBarAlwaysOff
        )
        self.setFixedHeight(round(min(height, most)) + 2)


class SameAsPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.system, self.code, self.remark = label(), _Code(), label(role="muted")
        self.copy = button("Copy", self._copy, "Copy the call")
        self._copied = QTimer(self, singleShot=True, interval=_COPIED_MILLISECONDS)
        self._copied.timeout.connect(self._offer_copy)
        title = row(label("SAME AS", "heading", wrap=False), self.system, self.copy)
        title.setStretch(1, 1)
        layout = column(title, self.code, self.remark, spacing=4)
        layout.setContentsMargins(0, 6, 0, 0)
        self.setLayout(layout)
        self.hide()

    def describe(self, same_as: SameAs | None) -> None:
        self.setVisible(same_as is not None)
        if same_as is None:
            return
        for part in (self.system, self.copy, self.code):
            part.setVisible(bool(same_as.code))
        self.system.setText(same_as.system)
        self.remark.setText(same_as.remark)
        if same_as.code != self.code.toPlainText():  # else a selection would be lost
            self.code.setPlainText(same_as.code)
            self._offer_copy()

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(self.code.toPlainText())
        self.copy.setText("Copied")
        self._copied.start()

    def _offer_copy(self) -> None:
        self.copy.setText("Copy")

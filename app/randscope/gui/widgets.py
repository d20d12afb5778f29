"""Small widgets and layouts that the panels share."""

from collections.abc import Callable, Iterable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QScreen, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from randscope.core.errors import InputError
from randscope.core.messages import Message
from randscope.data.parameters import as_field


def label(text: str = "", role: str = "", wrap: bool = True) -> QLabel:
    """Always plain text: a user's words are never read as markup."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    widget.setProperty("role", role)
    if wrap:
        widget.setMinimumWidth(1)  # a long word must not widen its panel
    return widget


def show_text(widget: QLabel, text: str) -> None:
    """A label that takes no room while it has nothing to say."""
    widget.setText(text)
    widget.setVisible(bool(text))


def sentence(error: BaseException) -> str:
    """An error as the window shows it, naming its own fields in place of flags."""
    message = error.message if isinstance(error, InputError) else Message(str(error))
    return message.sentence(as_field)


def button(text: str, action: Callable[[], object], tip: str = "", role: str = "") -> QPushButton:
    widget = QPushButton(text)
    widget.setToolTip(tip)
    widget.setProperty("role", role)
    widget.setAutoDefault(False)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves Space with the transport
    widget.clicked.connect(lambda: action())
    return widget


def menu_button(
    text: str, actions: Mapping[str, Callable[[], object]], tip: str = "", role: str = ""
) -> QPushButton:
    """It drops a menu of those titles."""
    widget = button(
        text, lambda: menu.popup(widget.mapToGlobal(widget.rect().bottomLeft())), tip, role
    )
    menu = QMenu(widget)
    for title, action in actions.items():
        menu.addAction(title).triggered.connect(lambda _=False, action=action: action())
    return widget


def _filled(
    layout: QBoxLayout, parts: Iterable[QWidget | QLayout | None], margin: int, spacing: int
) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout


def row(*parts: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    """None is a stretch."""
    return _filled(QHBoxLayout(), parts, margin, spacing)


def column(*parts: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, spacing)


def holder(layout: QLayout, role: str = "") -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    widget.setProperty("role", role)
    return widget


def named_screens() -> dict[str, QScreen]:
    """Two displays of one model can share a name, so a repeated one is numbered."""
    screens: dict[str, QScreen] = {}
    for number, screen in enumerate(QGuiApplication.screens(), 1):
        name = screen.name() or "Display"
        screens[f"{name} {number}" if name in screens else name] = screen
    return screens


class Menu(QComboBox):
    """A drop-down list that the wheel passes over, so that scrolling a panel changes nothing."""

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setMaxVisibleItems(40)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

"""Light and dark colours, from resources/themes/, for pictures and for widgets."""

import functools
import json
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from randscope.core.resources import resource

_ROLES = {
    "Window": "window",
    "WindowText": "text",
    "Base": "field",
    "AlternateBase": "faint",
    "Text": "text",
    "Button": "field",
    "ButtonText": "text",
    "ToolTipBase": "field",
    "ToolTipText": "text",
    "PlaceholderText": "muted",
    "Highlight": "blue",
    "Accent": "blue",
    "HighlightedText": "paper",
    "Link": "blue",
    "Mid": "border",
    "Dark": "border",
    "Light": "field",
}

_STYLE = """
QLabel[role="heading"] { color: $muted; font-weight: 600; letter-spacing: 1px; }
QLabel[role="muted"] { color: $muted; }
QLabel[role="problem"] { color: $red; }
QLabel[role="readout"] { color: $text; background: $paper; padding: 1px 6px; }
QLabel[role="strong"] { font-weight: 600; }
QWidget[role="tip"] { background: $field; border: 1px solid $muted; border-radius: 4px; }
QWidget[role="paper"] { background: $paper; }
QWidget[role="strip"] { background: $faint; }
QPushButton { padding: 4px 10px; border: 1px solid $border; border-radius: 4px; }
QPushButton { background: $field; }
QPushButton:hover, QPushButton:focus { border-color: $blue; }
QPushButton:pressed { background: $faint; }
QPushButton:disabled { color: $border; }
QPushButton[role="primary"] { background: $blue; border-color: $blue; color: $paper; }
QPushButton[role="primary"] { font-weight: 600; }
QPushButton[role="primary"]:focus { border-color: $text; }
QPushButton[role="primary"]:disabled { background: $border; border-color: $border; }
QPushButton[role="small"] { padding: 1px 8px; }
QPushButton[role="link"] { border-color: transparent; background: transparent; color: $blue; }
QPushButton[role="link"]:hover, QPushButton[role="link"]:focus { border-color: $blue; }
QTabBar::tab { padding: 7px 10px; border-bottom: 2px solid transparent; color: $muted; }
QTabBar::tab:hover { color: $text; }
QTabBar::tab:selected { color: $text; background: $paper; border-bottom-color: $blue; }
QTabBar::tab:selected:focus { color: $blue; }
QCheckBox::indicator:unchecked { border: 1px solid $muted; background: $field; }
QComboBox { combobox-popup: 0; }
QProgressBar { border: none; border-radius: 3px; background: $border; max-height: 6px; }
QProgressBar::chunk { border-radius: 3px; background: $blue; }
QScrollBar { background: $window; }
QScrollBar:vertical { width: 10px; }
QScrollBar:horizontal { height: 10px; }
QScrollBar::handle { background: $border; border-radius: 3px; margin: 2px; }
QScrollBar::handle:vertical { min-height: 30px; }
QScrollBar::handle:horizontal { min-width: 30px; }
QScrollBar::handle:hover { background: $muted; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: none; }
QSlider[role="slim"]::groove { height: 2px; background: $border; }
QSlider[role="slim"]::handle { width: 10px; margin: -4px 0; border-radius: 5px; }
QSlider[role="slim"]::handle { background: $muted; }
QSlider[role="slim"]::handle:hover, QSlider[role="slim"]::handle:pressed { background: $blue; }
QSplitter::handle { background: $border; }
"""


@dataclass(frozen=True, eq=False)
class Theme:
    name: str
    colors: dict[str, str]

    def color(self, name: str, opacity: float = 1.0) -> QColor:
        color = QColor(self.colors[name])
        color.setAlphaF(opacity)
        return color


@functools.cache
def load_theme(name: str) -> Theme:
    return Theme(name, json.loads(resource("themes", f"{name}.json").read_bytes()))


def chosen_theme(choice: str) -> Theme:
    """`choice` is light, dark or system."""
    if choice == "system":
        dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        choice = "dark" if dark else "light"
    return load_theme(choice)


def apply_theme(theme: Theme) -> None:
    palette, style = QPalette(theme.color("field"), theme.color("window")), _STYLE
    for role, name in _ROLES.items():
        palette.setColor(QPalette.ColorRole[role], theme.color(name))
    for role in ("WindowText", "Text", "ButtonText"):
        palette.setColor(
            QPalette.ColorGroup.Disabled, QPalette.ColorRole[role], theme.color("muted")
        )
    for name, value in theme.colors.items():
        style = style.replace(f"${name}", value)
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    application.setPalette(palette)
    application.setStyleSheet(style)

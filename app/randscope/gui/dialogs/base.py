"""What the dialogs share. None of them blocks: the picture keeps running behind."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QPlainTextEdit, QWidget


def _system_confirms() -> bool:
    """macOS's own dialog always asks before it replaces a file."""
    return QGuiApplication.platformName() == "cocoa"


class Dialog(QDialog):
    def __init__(self, parent: QWidget, title: str, width: int, height: int) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        screen = parent.screen().availableSize()
        self.resize(min(width, screen.width() - 40), min(height, screen.height() - 60))


def code_box() -> QPlainTextEdit:
    box = QPlainTextEdit()
    box.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    box.setTabChangesFocus(True)
    return box


def choose_file(
    parent: QWidget,
    title: str,
    kinds: str,
    chosen: Callable[[str], None],
    save_as: str | None = None,
) -> None:
    """`kinds` is a Qt name filter. `save_as` asks where to write, suggesting that name."""
    dialog = QFileDialog(parent, title, "", kinds)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

    def follow_kind(kind: str) -> None:
        if suffix := re.search(r"\*\.(\w+)", kind):  # GTK also reports an empty filter
            dialog.setDefaultSuffix(suffix[1])

    def finish() -> None:
        path = Path(dialog.selectedFiles()[0])
        if save_as is not None and os.path.isfile(path) and not _system_confirms():
            question = f"{path.name} is already in {path.parent}."
            confirm(parent, "Replace the file?", question, "Replace", lambda: chosen(str(path)))
        else:
            chosen(str(path))

    if save_as is None:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    else:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        # A desktop's own dialog checks the name before its ending is added, so we ask instead.
        dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
        dialog.setDefaultSuffix(Path(save_as).suffix)
        dialog.filterSelected.connect(follow_kind)
        dialog.selectFile(Path(save_as).stem)
    dialog.accepted.connect(finish)
    dialog.open()


def confirm(
    parent: QWidget, title: str, question: str, verb: str, agreed: Callable[[], None]
) -> None:
    box = QMessageBox(
        QMessageBox.Icon.Question, "Randscope", "", QMessageBox.StandardButton.Cancel, parent
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{title}\n\n{question}")  # in the text, since macOS shows no title
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.addButton(verb, QMessageBox.ButtonRole.AcceptRole).clicked.connect(lambda: agreed())
    box.setDefaultButton(QMessageBox.StandardButton.Cancel)
    box.open()

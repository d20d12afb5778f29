"""Says why the window cannot open, where there is no console to say it on."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox


def show_failure(message: str) -> None:
    if not QApplication.instance():
        QApplication(["randscope"])
    box = QMessageBox(QMessageBox.Icon.Critical, "Randscope", message)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.exec()

"""A drop-down catalogue that typing filters."""

from typing import Any

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QKeyEvent, QStandardItemModel
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QHeaderView,
    QLineEdit,
    QTreeWidget,
    QTreeWidgetItem,
)

from randscope.core.registry import Registry
from randscope.gui.widgets import Menu, column

_INDEX = Qt.ItemDataRole.UserRole
_MOVING_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
_COMMAND_KEYS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
_WIDTH_IN_DIGITS = 62


class Picker(Menu):
    """The entries stand under their groups' headings. Each item's data is its id."""

    def __init__(self, registry: Registry[Any], name: str) -> None:
        super().__init__()
        self.registry = registry
        self.finder: _Finder | None = None  # made when it is first opened
        self.setAccessibleName(name)
        self.setToolTip("Open it and type to search, by name, language or call")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        group = ""
        for entry in registry:
            if entry.group != group:
                group = entry.group
                self.add_heading(group)
            self.addItem(entry.title, entry.id)

    def add_heading(self, text: str) -> None:
        self.addItem(text)
        model = self.model()
        assert isinstance(model, QStandardItemModel)
        model.item(self.count() - 1).setEnabled(False)

    def showPopup(self) -> None:
        self._open("")

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and _is_typing(event):
            event.accept()  # or the window would take the letter as a shortcut
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if _is_typing(event):
            self._open(event.text())
        else:
            super().keyPressEvent(event)

    def _open(self, typed: str) -> None:
        self.finder = self.finder or _Finder(self)
        self.finder.open(typed)


def _is_typing(event: QEvent) -> bool:
    if not isinstance(event, QKeyEvent):
        return False
    return event.text().isalnum() and not event.modifiers() & _COMMAND_KEYS


class _Finder(QFrame):
    def __init__(self, picker: Picker) -> None:
        super().__init__(picker, Qt.WindowType.Popup)
        self._picker, self._tallest = picker, 0
        self.setAttribute(Qt.WidgetAttribute.WA_NoMouseReplay)  # a click on the picker only closes
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.line = QLineEdit(placeholderText="Type a name, a language or a call", maxLength=100)
        self.line.setAccessibleName(f"Search for a {picker.accessibleName().lower()}")
        self.list = QTreeWidget(columnCount=2)
        self.list.setRootIsDecorated(False)
        self.list.setHeaderHidden(True)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.setMouseTracking(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        self.list.setMinimumHeight(1)
        self.setLayout(column(self.line, self.list, margin=4, spacing=4))
        self.line.textChanged.connect(self._fill)
        self.list.itemEntered.connect(self._highlight)
        self.list.itemClicked.connect(self._choose)

    def open(self, typed: str) -> None:
        picker = self._picker
        corner, window = picker.mapToGlobal(QPoint(0, picker.height())), picker.window()
        top, bottom = (window.mapToGlobal(QPoint(0, y)).y() for y in (0, window.height()))
        height = self._tallest = max(bottom - corner.y() - 8, min(400, bottom - top))
        width = self.fontMetrics().horizontalAdvance("0") * _WIDTH_IN_DIGITS
        self.setGeometry(corner.x(), min(corner.y(), bottom - height), width, height)
        self.line.setText(typed)
        self.show()
        self._fill(typed)
        self.line.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _MOVING_KEYS:
            event.accept()
            self.list.keyPressEvent(event)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._choose(self.list.currentItem())
        else:
            super().keyPressEvent(event)

    def _fill(self, typed: str) -> None:
        """Beside each title is its id, or the word that it was found by."""
        picker = self._picker
        self.list.clear()
        if not typed.strip():
            for index in range(picker.count()):
                self._add(index, picker.itemData(index) or "")
        else:
            for entry, word in picker.registry.search(typed):
                self._add(picker.findData(entry.id), word)
        if not self.list.topLevelItemCount():
            QTreeWidgetItem(self.list, ["Nothing matches."]).setFlags(Qt.ItemFlag.NoItemFlags)
        rows = self.list.topLevelItemCount() * self.list.sizeHintForRow(0)
        self.resize(self.width(), min(self.line.sizeHint().height() + rows + 20, self._tallest))
        self._highlight(self.list.topLevelItem(0 if typed.strip() else picker.currentIndex()))

    def _add(self, index: int, word: str) -> None:
        item = QTreeWidgetItem(self.list, [self._picker.itemText(index) + "   ", word])
        item.setForeground(1, self.palette().placeholderText())
        if self._picker.itemData(index) is not None:
            item.setData(0, _INDEX, index)
            return
        bold = self.font()
        bold.setBold(True)
        item.setFont(0, bold)
        item.setFlags(Qt.ItemFlag.NoItemFlags)

    def _highlight(self, item: QTreeWidgetItem | None) -> None:
        if item is not None and item.data(0, _INDEX) is not None:
            self.list.setCurrentItem(item)

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if item is not None and (index := item.data(0, _INDEX)) is not None:
            self.close()
            self._picker.setCurrentIndex(index)
            self._picker.activated.emit(index)

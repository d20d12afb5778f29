"""A layout for the line of a view's controls."""

from PySide6.QtCore import QPoint, QRect, QSize
from PySide6.QtWidgets import QLayout, QLayoutItem


class FlowLayout(QLayout):
    """Lays widgets out left to right, and wraps them like words."""

    _GAP = QSize(10, 4)

    def __init__(self) -> None:
        super().__init__()
        self._items: list[QLayoutItem] = []
        self.setContentsMargins(0, 0, 0, 0)

    def addItem(self, item: QLayoutItem) -> None:
        self._items.append(item)

    def count(self) -> int:
        return len(self._items)

    def itemAt(self, index: int) -> QLayoutItem | None:
        return self._items[index] if 0 <= index < len(self._items) else None

    def takeAt(self, index: int) -> QLayoutItem | None:  # type: ignore[override]
        return self._items.pop(index) if 0 <= index < len(self._items) else None

    def hasHeightForWidth(self) -> bool:
        return True

    def heightForWidth(self, width: int) -> int:
        return self._arrange(QRect(0, 0, width, 0), move=False)

    def sizeHint(self) -> QSize:
        return QSize(200, max((item.sizeHint().height() for item in self._items), default=0))

    def setGeometry(self, area: QRect) -> None:
        super().setGeometry(area)
        self._arrange(area, move=True)

    def _arrange(self, area: QRect, move: bool) -> int:
        x, y, line = area.x(), area.y(), self.sizeHint().height()
        for item in self._items:
            if item.isEmpty():
                continue
            width = item.sizeHint().width()
            if x > area.x() and x + width > area.right() + 1:
                x, y = area.x(), y + line + self._GAP.height()
            if move:
                item.setGeometry(QRect(QPoint(x, y), QSize(width, line)))
            x += width + self._GAP.width()
        return y + line - area.y()

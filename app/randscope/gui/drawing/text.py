"""Notes and tables. Text is always painted as plain text, never as markup."""

import functools
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QGuiApplication, QPainter
from PySide6.QtWidgets import QGraphicsItem

from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Note, Row, Table
from randscope.gui.theme import Theme

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_SMALLEST = 7


def font(size: float, bold: bool = False) -> QFont:
    return _font(max(round(size), 1), bold)


@functools.cache
def _font(pixels: int, bold: bool) -> QFont:
    chosen = QFont(QGuiApplication.font())
    chosen.setPixelSize(pixels)
    chosen.setBold(bold)
    # Unhinted widths scale evenly, so an export lays out as the screen does.
    chosen.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    # Coloured fringes suit one kind of screen, and no projector or file.
    chosen.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return chosen


def rectangle(area: Rect) -> QRectF:
    return QRectF(area.x, area.y, area.width, area.height)


class Painted(QGraphicsItem):
    """An item that a function paints."""

    def __init__(self) -> None:
        super().__init__()
        self._bounds = QRectF()
        self._painting: Callable[[QPainter], None] = lambda painter: None

    def set(self, bounds: QRectF, painting: Callable[[QPainter], None]) -> None:
        self.prepareGeometryChange()
        self._bounds, self._painting = bounds, painting
        self.show()
        self.update()

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painting(painter)


def paint_note(painter: QPainter, note: Note, page: Page, theme: Theme) -> None:
    area, size = rectangle(note.area), note.size * page.em
    alignment = Qt.AlignmentFlag.AlignCenter if note.centred else LEFT
    flags = alignment.value | Qt.TextFlag.TextWordWrap.value
    while True:
        painter.setFont(font(size, note.bold))
        needed = painter.boundingRect(area, flags, note.text)
        if size <= _SMALLEST or (
            needed.height() <= area.height() + 2 and needed.width() <= area.width() + 1
        ):
            break
        size *= 0.92
    painter.setPen(theme.color(note.color))
    painter.drawText(area.adjusted(0, -1, 1, 1), flags, note.text)


def row_height(table: Table, page: Page) -> float:
    return min(table.area.height / (table.capacity + 1), 2.3 * page.em)


def row_at(table: Table, page: Page, y: float) -> Row | None:
    index = int((y - table.area.y) // row_height(table, page)) - 1
    return table.rows[index] if 0 <= index < len(table.rows) else None


def paint_table(painter: QPainter, table: Table, page: Page, theme: Theme) -> None:
    area, height = table.area, row_height(table, page)
    size = min(page.em, height / 1.25)
    columns = list(zip(table.header, *(row.cells for row in table.rows), strict=True))
    metrics = QFontMetricsF(font(size))
    widths = [max(map(metrics.horizontalAdvance, column)) + 1.3 * size for column in columns]
    if table.colored_column >= 0:
        widths[table.colored_column] += size  # it is bold
    # Shrink a little; beyond that, cut the last column short if it holds prose.
    scale = min(max(area.width / sum(widths), 0.8 if table.alignment[-1] == "l" else 0.3), 1)
    widths = [width * scale for width in widths]
    spare = area.width - sum(widths)
    if table.alignment[-1] == "l":
        widths[-1] += spare
    else:
        widths = [width + spare / len(widths) for width in widths]
    fonts = font(int(size * scale)), font(int(size * scale), bold=True)
    for index, row in enumerate([Row(table.header, "muted"), *table.rows]):
        line = QRectF(area.x, area.y + index * height, area.width, height)
        if row.selected:
            painter.fillRect(line, theme.color("blue", 0.14))
        painter.fillRect(
            QRectF(line.left(), line.bottom() - 1, line.width(), 1),
            theme.color("faint" if index else "border"),
        )
        left = area.x
        for column, (cell, width) in enumerate(zip(row.cells, widths, strict=True)):
            colored = column == table.colored_column and index > 0
            painter.setFont(fonts[colored])
            painter.setPen(theme.color(row.color if colored or not index else "text"))
            box = QRectF(left, line.top(), width, height).adjusted(
                0.5 * size * scale, 0, -0.5 * size * scale, 0
            )
            text = QFontMetricsF(fonts[colored]).elidedText(
                cell, Qt.TextElideMode.ElideRight, box.width() + 1
            )
            painter.drawText(
                box,
                (LEFT if table.alignment[column] == "l" else RIGHT) | Qt.TextFlag.TextDontClip,
                text,
            )
            left += width

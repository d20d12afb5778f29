"""A panel's marks as graphics items.

Data are brought to the panel's own pixels here, so Qt never meets a huge or a tiny coordinate.
"""

import functools
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPainterPath, QPen, QTransform
from PySide6.QtWidgets import QGraphicsItem, QGraphicsPathItem

from randscope.core.types import Array, Floats
from randscope.figure.clipping import clamped, cut_to_box
from randscope.figure.layout import Page
from randscope.figure.marks import Area, Dots, Line, Mark, Panel, Picture
from randscope.gui.theme import Theme

_OVERHANG = 40.0  # pixels; what is drawn this far outside a panel cannot show in it


def to_pixels(panel: Panel, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
    across, up = np.broadcast_arrays(panel.x.share(x), panel.y.share(y))
    return across * panel.area.width, (1 - up) * panel.area.height


def line_pen(mark: Line, page: Page, theme: Theme) -> QPen:
    pen = QPen(theme.color(mark.color, mark.opacity), mark.width * page.weight)
    # Caps close the gaps between segments. Round ones are slow, and needed only by thick lines.
    cap = Qt.PenCapStyle.RoundCap if pen.widthF() > 3 else Qt.PenCapStyle.SquareCap
    pen.setCapStyle(cap if mark.opacity == 1 else Qt.PenCapStyle.FlatCap)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if mark.dashed:
        pen.setDashPattern([3, 3])
    return pen


class _Shape(QGraphicsPathItem):
    smooth = True

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, self.smooth)
        painter.setPen(self.pen())
        painter.setBrush(self.brush())
        painter.drawPath(self.path())

    def boundingRect(self) -> QRectF:
        return self.parentItem().boundingRect() if self.parentItem() else QRectF()


class _Tinted(QGraphicsItem):
    """Opacities of one colour, in the one pixel format that Qt blends without converting."""

    def __init__(self) -> None:
        super().__init__()
        self._source: tuple[Array | None, int] = (None, 0)
        self._image = QImage()

    def show_levels(self, levels: Array, color: QColor) -> None:
        if levels is self._source[0] and color.rgba() == self._source[1]:
            return
        self._source = levels, color.rgba()
        (rows, columns), top_down = levels.shape, np.ascontiguousarray(levels[::-1])
        indexed = QImage(top_down.data, columns, rows, columns, QImage.Format.Format_Indexed8)
        indexed.setColorTable(_fading(color.rgba()))
        self.prepareGeometryChange()
        self._image = indexed.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)  # a copy
        self.update()

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.drawImage(self.boundingRect(), self._image)

    def boundingRect(self) -> QRectF:
        return QRectF(self._image.rect())


@functools.cache
def _fading(argb: int) -> list[int]:
    return [level * (argb >> 24) // 255 << 24 | argb & 0xFFFFFF for level in range(256)]


def new_item(mark: Mark) -> QGraphicsItem:
    if isinstance(mark, Line):
        return pg.PlotCurveItem()
    return _Tinted() if isinstance(mark, Picture) else _Shape()


def update_item(
    item: Any, mark: Mark, panel: Panel, page: Page, theme: Theme, vector: bool
) -> None:
    size = panel.area.width, panel.area.height
    if isinstance(mark, Line):
        x, y = clamped(np.array(to_pixels(panel, mark.x, mark.y)), size, _OVERHANG)
        if vector:  # Qt's SVG does not clip reliably, so what overhangs is cut off here
            x, y = cut_to_box(x, y, *size)
        # Stroking one long thick path is slow in Qt; separate segments are not.
        item.setSegmentedLineMode("off" if mark.dashed or vector else "on")
        drawable = np.isfinite(x + y).sum() > 1
        item.setData(
            x if drawable else [],
            y if drawable else [],
            pen=line_pen(mark, page, theme),
            connect="finite",
            antialias=True,
        )
    elif isinstance(mark, Picture):
        item.show_levels(mark.levels, theme.color(mark.color, mark.opacity))
        corners = mark.corners or ((panel.x.low, panel.y.low), (panel.x.high, panel.y.high))
        (left, right), (bottom, top) = to_pixels(panel, *zip(*corners, strict=True))
        # Rounded, so that Qt sees a raster of device pixels as just that, and copies it.
        left, right, bottom, top = (round(side * page.ratio) for side in (left, right, bottom, top))
        rows, columns = mark.levels.shape
        across, down = (right - left) / columns / page.ratio, (bottom - top) / rows / page.ratio
        item.setTransform(QTransform(across, 0, 0, down, left / page.ratio, top / page.ratio))
    elif isinstance(mark, Area):
        (x, low), (_, high) = (to_pixels(panel, mark.x, side) for side in (mark.low, mark.high))
        closed = np.concatenate([x, x[::-1], x[:1]]), np.concatenate([high, low[::-1], high[:1]])
        outline = clamped(np.nan_to_num(closed), size, 0)
        item.smooth = False  # crisp bars, and quick
        item.setPen(QPen(Qt.PenStyle.NoPen))
        item.setBrush(theme.color(mark.color, mark.opacity))
        item.setPath(pg.arrayToQPath(*outline, finiteCheck=False) if len(x) else QPainterPath())
    elif isinstance(mark, Dots):
        path, radius = QPainterPath(), mark.size * page.weight / 2
        path.setFillRule(Qt.FillRule.WindingFill)
        centres = np.column_stack(to_pixels(panel, mark.x, mark.y))
        for centre in centres[((centres >= 0) & (centres <= size)).all(axis=1)].tolist():
            path.addEllipse(QPointF(*centre), radius, radius)
        color = theme.color(mark.color, mark.opacity)
        item.smooth = True
        item.setPen(QPen(color, 2 * page.weight) if mark.hollow else QPen(Qt.PenStyle.NoPen))
        item.setBrush(Qt.BrushStyle.NoBrush if mark.hollow else color)
        item.setPath(path)

"""One panel: its axes, its marks, and the title and legend above it."""

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen
from PySide6.QtWidgets import QGraphicsItem, QGraphicsScene

from randscope.figure import layout
from randscope.figure.layout import Page
from randscope.figure.marks import Area, Axis, Dots, Label, Line, Mark, Panel
from randscope.figure.ticks import ticks
from randscope.gui.drawing.marks import line_pen, new_item, to_pixels, update_item
from randscope.gui.drawing.text import LEFT, Painted, font, rectangle
from randscope.gui.theme import Theme

_UNCLIPPED = Qt.TextFlag.TextDontClip


class _Axis(pg.AxisItem):
    def boundingRect(self) -> QRectF:
        """pyqtgraph drops an end label that overhangs this, and its own margin suits small type."""
        margin = min(self.geometry().width(), self.geometry().height())
        return super().boundingRect().adjusted(-margin, -margin, margin, margin)


class PanelItems:
    """Items are reused from frame to frame and hidden when spare; none is ever deleted."""

    def __init__(self, scene: QGraphicsScene) -> None:
        self._frame = pg.GraphicsWidget()
        self._axes = _Axis("bottom"), _Axis("left")
        self._axis_keys: list[object] = [None, None]
        self._titles = ["", ""]
        self._text = Painted()
        self._pools: dict[type, list[QGraphicsItem]] = {}
        for item in (*self._axes, self._frame, self._text):
            scene.addItem(item)

    def hide(self) -> None:
        for item in (*self._axes, self._frame, self._text):
            item.setVisible(False)  # AxisItem.hide() would also shrink an axis to nothing

    def show(self, panel: Panel, page: Page, theme: Theme, vector: bool) -> None:
        area = rectangle(panel.area)
        self._frame.setGeometry(area)
        self._frame.setFlag(QGraphicsItem.GraphicsItemFlag.ItemClipsChildrenToShape, not vector)
        self._frame.show()
        for side, axis in enumerate((panel.x, panel.y)):
            self._axes[side].setVisible(not panel.bare)
            if not panel.bare and self._axis_keys[side] != (key := (axis, panel.area, page, theme)):
                self._axis_keys[side] = key
                self._place_axis(side, axis, area, page, theme)
        spare = {kind: list(pool) for kind, pool in self._pools.items()}
        for depth, mark in enumerate(panel.marks):
            if isinstance(mark, Label):
                continue
            if spare.get(type(mark)):
                item = spare[type(mark)].pop(0)
            else:
                item = new_item(mark)
                item.setParentItem(self._frame)
                self._pools.setdefault(type(mark), []).append(item)
            item.setZValue(depth)
            item.show()
            update_item(item, mark, panel, page, theme, vector)
        for item in (item for pool in spare.values() for item in pool):
            item.hide()
        margin, titles = 6 * page.em, tuple(self._titles)
        self._text.set(
            area.adjusted(-margin, -margin, margin, margin),
            lambda painter: _paint_text(painter, panel, titles, page, theme),
        )

    def _place_axis(self, side: int, axis: Axis, area: QRectF, page: Page, theme: Theme) -> None:
        item, em = self._axes[side], page.em
        most = max(area.height() / (2.6 * em), 3) if side else area.width() / (5.2 * em)
        places, self._titles[side] = ticks(axis, int(most), 6 if side else 8)
        along = axis.share([10.0**at if axis.log else at for at, _ in places])
        # pyqtgraph drops a tick that rounding puts just off the end.
        marks = list(zip(along.clip(0, 1).tolist(), (text for _, text in places), strict=True))
        if marks and not side:  # the last label must not run off the page
            overhang = QFontMetricsF(font(0.9 * em)).horizontalAdvance(marks[-1][1]) / 2
            if area.left() + marks[-1][0] * area.width() + overhang > page.width:
                marks[-1] = marks[-1][0], ""
        item.setRange(0, 1)
        item.setTicks([marks])
        item.setPen(QPen(theme.color("muted"), page.weight))
        item.setTextPen(QPen(theme.color("muted")))
        item.setStyle(
            tickFont=font(0.9 * em),
            tickLength=round(0.3 * em),
            tickTextOffset=round(0.25 * em),
            tickAlpha=255,
            showValues=axis.numbered,
            hideOverlappingLabels=False,
            autoExpandTextSpace=False,
            textFillLimits=[(0, 10.0)],
        )
        if side:
            item.setWidth(layout.LEFT * em)
            item.setGeometry(
                QRectF(area.left() - layout.LEFT * em, area.top(), layout.LEFT * em, area.height())
            )
        else:
            item.setHeight(layout.BOTTOM * em)
            item.setGeometry(QRectF(area.left(), area.bottom(), area.width(), layout.BOTTOM * em))


def _paint_text(
    painter: QPainter, panel: Panel, titles: tuple[str, ...], page: Page, theme: Theme
) -> None:
    area, em = rectangle(panel.area), page.em
    if not panel.bare:
        painter.setPen(theme.color("text"))
        if panel.x.numbered:
            _paint_centred(
                painter,
                QPointF(area.center().x(), area.bottom() + 2.3 * em),
                titles[0],
                area.width() + 2 * em,
                em,
            )
        painter.save()
        painter.translate(area.left() - (layout.LEFT - 0.9) * em, area.center().y())
        painter.rotate(-90)
        _paint_centred(painter, QPointF(), titles[1], area.height() + 2 * em, em)
        painter.restore()
    labels = [mark for mark in panel.marks if isinstance(mark, Label)]
    places = to_pixels(panel, [words.x for words in labels], [words.y for words in labels])
    for words, x, y in zip(labels, *(side.tolist() for side in places), strict=True):
        _paint_words(painter, words, area.topLeft() + QPointF(x, y), area, page, theme)
    _paint_header(painter, panel, page, theme)


def _paint_centred(painter: QPainter, centre: QPointF, text: str, room: float, size: float) -> None:
    width = QFontMetricsF(font(size)).horizontalAdvance(text)
    painter.setFont(font(size if width <= room else int(size * room / width)))
    painter.drawText(
        QRectF(centre, centre).adjusted(-room, -size, room, size),
        Qt.AlignmentFlag.AlignCenter,
        text,
    )


def _paint_words(
    painter: QPainter, words: Label, place: QPointF, area: QRectF, page: Page, theme: Theme
) -> None:
    chosen = font(words.size * page.em)
    metrics = QFontMetricsF(chosen)
    width, height = metrics.horizontalAdvance(words.text) + 0.6 * page.em, metrics.height()
    box = QRectF(
        place.x() - words.anchor[0] * width, place.y() - words.anchor[1] * height, width, height
    )
    if area.adjusted(-page.em, -page.em, page.em, page.em).contains(box):
        painter.setFont(chosen)
        painter.setPen(theme.color(words.color))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter | _UNCLIPPED, words.text)


def _paint_header(painter: QPainter, panel: Panel, page: Page, theme: Theme) -> None:
    """The title at the left and the legend at the right, both off the data."""
    entries = [mark for mark in panel.marks if mark.label]
    if not (entries or panel.title):
        return
    size, room = 0.92 * page.em, panel.area.width + (0 if panel.bare else page.em)
    for _ in range(2):
        metrics = QFontMetricsF(font(size))
        title = QFontMetricsF(font(size * 1.08, bold=True)).horizontalAdvance(panel.title)
        widths = [metrics.horizontalAdvance(mark.label) + 2.3 * size for mark in entries]
        if title + sum(widths) <= room:
            break
        size = max(int(size * room / (title + sum(widths))), 1)
    middle = panel.area.y - 0.95 * page.em
    painter.setPen(theme.color("text"))
    painter.setFont(font(size * 1.08, bold=True))
    left = panel.area.x
    if panel.bare:  # over the square in the middle that the picture fills
        slack = max(room - max(title + sum(widths), panel.area.height), 0) / 2
        left, room = left + slack, room - 2 * slack
    painter.drawText(QRectF(left, middle - size, title, 2 * size), LEFT | _UNCLIPPED, panel.title)
    painter.setFont(font(size))
    left += max(min(room, panel.area.width) - sum(widths), title) + 0.8 * size
    for mark, width in zip(entries, widths, strict=True):
        _paint_swatch(painter, mark, QPointF(left + 0.55 * size, middle), size, page, theme)
        painter.setPen(theme.color("muted"))
        painter.drawText(
            QRectF(left + 1.45 * size, middle - size, width, 2 * size),
            LEFT | _UNCLIPPED,
            mark.label,
        )
        left += width


def _paint_swatch(
    painter: QPainter, mark: Mark, centre: QPointF, size: float, page: Page, theme: Theme
) -> None:
    color, half = theme.color(mark.color, mark.opacity), QPointF(0.55 * size, 0)
    if isinstance(mark, Line):
        pen = line_pen(mark, page, theme)
        pen.setWidthF(max(pen.widthF(), 1.5))
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        painter.setPen(pen)
        painter.drawLine(centre - half, centre + half)
    elif isinstance(mark, Area):
        painter.fillRect(
            QRectF(centre - half, centre + half).adjusted(0, -0.4 * size, 0, 0.4 * size), color
        )
    else:
        hollow = isinstance(mark, Dots) and mark.hollow
        painter.setPen(QPen(color, 0.14 * size))
        painter.setBrush(Qt.BrushStyle.NoBrush if hollow else color)
        radius = (0.38 if hollow else 0.26) * size
        painter.drawEllipse(centre, radius, radius)

"""The picture on screen, and what is shown over it while the hand is at work."""

from html import escape

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import (
    QFontInfo,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPen,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)

from randscope.figure.layout import Page
from randscope.figure.marks import Figure, Panel, Row, Table, Tip
from randscope.figure.ticks import reading
from randscope.gui.drawing.figure_view import FigureView
from randscope.gui.drawing.text import rectangle, row_at
from randscope.gui.gestures import Gestures, Grip, grip_at
from randscope.gui.pointing import Pointing, pointer_in
from randscope.gui.session import Session
from randscope.gui.theme import Theme
from randscope.gui.widgets import button, label

_RING_RADIUS = 7
_CURSORS = {"x": Qt.CursorShape.SizeHorCursor, "y": Qt.CursorShape.SizeVerCursor}


class Canvas(FigureView):
    resized = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._theme: Theme | None = None
        self._gestures = Gestures(self, session)
        self.pointing = Pointing(self, session, self._tip_changed)
        self._hovering: QPointF | None = None
        self._keyed = 0  # the plot that the keys move
        self._keyed_is_outlined = False
        self._clicks = 0
        self.readout = label("", "readout", wrap=False)
        self.unzoom = button("Reset zoom", self._reset_all, "Or double-click a plot", "small")
        for overlay in (self.readout, self.unzoom):
            overlay.setParent(self)
            overlay.hide()
        self.setAcceptDrops(False)
        self.setMinimumSize(240, 120)
        self.setAccessibleName("The picture")

    def current_page(self, presenting: bool) -> Page:
        width, height = self.viewport().width(), self.viewport().height()
        em = max(QFontInfo(self.font()).pixelSize(), 13, min(width / 105, height / 58))
        if presenting:
            em = max(em, min(width / 66, height / 37))
        return Page(max(width, 50), max(height, 50), self.devicePixelRatioF(), em)

    def draw(self, figure: Figure, page: Page, theme: Theme, vector: bool = False) -> None:
        super().draw(figure, page, theme, vector)
        self._theme = theme
        self.unzoom.setVisible(any(panel.zoomed for panel in figure.panels))
        self._hover(self._hovering)

    def picture(self) -> QPixmap:
        """Without what is shown over it."""
        self._keyed_is_outlined = False
        self._hover(None)
        return self.viewport().grab()

    def drawForeground(self, painter: QPainter, _: QRectF | QRect) -> None:
        if not self._theme:
            return
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(self._theme.color("text"), 1.6 * self.page.weight))
        if (outline := self.pointing.outline) is not None:
            if outline.isNull():
                radius = _RING_RADIUS * self.page.weight
                painter.drawEllipse(outline.topLeft(), radius, radius)
            else:
                painter.drawRect(outline)
        painter.setPen(QPen(self._theme.color("blue"), 1.4, Qt.PenStyle.DashLine))
        if self._keyed_is_outlined and (panel := self._keyed_panel()):
            painter.drawRect(rectangle(panel.area).adjusted(-3, -3, 3, 3))
        if self._gestures.drag and (box := self._gestures.drag.box):
            painter.setBrush(self._theme.color("blue", 0.15))
            painter.drawRect(box)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if event is not None:
            self.resized.emit()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.DevicePixelRatioChange:
            self.resized.emit()
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        right = event.button() == Qt.MouseButton.RightButton
        if (right or event.button() == Qt.MouseButton.LeftButton) and not self._gestures.drag:
            self._clicks += 1
            place = event.position()
            self._gestures.press(self._take_grip(place), place, right or _shifted(event))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._gestures.drag and event.buttons() == Qt.MouseButton.NoButton:
            self._gestures.cancel_drag()  # a dialog has taken the release
            self.viewport().update()
        self._gestures.move(event.position(), _shifted(event))
        self._hover(event.position())
        if self._gestures.drag and self._gestures.drag.box:
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._gestures.release() and event.button() == Qt.MouseButton.LeftButton:
            self._click(event.position())
        self.viewport().update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._clicks += 1
        if grip := self._take_grip(event.position()):
            self._gestures.reset([grip.panel])

    def wheelEvent(self, event: QWheelEvent) -> None:
        place, notches = event.position(), (event.angleDelta().y() or event.angleDelta().x()) / 120
        if not notches:  # macOS sends these when fingers touch or leave the touchpad
            return
        if table := self._table_at(place):
            self._gestures.scroll(table, notches)
        elif grip := self._take_grip(place):
            control = event.modifiers() & Qt.KeyboardModifier.ControlModifier
            only = "x" if _shifted(event) else "y" if control else ""
            self._gestures.wheel(grip, place, notches, only)

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        panel, key = self._keyed_panel(), Qt.Key(event.key())
        if panel and key == Qt.Key.Key_P:
            self._keyed = self.figure.panels.index(panel) + self._keyed_is_outlined
            self._keyed_is_outlined = True
            self.viewport().update()
        elif not (panel and self._gestures.key(panel, key, _shifted(event))):
            event.ignore()

    def _keyed_panel(self) -> Panel | None:
        panels = self.figure.panels
        return panels[self._keyed % len(panels)] if panels else None

    def _take_grip(self, place: QPointF) -> Grip | None:
        """The keys go on with the plot that the mouse was last used on."""
        grip = self._grip_at(place)
        if grip:
            self._keyed, self._keyed_is_outlined = self.figure.panels.index(grip.panel), False
        return grip

    def _grip_at(self, place: QPointF) -> Grip | None:
        """None while the picture is still that of the view just left."""
        frame = self._session.frame
        current = frame and frame.scene.view == self._session.scene.view
        return grip_at(self.figure, place, self.page.em) if current else None

    def _table_at(self, place: QPointF) -> Table | None:
        tables = (part for part in self.figure.parts if isinstance(part, Table))
        return next((table for table in tables if table.area.contains(place.x(), place.y())), None)

    def _row_at(self, place: QPointF) -> Row | None:
        return row_at(table, self.page, place.y()) if (table := self._table_at(place)) else None

    def _click(self, place: QPointF) -> None:
        row, grip, clicks = self._row_at(place), self._grip_at(place), self._clicks
        view = self._session.scene.view

        def follow(tip: Tip | None) -> None:
            if grip and (clicks, view) == (self._clicks, self._session.scene.view):
                self._gestures.click(grip.panel, tip)

        if row and row.link:
            self._session.follow(row.link)
        elif grip and not grip.side and grip.panel.link:
            self._gestures.click(grip.panel, None)
        elif grip and not grip.side:
            self.pointing.ask(grip.panel, place, follow)

    def _reset_all(self) -> None:
        self._gestures.reset([panel for panel in self.figure.panels if panel.zoomed])

    def _hover(self, place: QPointF | None) -> None:
        self._hovering = place
        dragging = self._gestures.drag is not None and self._gestures.drag.moved
        grip = None if place is None else self._grip_at(place)
        panel = grip.panel if grip and not grip.side else None
        self.pointing.point_at(None if dragging else panel, QPointF() if place is None else place)
        self._show_readout(panel, place)
        if place is not None and not dragging:
            row = self._row_at(place)
            tip = row.tip or (row.cells[-1] if len(row.cells[-1]) > 60 else "") if row else ""
            self.viewport().setToolTip(tip and f"<p>{escape(tip)}</p>")  # it may be a user's text
            self._set_cursor(grip, row)

    def _tip_changed(self) -> None:
        self.viewport().update()
        if self._hovering is not None:
            self._set_cursor(self._grip_at(self._hovering), self._row_at(self._hovering))

    def _set_cursor(self, grip: Grip | None, row: Row | None) -> None:
        shape, tip = Qt.CursorShape.ArrowCursor, self.pointing.tip
        if grip and grip.side:
            shape = _CURSORS[grip.side]
        elif (row and row.link) or (grip and grip.panel.link):
            shape = Qt.CursorShape.PointingHandCursor
        elif grip and grip.panel.bare:
            shape = Qt.CursorShape.OpenHandCursor
        elif grip:
            links = tip and (tip.link or tip.close_up)
            shape = Qt.CursorShape.PointingHandCursor if links else Qt.CursorShape.CrossCursor
        self.viewport().setCursor(shape)

    def _show_readout(self, panel: Panel | None, place: QPointF | None) -> None:
        right = self.width() - 8
        if not self.unzoom.isHidden():
            self.unzoom.adjustSize()
            right -= self.unzoom.width()
            self.unzoom.move(right, 0)
        self.readout.setVisible(bool(panel and not panel.bare))
        if panel and place is not None and not panel.bare:
            pairs = zip((panel.x, panel.y), pointer_in(panel, place), strict=False)
            self.readout.setText("    ".join(f"{a.label} = {reading(a, at)}" for a, at in pairs))
            self.readout.adjustSize()
            self.readout.move(right - self.readout.width() - 4, 1)


def _shifted(event: QMouseEvent | QWheelEvent | QKeyEvent) -> bool:
    return bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)

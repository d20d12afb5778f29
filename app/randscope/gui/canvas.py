"""The picture on screen, and the gestures that change its settings."""

from html import escape

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QFontInfo, QKeyEvent, QMouseEvent, QResizeEvent, QWheelEvent

from randscope.figure.layout import Page
from randscope.figure.marks import Link, Panel, Table
from randscope.gui import gestures
from randscope.gui.drawing.figure_view import FigureView
from randscope.gui.drawing.marks import value_at
from randscope.gui.drawing.text import row_at
from randscope.gui.session import Session
from randscope.gui.widgets import label

_CLICK_SLACK = 4
_KEY_PIXELS = 12
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
_ZOOM_KEYS = {Qt.Key.Key_Plus: 1, Qt.Key.Key_Equal: 1, Qt.Key.Key_Minus: -1}


class Canvas(FigureView):
    resized = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._pressed: QPointF | None = None
        self._last = QPointF()
        self._dragged = False
        self._scrolled = 0.0
        self.readout = label("", "readout", wrap=False)
        self.readout.setParent(self)
        self.readout.hide()
        session.scene_changed.connect(self.readout.hide)
        self.resized.connect(self.readout.hide)
        self.setAcceptDrops(False)
        self.setMinimumSize(240, 120)
        self.setAccessibleName("The picture")

    def current_page(self, presenting: bool) -> Page:
        width, height = self.viewport().width(), self.viewport().height()
        em = max(QFontInfo(self.font()).pixelSize(), 13, min(width / 105, height / 58))
        if presenting:
            em = max(em, min(width / 66, height / 37))
        return Page(max(width, 50), max(height, 50), self.devicePixelRatioF(), em)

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
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed, self._last, self._dragged = event.position(), event.position(), False
            self._session.history.set_dragging(True)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        place = event.position()
        if self._pressed is None:
            self._hover(place)
            return
        self._dragged |= (place - self._pressed).manhattanLength() > _CLICK_SLACK
        panel = self._part_at(self._pressed)
        if self._dragged and isinstance(panel, Panel):
            step, self._last = place - self._last, place
            gestures.drag(self._session, panel, step.x(), step.y(), _shifted(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        pressed, self._pressed = self._pressed, None
        self._session.history.set_dragging(False)
        if pressed is not None and not self._dragged and (link := self._link_at(pressed)):
            self._session.follow(link)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if isinstance(panel := self._part_at(event.position()), Panel):
            gestures.reset(self._session, panel)

    def wheelEvent(self, event: QWheelEvent) -> None:
        place, part = event.position(), self._part_at(event.position())
        notches = (event.angleDelta().y() or event.angleDelta().x()) / 120
        if isinstance(part, Panel):
            gestures.zoom(self._session, part, notches, _shares(part, place), _shifted(event))
        elif isinstance(part, Table):
            self._scrolled -= 3 * notches  # a touchpad sends fractions of a row
            gestures.scroll(self._session, part, int(self._scrolled))
            self._scrolled -= int(self._scrolled)

    def leaveEvent(self, event: QEvent) -> None:
        self.readout.hide()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        panel = next((panel for panel in self.figure.panels if panel.gesture), None)
        key = Qt.Key(event.key())
        if panel and key in _ARROWS:
            across, down = (_KEY_PIXELS * sign for sign in _ARROWS[key])
            gestures.drag(self._session, panel, across, down, _shifted(event))
        elif panel and key in _ZOOM_KEYS:
            gestures.zoom(self._session, panel, _ZOOM_KEYS[key], (0.5, 0.5), False)
        elif panel and key == Qt.Key.Key_Home:
            gestures.reset(self._session, panel)
        else:
            event.ignore()

    def _part_at(self, place: QPointF) -> Panel | Table | None:
        parts = (part for part in self.figure.parts if isinstance(part, Panel | Table))
        return next((part for part in parts if part.area.contains(place.x(), place.y())), None)

    def _link_at(self, place: QPointF) -> Link | None:
        part = self._part_at(place)
        target = row_at(part, self.page, place.y()) if isinstance(part, Table) else part
        return target.link if target else None

    def _hover(self, place: QPointF) -> None:
        part, shape = self._part_at(place), Qt.CursorShape.ArrowCursor
        row = row_at(part, self.page, place.y()) if isinstance(part, Table) else None
        if self._link_at(place):
            shape = Qt.CursorShape.PointingHandCursor
        elif isinstance(part, Panel):
            shape = Qt.CursorShape.OpenHandCursor if part.bare else Qt.CursorShape.CrossCursor
        self.viewport().setCursor(shape)
        tip = row.tip or (row.cells[-1] if len(row.cells[-1]) > 60 else "") if row else ""
        self.viewport().setToolTip(tip and f"<p>{escape(tip)}</p>")  # it may hold the user's text
        self.readout.setVisible(isinstance(part, Panel) and not part.bare)
        if isinstance(part, Panel):
            pairs = zip((part.x, part.y), _shares(part, place), strict=True)
            self.readout.setText(
                "    ".join(
                    f"{axis.label} = {gestures.reading(axis, value_at(axis, along))}"
                    for axis, along in pairs
                )
            )
            self.readout.adjustSize()
            self.readout.move(self.width() - self.readout.width() - 8, 0)


def _shares(panel: Panel, place: QPointF) -> tuple[float, float]:
    area = panel.area
    return (place.x() - area.x) / area.width, 1 - (place.y() - area.y) / area.height


def _shifted(event: QMouseEvent | QWheelEvent | QKeyEvent) -> bool:
    return bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)

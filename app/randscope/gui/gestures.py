"""Turns the mouse and the keys on the canvas into pans, zooms, orbits and followed links."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QObject, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QGuiApplication

from randscope.figure import layout
from randscope.figure.layout import Rect
from randscope.figure.marks import Figure, Panel, Table, Tip
from randscope.gui import orbiting
from randscope.gui.drawing.text import rectangle
from randscope.gui.pointing import shares
from randscope.gui.session import Session
from randscope.gui.zooming import Zooming, moving_sides

_ZOOM_PER_NOTCH = 1.35
_CLICK_SLACK = 4  # pixels
_THINNEST_BOX = 8  # pixels; a thinner one leaves that axis alone
_KEY_PIXELS = 12
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
_ZOOM_KEYS = {Qt.Key.Key_Plus: 1, Qt.Key.Key_Equal: 1, Qt.Key.Key_Minus: -1}
_CENTRE = (0.5, 0.5)


@dataclass(frozen=True)
class Grip:
    """What the pointer is on: a plot, or with a `side`, just that axis of it."""

    panel: Panel
    side: str = ""


def grip_at(figure: Figure, place: QPointF, em: float) -> Grip | None:
    for panel in figure.panels:
        if panel.area.contains(place.x(), place.y()):
            return Grip(panel)
    for panel in (panel for panel in figure.panels if not panel.bare):
        area, left = panel.area, layout.LEFT * em
        below = Rect(area.x, area.y + area.height, area.width, layout.BOTTOM * em)
        for side, strip in (("x", below), ("y", Rect(area.x - left, area.y, left, area.height))):
            if strip.contains(place.x(), place.y()):
                return Grip(panel, side)
    return None


@dataclass
class Drag:
    grip: Grip | None
    start: QPointF
    last: QPointF
    draws_box: bool
    moved: bool = False

    @property
    def box(self) -> QRectF | None:
        """What is being drawn. A thin one spans the plot, as it will zoom only one axis."""
        if not (self.grip and self.draws_box and self.moved):
            return None
        whole = rectangle(self.grip.panel.area)
        box = QRectF(self.start, self.last).normalized()
        if box.width() < _THINNEST_BOX or self.grip.side == "y":
            box = QRectF(whole.left(), box.top(), whole.width(), box.height())
        if box.height() < _THINNEST_BOX or self.grip.side == "x":
            box = QRectF(box.left(), whole.top(), box.width(), whole.height())
        return box.intersected(whole)


class Gestures:
    def __init__(self, owner: QObject, session: Session) -> None:
        self._session, self._zooming = session, Zooming(session)
        self.drag: Drag | None = None
        self._scrolled = 0.0
        self._clicked: Callable[[], None] = lambda: None
        self._second_click_due = QTimer(owner, singleShot=True)
        self._second_click_due.timeout.connect(lambda: self._clicked())
        self._view = session.scene.view
        session.scene_opened.connect(self._second_click_due.stop)
        session.scene_changed.connect(self._notice_view)

    def press(self, grip: Grip | None, place: QPointF, wants_box: bool) -> None:
        self._second_click_due.stop()
        self.drag = Drag(grip, place, place, wants_box and bool(grip and not grip.panel.bare))
        self._session.set_dragging(True)

    def move(self, place: QPointF, shift: bool) -> None:
        if not (drag := self.drag):
            return
        drag.moved |= (place - drag.start).manhattanLength() > _CLICK_SLACK
        if drag.moved:
            step, drag.last = place - drag.last, place
            if drag.grip and not drag.draws_box:
                self._shift(drag.grip, step.x(), step.y(), shift)

    def release(self) -> bool:
        """Whether it was a click."""
        drag, self.drag = self.drag, None
        if drag and drag.grip and (box := drag.box):
            panel = drag.grip.panel
            corners = shares(panel, box.bottomLeft()), shares(panel, box.topRight())
            spans = zip("xy", zip(*corners, strict=True), strict=True)
            self._zooming.frame(panel, {s: (a, b) for s, (a, b) in spans if b - a < 1 - 1e-9})
        self._session.set_dragging(False)
        return drag is not None and not drag.moved

    def cancel_drag(self) -> None:
        self.drag = None
        self._session.set_dragging(False)

    def click(self, panel: Panel, tip: Tip | None) -> None:
        """Where it might be half of a double click that resets the plot, this waits to see."""
        link = panel.link or (tip.link if tip else None)
        if link:
            self._clicked = partial(self._session.follow, replace(link, side=panel.side))
        elif tip and tip.close_up:
            self._clicked = partial(self._zooming.close_up, panel, tip.close_up)
        else:
            return
        stays = link is not None and link.view == self._session.scene.view
        if (panel.link or stays) and not panel.zoomed:
            self._clicked()
        else:
            self._second_click_due.start(QGuiApplication.styleHints().mouseDoubleClickInterval())

    def wheel(self, grip: Grip, place: QPointF, notches: float, only: str) -> None:
        """`only` is the axis that a modifier key has asked for, if any."""
        self._zoom(grip.panel, notches, grip.side or only, shares(grip.panel, place))

    def scroll(self, table: Table, notches: float) -> None:
        self._scrolled -= 3 * notches  # a touchpad sends fractions of a row
        rows = int(self._scrolled)
        self._scrolled -= rows
        if table.scrolls and rows:
            view, name, last = table.scrolls
            start = min(self._session.scene.view_settings(view)[name], last)
            self._session.change(view, {name: min(max(start + rows, 1), last)})

    def key(self, panel: Panel, key: Qt.Key, shift: bool) -> bool:
        """Whether the key means something."""
        if key in _ARROWS and shift and not panel.bare:
            across, down = _ARROWS[key]
            self._zoom(panel, across - down, "x" if across else "y", _CENTRE)
        elif key in _ARROWS:
            across, down = _ARROWS[key]
            grip = Grip(panel, "x" if across else "y")
            self._shift(grip, _KEY_PIXELS * across, _KEY_PIXELS * down, shift)
        elif key in _ZOOM_KEYS:
            self._zoom(panel, _ZOOM_KEYS[key], "", _CENTRE)
        elif key == Qt.Key.Key_Home:
            self.reset([panel])
        else:
            return False
        return True

    def reset(self, panels: list[Panel]) -> None:
        self._second_click_due.stop()
        if flat := [panel for panel in panels if not panel.bare]:
            self._zooming.reset(flat)
        for cube in (panel for panel in panels if panel.camera):
            orbiting.reset(self._session, cube)

    def _notice_view(self) -> None:
        """A click that is still waiting was meant for the view that has gone."""
        if self._view != self._session.scene.view:
            self._view = self._session.scene.view
            self._second_click_due.stop()

    def _shift(self, grip: Grip, across: float, down: float, shift: bool) -> None:
        panel = grip.panel
        if panel.camera:
            orbiting.drag(self._session, panel, across, down, shift)
        elif not panel.bare:
            sides = moving_sides(panel, grip.side)
            self._zooming.pan(panel, sides, across / panel.area.width, -down / panel.area.height)

    def _zoom(self, panel: Panel, notches: float, only: str, about: tuple[float, float]) -> None:
        factor = _ZOOM_PER_NOTCH ** -min(max(notches, -20), 20)
        if panel.camera:
            orbiting.zoom(self._session, panel, factor, shift=only == "x")
        elif not panel.bare:
            self._zooming.zoom(panel, moving_sides(panel, only), factor, about)

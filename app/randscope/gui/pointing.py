"""Asks the thing under the pointer to explain itself, and shows what it says."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtWidgets import QWidget

from randscope.figure.marks import Panel, Pointer, Tip
from randscope.gui.drawing.marks import to_pixels
from randscope.gui.session import Session
from randscope.gui.widgets import column, holder, label, show_text

_REACH_PIXELS = 9
_GAP_PIXELS = 18  # between the pointer and its tip


def shares(panel: Panel, place: QPointF) -> tuple[float, float]:
    area = panel.area
    return (place.x() - area.x) / area.width, 1 - (place.y() - area.y) / area.height


def pointer_in(panel: Panel, place: QPointF) -> Pointer:
    (x, y), (near_x, near_y) = (
        [float(a.value_at(s)) for a, s in zip((panel.x, panel.y), shares(panel, at), strict=True)]
        for at in (place, place + QPointF(_REACH_PIXELS, _REACH_PIXELS))
    )
    return Pointer(x, y, abs(near_x - x), abs(near_y - y))


class Pointing:
    """A search among millions of points is slow, so probes run as jobs, one at a time."""

    def __init__(self, canvas: QWidget, session: Session, changed: Callable[[], None]) -> None:
        self._canvas, self._session, self._changed = canvas, session, changed
        self.tip: Tip | None = None
        self.outline: QRectF | None = None  # of the tip's subject; empty for a point
        self._wanted: tuple[Panel, QPointF] | None = None
        self._asking = self._has_failed = False
        self.title, self.details = label(role="strong", wrap=False), label(wrap=False)
        self.hint = label(role="muted", wrap=False)
        self.card = holder(column(self.title, self.details, self.hint, margin=7, spacing=2), "tip")
        self.card.setParent(canvas)
        self.card.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.card.hide()

    def point_at(self, panel: Panel | None, place: QPointF) -> None:
        self._wanted = (panel, place) if panel and panel.probe else None
        if self._wanted is None:
            self._show(None)
        elif not self._asking:
            self._asking, asked = True, self._wanted
            self.ask(*asked, lambda tip: self._answered(asked, tip))

    def ask(self, panel: Panel, place: QPointF, answered: Callable[[Tip | None], None]) -> None:
        probe, pointer = panel.probe, pointer_in(panel, place)

        def failed(error: Exception) -> None:
            if not self._has_failed:  # it would be told again with every frame
                self._has_failed = True
                self._session.report(error)
            answered(None)

        self._session.jobs.start(lambda _: probe and probe(pointer), answered, failed)

    def _answered(self, asked: tuple[Panel, QPointF], tip: Tip | None) -> None:
        self._asking = False
        if self._wanted:
            self._show(tip, *asked)
        if self._wanted and self._wanted is not asked:
            self.point_at(*self._wanted)

    def _show(
        self, tip: Tip | None, panel: Panel | None = None, place: QPointF | None = None
    ) -> None:
        if not (tip or self.tip):
            return
        self.tip, self.outline = tip, None
        self.card.setVisible(tip is not None)
        if tip and panel and place is not None:
            self.outline = _outline(tip, panel)
            self.title.setText(tip.title)
            show_text(self.details, "\n".join(tip.lines))
            show_text(self.hint, "" if panel.link else tip.hint)
            self._place_card(place)
        self._changed()

    def _place_card(self, place: QPointF) -> None:
        """Below the pointer and to its right, unless the canvas ends there."""
        if layout := self.card.layout():
            layout.activate()
        self.card.adjustSize()
        corner = []
        for at, size, room in (
            (place.x(), self.card.width(), self._canvas.width()),
            (place.y(), self.card.height(), self._canvas.height()),
        ):
            after = at + _GAP_PIXELS
            corner.append(int(after if after + size <= room else max(at - _GAP_PIXELS - size, 0)))
        self.card.move(*corner)


def _outline(tip: Tip, panel: Panel) -> QRectF:
    x, y = to_pixels(panel, tip.x, tip.y)
    left, right = sorted(x.clip(0, panel.area.width) + panel.area.x)
    top, bottom = sorted(y.clip(0, panel.area.height) + panel.area.y)
    return QRectF(left, top, right - left, bottom - top)

"""What the hand does to a flat plot: pan, zoom and reset, each as a change of the scene."""

from collections.abc import Iterable
from dataclasses import replace

from randscope.distributions.base import Interval
from randscope.figure.marks import Axis, CloseUp, Panel
from randscope.figure.zoom import can_show, tidied
from randscope.gui.session import Session
from randscope.scenes.scene import Scene


def moving_sides(panel: Panel, asked: str) -> str:
    """The axes that a gesture moves: those asked for, or all that do not fit themselves."""
    return asked or "".join(side for side in "xy" if not getattr(panel, side).fitted)


class Zooming:
    """Places in a plot are shares of its sides, from 0 at the left or the bottom to 1."""

    def __init__(self, session: Session) -> None:
        self._session = session
        # The last move's scene and its plot, with exact axes. Frames lag, and scenes are rounded.
        self._moved: tuple[Scene, Panel] | None = None

    def pan(self, panel: Panel, sides: str, across: float, up: float) -> None:
        steps = {"x": across, "y": up}
        self._show(panel, {side: (-steps[side], 1 - steps[side]) for side in sides})

    def zoom(self, panel: Panel, sides: str, factor: float, about: tuple[float, float]) -> None:
        """A `factor` below 1 moves in."""
        pivots = {side: at for side, at in zip("xy", about, strict=True) if side in sides}
        spans = {side: (at - at * factor, at + (1 - at) * factor) for side, at in pivots.items()}
        self._show(panel, spans)

    def frame(self, panel: Panel, spans: dict[str, Interval]) -> None:
        """Fill the plot with a box that was drawn on it, as it is on screen."""
        self._moved = None
        self._show(panel, spans)

    def close_up(self, panel: Panel, wanted: CloseUp) -> None:
        ends = panel.x.share(wanted.x).tolist(), panel.y.share(wanted.y).tolist()
        self.frame(panel, dict(zip("xy", ends, strict=True)))
        self._session.reach(wanted.count)

    def reset(self, panels: Iterable[Panel]) -> None:
        scene = self._session.scene
        ranges = dict(scene.view_settings(scene.view)["ranges"] or {})
        for panel in panels:
            ranges = {key: ends for key, ends in ranges.items() if key not in panel.range_keys}
            if panel.framing:
                scene = scene.with_settings(panel.framing.view, panel.framing.whole)
        self._moved = None
        self._session.set_dragging(False)  # a step of its own, however soon after the wheel
        self._session.set_scene(scene.with_settings(scene.view, {"ranges": ranges}))
        self._session.set_dragging(False)

    def _show(self, panel: Panel, spans: dict[str, Interval]) -> None:
        scene = self._session.scene
        if self._moved and self._moved[0] is scene and self._moved[1].area == panel.area:
            exact = self._moved[1]
            fitted = {side: getattr(panel, side) for side in "xy" if getattr(exact, side).fitted}
            panel = replace(exact, **fitted)
        moved = {side: _part_of(getattr(panel, side), *span) for side, span in spans.items()}
        axes = {side: axis for side, axis in moved.items() if axis}
        if not axes or (len(axes) < len(spans) and panel.framing and panel.framing.sides == "xy"):
            return
        panel = replace(panel, **axes)  # type: ignore[arg-type]
        x, y = (tidied(axis, *axis.range) for axis in (panel.x, panel.y))
        ranges = dict(scene.view_settings(scene.view)["ranges"] or {})
        for side, key, ends in zip("xy", panel.range_keys, (x, y), strict=True):
            if side in axes and key:
                ranges[key] = ends
            elif side in axes and panel.framing:
                scene = scene.with_settings(panel.framing.view, panel.framing.settings(x, y))
        self._session.set_scene(scene.with_settings(scene.view, {"ranges": ranges}))
        self._moved = self._session.scene, panel


def _part_of(axis: Axis, start: float, end: float) -> Axis | None:
    """The axis between two shares of itself. None if that could not be drawn."""
    low, high = sorted(float(axis.value_at(along)) for along in (start, end))
    if low < axis.least and not axis.log:
        low, high = axis.least, high + axis.least - low
    return replace(axis, low=low, high=high, fitted=False) if can_show(axis, low, high) else None

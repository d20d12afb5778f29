"""What dragging and scrolling on a panel do to the scene."""

import math

import numpy as np

from randscope.core.text import number
from randscope.figure.camera import Camera, turned
from randscope.figure.layout import Page
from randscope.figure.marks import Axis, Panel, Table
from randscope.gui.session import Session
from randscope.views import VIEWS

_DEGREES_PER_PIXEL = 0.3
_ZOOM_PER_NOTCH = 1.35
_DEEPEST = 1e-10  # of the coordinates' size; doubles run out soon after


def reading(axis: Axis, value: float) -> str:
    """A value with as many digits as a pixel can tell."""
    if 0 <= round(value) < len(axis.names):
        return axis.names[round(value)]
    if axis.whole:
        return f"{round(value):,}"
    extra = 0.0 if axis.log else math.log10(max(abs(value) / (axis.high - axis.low), 1))
    return number(value, 4 + int(extra))


def drag(session: Session, panel: Panel, across: float, down: float, shift: bool) -> None:
    if not panel.gesture:
        return
    kind, view = panel.gesture
    settings = session.scene.view_settings(view)
    if kind == "pan":
        x0, x1, y0, y1 = _window(panel, settings["window"])
        dx, dy = -across * (x1 - x0) / panel.area.width, down * (y1 - y0) / panel.area.height
        _set_window(session, view, (x0 + dx, x1 + dx, y0 + dy, y1 + dy))
    elif shift and settings.get("region", "all") != "all":
        camera = Camera.of(settings, Page(1, 1), panel.area)
        step = np.array([across, -down]) @ camera.basis[:2] / camera.scale
        if settings["region"] == "box":  # its contents follow the hand; a slab itself does
            step *= -settings["size"]
        session.change(view, {"centre": np.clip(settings["centre"] + step, 0, 1).round(7).tolist()})
    else:
        rate = _DEGREES_PER_PIXEL / math.sqrt(max(settings["zoom"], 1))
        elevation = round(min(max(settings["elevation"] + down * rate, -90), 90), 2)
        session.change(
            view,
            {
                "azimuth": turned(settings["azimuth"] - across * rate),
                "elevation": elevation,
                "spin": False,
            },
        )


def zoom(
    session: Session, panel: Panel, notches: float, about: tuple[float, float], shift: bool
) -> None:
    if not panel.gesture:
        return
    kind, view = panel.gesture
    settings, factor = (
        session.scene.view_settings(view),
        _ZOOM_PER_NOTCH ** -min(max(notches, -20), 20),
    )
    if kind == "pan":
        old, new = _window(panel, settings["window"]), []
        for low, high, along in ((old[0], old[1], about[0]), (old[2], old[3], about[1])):
            pivot = low + along * (high - low)
            new += [pivot + (low - pivot) * factor, pivot + (high - pivot) * factor]
        if shift:  # across only, for a thin strip
            new[2:] = old[2:]
        _set_window(session, view, tuple(new))
    elif shift and "region" in settings:
        whole = settings["region"] == "all"
        size = float(f"{min(max((1 if whole else settings['size']) * factor, 1e-4), 1):.3g}")
        region = "all" if size == 1 else "box" if whole else settings["region"]
        session.change(view, {"region": region} | ({"size": size} if size < 1 else {}))
    else:
        session.change(view, {"zoom": min(max(settings["zoom"] / math.sqrt(factor), 0.5), 100)})


def reset(session: Session, panel: Panel) -> None:
    if panel.gesture:
        session.apply_preset(panel.gesture[1], VIEWS[panel.gesture[1]].presets["Reset"])


def scroll(session: Session, table: Table, rows: int) -> None:
    if table.scrolls and rows:
        view, name, last = table.scrolls
        start = min(session.scene.view_settings(view)[name], last)
        session.change(view, {name: min(max(start + rows, 1), last)})


def _window(panel: Panel, stored: tuple[float, ...] | None) -> tuple[float, ...]:
    """The scene's own window is newer than the frame's, if it has one."""
    return stored or (panel.x.low, panel.x.high, panel.y.low, panel.y.high)


def _set_window(session: Session, view: str, window: tuple[float, ...]) -> None:
    sides = (window[:2], window[2:])
    if (
        all(_DEEPEST * max(abs(low), abs(high), 1e-90) < high - low for low, high in sides)
        and max(map(abs, window)) < 1e100
    ):
        session.change(view, {"window": window})

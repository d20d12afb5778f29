"""What dragging and scrolling on a cube do to its camera."""

import math

import numpy as np

from randscope.figure.camera import Camera, turned
from randscope.figure.layout import Page
from randscope.figure.marks import Panel
from randscope.gui.session import Session
from randscope.views import VIEWS

_DEGREES_PER_PIXEL = 0.3


def drag(session: Session, panel: Panel, across: float, down: float, shift: bool) -> None:
    settings = session.scene.view_settings(panel.camera)
    if shift and settings.get("region", "all") != "all":
        camera = Camera.of(settings, Page(1, 1), panel.area)
        step = np.array([across, -down]) @ camera.basis[:2] / camera.scale
        if settings["region"] == "box":  # its contents follow the hand; a slab itself does
            step *= -settings["size"]
        centre = np.clip(settings["centre"] + step, 0, 1).round(7).tolist()
        session.change(panel.camera, {"centre": centre})
        return
    rate = _DEGREES_PER_PIXEL / math.sqrt(max(settings["zoom"], 1))
    azimuth = turned(settings["azimuth"] - across * rate)
    elevation = round(min(max(settings["elevation"] + down * rate, -90), 90), 2)
    session.change(panel.camera, {"azimuth": azimuth, "elevation": elevation, "spin": False})


def zoom(session: Session, panel: Panel, factor: float, shift: bool) -> None:
    """A `factor` below 1 moves in."""
    settings = session.scene.view_settings(panel.camera)
    if shift and "region" in settings:
        whole = settings["region"] == "all"
        size = float(f"{min(max((1 if whole else settings['size']) * factor, 1e-4), 1):.3g}")
        region = "all" if size == 1 else "box" if whole else settings["region"]
        session.change(panel.camera, {"region": region} | ({"size": size} if size < 1 else {}))
    else:
        magnified = min(max(settings["zoom"] / math.sqrt(factor), 0.5), 100)
        session.change(panel.camera, {"zoom": magnified})


def reset(session: Session, panel: Panel) -> None:
    session.apply_preset(panel.camera, VIEWS[panel.camera].presets["Reset"])

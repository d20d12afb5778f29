"""Camera moves that take time: a glide to new angles, and the slow spin."""

import time
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

from randscope.figure.camera import turned
from randscope.scenes.scene import Scene

_GLIDE_SECONDS = 0.9
_SPIN_DEGREES_PER_SECOND = 10


class Motion:
    def __init__(
        self, owner: QObject, current: Callable[[], Scene], show: Callable[[Scene], None]
    ) -> None:
        self._current, self._show = current, show
        self._glide: tuple[float, Scene, Scene] | None = None  # when it began, from, to
        self._ticked = 0.0
        self._timer = QTimer(owner, interval=16)
        self._timer.timeout.connect(self._tick)

    def glide_to(self, scene: Scene) -> None:
        """All else changes at once; the camera of the scene's view then turns to its place."""
        start = self._current()
        before, after = start.view_settings(scene.view), scene.view_settings(scene.view)
        if all(before.get(angle) == after.get(angle) for angle in ("azimuth", "elevation")):
            self._glide = None
            self._show(scene)
            return
        self._glide = time.perf_counter(), start, scene
        self._start()
        self._tick()

    @property
    def destination(self) -> Scene | None:
        return self._glide[2] if self._glide else None

    def stop_gliding(self) -> None:
        self._glide = None

    def spin_if_wanted(self) -> None:
        if self._spinning():
            self._start()

    def stop(self) -> None:
        self._timer.stop()

    def _start(self) -> None:
        if not self._timer.isActive():
            self._ticked = time.perf_counter()
            self._timer.start()

    def _spinning(self) -> list[str]:
        scene = self._current()
        return [view for view in scene.shown_views if scene.settings.get(view, {}).get("spin")]

    def _tick(self) -> None:
        now = time.perf_counter()
        elapsed, self._ticked = min(now - self._ticked, 0.1), now
        if self._glide:
            self._glide_on(now, *self._glide)
        elif views := self._spinning():
            scene = self._current()
            for view in views:
                azimuth = scene.view_settings(view)["azimuth"] + _SPIN_DEGREES_PER_SECOND * elapsed
                scene = scene.with_settings(view, {"azimuth": turned(azimuth)})
            self._show(scene)
        else:
            self._timer.stop()

    def _glide_on(self, now: float, began: float, start: Scene, end: Scene) -> None:
        t = (now - began) / _GLIDE_SECONDS
        if t >= 1:
            self._glide = None
            self._show(end)
            return
        eased = t * t * (3 - 2 * t)
        before, after = start.view_settings(end.view), end.view_settings(end.view)
        angles = {
            "azimuth": turned(
                before["azimuth"] + eased * turned(after["azimuth"] - before["azimuth"])
            ),
            "elevation": round(
                before["elevation"] + eased * (after["elevation"] - before["elevation"]), 2
            ),
        }
        self._show(end.with_settings(end.view, angles))

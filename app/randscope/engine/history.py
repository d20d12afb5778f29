"""Undo and redo. A drag, or a burst of changes to the same thing, is one step."""

import math
import time
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from randscope.scenes.lessons import Lesson
from randscope.scenes.scene import Scene

MOST_STEPS = 200
_BURST_SECONDS = 0.6


class LessonStep(NamedTuple):
    lesson: Lesson
    number: int  # from 0


class Moment(NamedTuple):
    scene: Scene  # with a position if it was paused
    step: LessonStep | None = None

    def looks_like(self, other: "Moment") -> bool:
        same_scene = replace(self.scene, position=None) == replace(other.scene, position=None)
        return same_scene and self.step == other.step


def _adjusted(before: Scene, after: Scene) -> set[str]:
    """What differs among the things that change by degrees; nothing, for any other change."""
    if (before.view, before.compare is None) != (after.view, after.compare is None):
        return set()
    names = {n for n in ("subjects", "speed") if getattr(before, n) != getattr(after, n)}
    for view in after.shown_views:
        old, new = before.view_settings(view), after.view_settings(view)
        names |= {f"{view}:{name}" for name in new if old[name] != new[name]}
    return names


class History:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._past = deque[Moment](maxlen=MOST_STEPS)
        self._future: list[Moment] = []
        self._adjusting: set[str] = set()  # in the step that is still open
        self._adjusted_at = -math.inf
        self._dragging = False

    def record(self, before: Moment) -> None:
        """A step of its own."""
        self._past.append(before)
        self._future.clear()
        self._adjusting = set()

    def record_edit(self, before: Moment, after: Scene) -> None:
        """A step, unless it goes on with the last one."""
        names, now = _adjusted(before.scene, after), self._clock()
        in_burst = names & self._adjusting and now - self._adjusted_at < _BURST_SECONDS
        if not (in_burst or (self._dragging and self._adjusting)):
            self.record(before)
        self._adjusting |= names
        self._adjusted_at = now

    def set_dragging(self, dragging: bool) -> None:
        self._dragging, self._adjusting = dragging, set()

    def undo(self, now: Moment) -> Moment | None:
        return self._move(now, self._past, self._future)

    def redo(self, now: Moment) -> Moment | None:
        return self._move(now, self._future, self._past)

    def _move(
        self, now: Moment, ahead: list[Moment] | deque[Moment], behind: list[Moment] | deque[Moment]
    ) -> Moment | None:
        self._adjusting = set()
        while ahead:
            moment = ahead.pop()
            if not moment.looks_like(now):  # a change that was refused has left nothing to undo
                behind.append(now)
                return moment
        return None

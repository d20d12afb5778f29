"""What the views' probes share: the point nearest to the pointer, and the way to it in Sequence."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from randscope.core.types import Array
from randscope.figure.camera import Camera
from randscope.figure.marks import Link, Pointer
from randscope.views.tracks.kept import MOST_KEPT

MOST_SHOWN = 100_000  # values in Sequence's plot
USUALLY_SHOWN = 64
TO_SEQUENCE = "Click to see it in Sequence"

_CHUNK = 2**16
_LEAD = 3  # values that Sequence shows before the marked ones

# The x and y in a panel of some points, which have a row for each coordinate.
Placing: TypeAlias = Callable[[Array], Array]


def nearest(points: Array, pointer: Pointer, place: Placing = np.asarray) -> int | None:
    """The column of the point nearest to the pointer, if one is within its reach."""
    best, least = None, 1.0
    for start in range(0, points.shape[1], _CHUNK):
        x, y = place(points[:, start : start + _CHUNK])
        close = np.flatnonzero(np.abs(x - pointer.x) <= pointer.reach_x)
        with np.errstate(all="ignore"):
            distances = np.hypot(
                (x[close] - pointer.x) / pointer.reach_x, (y[close] - pointer.y) / pointer.reach_y
            )
        if (distances < least).any():
            at = np.nanargmin(distances)
            best, least = start + int(close[at]), float(distances[at])
    return best


def seen_by(camera: Camera) -> Placing:
    """For points of the unit cube."""
    return lambda points: camera.project(points.T).T


def spot(x: float, y: float) -> tuple[tuple[float, float], tuple[float, float]]:
    """The x and y of a tip about a point."""
    return (float(x), float(x)), (float(y), float(y))


def to_sequence(indices: Sequence[int], uniforms: bool) -> Link | None:
    """Marks those values, counted from 1. None if Sequence does not reach them."""
    first, last = min(indices), max(indices)
    if last > MOST_KEPT:
        return None
    start = max(first - _LEAD, 1)
    settings = {
        "start": start,
        "shown": min(max(USUALLY_SHOWN, last - start + 1 + _LEAD), MOST_SHOWN),
        "uniforms": uniforms,
        "marked": list(indices),
        "ranges": None,
    }
    return Link("sequence", settings, count=last)

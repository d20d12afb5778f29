"""Cuts lines and outlines to a box, however far a zoom has put their points outside it."""

import numpy as np

from randscope.core.types import Floats


def clamped(points: Floats, size: tuple[float, float], margin: float) -> Floats:
    """The same path inside the box and its margin. Outside, it runs along the border instead.

    So a filled outline covers just what it did. The points have a row for x and one for y.
    """
    low, high = np.full((2, 1), -margin), np.array(size)[:, None] + margin
    if not ((points < low) | (points > high)).any():
        return points
    for axis in (0, 1):
        for border in (low[axis, 0], high[axis, 0]):
            points = _with_crossings(points, axis, border)
    return points.clip(low, high)


def _with_crossings(points: Floats, axis: int, border: float) -> Floats:
    beyond = points[axis] - border
    before = np.flatnonzero(beyond[:-1] * beyond[1:] < 0)
    along = beyond[before] / (beyond[before] - beyond[before + 1])
    crossings = points[:, before] + along * (points[:, before + 1] - points[:, before])
    crossings[axis] = border
    return np.insert(points, before + 1, crossings, axis=1)


def cut_to_box(x: Floats, y: Floats, width: float, height: float) -> tuple[Floats, Floats]:
    """The parts of a line that lie in the box, by Liang and Barsky's method. NaN parts them."""
    points, size = np.column_stack([x, y]), np.array([width, height]) + 0.01
    start, step = points[:-1], np.diff(points, axis=0)
    with np.errstate(all="ignore"):
        crossings = np.array([(-0.01 - start) / step, (size - start) / step])
        enter = np.maximum(crossings.min(axis=0).max(axis=1), 0)
        leave = np.minimum(crossings.max(axis=0).min(axis=1), 1)
    pieces: list[Floats] = []
    for i in np.flatnonzero(enter <= leave).tolist():
        first = start[i] + enter[i] * step[i]
        if not pieces or np.abs(pieces[-1] - first).max() > 1e-6:
            pieces += [np.full(2, np.nan), first]
        pieces.append(start[i] + leave[i] * step[i])
    cut = np.reshape(pieces, (-1, 2))
    return cut[:, 0], cut[:, 1]

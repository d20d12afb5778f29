"""Tuples of a stream that fall in a box, stored relative to that box."""

from dataclasses import dataclass

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats
from randscope.distributions.base import Interval

_BATCH = 1024


@dataclass(frozen=True)
class Tuples:
    """Tuple i is the values at i·stride + offsets.

    With a `normal`, its second coordinate is instead that vector's product with the successive
    values from i·stride on, reduced to ±½ about a whole number if `folded`.
    """

    offsets: tuple[int, ...]
    stride: int
    normal: tuple[float, ...] = ()
    folded: bool = False

    @property
    def span(self) -> int:
        return max(*self.offsets, len(self.normal) - 1) + 1

    def within(self, values: int) -> int:
        """How many tuples that many values make."""
        return max(0, (values - self.span) // self.stride + 1)

    def values_for(self, tuples: int) -> int:
        return (tuples - 1) * self.stride + self.span


class Cloud:
    """`points` has a row for each coordinate, scaled so that the box is the unit cube.

    `numbers` says which tuple of the stream each point is, from 0.
    """

    def __init__(self, tuples: Tuples, box: tuple[Interval, ...], capacity: int) -> None:
        self.tuples = tuples
        self.points = np.empty((len(box), capacity), np.float32)
        self.numbers = np.empty(capacity, np.uint32)
        self.kept = self.seen = 0
        self._low, self._high = np.array(box, float).T.copy()
        self._offsets = np.array(tuples.offsets)
        self._pending = self._joined = np.empty(0)
        self._owed = 0  # values of the last tuple's stride that had not yet arrived

    def add(self, values: Floats, most: int) -> None:
        """Keep the tuples in the box until `most` are held; the rest wait for the next call."""
        skipped = min(self._owed, len(values))
        values = values[skipped:]
        if len(self._pending):
            size = len(self._pending) + len(values)
            if len(self._joined) < size:  # fresh memory each time would cost more than the search
                self._joined = np.empty(2 * size)
            values = np.concatenate([self._pending, values], out=self._joined[:size])
        t = self.tuples
        box, stores = (self._low, self._high), (self.points, self.numbers)
        shared = (values, t.within(len(values)), t.stride, *box, *stores)
        most, before = min(most, self.points.shape[1]), self.kept
        if self.kept >= most:
            seen = 0
        elif t.normal:
            seen, self.kept = _keep_projected(
                *shared, self.kept, most, np.array(t.normal), t.folded
            )
        else:
            seen, self.kept = _keep(*shared, self.kept, most, self._offsets)
        self.numbers[before : self.kept] += np.uint32(self.seen % 2**32)
        self.seen += seen
        self._pending = values[seen * t.stride :].copy()
        self._owed += max(0, seen * t.stride - len(values)) - skipped


@kernel
def _keep(
    values: Floats,
    available: int,
    stride: int,
    low: Floats,
    high: Floats,
    points: Array,
    numbers: Array,
    kept: int,
    most: int,
    offsets: Array,
) -> tuple[int, int]:
    inside = np.empty(_BATCH, np.uint8)
    eights = inside.view(np.uint64)
    for first in range(0, available, _BATCH):
        count = min(_BATCH, available - first)
        inside[:count], inside[count:] = 1, 0
        for axis in range(len(offsets)):
            _exclude(
                values[first * stride + offsets[axis] :],
                stride,
                low[axis],
                high[axis],
                inside[:count],
            )
        for group in range(_BATCH // 8):
            if eights[group] == 0:  # a deep zoom nearly always stops here
                continue
            for i in range(first + 8 * group, first + 8 * group + 8):
                if inside[i - first]:
                    for axis in range(len(offsets)):
                        x = values[i * stride + offsets[axis]]
                        points[axis, kept] = (x - low[axis]) / (high[axis] - low[axis])
                    numbers[kept] = i
                    kept += 1
                    if kept == most:
                        return i + 1, kept
    return available, kept


@kernel
def _exclude(values: Floats, stride: int, low: float, high: float, inside: Array) -> None:
    if stride == 1:  # the same loop, but this one vectorises
        for i in range(len(inside)):
            inside[i] &= (values[i] >= low) & (values[i] <= high)
    else:
        for i in range(len(inside)):
            inside[i] &= (values[i * stride] >= low) & (values[i * stride] <= high)


@kernel
def _keep_projected(
    values: Floats,
    available: int,
    stride: int,
    low: Floats,
    high: Floats,
    points: Array,
    numbers: Array,
    kept: int,
    most: int,
    normal: Floats,
    folded: bool,
) -> tuple[int, int]:
    for i in range(available):
        if kept >= most:
            return i, kept
        start = np.uint64(i * stride)
        x, y = values[start], 0.0
        for k in range(len(normal)):
            y += normal[k] * values[start + np.uint64(k)]
        if folded:
            y -= np.rint(y)
        if (y >= low[1]) & (y <= high[1]) & (x >= low[0]) & (x <= high[0]):
            points[0, kept] = (x - low[0]) / (high[0] - low[0])
            points[1, kept] = (y - low[1]) / (high[1] - low[1])
            numbers[kept] = i
            kept += 1
    return available, kept

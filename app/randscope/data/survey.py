"""The extent, the precision and the rough shape of some values."""

import math
from collections.abc import Iterable

import numpy as np

from randscope.core.types import Array, Floats
from randscope.data.block import is_whole
from randscope.generators.base import DOUBLE_GRID

# Fewer values than this say little about their range or their precision.
ENOUGH = 32
_MOST_KEPT = 2**18


class Survey:
    """Of about `length` values. Those that are not finite are passed over."""

    def __init__(self, parts: Iterable[Array], length: int) -> None:
        self.count = self.ones = self._inside = self._upper = 0
        self.low: float = math.inf
        self.high: float = -math.inf
        self.whole = True
        self._first: Floats = np.empty(0)
        stride = length // _MOST_KEPT + 1
        kept = [np.empty(0)]
        for part in parts:
            values = part[np.isfinite(part)] if part.dtype.kind == "f" else part
            if len(values):
                self._add(values)
                kept.append(_thinned(values, stride))
        self.ordered = np.sort(np.concatenate(kept))  # all of them, or a fair share

    def _add(self, values: Array) -> None:
        if not self.count:
            self._first = values[:16384].astype(np.float64)
        self.count += len(values)
        self.low = min(self.low, values.min().item())
        self.high = max(self.high, values.max().item())
        self.whole = self.whole and is_whole(values)
        self.ones += int(np.count_nonzero(values == 1))
        self._inside += int(np.count_nonzero((values >= 0) & (values <= 1)))
        self._upper += int(np.count_nonzero((values >= 0.75) & (values <= 1)))

    @property
    def in_unit_interval(self) -> bool:
        """All are in [0, 1], or so nearly all of an even spread that the rest must be mistakes."""
        strays = self.count - self._inside
        return strays == 0 or (strays <= 0.02 * self.count and self._upper > 0.15 * self.count)

    @property
    def grid(self) -> int:
        return _resolution(self._first)


def _thinned(values: Array, stride: int) -> Floats:
    """Short runs of values, since every tenth one of a table could be a single column."""
    if stride > 1:
        values = values[np.arange(len(values)) // 61 % stride == 0]
    return values.astype(np.float64)


def _resolution(values: Floats) -> int:
    """The coarsest binary or decimal grid that the values lie on."""
    values = values[(values >= 0) & (values < 1)]
    if len(values) < ENOUGH:
        return DOUBLE_GRID
    # Floating point and significant digits are finer near 0; only the coarse end can be relied on.
    upper = values[values >= 0.5]
    if len(np.unique(upper)) >= 8:
        values = upper
    for grid in sorted([2**bits for bits in range(1, 53)] + [10**d for d in range(1, 16)]):
        if (np.rint(values * grid) / grid == values).all():
            return grid
    return DOUBLE_GRID


def taper(ordered: Floats, whole: bool) -> float:
    """How far the values thin out at an end, as counts and measurements do.

    It is the log-likelihood by which a normal or an exponential distribution beats an even
    spread, or 0. An even spread with a fault, such as one value too common, gives 0.
    """
    values, counts = np.unique(ordered, return_counts=True)
    if len(values) < 3 or len(ordered) < 8:
        return 0.0
    counts = np.minimum(counts, np.partition(counts, -2)[-2])
    offsets, total = values - values[0], int(counts.sum())
    size = offsets[-1] + 1 if whole else offsets[-1] * (total + 1) / (total - 1)
    shares = offsets / size
    mean = float(np.average(shares, weights=counts))
    variance = float(np.average((shares - mean) ** 2, weights=counts))
    step = whole / size
    # Entropies; that of the even spread is 0.
    normal = math.log(2 * math.pi * math.e * variance) / 2
    exponential = 1 + math.log(mean + step / 2)
    bins = int(min(size, 8)) if whole else 8
    heights: Array = np.bincount((shares * bins + 1e-9).astype(int).clip(0, bins - 1), counts, bins)
    if whole and size < 1000:  # the bins do not all hold as many whole numbers
        heights = heights / np.bincount(np.arange(int(size)) * bins // int(size))
    # A loaded die has thin ends too, but not so thin.
    thin = 0.25 if whole and size <= 6 else 0.5
    if whole and (size == 3 or (values[0], size) == (1, 6)):
        thin = 0.1
    if min(heights[0], heights[-1]) >= thin * heights.max():
        return 0.0
    return max(-total * min(normal, exponential), 0.0)

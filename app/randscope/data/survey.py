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
        self.beyond_precision = False  # floats so large that they skip whole numbers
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
        if values.dtype.kind == "f":
            last_exact = 2 / np.finfo(values.dtype).eps.item()
            self.beyond_precision |= max(-self.low, self.high) > last_exact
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

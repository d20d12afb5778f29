"""How a sequence relates to itself: exact cycles, and autocorrelation."""

import math
from typing import NamedTuple

import numpy as np

from randscope.core.types import Array, Floats


class Cycle(NamedTuple):
    start: int  # the index, from 0, of the first value on it
    period: int


def find_cycle(values: Array, evidence: int) -> Cycle | None:
    """The cycle that the sequence ends on, if at least `evidence` values have repeated."""
    if len(values) <= evidence:
        return None
    data, size = values.tobytes(), values.itemsize
    ending, found = data[-evidence * size :], len(data) - evidence * size
    while (found := data.rfind(ending, 0, found + len(ending) - 1)) >= 0:
        if found % size == 0:
            period = len(values) - evidence - found // size
            breaks = np.flatnonzero(values[period:] != values[:-period])
            return Cycle(int(breaks[-1]) + 1 if len(breaks) else 0, period)
    return None


def autocorrelation(x: Floats, lags: int) -> Floats:
    """At lags 1 to `lags`, as far as the data reach. Empty if the values do not vary."""
    if len(x) < 3 or x.min() == x.max():
        return np.empty(0)
    centred = _standardised(x)
    reach = range(1, min(lags, len(x) // 2) + 1)
    return np.array([np.einsum("i,i", centred[lag:], centred[:-lag]) for lag in reach])


def correlation(x: Floats, y: Floats) -> float:
    if len(x) < 3 or x.min() == x.max() or y.min() == y.max():
        return math.nan
    return float(np.einsum("i,i", _standardised(x), _standardised(y)))


def _standardised(x: Floats) -> Floats:
    centred = (x - x.mean()) / np.ptp(x)
    return centred / math.sqrt(np.einsum("i,i", centred, centred))

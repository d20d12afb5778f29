"""Correlation between two sequences, and within one."""

import math

import numpy as np

from randscope.core.types import Floats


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

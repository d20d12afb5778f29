"""Correlation between two sequences, and within one."""

import math
from typing import NamedTuple

import numpy as np

from randscope.analysis.significance import best_of
from randscope.core.types import Floats

LAGS = 40


class StrongestLag(NamedTuple):
    lag: int
    r: float
    deviations: float  # standard errors from 0
    p_value: float  # of one so strong among all the lags, were the values independent


def autocorrelation(x: Floats, lags: int) -> Floats:
    """At lags 1 to `lags`, as far as the data reach. Empty if the values do not vary."""
    if len(x) < 3 or x.min() == x.max():
        return np.empty(0)
    centred = _standardised(x)
    reach = range(1, min(lags, len(x) // 2) + 1)
    return np.array([np.einsum("i,i", centred[lag:], centred[:-lag]) for lag in reach])


def strongest_lag(r: Floats, count: int) -> StrongestLag:
    """Of the autocorrelations of `count` values, each of which is then nearly normal."""
    deviations = np.abs(r) * count / np.sqrt(count - np.arange(1, len(r) + 1))
    at = int(deviations.argmax())
    p_value = best_of(math.erfc(deviations[at] / math.sqrt(2)), len(r))
    return StrongestLag(at + 1, float(r[at]), float(deviations[at]), p_value)


def correlation(x: Floats, y: Floats) -> float:
    if len(x) < 3 or x.min() == x.max() or y.min() == y.max():
        return math.nan
    return float(np.einsum("i,i", _standardised(x), _standardised(y)))


def _standardised(x: Floats) -> Floats:
    centred = (x - x.mean()) / np.ptp(x)
    return centred / math.sqrt(np.einsum("i,i", centred, centred))

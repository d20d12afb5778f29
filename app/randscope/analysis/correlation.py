"""Correlation between two sequences, and within one."""

import math
from typing import NamedTuple

import numpy as np

from randscope.analysis.significance import best_of, normal_p_value
from randscope.core.types import Floats

CORRELATED_LAGS = 40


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


def strongest_lag(x: Floats, r: Floats) -> StrongestLag:
    """Of the autocorrelations `r` of `x`."""
    lag = int(np.abs(r).argmax()) + 1
    centred = _standardised(x)
    products = centred[lag:] * centred[:-lag]
    # With heavy tails or rare events a few products make up the sum, and show it in their squares.
    variance = max(len(products) / len(x) ** 2, float(np.einsum("i,i", products, products)))
    deviations = abs(float(r[lag - 1])) / math.sqrt(variance)
    p_value = best_of(normal_p_value(deviations), len(r))
    return StrongestLag(lag, float(r[lag - 1]), deviations, p_value)


def correlation(x: Floats, y: Floats) -> float:
    if len(x) < 3 or x.min() == x.max() or y.min() == y.max():
        return math.nan
    return float(np.einsum("i,i", _standardised(x), _standardised(y)))


def _standardised(x: Floats) -> Floats:
    centred = (x - x.mean()) / np.ptp(x)
    return centred / math.sqrt(np.einsum("i,i", centred, centred))

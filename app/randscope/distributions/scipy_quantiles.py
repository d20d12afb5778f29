"""Quantiles for the SciPy families that have no formula for them.

SciPy would seek a root, or sum a series, for every single sample.
"""

import math
import warnings
from collections.abc import Callable
from types import SimpleNamespace

import numpy as np

from randscope.core.libraries import load
from randscope.core.types import Floats
from randscope.distributions.base import Distribution

Quantile = Callable[[Floats], Floats]

_MOST_EVALUATIONS = 40_000


def interpolated(distribution: Distribution, median: float) -> Quantile | None:
    """None if the interpolation cannot be made, or fails a spot check."""
    sampling = load("scipy.stats.sampling")
    warnings.filterwarnings("ignore", r"\[objid")  # its doubts are settled by the spot check
    budget = iter(range(1, _MOST_EVALUATIONS))
    density = SimpleNamespace(pdf=lambda x: distribution.pdf(x) if next(budget, 0) else math.nan)
    spots = np.array([1e-4, 0.1, 0.5, 0.9, 1 - 1e-4])
    try:
        inverse = sampling.NumericalInversePolynomial(
            density, center=median, domain=distribution.support
        )
    except sampling.UNURANError:
        return None
    return (
        inverse.ppf if np.abs(distribution.cdf(inverse.ppf(spots)) - spots).max() < 1e-8 else None
    )


def bisected(distribution: Distribution) -> Quantile:
    """For whole numbers: the least k whose CDF reaches q, as far out as ±2⁵²."""

    def quantile(q: Floats) -> Floats:
        low, high = np.full(np.shape(q), -2.0), np.full(np.shape(q), 2.0)
        for _ in range(51):
            short, over = distribution.cdf(high) < q, distribution.cdf(low) >= q
            if not (short.any() or over.any()):
                break
            low, high = np.where(over, 2 * low, low), np.where(short, 2 * high, high)
        while np.any(high - low > 1):
            middle = np.ceil((low + high) / 2)
            enough = distribution.cdf(middle) >= q
            low, high = (
                np.where(enough, low, np.minimum(middle, high - 1)),
                np.where(enough, middle, high),
            )
        return high

    return quantile

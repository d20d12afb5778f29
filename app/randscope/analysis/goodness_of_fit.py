"""Counts in bins against a distribution: impossible values first, then the tails and χ²."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from randscope.analysis.chi_square import ChiSquare, pool_starts, pooled_chi_square
from randscope.analysis.significance import surprise
from randscope.core.types import Array, Floats

REJECTED_BELOW = 1e-3
TAIL_MASS = 0.025  # a tail is at most this share of the distribution
# The tails get this share of the false alarms, so that χ² alone speaks for sound samples.
_TAIL_WEIGHT = 0.02
_MOST_REGIONS = 128


@dataclass(frozen=True)
class Tail:
    """The count below `low`, above `high`, or both."""

    side: Literal["below", "above", "both"]
    low: float
    high: float
    observed: int
    expected: float
    p_value: float  # corrected for every bound that was tried
    surprise: float


@dataclass(frozen=True)
class Region:
    low: float
    high: float
    observed: int
    expected: float


def deviance(observed: Array | float, expected: Floats | float) -> Floats:
    """Poisson's, for each count. Its signed root is nearly normal even for small counts."""
    from scipy.special import xlogy

    expected = np.maximum(expected, 1e-300)
    return np.maximum(
        2 * (xlogy(observed, observed) - xlogy(observed, expected) - observed + expected), 0
    )


def binomial_tails(counts: Array, trials: int, shares: Floats | float) -> Floats:
    """The exact chance of each count or one further from its mean, doubled."""
    from scipy.special import betainc

    k = np.asarray(counts, float)
    at_least = np.where(k > 0, betainc(np.maximum(k, 1), trials - k + 1, shares), 1)
    at_most = np.where(k < trials, betainc(np.maximum(trials - k, 1), k + 1, 1 - shares), 1)
    return np.minimum(2 * np.minimum(at_least, at_most), 1)


def worst_tail(cells: Array, masses: Floats, edges: Floats) -> Tail | None:
    """Of the tails that start at an edge, the one whose count is least likely."""
    total = int(cells.sum())
    left, left_mass = np.cumsum(cells)[:-1], np.cumsum(masses)[:-1]
    right, right_mass = np.cumsum(cells[::-1])[-2::-1], np.cumsum(masses[::-1])[-2::-1]
    lows, highs = (np.flatnonzero((m > 0) & (m <= TAIL_MASS)) for m in (left_mass, right_mass))
    lows, highs = lows[:: len(lows) // 64 + 1], highs[:: len(highs) // 64 + 1]
    if not total or not len(lows) + len(highs):
        return None
    tails = [("below", i, i, left[i], left_mass[i]) for i in lows.tolist()]
    tails += [("above", j, j, right[j], right_mass[j]) for j in highs.tolist()]
    for i in lows.tolist() if len(highs) else ():
        j = int(highs[np.abs(np.log(right_mass[highs]) - math.log(left_mass[i])).argmin()])
        tails.append(("both", i, j, left[i] + right[j], left_mass[i] + right_mass[j]))
    counts, shares = (np.array([tail[k] for tail in tails], float) for k in (3, 4))
    p_values, deviances = binomial_tails(counts, total, shares), deviance(counts, total * shares)
    surprises = list(map(surprise, p_values.tolist(), deviances.tolist()))
    best = int(np.argmax(surprises))
    side, i, j, count, share = tails[best]
    return Tail(
        side,  # type: ignore[arg-type]
        float(edges[i]),
        float(edges[j]),
        int(count),
        float(total * share),
        min(float(p_values[best]) * len(tails), 1.0),
        surprises[best] - math.log(len(tails)),
    )


@dataclass(frozen=True, eq=False)
class GoodnessOfFit:
    """`cells` and `masses` are for below the first edge, each bin, and above the last edge."""

    cells: Array
    masses: Floats
    edges: Floats
    fitted: int = 0  # parameters that were estimated from these samples
    invalid: int = 0  # values that were too wrong to be counted in any cell

    @cached_property
    def impossible(self) -> int:
        return self.invalid + int(self.cells[self.masses == 0].sum())

    @cached_property
    def chi_square(self) -> ChiSquare | None:
        return pooled_chi_square(self.cells, self.masses, self.fitted)

    @cached_property
    def tail(self) -> Tail | None:
        """The worst tail, if it says more against the fit than χ² does."""
        tail = worst_tail(self.cells, self.masses, self.edges)
        body = self.chi_square.p_value if self.chi_square else REJECTED_BELOW
        return tail if tail and tail.p_value / _TAIL_WEIGHT < body else None

    @property
    def p_value(self) -> float | None:
        if self.impossible:
            return 0.0
        if self.tail:
            return self.tail.p_value / _TAIL_WEIGHT
        return self.chi_square.p_value if self.chi_square else None

    @property
    def rejected(self) -> bool:
        return self.p_value is not None and self.p_value < REJECTED_BELOW

    def worst_region(self) -> Region:
        """The stretch of bins whose count is furthest from what is expected."""
        total = float(self.cells.sum())
        expected = self.masses * total
        starts = [*pool_starts(expected, max(total / _MOST_REGIONS, 5)), len(expected)]
        counts, means = (np.append(0, np.cumsum(a))[starts] for a in (self.cells, expected))
        first, last = np.triu_indices(len(starts), 1)
        observed, mean = counts[last] - counts[first], means[last] - means[first]
        scores = deviance(observed, mean) + deviance(total - observed, np.maximum(total - mean, 0))
        # A stretch and all the rest score alike; the smaller of the two says more.
        best = int(np.argmax(np.where(mean <= 0.6 * total, scores, 0)))
        limits = [-math.inf, *self.edges.tolist(), math.inf]
        low, high = limits[starts[first[best]]], limits[starts[last[best]]]
        return Region(low, high, int(observed[best]), float(mean[best]))

"""Counts in bins against a distribution: impossible values first, then the tails and χ²."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from randscope.analysis.chi_square import ChiSquare, pool_starts, pooled_chi_square
from randscope.analysis.significance import normal_p_value, surprise
from randscope.core.types import Array, Floats

REJECTED_BELOW = 1e-3
TAIL_MASS = 0.025  # a tail is at most this share of the distribution
# The tails get this share of the false alarms, so that χ² alone speaks for sound samples.
_TAIL_WEIGHT = 0.02
_MOST_REGIONS = 200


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
class Outlier:
    value: float
    p_value: float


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


def binomial_deviance(count: int, trials: int, share: float) -> float:
    return float(deviance(count, trials * share) + deviance(trials - count, trials * (1 - share)))


def binomial_cdf(counts: ArrayLike, trials: float, shares: Floats | float) -> Floats:
    """SciPy's bdtr drifts from a few million trials on, and stops at 2³¹."""
    from scipy.special import betainc

    k = np.asarray(counts, float)
    inside = betainc(np.maximum(trials - k, 1), np.maximum(k, 0) + 1, 1 - shares)
    return np.where(k < 0, 0, np.where(k < trials, inside, 1))


def binomial_at_least(counts: ArrayLike, trials: int, shares: Floats | float) -> Floats:
    """Not the failures' CDF, since 1 − share would round a tiny share away."""
    from scipy.special import betainc

    k = np.asarray(counts, float)
    inside = betainc(np.maximum(k, 1), np.maximum(trials - k, 0) + 1, shares)
    return np.where(k > trials, 0, np.where(k > 0, inside, 1))


def binomial_tails(counts: ArrayLike, trials: int, shares: Floats | float) -> Floats:
    """The exact chance of each count or one further from its mean, doubled."""
    at_least = binomial_at_least(counts, trials, shares)
    at_most = binomial_cdf(counts, trials, shares)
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
    outlier: Outlier | None = None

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
        if self.outlier and self.outlier_leads:
            return self.outlier.p_value
        return self._binned_p_value

    @property
    def outlier_leads(self) -> bool:
        """Whether one far value is all that speaks against the fit."""
        binned = self._binned_p_value
        return bool(self.outlier) and (binned is None or binned >= REJECTED_BELOW)

    @property
    def _binned_p_value(self) -> float | None:
        if self.tail:
            return self.tail.p_value / _TAIL_WEIGHT
        return self.chi_square.p_value if self.chi_square else None

    @property
    def rejected(self) -> bool:
        return self.p_value is not None and self.p_value < REJECTED_BELOW

    @cached_property
    def deviance(self) -> float:
        """What a histogram of its own, or a level of its own in one region, would gain."""
        total, freedom = self._pooled_deviance
        return max(total - 2 * freedom, self._of_region(self.worst_region()) - 10)

    def explained_by(self, region: Region) -> bool:
        """Whether the misfit is just one level inside the region and another outside."""
        total, freedom = self._pooled_deviance
        return total - self._of_region(region) < freedom + 2 * math.sqrt(2 * freedom) + 0.02 * total

    @property
    def _pooled_deviance(self) -> tuple[float, int]:
        """With its degrees of freedom."""
        expected = self.masses * self.cells.sum()
        starts = pool_starts(expected)
        pools = (np.add.reduceat(cells, starts) for cells in (self.cells, expected))
        return float(deviance(*pools).sum()), len(starts) - 1

    def _of_region(self, region: Region) -> float:
        total = max(int(self.cells.sum()), 1)
        return binomial_deviance(region.observed, total, min(region.expected / total, 1))

    def smooth_p_value(self) -> float:
        """Of a shift or a wrong width: the first two components of Neyman's smooth test."""
        total, levels = self.cells.sum(), np.cumsum(self.masses) - self.masses / 2
        if self.masses.max() > 0.5 or total < 20:  # their sums would be far from normal
            return 1.0
        p_values = []
        for scores in (levels, np.abs(levels - 0.5)):
            scores = scores - scores @ self.masses
            variance = total * (scores**2 @ self.masses)
            excess = abs(scores @ self.cells) - np.ptp(scores) * self.masses.max() / 2
            p_values.append(
                normal_p_value(max(excess, 0) / math.sqrt(variance)) if variance > 1e-12 else 1
            )
        return min(2 * min(p_values), 1.0)

    def region_p_value(self) -> float:
        """Of the least likely stretch of bins, tried at a coarse, a middling and a fine scale."""
        total, p_values = int(self.cells.sum()), []
        for regions in (4, 16, _MOST_REGIONS):
            _, _, observed, mean, scores = self._stretches(regions)
            best = int(scores.argmax())
            p = binomial_tails(observed[best], total, min(mean[best] / total, 1.0))
            p_values.append(float(p) * len(scores))
        return min(len(p_values) * min(p_values), 1.0)

    def worst_region(self) -> Region:
        """The stretch of bins whose count is furthest from what is expected."""
        first, last, observed, mean, scores = self._stretches(_MOST_REGIONS)
        # A stretch and all the rest score alike; the smaller of the two says more.
        best = int(np.argmax(np.where(mean <= 0.6 * self.cells.sum(), scores, -1)))
        limits = [-math.inf, *self.edges.tolist(), math.inf]
        return Region(
            limits[first[best]], limits[last[best]], int(observed[best]), float(mean[best])
        )

    def worst_bin(self) -> Region:
        expected = self.masses[1:-1] * self.cells.sum()
        at = int(deviance(self.cells[1:-1], expected).argmax())
        low, high = self.edges[at : at + 2].tolist()
        return Region(low, high, int(self.cells[at + 1]), float(expected[at]))

    def _stretches(self, regions: int) -> tuple[Array, Array, Array, Floats, Floats]:
        """Each one's first cell, the cell after its last, its count, its mean and its deviance."""
        total = float(self.cells.sum())
        expected = self.masses * total
        least = 3 if len(expected) <= regions + 2 else max(0.99 * total / regions, 3)
        starts = np.array([*pool_starts(expected, least), len(expected)])
        counts, means = (np.append(0, np.cumsum(a))[starts] for a in (self.cells, expected))
        first, last = np.triu_indices(len(starts), 1)
        observed, mean = counts[last] - counts[first], means[last] - means[first]
        scores = deviance(observed, mean) + deviance(total - observed, np.maximum(total - mean, 0))
        return starts[first], starts[last], observed, mean, scores

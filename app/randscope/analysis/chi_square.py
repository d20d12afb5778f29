"""Pearson's χ² test, for the histograms and the checks alike."""

from dataclasses import dataclass

import numpy as np

from randscope.core.types import Array, Floats

LEAST_EXPECTED = 10  # sparser cells are pooled with their neighbours


@dataclass(frozen=True)
class ChiSquare:
    statistic: float
    freedom: int
    p_value: float  # the chance of counts so uneven
    p_even: float  # the chance of counts so even

    @property
    def two_sided(self) -> float:
        return min(1.0, 2 * min(self.p_value, self.p_even))

    @property
    def too_even(self) -> bool:
        # With few cells, counts can equal their expectations by plain luck.
        return self.freedom >= 10 and self.p_value > 1 - 1e-6


def chi_square(observed: Array, expected: float | Floats, fitted: int = 0) -> ChiSquare:
    """`fitted` parameters of the distribution were estimated from the same values."""
    from scipy.special import chdtr, chdtrc

    statistic = float(np.sum((observed - expected) ** 2 / expected))
    freedom = len(observed) - 1 - fitted
    # Whole counts can match exactly by luck, so the lower tail allows half of their least step.
    p_even = chdtr(freedom, statistic + 1 / np.mean(expected))
    return ChiSquare(statistic, freedom, float(chdtrc(freedom, statistic)), float(p_even))


def pool_starts(expected: Floats, least: float = LEAST_EXPECTED) -> list[int]:
    """Where each pool of neighbouring cells starts, so that each expects at least `least`."""
    starts, pooled = [0], 0.0
    for index, amount in enumerate(expected.tolist()):
        pooled += amount
        if pooled >= least:
            starts.append(index + 1)
            pooled = 0.0
    return starts[:-1] or [0]  # what is left over joins the last full pool


def pooled_chi_square(cells: Array, masses: Floats, fitted: int = 0) -> ChiSquare | None:
    """The test with sparse cells pooled from left to right. None if too few pools are left."""
    expected = masses * cells.sum()
    starts = pool_starts(expected)
    if len(starts) < 2 + fitted:
        return None
    return chi_square(np.add.reduceat(cells, starts), np.add.reduceat(expected, starts), fitted)

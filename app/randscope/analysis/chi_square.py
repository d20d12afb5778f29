"""Pearson's χ² test, for the histograms and the checks alike."""

import math
from dataclasses import dataclass

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats

LEAST_EXPECTED = 10  # sparser cells are pooled with their neighbours
_MOST_FACES = 20
_MOST_EXACT_WORK = 2e8  # multiplications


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


def equal_cells(counts: Array) -> ChiSquare:
    """For equally likely cells: exact for few counts, and close however sparse they are."""
    from scipy.special import gammainc, gammaincc

    cells, total = len(counts), int(counts.sum())
    statistic = float(np.sum((counts - total / cells) ** 2) * cells / total)
    # It rises with the number of pairs that share a cell, in steps of 2·cells/total.
    pairs = int(counts @ (counts - 1.0)) // 2
    if cells * total * (pairs + 1) * min(total, math.isqrt(2 * pairs) + 2) <= _MOST_EXACT_WORK:
        from scipy.special import gammaln

        mean = total / cells
        weights = np.exp(
            np.arange(total + 1) * math.log(mean) - mean - gammaln(np.arange(total + 1) + 1)
        )
        chances = _chances_of_pairs(cells, total, pairs, weights)
        chances /= math.exp(total * math.log(total) - total - gammaln(total + 1))
        if (uneven := 1 - float(chances[:-1].sum())) > 1e-11:  # below that, rounding has eaten it
            return ChiSquare(statistic, cells - 1, min(uneven, 1.0), min(float(chances.sum()), 1.0))
    # A gamma distribution with the statistic's own first three moments.
    variance = 2 * (cells - 1) * (total - 1) / total
    third = 4 * (cells - 1) * (total - 1) * (2 * total + cells - 6) / total**2
    scale = max(third, 1e-9) / (2 * variance)
    shape, half_step = variance / scale**2, cells / total
    below, above = (
        max(shape + (statistic - cells + 1 + h) / scale, 0) for h in (half_step, -half_step)
    )
    return ChiSquare(
        statistic, cells - 1, float(gammaincc(shape, above)), float(gammainc(shape, below))
    )


@kernel
def _chances_of_pairs(cells: int, total: int, most: int, weights: Floats) -> Floats:
    """That independent Poisson counts sum to `total` and make 0, 1, … `most` pairs."""
    chances = np.zeros((total + 1, most + 1))
    chances[0, 0] = 1.0
    for _ in range(cells):
        after = np.zeros_like(chances)
        for count in range(total + 1):
            pairs = count * (count - 1) // 2
            if pairs > most:
                break
            for used in range(total + 1 - count):
                for made in range(most + 1 - pairs):
                    after[used + count, made + pairs] += weights[count] * chances[used, made]
        chances = after
    return chances[total]


def pool_starts(expected: Floats, least: float = LEAST_EXPECTED) -> list[int]:
    """Where each pool of neighbouring cells starts, so that each expects at least `least`."""
    starts, pooled = [0], 0.0
    for index, amount in enumerate(expected.tolist()):
        pooled += amount
        if pooled >= least * (1 - 1e-9):  # 60 × 1/6 may round to just below 10
            starts.append(index + 1)
            pooled = 0.0
    return starts[:-1] or [0]  # what is left over joins the last full pool


def pooled_chi_square(cells: Array, masses: Floats, fitted: int = 0) -> ChiSquare | None:
    """The test with sparse cells pooled from left to right. None if too few pools are left."""
    expected = masses * cells.sum()
    starts, possible = pool_starts(expected), masses > 0
    if len(starts) < 2 + fitted:
        return None
    # Pooling the faces of a die would hide a loaded one, and they have an exact test.
    few = len(starts) < possible.sum() <= _MOST_FACES
    if few and not fitted and np.ptp(masses[possible]) < 1e-9 and not cells[~possible].any():
        return equal_cells(cells[possible])
    return chi_square(np.add.reduceat(cells, starts), np.add.reduceat(expected, starts), fitted)

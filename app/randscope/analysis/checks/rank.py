"""The ranks over GF(2) of square matrices of bits, which fall where bits are xors of others."""

import math

import numpy as np

from randscope.analysis.checks.counting import normal_band, two_sided
from randscope.analysis.checks.results import Outcome, battery_test
from randscope.analysis.checks.trial import Trial
from randscope.analysis.evidence import Chart
from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats, Progress, Words

_SIZES = (256, 128, 64)
_FEWEST_MATRICES = 3
_MOST_MATRICES = 256
# Any larger shortfall counts as this one, whose chance is about 2⁻²⁵⁶.
_DEEPEST_SHORTFALL = 16


def _matrix_rank(trial: Trial, progress: Progress) -> Outcome:
    sample = trial.sample
    bits = min(16, 1 << sample.bits.bit_length() - 1)
    supply = len(sample.values) * bits
    size = next((size for size in _SIZES if supply >= _FEWEST_MATRICES * size**2), None)
    if size is None:
        need = _FEWEST_MATRICES * _SIZES[-1] ** 2
        return Outcome(None, f"Not enough data: it takes {need:,} bits, and this has {supply:,}.")
    matrices = min(_MOST_MATRICES, supply // size**2)
    leading = sample.leading_bits(bits, matrices * size**2 // bits).astype("<u2")
    unpacked = np.unpackbits(leading.view(np.uint8), bitorder="little").reshape(-1, 16)[:, :bits]
    rows = np.packbits(unpacked).view(np.uint64).reshape(matrices, size, size // 64)
    progress(0.5)
    shortfalls = np.array([size - rank_over_gf2(matrix) for matrix in rows])

    chances = shortfall_chances(size)
    totals = np.ones(1)
    for _ in range(matrices):
        totals = np.convolve(totals, chances)
    total = int(np.minimum(shortfalls, _DEEPEST_SHORTFALL).sum())
    p_value = two_sided(totals[:total].sum(), totals[total], totals[total + 1 :].sum())
    meaning = (
        f"{matrices} matrices of {size}×{size} bits have mean rank {size - shortfalls.mean():.2f}; "
        f"{size - chances @ np.arange(len(chances)):.2f} is expected."
    )
    return Outcome(p_value, meaning, _chart(size, shortfalls, chances))


def shortfall_chances(size: int) -> Floats:
    """The chance that a random matrix's rank is `size` less 0, 1, 2 and so on."""
    return np.array(
        [
            2.0 ** -(shortfall**2)
            * math.prod(
                (1 - 2.0 ** (i - size)) ** 2 / (1 - 2.0 ** (i - size + shortfall))
                for i in range(size - shortfall)
            )
            for shortfall in range(_DEEPEST_SHORTFALL + 1)
        ]
    )


def _chart(size: int, shortfalls: Array, chances: Floats) -> Chart:
    observed = np.bincount(shortfalls, minlength=5)[::-1].astype(float)
    shares = np.append(chances, np.zeros(size))[: len(observed)][::-1]
    expected = len(shortfalls) * shares
    low, high = normal_band(expected, np.sqrt(expected * (1 - shares)))
    x = np.arange(size + 1.0 - len(observed), size + 1)
    return Chart("bars", x, observed, expected, (np.maximum(low, 0), high), "rank", "matrices")


@kernel
def rank_over_gf2(rows: Words) -> int:
    """Gaussian elimination, in place. Each row clears its lowest bit from the rows below."""
    height, width = rows.shape
    rank = 0
    for i in range(height):
        word = 0
        while word < width and rows[i, word] == 0:
            word += 1
        if word < width:
            rank += 1
            pivot = rows[i, word] & (~rows[i, word] + np.uint64(1))
            for below in range(i + 1, height):
                if rows[below, word] & pivot:
                    for k in range(width):
                        rows[below, k] ^= rows[i, k]
    return rank


MATRIX_RANK = battery_test(
    "matrix-rank",
    "Matrix rank",
    768,
    _matrix_rank,
    "nearby bits are xors of one another, which spoils any use of them as random bit vectors",
    of_order=False,
)

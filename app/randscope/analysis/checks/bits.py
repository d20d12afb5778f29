"""Each bit position on its own: a bias, or a cycle as in a power-of-two LCG's low bits."""

import numpy as np

from randscope.analysis.checks.counting import (
    binomial_p_value,
    class_count,
    describe_evenness,
    deviation_chart,
)
from randscope.analysis.checks.results import Outcome, Running, battery_test
from randscope.analysis.checks.trial import Trial
from randscope.analysis.chi_square import chi_square
from randscope.analysis.significance import SUSPECT_BELOW, best_of
from randscope.core import text
from randscope.core.types import Array

_MOST_VALUES = 2**20
_LONGEST_PATTERN = 8
# A stuck bit scores hundreds, and would flatten the others.
_HIGHEST_BAR = 30


class _PerBit(Running):
    every = 16

    def __init__(self, first: Trial) -> None:
        groups = min(len(first.sample.values), _MOST_VALUES) // _LONGEST_PATTERN
        patterns = class_count(groups, 2**_LONGEST_PATTERN)
        self._counts = np.zeros((first.sample.bits, patterns), np.int64)
        self._ones = np.zeros(first.sample.bits, np.int64)

    def add(self, block: Trial) -> None:
        sample, (bits, patterns) = block.sample, self._counts.shape
        count = min(len(sample.values), _MOST_VALUES) // _LONGEST_PATTERN * _LONGEST_PATTERN
        octets = sample.leading_bits(bits, count).astype("<i8", copy=False).view(np.uint8)
        for lowest in range(0, bits, 8):
            octet = octets[lowest // 8 :: 8].copy()
            for bit in range(lowest, min(lowest + 8, bits)):
                packed = np.packbits(octet & (1 << bit - lowest))
                from_top = bits - 1 - bit
                self._counts[from_top] += np.bincount(packed & (patterns - 1), minlength=patterns)
                self._ones[from_top] += int(np.bitwise_count(packed).sum())

    def outcome(self) -> Outcome:
        return _judged(self._counts, self._ones.tolist())


def _judged(counts: Array, ones: list[int]) -> Outcome:
    (bits, patterns), count = counts.shape, int(counts[0].sum()) * _LONGEST_PATTERN
    fits = [chi_square(row, row.mean()) for row in counts]
    balances = [binomial_p_value(total, count, 0.5) for total in ones]
    pattern_p_values = [fit.two_sided for fit in fits]
    p_value = best_of(min(*balances, *pattern_p_values), 2 * bits)

    if p_value >= SUSPECT_BELOW:
        meaning = f"No bias or cycle in any of the {bits} leading bits of {count:,} values."
    elif best_of(min(balances), 2 * bits) < SUSPECT_BELOW:
        worst = int(np.argmin(balances))
        share = text.percent(ones[worst] / count)
        meaning = f"Bit {worst + 1} of {bits}, from the top, is 1 in {share} of the values."
    else:
        worst = int(np.argmin(pattern_p_values))
        meaning = f"Patterns in bit {worst + 1} of {bits}, from the top: "
        meaning += f"{describe_evenness(fits[worst])}."

    # Wilson and Hilferty: the cube root of χ² is nearly normal.
    variance = 2 / (9 * (patterns - 1))
    roots = np.cbrt([fit.statistic / fit.freedom for fit in fits])
    scores = (roots - 1 + variance) / variance**0.5
    biases = np.abs(2 * np.array(ones) - count) / count**0.5
    biased = (np.array(balances) < SUSPECT_BELOW) & (biases > np.abs(scores))
    chart = deviation_chart(
        1 + np.arange(bits),
        np.clip(np.where(biased, biases, scores), -_HIGHEST_BAR, _HIGHEST_BAR),
        "bit, from the top",
        f"unevenness of its patterns (σ, cut at {_HIGHEST_BAR})",
    )
    return Outcome(p_value, meaning, chart)


PER_BIT = battery_test(
    "per-bit",
    "Per-bit",
    400,
    _PerBit.at_once,
    "some bits are biased or cycle, so remainders and masks of the values are unsafe",
    of_order=False,
    running=_PerBit,
)

"""Each bit position on its own: a bias, or a cycle as in a power-of-two LCG's low bits."""

import numpy as np

from randscope.analysis.checks.counting import (
    binomial_p_value,
    class_count,
    describe_evenness,
    deviation_chart,
)
from randscope.analysis.checks.results import Outcome, battery_test
from randscope.analysis.checks.trial import Trial
from randscope.analysis.chi_square import chi_square
from randscope.analysis.significance import SUSPECT_BELOW, best_of
from randscope.core import text
from randscope.core.types import Progress

_MOST_VALUES = 2**20
_LONGEST_PATTERN = 8
# A stuck bit scores hundreds, and would flatten the others.
_HIGHEST_BAR = 30


def _per_bit(trial: Trial, progress: Progress) -> Outcome:
    sample = trial.sample
    count = min(len(sample.values), _MOST_VALUES) // _LONGEST_PATTERN * _LONGEST_PATTERN
    patterns = class_count(count // _LONGEST_PATTERN, 2**_LONGEST_PATTERN)
    words = sample.leading_bits(sample.bits, count)
    fits, ones = [], []
    for position in range(sample.bits):
        progress(position / sample.bits)
        packed = np.packbits(words & (1 << sample.bits - 1 - position) != 0)
        counts = np.bincount(packed & (patterns - 1), minlength=patterns)
        fits.append(chi_square(counts, counts.mean()))
        ones.append(int(np.bitwise_count(packed).sum()))
    balances = [binomial_p_value(total, count, 0.5) for total in ones]
    pattern_p_values = [fit.two_sided for fit in fits]
    p_value = best_of(min(*balances, *pattern_p_values), 2 * sample.bits)

    if p_value >= SUSPECT_BELOW:
        meaning = f"No bias or cycle in any of the {sample.bits} leading bits of {count:,} values."
    elif best_of(min(balances), 2 * sample.bits) < SUSPECT_BELOW:
        worst = int(np.argmin(balances))
        share = text.percent(ones[worst] / count)
        meaning = f"Bit {worst + 1} of {sample.bits}, from the top, is 1 in {share} of the values."
    else:
        worst = int(np.argmin(pattern_p_values))
        meaning = f"Patterns in bit {worst + 1} of {sample.bits}, from the top: "
        meaning += f"{describe_evenness(fits[worst])}."

    # Wilson and Hilferty: the cube root of χ² is nearly normal.
    variance = 2 / (9 * (patterns - 1))
    roots = np.cbrt([fit.statistic / fit.freedom for fit in fits])
    scores = (roots - 1 + variance) / variance**0.5
    biases = np.abs(2 * np.array(ones) - count) / count**0.5
    biased = (np.array(balances) < SUSPECT_BELOW) & (biases > np.abs(scores))
    chart = deviation_chart(
        1 + np.arange(sample.bits),
        np.clip(np.where(biased, biases, scores), -_HIGHEST_BAR, _HIGHEST_BAR),
        "bit, from the top",
        f"unevenness of its patterns (σ, cut at {_HIGHEST_BAR})",
    )
    return Outcome(p_value, meaning, chart)


PER_BIT = battery_test(
    "per-bit",
    "Per-bit",
    400,
    _per_bit,
    "some bits are biased or cycle, so remainders and masks of the values are unsafe",
    of_order=False,
)

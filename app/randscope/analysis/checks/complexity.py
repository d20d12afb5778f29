"""Linear complexity: the length of the shortest shift register that makes the top bits."""

import numpy as np

from randscope.analysis.checks.counting import binomial_p_value
from randscope.analysis.checks.results import Cause, Outcome, Stage, battery_test
from randscope.analysis.checks.sample import Sample
from randscope.analysis.evidence import Chart
from randscope.core import text
from randscope.core.types import Array, Progress, no_progress

# Shows registers of up to about 24,000 bits; the time grows with the square.
_MOST_BITS = 50_000
_LONG_REGISTER = 4096  # bits; too long for the rank test to see, or for a simulation to feel
_CHART_POINTS = 1000


def complexity_profile(bits: Array, progress: Progress = no_progress) -> Array:
    """The linear complexity of the first 0, 1, 2, … bits, by Berlekamp and Massey's algorithm.

    In place of the two polynomials it keeps their products with the sequence, as long integers
    that are shifted so that the next discrepancy is always the lowest bit.
    """
    current = int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")
    previous, length, profile = current << 1 | 1, 0, [0]
    for n in range(len(bits)):
        if n % 4096 == 0:
            progress(n / len(bits))
        if current & 1:
            corrected = current ^ previous
            if 2 * length <= n:
                length, previous = n + 1 - length, current
            current = corrected
        current >>= 1
        profile.append(length)
    return np.array(profile)


def _linear_complexity(sample: Sample, progress: Progress) -> Outcome:
    bits = sample.leading_bits(1, _MOST_BITS)
    profile = complexity_profile(bits, progress)
    count = len(profile) - 1
    # The complexity can jump only while it is at most half the bits so far, and then does so on
    # a fair coin. Every sequence has at least count/2 such chances.
    chances = np.flatnonzero(2 * profile[:-1] <= np.arange(count))[: count // 2]
    jumps = int(np.count_nonzero(np.diff(profile)[chances]))
    cause = None
    if count - 2 * profile[-1] > max(64, count // 20):
        # Bits that have stopped changing need no register, and are another fault's symptom.
        if 0.2 < bits[count // 2 :].mean() < 0.8:
            cause = _register(int(profile[-1]))
        meaning = (
            f"A shift register of {text.counted(int(profile[-1]), 'bit')} predicts all "
            f"{count:,} top bits; "
            f"random ones need about {count // 2:,}."
        )
    else:
        meaning = (
            f"{count:,} top bits have complexity {profile[-1]:,}, with {jumps:,} jumps; "
            f"about {count // 2:,} and {count // 4:,} are expected."
        )
    x = np.linspace(0, count, min(count + 1, _CHART_POINTS)).round()
    observed = profile[x.astype(int)].astype(float)
    band = np.maximum(x / 2 - 2, 0), x / 2 + 2
    chart = Chart("line", x, observed, x / 2, band, "top bits read", "linear complexity")
    return Outcome(binomial_p_value(jumps, len(chances), 0.5), meaning, chart, cause)


def _register(length: int) -> Cause:
    statement = (
        "The top bit of each value is an xor of earlier ones: "
        f"a shift register of {text.counted(length, 'bit')} predicts it."
    )
    harmless = length >= _LONG_REGISTER
    hint = "That rules it out for secrets, and so short a register can bias simulations too."
    if harmless:
        hint = (
            "That rules it out for secrets, "
            "but so long a register is harmless to almost every simulation."
        )
    return Cause(statement, hint, {"bit": "top", "register": length}, harmless=harmless)


LINEAR_COMPLEXITY = battery_test(
    "linear-complexity",
    "Linear complexity",
    200,
    _linear_complexity,
    "its bits follow a linear recurrence, which rules it out for secrets",
    stage=Stage.RELATION,
    finding="linear",
)

"""Linear complexity: whether a short shift register makes the top bit, or any other.

A sum or a product hides a linear generator from every bit but the lowest, so those are tried on
whole words, before any were dropped to make a float.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from randscope.analysis.checks.counting import binomial_p_value
from randscope.analysis.checks.results import Cause, Outcome, Stage, battery_test
from randscope.analysis.checks.trial import Trial, WholeWords
from randscope.analysis.evidence import Beside, Chart
from randscope.analysis.searches.registers import Register, complexity_profile, find_register
from randscope.core.text import counted
from randscope.core.types import Array, Progress, Words

# The top bit and the lowest two get this many, which show registers of up to about 50,000 bits.
# The time grows with the square.
MOST_BITS = 100_000
_BITS_OF_THE_REST = 2200  # enough for a state of 1,024 bits
_LONG_REGISTER = 4096  # bits; too long for the rank test to see, or for a simulation to feel
_CHART_POINTS = 1000


class _LinearBit(NamedTuple):
    bit: int  # 0 is the lowest
    register: Register
    stride: int = 1  # it is of every such value


def _linear_complexity(trial: Trial, progress: Progress) -> Outcome:
    bits = trial.sample.leading_bits(1, MOST_BITS)
    profile, count = complexity_profile(bits), len(bits)
    # The complexity can jump only while it is at most half the bits so far, and then does so on
    # a fair coin. Every sequence has at least count/2 such chances.
    chances = np.flatnonzero(2 * profile[:-1] <= np.arange(count))[: count // 2]
    jumps = int(np.count_nonzero(np.diff(profile)[chances]))
    p_value, chart = binomial_p_value(jumps, len(chances), 0.5), _profile_chart(profile, "top bits")
    if count - 2 * profile[-1] > 48 and (register := find_register(bits)):
        meaning = _prediction(register, "top bits")
        return Outcome(min(p_value, register.p_value), meaning, chart, _of_top_bit(register.length))
    words = trial.whole_words(MOST_BITS)
    if words and (linear := next(_linear_bits(words, progress), None)):
        return _of_lower_bit(words, linear)
    meaning = (
        f"{count:,} top bits have complexity {profile[-1]:,}; about {count // 2:,} is expected."
    )
    return Outcome(p_value, meaning + " No lower bit is linear." * bool(words), chart)


def _linear_bits(words: WholeWords, progress: Progress) -> Iterator[_LinearBit]:
    values, width = words
    varying = int(np.bitwise_or.reduce(values ^ values[0]))
    for rank, bit in enumerate(b for b in range(width) if varying >> b & 1):
        progress(bit / width)
        head = values if rank < 2 else values[:_BITS_OF_THE_REST]
        if register := find_register(_bit(head, bit)):
            yield _LinearBit(bit, register)
    # Bytes or half words may be the pieces of 64-bit words.
    stride = 64 // width if width in (8, 16, 32) else 0
    for start in range(stride):
        if register := find_register(_bit(values[start::stride][:_BITS_OF_THE_REST], 0)):
            yield _LinearBit(0, register, stride)


def _bit(words: Words, bit: int) -> Array:
    return (words >> np.uint64(bit)) & np.uint64(1)


def _prediction(register: Register, what: str) -> str:
    count = len(register.profile) - 1
    return (
        f"A shift register of {counted(register.length, 'bit')} predicts all {count:,} {what}; "
        f"random ones need about {count // 2:,}."
    )


def _of_top_bit(length: int) -> Cause:
    statement = (
        "The top bit of each value is an xor of earlier ones: "
        f"a shift register of {counted(length, 'bit')} predicts it."
    )
    harmless = length >= _LONG_REGISTER
    hint = "That rules it out for secrets, and so short a register can bias simulations too."
    if harmless:
        hint = (
            "That rules it out for secrets, "
            "but so long a register is harmless to almost every simulation."
        )
    return Cause(statement, hint, {"bit": "top", "register": length}, harmless=harmless)


def _of_lower_bit(words: WholeWords, linear: _LinearBit) -> Outcome:
    bit, register, stride = linear
    which = f"Bit {bit}, counting from the lowest," if bit else "The lowest bit"
    where = f"each {words.width}-bit word" if stride == 1 else f"one value in every {stride}"
    statement = (
        f"{which} of {where} is an xor of earlier ones: "
        f"a shift register of {counted(register.length, 'bit')} predicts it."
    )
    hint = (
        "The top bits show no such rule, so fractions are hardly affected. "
        "Avoid remainders and masks of the words."
    )
    facts = {"bit": bit, "register": register.length, "word_bits": words.width * stride}
    shown = register.profile[: max(6 * register.length, 64) + 1]
    name = f"bit {bit}" if bit else "lowest bit"
    evidence: Chart | Beside = _profile_chart(shown, "bits")
    if stride == 1:
        by_bit = _by_bit_chart(words, min(len(shown) - 1, 3 * register.length + 64))
        titles = name.capitalize(), "Each bit in turn"
        evidence = Beside(_profile_chart(shown, "bits"), by_bit, titles)
    cause = Cause(statement, hint, facts, harmless=True)
    return Outcome(
        register.p_value,
        _prediction(register, f"values of {'' if bit else 'the '}{name}"),
        evidence,
        cause,
    )


def _profile_chart(profile: Array, what: str) -> Chart:
    count = len(profile) - 1
    x = np.linspace(0, count, min(count + 1, _CHART_POINTS)).round()
    observed = profile[x.astype(int)].astype(float)
    band = (np.maximum(x / 2 - 2, 0), x / 2 + 2) if what == "top bits" else None
    return Chart("line", x, observed, x / 2, band, f"{what} read", "linear complexity")


def _by_bit_chart(words: WholeWords, count: int) -> Chart:
    head = words.values[:count]
    bits = np.arange(words.width if count < 10 * _BITS_OF_THE_REST else min(words.width, 12))
    lengths = np.array(
        [complexity_profile(_bit(head, bit))[-1] for bit in bits.tolist()], np.float64
    )
    half = np.full(len(bits), len(head) / 2)
    labels = "bit (0 is the lowest)", f"complexity of {len(head):,} bits"
    return Chart("bars", bits * 1.0, lengths, half, None, *labels, marked=lengths < half - 12)


LINEAR_COMPLEXITY = battery_test(
    "linear-complexity",
    "Linear complexity",
    200,
    _linear_complexity,
    "its bits follow a linear recurrence, which rules it out for secrets",
    stage=Stage.RELATION,
    finding="linear",
)

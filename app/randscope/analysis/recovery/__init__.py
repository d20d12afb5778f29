"""Recovering a generator from its numbers alone, a family to a file.

A method proposes hypotheses from the first values. None is believed before it predicts the rest.
"""

import math
from collections.abc import Iterator

from randscope.analysis.recovery import truncated_lcg, whole_lcg
from randscope.analysis.recovery.hypothesis import Hypothesis, Method, Need
from randscope.analysis.recovery.javascript import MATH_RANDOM
from randscope.analysis.recovery.known_lcgs import KNOWN_LCGS
from randscope.analysis.recovery.lagged import LAGGED
from randscope.analysis.recovery.linear import LINEAR
from randscope.analysis.recovery.numbers import Numbers
from randscope.analysis.recovery.twister import TWISTER
from randscope.core.types import Progress

_DOZEN = 12  # values; whole states can take as many


def _lcg_needs(numbers: Numbers) -> Need:
    if not numbers.form and numbers.resolution < truncated_lcg.FEWEST_BITS:
        return Need(None, "uniforms or words")
    bits = max(numbers.resolution, truncated_lcg.FEWEST_BITS)
    least, most = (math.ceil((4 * modulus + 25) / bits) + 2 for modulus in (32, 64))
    most = max(most, _DOZEN)
    return Need(whole_lcg.FEWEST_FITTED + 1, f"about {least} to {most}", most)


def _any_lcg(numbers: Numbers, progress: Progress) -> Iterator[Hypothesis]:
    yield from whole_lcg.propose(numbers, progress)
    yield from truncated_lcg.propose(numbers, progress)


# Those that can name the generator come before those that only describe it.
METHODS = (
    KNOWN_LCGS,
    Method("Any LCG", _lcg_needs, _any_lcg),
    MATH_RANDOM,
    TWISTER,
    LINEAR,  # a short register also obeys some triples of long lags
    LAGGED,
)

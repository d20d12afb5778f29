"""The fractions of k·φ, in 128-bit fixed point so that they do not drift."""

import math

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Words
from randscope.generators.base import TEACHING, GeneratorEntry, StateField, WordGenerator, seeds

_PHI_FRACTION = (math.isqrt(5 << 256) - 2**128) // 2
_STEP_HIGH, _STEP_LOW = map(np.uint64, divmod(_PHI_FRACTION, 2**64))


class Golden(WordGenerator):
    layout = (StateField("high", 1, 2**64), StateField("low", 1, 2**64))
    raw_range = 2**64

    def __init__(self, seed: int) -> None:
        self._words = np.array(divmod(seed * _PHI_FRACTION % 2**128, 2**64), np.uint64)

    def _step(self, out: Words) -> None:
        _golden_steps(self._words, out)


@kernel
def _golden_steps(state: Words, out: Words) -> None:
    high, low = state[0], state[1]
    for i in range(len(out)):
        low += _STEP_LOW
        out[i] = high = high + _STEP_HIGH + np.uint64(low < _STEP_LOW)
    state[0], state[1] = high, low


GOLDEN = GeneratorEntry(
    id="golden",
    title="Golden ratio",
    group=TEACHING,
    keywords=("weyl", "kronecker", "phi", "fibonacci", "low discrepancy", "quasi-random"),
    build=Golden,
    seed=seeds(0, 0, 2**64 - 1),
    recurrence="the fraction of k·φ, for k = seed + 1, seed + 2, …",
    period="none in exact arithmetic",
    state_size="128 bits",
    used_by="Quasi-Monte Carlo integration, and hash tables.",
    flaws="A perfect histogram and no randomness: each value fixes the next.",
)

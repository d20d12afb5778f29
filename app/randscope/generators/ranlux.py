"""Subtract-with-borrow on 24 bits, and RANLUX, which discards most of it, as C++ defines them.

Marsaglia and Zaman, Annals of Applied Probability 1(3), 1991.
Lüscher, Computer Physics Communications 79(1), 1994.
"""

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Words
from randscope.generators.base import BUILT_IN, GeneratorEntry, StateField, WordGenerator, seeds

LONG_LAG, SHORT_LAG = 24, 10
_BITS = 24
_WORD_MASK = 2**_BITS - 1
_BORROW, _OLDEST, _USED = LONG_LAG, LONG_LAG + 1, LONG_LAG + 2  # places in the state

_DEFAULT_SEED = 19780503
_SEED_MULTIPLIER, _SEED_MODULUS = 40014, 2147483563


class Ranlux(WordGenerator):
    """Gives the first `kept` of every `block` values."""

    grid = 2**_BITS

    def __init__(self, seed: int, kept: int, block: int) -> None:
        self._kept, self._discarded = kept, block - kept
        self.layout = (
            StateField("words", LONG_LAG, self.grid),
            StateField("borrow", 1, 2),
            StateField("oldest", 1, LONG_LAG),
            StateField("used", 1, kept + 1),
        )
        z = (seed or _DEFAULT_SEED) % _SEED_MODULUS or 1
        x = [(z := _SEED_MULTIPLIER * z % _SEED_MODULUS) & _WORD_MASK for _ in range(LONG_LAG)]
        self._words = np.array([*x, x[-1] == 0, 0, 0], np.int64)

    def _step(self, out: Words) -> None:
        _subtract_with_borrow(self._words, self._kept, self._discarded, out)


@kernel
def _subtract_with_borrow(x: Array, kept: int, discarded: int, out: Words) -> None:
    borrow, oldest, used = x[_BORROW], x[_OLDEST], x[_USED]
    for i in range(len(out)):
        steps, used = (discarded + 1, 1) if used == kept else (1, used + 1)
        for _ in range(steps):
            recent = oldest - SHORT_LAG if oldest >= SHORT_LAG else oldest + LONG_LAG - SHORT_LAG
            difference = x[recent] - x[oldest] - borrow
            borrow = 1 if difference < 0 else 0
            out[i] = x[oldest] = difference & _WORD_MASK
            oldest = oldest + 1 if oldest < LONG_LAG - 1 else 0
    x[_BORROW], x[_OLDEST], x[_USED] = borrow, oldest, used


RANLUX24_BASE = GeneratorEntry(
    id="ranlux24-base",
    title="C++ ranlux24_base",
    group=BUILT_IN,
    keywords=("std::ranlux24_base", "cpp", "<random>", "subtract_with_carry_engine", "rcarry"),
    build=lambda seed: Ranlux(seed, kept=1, block=1),
    seed=seeds(_DEFAULT_SEED),
    recurrence="xₙ = xₙ₋₁₀ − xₙ₋₂₄ − borrow mod 2²⁴",
    period="about 2⁵⁷⁰",
    state_size="24 words of 24 bits, and a borrow",
    used_by="The C++ standard library, as the engine under ranlux24.",
    reproduces="std::ranlux24_base g(seed); g() / 16777216.0",
    flaws="Each value is the difference of two earlier ones, so those triples lie on two planes.",
)

RANLUX24 = GeneratorEntry(
    id="ranlux24",
    title="C++ ranlux24",
    group=BUILT_IN,
    keywords=("std::ranlux24", "cpp", "<random>", "luscher", "lüscher", "luxury", "physics"),
    build=lambda seed: Ranlux(seed, kept=23, block=223),
    seed=seeds(_DEFAULT_SEED),
    recurrence="ranlux24_base, keeping the first 23 of every 223",
    period="over 2⁵⁷⁰",
    state_size="24 words of 24 bits, and a borrow",
    used_by="The C++ standard library, after Lüscher's generator for particle physics.",
    reproduces="std::ranlux24 g(seed); g() / 16777216.0",
    flaws="Only 24 bits to a value, and slow: it discards nine values in ten to lose the planes.",
)

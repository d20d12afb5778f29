"""Generators that combine two or three small recurrences."""

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats, Words
from randscope.generators.base import (
    HISTORIC,
    ArrayStateGenerator,
    GeneratorEntry,
    StateField,
    WordGenerator,
    scale_words,
    seeds,
)
from randscope.generators.r_seeding import R_MARGIN, R_SEEDS, r_words

_HALF_WORD, _WORD = 2**16 - 1, 2**32 - 1  # masks


class Ranlib(WordGenerator):
    layout = (StateField("s1", 1, 2147483563), StateField("s2", 1, 2147483399))
    grid = 2147483563

    def __init__(self, seed: int) -> None:
        self._words = np.array([seed, 123456789], np.int64)

    def _step(self, out: Words) -> None:
        _ranlib_steps(self._words, out)


@kernel
def _ranlib_steps(state: Array, out: Words) -> None:
    s1, s2 = state[0], state[1]
    for i in range(len(out)):
        s1 = 40014 * s1 % 2147483563
        s2 = 40692 * s2 % 2147483399
        out[i] = s1 - s2 if s1 > s2 else s1 - s2 + 2147483562
    state[0], state[1] = s1, s2


class WichmannHill(ArrayStateGenerator):
    layout = (StateField("x", 1, 30269), StateField("y", 1, 30307), StateField("z", 1, 30323))
    grid = 30269 * 30307 * 30323

    def __init__(self, seed: int) -> None:
        pairs = zip(self.layout, r_words(seed, 3), strict=True)
        self._words = np.array([word % part.bound or 1 for part, word in pairs], np.int64)

    def fill(self, out: Floats) -> int:
        _wichmann_hill_steps(self._words, out)
        return len(out)


@kernel
def _wichmann_hill_steps(state: Array, out: Floats) -> None:
    x, y, z = state[0], state[1], state[2]
    for i in range(len(out)):
        x, y, z = 171 * x % 30269, 172 * y % 30307, 170 * z % 30323
        total = x / 30269 + y / 30307 + z / 30323
        out[i] = total - int(total)
    state[0], state[1], state[2] = x, y, z


class Mwc1616(WordGenerator):
    layout = (StateField("w1", 1, 2**32), StateField("w2", 1, 2**32))
    grid = 2**32 - 1
    raw_range = 2**32

    def __init__(self, seed: int) -> None:
        self._words = np.array([word or 1 for word in r_words(seed, 2)], np.int64)

    def _step(self, out: Words) -> None:
        _multiply_with_carry(self._words, out)

    def _to_uniforms(self, out: Floats) -> None:
        scale_words(out, 2.328306437080797e-10)
        np.clip(out, R_MARGIN, 1 - R_MARGIN, out=out)


@kernel
def _multiply_with_carry(state: Array, out: Words) -> None:
    w1, w2 = state[0], state[1]
    for i in range(len(out)):
        w1 = 36969 * (w1 & _HALF_WORD) + (w1 >> 16)
        w2 = 18000 * (w2 & _HALF_WORD) + (w2 >> 16)
        out[i] = ((w1 << 16) ^ (w2 & _HALF_WORD)) & _WORD
    state[0], state[1] = w1, w2


RANLIB = GeneratorEntry(
    id="ranlib",
    title="RANLIB (L'Ecuyer 1988)",
    group=HISTORIC,
    keywords=("ranf", "setall", "CombLec88", "fortran", "combined lcg"),
    build=Ranlib,
    seed=seeds(1234567890, 1, 2147483562),
    recurrence="s₁ − s₂, from LCGs with a = 40014 and 40692",
    period="about 2⁶¹",
    state_size="2 words of 31 bits",
    used_by="RANLIB, and the packages built on it.",
    reproduces="setall(seed, 123456789); TestU01's CombLec88",
    flaws="It is close to one large LCG, so its tuples lie near a lattice.",
)

WICHMANN_HILL = GeneratorEntry(
    id="wichmann-hill",
    title="Wichmann–Hill",
    group=HISTORIC,
    keywords=("r", "RNGkind", "excel 2003", "RAND()", "whrandom", "as 183"),
    build=WichmannHill,
    seed=R_SEEDS,
    recurrence="the fraction of x/30269 + y/30307 + z/30323",
    period="about 7×10¹²",
    state_size="3 words of 15 bits",
    used_by="Early Python, and R as an option.",
    reproduces='set.seed(seed, kind = "Wichmann-Hill"); runif(n)',
    flaws="It equals one LCG with a 45-bit modulus, lattice and all.",
)

MWC1616 = GeneratorEntry(
    id="mwc1616",
    title="Multiply-with-carry 1616",
    group=HISTORIC,
    keywords=("r", "RNGkind", "Marsaglia-Multicarry", "mwc", "old chrome"),
    build=Mwc1616,
    seed=R_SEEDS,
    recurrence="w ← k·(w mod 2¹⁶) + (w≫16), twice over",
    period="about 2⁵⁹",
    state_size="2 words of 32 bits",
    used_by="R as an option; Chrome's old Math.random was of this family.",
    reproduces='set.seed(seed, kind = "Marsaglia-Multicarry"); runif(n)',
    flaws="Its top 16 bits come from one small generator with a coarse lattice.",
)

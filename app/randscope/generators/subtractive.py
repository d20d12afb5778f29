"""Knuth's subtractive generator, as Numerical Recipes' ran3 and as .NET's copy of that.

Knuth, The Art of Computer Programming, volume 2, section 3.6.
"""

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats, Words
from randscope.generators.base import (
    BUILT_IN,
    HISTORIC,
    GeneratorEntry,
    StateField,
    WordGenerator,
    scale_words,
    seeds,
)

LONG_LAG = 55
_KNUTHS_SHORT_LAG = 24
_GOLDEN_DIGITS = 161803398


class _Subtractive(WordGenerator):
    """xₙ = xₙ₋₅₅ − xₙ₋ₛ modulo `grid`, where s is the short lag."""

    short_lag: int

    def __init__(self, start: int) -> None:
        self._words = np.zeros(LONG_LAG + 1, np.int64)
        _seed_table(start, self.grid, self._words)

    def _step(self, out: Words) -> None:
        _subtractive_steps(self._words, self.short_lag, self.grid, out)


class Ran3(_Subtractive):
    grid = 10**9
    layout = (StateField("words", LONG_LAG, grid), StateField("oldest", 1, LONG_LAG))
    short_lag = _KNUTHS_SHORT_LAG

    def __init__(self, seed: int) -> None:
        super().__init__((_GOLDEN_DIGITS - (seed or 1)) % 2**64 % self.grid)


class DotNet(_Subtractive):
    grid = 2**31 - 1
    layout = (StateField("words", LONG_LAG, 2**31), StateField("oldest", 1, LONG_LAG))
    short_lag = 34  # where Knuth has 24

    def __init__(self, seed: int) -> None:
        super().__init__(_GOLDEN_DIGITS - min(abs(seed), self.grid))

    def _to_uniforms(self, out: Floats) -> None:
        scale_words(out, 1 / self.grid)  # .NET's rounding, not a division's


@kernel
def _minus(x: int, y: int, modulus: int) -> int:
    difference = np.int64(np.int32(x - y))  # overflows, as in .NET, when a large seed makes y < 0
    return int(difference + modulus if difference < 0 else difference)


@kernel
def _seed_table(j: int, modulus: int, table: Array) -> None:
    table[LONG_LAG - 1], k = j, 1
    for i in range(1, LONG_LAG):
        table[21 * i % LONG_LAG - 1] = k
        j, k = k, _minus(j, k, modulus)
    for n in range(4 * LONG_LAG):
        i = n % LONG_LAG
        table[i] = _minus(table[i], table[(n - _KNUTHS_SHORT_LAG) % LONG_LAG], modulus)


@kernel
def _subtractive_steps(table: Array, short_lag: int, modulus: int, out: Words) -> None:
    oldest, done = table[LONG_LAG], 0
    while done < len(out):
        recent = oldest - short_lag if oldest >= short_lag else oldest + LONG_LAG - short_lag
        run = min(LONG_LAG - max(oldest, recent), len(out) - done)  # until one wraps round
        for i in range(run):
            new = np.uint64(oldest + i)
            difference = _minus(table[new], table[np.uint64(recent + i)], modulus)
            out[np.uint64(done + i)] = table[new] = min(difference, modulus - 1)
        oldest, done = (oldest + run) % LONG_LAG, done + run
    table[LONG_LAG] = oldest


RAN3 = GeneratorEntry(
    id="ran3",
    title="Numerical Recipes ran3",
    group=HISTORIC,
    keywords=("gsl", "gsl_rng_ran3", "knuth", "subtractive", "lagged fibonacci", "fortran"),
    build=Ran3,
    seed=seeds(1, 0, 2**64 - 1),
    recurrence="xₙ = xₙ₋₅₅ − xₙ₋₂₄ mod 10⁹",
    period="at least 2⁵⁵ − 1",
    state_size="55 numbers below 10⁹",
    used_by="Readers of Numerical Recipes, after Knuth.",
    reproduces="GSL gsl_rng_ran3",
    flaws="Each value is the difference of two earlier ones, so those triples lie on two planes.",
)

DOTNET = GeneratorEntry(
    id="dotnet",
    title=".NET Random",
    group=BUILT_IN,
    keywords=("c#", "csharp", "f#", "System.Random", "NextDouble()", "mono", "visual basic"),
    build=DotNet,
    seed=seeds(42, -(2**31), 2**31 - 1),
    recurrence="xₙ = xₙ₋₅₅ − xₙ₋₃₄ mod (2³¹ − 1)",
    period="not known",
    state_size="55 words of 31 bits",
    used_by="C# and the other .NET languages, whenever Random is given a seed.",
    reproduces="NextDouble() of new Random(seed)",
    flaws="Lagged triples lie on two planes, and each value is nearly linear in the seed.",
)

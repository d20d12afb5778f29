"""RANMAR: a lagged Fibonacci sequence minus an arithmetic one, both on 24 bits.

Marsaglia, Zaman and Tsang, “Toward a universal random number generator”, Statistics and
Probability Letters 9(1), 1990.
"""

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Words
from randscope.generators.base import HISTORIC, GeneratorEntry, StateField, WordGenerator, seeds

LONG_LAG, SHORT_LAG = 97, 33
C_START, C_STEP, C_MODULUS = 362436, 7654321, 16777213
_BITS = 24
_WORD_MASK = 2**_BITS - 1
_OLDEST, _C = LONG_LAG, LONG_LAG + 1  # places in the state


class Ranmar(WordGenerator):
    layout = (
        StateField("words", LONG_LAG, 2**_BITS),
        StateField("oldest", 1, LONG_LAG),
        StateField("c", 1, C_MODULUS),
    )
    grid = 2**_BITS

    def __init__(self, seed: int) -> None:
        ij, kl = divmod(seed, 30082)
        self._words = np.zeros(LONG_LAG + 2, np.int64)
        self._words[_C] = C_START
        _seed_table(ij // 177 % 177 + 2, ij % 177 + 2, kl // 169 % 178 + 1, kl % 169, self._words)

    def _step(self, out: Words) -> None:
        _ranmar_steps(self._words, out)


@kernel
def _seed_table(i: int, j: int, k: int, lcg: int, table: Array) -> None:
    """A bit at a time, from a product of three lags modulo 179 and an LCG modulo 169."""
    for word in range(LONG_LAG - 1, -1, -1):
        for _ in range(_BITS):
            i, j, k = j, k, i * j * k % 179
            lcg = (53 * lcg + 1) % 169
            table[word] = 2 * table[word] + (lcg * k % 64 >= 32)


@kernel
def _ranmar_steps(x: Array, out: Words) -> None:
    oldest, c = x[_OLDEST], x[_C]
    for i in range(len(out)):
        recent = oldest - SHORT_LAG if oldest >= SHORT_LAG else oldest + LONG_LAG - SHORT_LAG
        x[oldest] = (x[oldest] - x[recent]) & _WORD_MASK
        c = c - C_STEP if c >= C_STEP else c + (C_MODULUS - C_STEP)
        out[i] = (x[oldest] - c) & _WORD_MASK
        oldest = oldest + 1 if oldest < LONG_LAG - 1 else 0
    x[_OLDEST], x[_C] = oldest, c


RANMAR = GeneratorEntry(
    id="ranmar",
    title="RANMAR",
    group=HISTORIC,
    keywords=("gsl", "gsl_rng_ranmar", "marsaglia", "cernlib", "fortran", "lagged fibonacci"),
    build=Ranmar,
    seed=seeds(54217137, 0, 2**64 - 1),
    recurrence="xₙ = xₙ₋₉₇ − xₙ₋₃₃ mod 2²⁴, minus an arithmetic sequence",
    period="about 2¹⁴⁴",
    state_size="98 words of 24 bits",
    used_by="CERN's library, and the physics codes that grew from it.",
    reproduces="GSL gsl_rng_ranmar",
    flaws="Only 24 bits to a value, and the lagged relation shows through in their differences.",
)

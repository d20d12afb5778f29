"""Generators that combine two earlier words: glibc's rand() by addition, R250 by xor."""

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Words
from randscope.generators.base import (
    BUILT_IN,
    HISTORIC,
    GeneratorEntry,
    StateField,
    WordGenerator,
    seeds,
)


class Glibc(WordGenerator):
    layout = (StateField("words", 31, 2**32), StateField("oldest", 1, 31))
    grid = 2**31

    def __init__(self, seed: int) -> None:
        signed = (seed or 1) - (2**32 if seed >= 2**31 else 0)  # as glibc's int32_t holds it
        r = [signed % 2**32] + [
            signed * pow(16807, i, 2**31 - 1) % (2**31 - 1) for i in range(1, 31)
        ]
        self._words = np.array([*r[3:], *r[:3], 0], np.int64)
        self.raw(310)

    def _step(self, out: Words) -> None:
        _additive_steps(self._words, out)


@kernel
def _additive_steps(r: Array, out: Words) -> None:
    oldest = r[31]
    for i in range(len(out)):
        three_back = oldest - 3 if oldest >= 3 else oldest + 28
        r[oldest] = (r[oldest] + r[three_back]) & 0xFFFFFFFF
        out[i] = r[oldest] >> 1
        oldest = oldest + 1 if oldest < 30 else 0
    r[31] = oldest


class R250(WordGenerator):
    layout = (StateField("words", 250, 2**32), StateField("oldest", 1, 250))
    grid = 2**32

    def __init__(self, seed: int) -> None:
        x = (np.cumprod(np.full(250, 69069), dtype=np.uint32) * np.uint32(seed or 1)).tolist()
        for i in range(32):  # a triangle of bits keeps the 32 columns independent
            x[7 * i + 3] = x[7 * i + 3] & 0xFFFFFFFF >> i | 0x80000000 >> i
        self._words = np.array([*x, 0], np.int64)

    def _step(self, out: Words) -> None:
        _xor_steps(self._words, out)


@kernel
def _xor_steps(x: Array, out: Words) -> None:
    oldest = x[250]
    for i in range(len(out)):
        x[oldest] ^= x[oldest + 103 if oldest < 147 else oldest - 147]
        out[i] = x[oldest]
        oldest = oldest + 1 if oldest < 249 else 0
    x[250] = oldest


GLIBC = GeneratorEntry(
    id="glibc",
    title="GNU C rand()",
    group=BUILT_IN,
    keywords=("rand()", "srand", "random()", "linux", "gcc", "c++", "cpp"),
    build=Glibc,
    seed=seeds(1),
    recurrence="rᵢ = rᵢ₋₃ + rᵢ₋₃₁ mod 2³²",
    period="about 2³⁵",
    state_size="31 words of 32 bits",
    used_by="C and C++ programs on Linux.",
    reproduces="srand(seed); rand() / 2147483648.0",
    flaws="Each value is the sum of two earlier ones, so those triples lie on two planes.",
)

R250_ENTRY = GeneratorEntry(
    id="r250",
    title="R250",
    group=HISTORIC,
    keywords=("gsl", "gsl_rng_r250", "kirkpatrick-stoll", "shift register", "ising"),
    build=R250,
    seed=seeds(1),
    recurrence="xₖ₊₂₅₀ = xₖ ⊕ xₖ₊₁₀₃",
    period="2²⁵⁰ − 1",
    state_size="250 words of 32 bits",
    used_by="Physicists of the 1980s, after Kirkpatrick and Stoll.",
    reproduces="GSL gsl_rng_r250",
    flaws="Its triples form a Sierpiński tetrahedron; it gave wrong Ising-model results.",
)

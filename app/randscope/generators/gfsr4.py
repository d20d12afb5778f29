"""A shift register with four taps, on whole 32-bit words.

Ziff, “Four-tap shift-register-sequence random-number generators”, Computers in Physics 12(4), 1998.
"""

import functools

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Words
from randscope.generators.base import HISTORIC, GeneratorEntry, StateField, WordGenerator, seeds

A, B, C, D = 471, 1586, 6988, 9689  # the lags
_SEED_MULTIPLIER = 69069
_SEED_FOR_ZERO = 4357
# GSL seeds a ring of 16,384 words and starts at word 33. Only the D words before that are read.
_RING, _START = 2**14, 33


class Gfsr4(WordGenerator):
    layout = (StateField("words", D, 2**32), StateField("oldest", 1, D))
    grid = 2**32

    def __init__(self, seed: int) -> None:
        self._words = np.zeros(D + 1, np.uint32)
        starts = _word_multipliers() * np.uint32((seed or _SEED_FOR_ZERO) % 2**32)
        _gather_top_bits(starts, self._words)
        for i, place in enumerate(range(7 - _START + D, D, 3)):  # the part of GSL's triangle read
            self._words[place] = int(self._words[place]) & (0xFFFFFFFF >> i) | (0x80000000 >> i)

    def _step(self, out: Words) -> None:
        _four_tap_steps(self._words, out)


@functools.cache
def _word_multipliers() -> Array:
    """What takes the seed to the LCG's value just before each word's 32 steps."""
    factors = np.full(_RING, pow(_SEED_MULTIPLIER, 32, 2**32), np.uint32)
    factors[0] = 1
    return np.roll(np.cumprod(factors, dtype=np.uint32), D - _START)[:D]


@kernel
def _gather_top_bits(z: Array, words: Array) -> None:
    for _ in range(32):  # the words advance side by side, so that the loop is vectorised
        for i in range(D):
            z[i] *= np.uint32(_SEED_MULTIPLIER)
            words[i] = (words[i] << np.uint32(1)) | (z[i] >> np.uint32(31))


@kernel
def _four_tap_steps(x: Array, out: Words) -> None:
    oldest, done = int(x[D]), 0
    while done < len(out):
        a, b, c = (oldest - A) % D, (oldest - B) % D, (oldest - C) % D
        # A run in which no tap wraps round the ring or reaches the run itself.
        run = min(A, D - max(oldest, a, b, c), len(out) - done)
        new, tap_a, tap_b, tap_c, block = x[oldest:], x[a:], x[b:], x[c:], out[done:]
        for i in range(run):
            new[i] ^= tap_a[i] ^ tap_b[i] ^ tap_c[i]
            block[i] = new[i]
        oldest = (oldest + run) % D
        done += run
    x[D] = oldest


GFSR4 = GeneratorEntry(
    id="gfsr4",
    title="GFSR4 (Ziff)",
    group=HISTORIC,
    keywords=("gsl", "gsl_rng_gfsr4", "four-tap shift register", "r9689"),
    build=Gfsr4,
    seed=seeds(_SEED_FOR_ZERO, 0, 2**64 - 1),
    recurrence="xₙ = xₙ₋₄₇₁ ⊕ xₙ₋₁₅₈₆ ⊕ xₙ₋₆₉₈₈ ⊕ xₙ₋₉₆₈₉",
    period="2⁹⁶⁸⁹ − 1",
    state_size="9,689 words of 32 bits",
    used_by="GSL, and percolation studies, as the cure for R250's triples.",
    reproduces="GSL gsl_rng_gfsr4",
    flaws="Linear over bits: five values at fixed lags always xor to zero.",
)

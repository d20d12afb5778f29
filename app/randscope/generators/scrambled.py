"""A 64-bit counter behind a strong scrambler: SplitMix64 and SFC64.

Steele, Lea and Flood, “Fast splittable pseudorandom number generators”, OOPSLA 2014.
"""

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Floats, Words
from randscope.generators.base import (
    MODERN,
    ONE_BITS,
    SMALL,
    SMALL_BITS,
    GeneratorEntry,
    StateField,
    WordGenerator,
    seeds,
)

SEEDS_64 = seeds(1, -(2**63), 2**64 - 1)
_FIRST_MIXER, _SECOND_MIXER = 0xBF58476D1CE4E5B9, 0x94D049BB133111EB
_GAMMA = 0x9E3779B97F4A7C15
_BATCH = 1024  # words, which stay in the nearest cache


class SplitMix64(WordGenerator):
    layout = (StateField("x", 1, 2**64),)
    raw_range = 2**64

    def __init__(self, seed: int, skipped: int = 0) -> None:
        self._words = np.array([(seed + skipped * _GAMMA) % 2**64], np.uint64)

    def _step(self, out: Words) -> None:
        _splitmix_steps(self._words, out)

    def fill(self, out: Floats) -> int:
        _splitmix_doubles(self._words, out)
        return len(out)


@kernel
def _splitmix_steps(state: Words, out: Words) -> None:
    x = state[0]
    for i in range(len(out)):
        x += np.uint64(_GAMMA)
        z = (x ^ (x >> np.uint64(30))) * np.uint64(_FIRST_MIXER)
        z = (z ^ (z >> np.uint64(27))) * np.uint64(_SECOND_MIXER)
        out[i] = z ^ (z >> np.uint64(31))
    state[0] = x


@kernel
def _splitmix_doubles(state: Words, out: Floats) -> None:
    """The top 53 bits, set into two floats: few processors convert several integers at once."""
    words = np.empty(_BATCH, np.uint64)
    for start in range(0, len(out), _BATCH):
        block = out[start : start + _BATCH]
        _splitmix_steps(state, words[: len(block)])
        for i in range(len(block)):
            leading = np.uint64(words[i] >> np.uint64(12) | ONE_BITS).view(np.float64)
            last = np.uint64(words[i] & np.uint64(2**11) | SMALL_BITS).view(np.float64)
            block[i] = (leading - (1 + SMALL)) + last


class Sfc64(WordGenerator):
    """Doty-Humphrey's small fast chaotic generator, seeded as NumPy seeds it."""

    layout = (StateField("s", 3, 2**64), StateField("counter", 1, 2**64))
    raw_range = 2**64

    def __init__(self, seed: int) -> None:
        start = np.random.SeedSequence(seed).generate_state(3, np.uint64)
        self._words = np.append(start, np.uint64(1))
        self.raw(12)

    def _step(self, out: Words) -> None:
        _sfc_steps(self._words, out)


@kernel
def _sfc_steps(state: Words, out: Words) -> None:
    a, b, c, counter = state[0], state[1], state[2], state[3]
    for i in range(len(out)):
        out[i] = total = a + b + counter
        rotated = (c << np.uint64(24)) | (c >> np.uint64(40))
        a, b, c = b ^ (b >> np.uint64(11)), c * np.uint64(9), rotated + total
        counter += np.uint64(1)
    state[0], state[1], state[2], state[3] = a, b, c, counter


SPLITMIX64 = GeneratorEntry(
    id="splitmix64",
    title="SplitMix64",
    group=MODERN,
    keywords=("java", "SplittableRandom", "splitmix"),
    build=SplitMix64,
    seed=SEEDS_64,
    recurrence="x ← x + γ mod 2⁶⁴, then mixed",
    period="2⁶⁴",
    state_size="64 bits",
    used_by="Java's SplittableRandom; it seeds many other generators.",
    reproduces="nextDouble() of Java's SplittableRandom(seed)",
    flaws="No 64-bit output ever repeats within the period.",
)

SFC64 = GeneratorEntry(
    id="sfc64",
    title="SFC64",
    group=MODERN,
    keywords=("numpy", "np.random.SFC64", "python", "practrand", "small fast chaotic"),
    build=Sfc64,
    seed=seeds(42, 0, 2**256),
    recurrence="add, shift and rotate three words, with a counter",
    period="at least 2⁶⁴; about 2²⁵⁵ expected",
    state_size="4 words of 64 bits",
    used_by="NumPy, as its fastest option.",
    reproduces="random() of NumPy's Generator(SFC64(seed))",
    flaws="None known that matters to simulation. It cannot jump ahead. Not for secrets.",
)

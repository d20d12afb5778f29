"""A simple 64-bit recurrence behind a strong scrambler: SplitMix64 and the xoshiro256 family.

Steele, Lea and Flood, “Fast splittable pseudorandom number generators”, OOPSLA 2014.
Blackman and Vigna, ACM Transactions on Mathematical Software 47(4), 2021.
"""

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Words
from randscope.generators.base import (
    BUILT_IN,
    MODERN,
    GeneratorEntry,
    StateField,
    WordGenerator,
    seeds,
)

_SEEDS = seeds(1, -(2**63), 2**64 - 1)
_FIRST_MIXER, _SECOND_MIXER = 0xBF58476D1CE4E5B9, 0x94D049BB133111EB
_GAMMA = 0x9E3779B97F4A7C15


class SplitMix64(WordGenerator):
    layout = (StateField("x", 1, 2**64),)
    raw_range = 2**64

    def __init__(self, seed: int, skipped: int = 0) -> None:
        self._words = np.array([(seed + skipped * _GAMMA) % 2**64], np.uint64)

    def _step(self, out: Words) -> None:
        _splitmix_steps(self._words, out)


@kernel
def _splitmix_steps(state: Words, out: Words) -> None:
    x = state[0]
    for i in range(len(out)):
        x += np.uint64(_GAMMA)
        z = (x ^ (x >> np.uint64(30))) * np.uint64(_FIRST_MIXER)
        z = (z ^ (z >> np.uint64(27))) * np.uint64(_SECOND_MIXER)
        out[i] = z ^ (z >> np.uint64(31))
    state[0] = x


class Xoshiro256pp(WordGenerator):
    layout = (StateField("s", 4, 2**64),)
    raw_range = 2**64

    def __init__(self, seed: int) -> None:
        self._words = SplitMix64(seed).raw(4)

    def _step(self, out: Words) -> None:
        _xoshiro_steps(self._words, False, out)


class Lua(WordGenerator):
    """xoshiro256**, which scrambles the same recurrence by multiplying."""

    layout = Xoshiro256pp.layout
    raw_range = 2**64

    def __init__(self, seed: int) -> None:
        self._words = np.array([seed % 2**64, 0xFF, 0, 0], np.uint64)
        self.raw(16)  # spreads the seed

    def _step(self, out: Words) -> None:
        _xoshiro_steps(self._words, True, out)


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
def _rotate_left(x: np.uint64, bits: int) -> np.uint64:
    return x << np.uint64(bits) | x >> np.uint64(64 - bits)


@kernel
def _xoshiro_steps(state: Words, starred: bool, out: Words) -> None:
    s0, s1, s2, s3 = state[0], state[1], state[2], state[3]
    for i in range(len(out)):
        if starred:
            out[i] = _rotate_left(s1 * np.uint64(5), 7) * np.uint64(9)
        else:
            out[i] = _rotate_left(s0 + s3, 23) + s0
        shifted = s1 << np.uint64(17)
        s2 ^= s0
        s3 ^= s1
        s1 ^= s2
        s0 ^= s3
        s2 ^= shifted
        s3 = _rotate_left(s3, 45)
    state[0], state[1], state[2], state[3] = s0, s1, s2, s3


@kernel
def _sfc_steps(state: Words, out: Words) -> None:
    a, b, c, counter = state[0], state[1], state[2], state[3]
    for i in range(len(out)):
        out[i] = total = a + b + counter
        a, b, c = b ^ (b >> np.uint64(11)), c * np.uint64(9), _rotate_left(c, 24) + total
        counter += np.uint64(1)
    state[0], state[1], state[2], state[3] = a, b, c, counter


SPLITMIX64 = GeneratorEntry(
    id="splitmix64",
    title="SplitMix64",
    group=MODERN,
    keywords=("java", "SplittableRandom", "splitmix"),
    build=SplitMix64,
    seed=_SEEDS,
    recurrence="x ← x + γ mod 2⁶⁴, then mixed",
    period="2⁶⁴",
    state_size="64 bits",
    used_by="Java's SplittableRandom; it seeds many other generators.",
    reproduces="nextDouble() of Java's SplittableRandom(seed)",
    flaws="No 64-bit output ever repeats within the period.",
)

XOSHIRO256PP = GeneratorEntry(
    id="xoshiro256pp",
    title="xoshiro256++",
    group=MODERN,
    keywords=("julia", "rust", "SmallRng", "java", "Xoshiro256PlusPlus", "vigna"),
    build=Xoshiro256pp,
    seed=_SEEDS,
    recurrence="xor, shift and rotate four words; add and rotate",
    period="2²⁵⁶ − 1",
    state_size="4 words of 64 bits",
    used_by="Julia, Rust's SmallRng and Java 17.",
    reproduces="Xoshiro256PlusPlus, its state from four SplitMix64 outputs",
    flaws="None known that matters to simulation. Not for secrets.",
)

LUA = GeneratorEntry(
    id="lua",
    title="Lua math.random",
    group=BUILT_IN,
    keywords=("math.random()", "math.randomseed", "xoshiro256**"),
    build=Lua,
    seed=seeds(42, -(2**63), 2**63 - 1),
    recurrence="xor, shift and rotate four words; multiply and rotate",
    period="2²⁵⁶ − 1",
    state_size="4 words of 64 bits",
    used_by="Lua 5.4, which has xoshiro256**. Earlier versions and LuaJIT differ.",
    reproduces="math.randomseed(seed); math.random()",
    flaws="None known that matters to simulation. Not for secrets.",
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

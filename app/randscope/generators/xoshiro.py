"""xoshiro256: one linear recurrence, scrambled by adding (++) or by multiplying (**).

Blackman and Vigna, ACM Transactions on Mathematical Software 47(4), 2021.
"""

import functools

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Floats, Words
from randscope.generators.base import (
    BUILT_IN,
    MODERN,
    ONE_BITS,
    SMALL,
    SMALL_BITS,
    GeneratorEntry,
    StateField,
    WordGenerator,
    seeds,
)
from randscope.generators.scrambled import SEEDS_64, SplitMix64

State = tuple[np.uint64, np.uint64, np.uint64, np.uint64]

# A long request is cut into stretches that advance side by side, in vector registers. A length
# that is no power of two keeps the stretches from competing for the same lines of the cache.
_LANES, _LANE_LENGTH, _BURST = 16, 4088, 8


class Xoshiro256pp(WordGenerator):
    layout = (StateField("s", 4, 2**64),)
    raw_range = 2**64

    def __init__(self, seed: int) -> None:
        self._words = SplitMix64(seed).raw(4)

    def _step(self, out: Words) -> None:
        _xoshiro_steps(self._words, False, out)

    def fill(self, out: Floats) -> int:
        in_lanes = len(out) - len(out) % (_LANES * _LANE_LENGTH)
        if in_lanes:
            _doubles_in_lanes(self._words, _jump_matrix(), out[:in_lanes])
        return in_lanes + super().fill(out[in_lanes:])


class Lua(WordGenerator):
    """xoshiro256**, which scrambles the same recurrence by multiplying."""

    layout = Xoshiro256pp.layout
    raw_range = 2**64

    def __init__(self, seed: int) -> None:
        self._words = np.array([seed % 2**64, 0xFF, 0, 0], np.uint64)
        self.raw(16)  # spreads the seed

    def _step(self, out: Words) -> None:
        _xoshiro_steps(self._words, True, out)


@kernel
def _rotate_left(x: np.uint64, bits: int) -> np.uint64:
    return (x << np.uint64(bits)) | (x >> np.uint64(64 - bits))


@kernel
def _advance(s0: np.uint64, s1: np.uint64, s2: np.uint64, s3: np.uint64) -> State:
    s2 ^= s0
    s3 ^= s1
    return s0 ^ s3, s1 ^ s2, s2 ^ (s1 << np.uint64(17)), _rotate_left(s3, 45)


@kernel
def _xoshiro_steps(state: Words, starred: bool, out: Words) -> None:
    s0, s1, s2, s3 = state[0], state[1], state[2], state[3]
    for i in range(len(out)):
        if starred:
            out[i] = _rotate_left(s1 * np.uint64(5), 7) * np.uint64(9)
        else:
            out[i] = _rotate_left(s0 + s3, 23) + s0
        s0, s1, s2, s3 = _advance(s0, s1, s2, s3)
    state[0], state[1], state[2], state[3] = s0, s1, s2, s3


@functools.cache
def _jump_matrix() -> Words:
    """Column k is the state that one lane's length makes of a state with only bit k set."""
    states, unused = np.zeros((256, 4), np.uint64), np.empty(_LANE_LENGTH, np.uint64)
    for k, state in enumerate(states):
        state[k // 64] = 1 << (k % 64)
        _xoshiro_steps(state, False, unused)
    return states.T.copy()


@kernel
def _fraction(word: np.uint64) -> float:
    """Of its top 53 bits, set into two floats: few processors convert several integers at once."""
    leading = np.uint64(word >> np.uint64(12) | ONE_BITS).view(np.float64)
    last = np.uint64(word & np.uint64(2**11) | SMALL_BITS).view(np.float64)
    return (leading - (1 + SMALL)) + last


@kernel
def _doubles_in_lanes(state: Words, jump: Words, out: Floats) -> None:
    """The doubles of xoshiro256++. The step is linear over bits, so a matrix starts each lane."""
    s, burst = np.empty(4 * _LANES, np.uint64), np.empty(_BURST * _LANES)
    for start in range(0, len(out), _LANES * _LANE_LENGTH):
        for lane in range(_LANES):
            s0 = s1 = s2 = s3 = np.uint64(0)
            for word in range(4):
                s[word * _LANES + lane] = x = state[word]
                for bit in range(64):
                    chosen, k = (
                        np.uint64(0) - ((x >> np.uint64(bit)) & np.uint64(1)),
                        64 * word + bit,
                    )
                    s0, s1 = s0 ^ (jump[0, k] & chosen), s1 ^ (jump[1, k] & chosen)
                    s2, s3 = s2 ^ (jump[2, k] & chosen), s3 ^ (jump[3, k] & chosen)
            state[0], state[1], state[2], state[3] = s0, s1, s2, s3
        for done in range(start, start + _LANE_LENGTH, _BURST):
            for lane in range(_LANES):
                at = lane, _LANES + lane, 2 * _LANES + lane, 3 * _LANES + lane
                s0, s1, s2, s3 = s[at[0]], s[at[1]], s[at[2]], s[at[3]]
                for k in range(_BURST):
                    # Each lane's values lie in fours, which are then copied as one.
                    place = (k - k % 4) * _LANES + 4 * lane + k % 4
                    burst[place] = _fraction(_rotate_left(s0 + s3, 23) + s0)
                    s0, s1, s2, s3 = _advance(s0, s1, s2, s3)
                s[at[0]], s[at[1]], s[at[2]], s[at[3]] = s0, s1, s2, s3
            for lane in range(_LANES):
                # Without this slice the compiler scatters across the lanes, which is slower.
                block = out[done + lane * _LANE_LENGTH :]
                for k in range(0, _BURST, 4):
                    place = k * _LANES + 4 * lane
                    four = burst[place], burst[place + 1], burst[place + 2], burst[place + 3]
                    block[k], block[k + 1], block[k + 2], block[k + 3] = four


XOSHIRO256PP = GeneratorEntry(
    id="xoshiro256pp",
    title="xoshiro256++",
    group=MODERN,
    keywords=("julia", "rust", "SmallRng", "java", "Xoshiro256PlusPlus", "vigna"),
    build=Xoshiro256pp,
    seed=SEEDS_64,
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

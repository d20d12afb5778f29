"""Bays and Durham's shuffle of the minimal standard, which C++ calls knuth_b.

Knuth, The Art of Computer Programming, volume 2, section 3.2.2, Algorithm B.
"""

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Words
from randscope.generators.base import BUILT_IN, GeneratorEntry, StateField, WordGenerator, seeds

SLOTS = 256
MULTIPLIER, MODULUS = 16807, 2**31 - 1
_Y, _X = SLOTS, SLOTS + 1  # places in the state: the last output, and the LCG's own value

_POWERS = np.array([pow(MULTIPLIER, step + 1, MODULUS) for step in range(SLOTS + 1)], np.uint64)


class KnuthB(WordGenerator):
    layout = (
        StateField("table", SLOTS, MODULUS),
        StateField("y", 1, MODULUS),
        StateField("x", 1, MODULUS),
    )
    grid = MODULUS

    def __init__(self, seed: int) -> None:
        first = _POWERS * np.uint64(seed % MODULUS or 1) % np.uint64(MODULUS)
        self._words = np.append(first, first[-1]).astype(np.int64)

    def _step(self, out: Words) -> None:
        _shuffled_steps(self._words, out)


@kernel
def _shuffled_steps(state: Words, out: Words) -> None:
    y, x = state[_Y], state[_X]
    for i in range(len(out)):
        # 256(y − 1) ÷ (2³¹ − 2) and 16807x mod (2³¹ − 1), by shifts: each step waits for both.
        scaled = (y - 1) << 7
        slot = ((scaled + (scaled >> 30) + 1) >> 30) & (SLOTS - 1)
        x = (MULTIPLIER * x & MODULUS) + (MULTIPLIER * x >> 31)
        x -= MODULUS if x >= MODULUS else 0
        out[i] = y = state[slot]
        state[slot] = x
    state[_Y], state[_X] = y, x


KNUTH_B = GeneratorEntry(
    id="knuth-b",
    title="C++ knuth_b",
    group=BUILT_IN,
    keywords=("std::knuth_b", "cpp", "<random>", "shuffle_order_engine", "bays-durham"),
    build=KnuthB,
    seed=seeds(1, 0, 2**64 - 1),
    recurrence="x ← 16807x mod (2³¹ − 1), shuffled through 256 slots",
    period="not known exactly; at least 2³¹ − 2",
    state_size="258 words of 31 bits",
    used_by="The C++ standard library.",
    reproduces="std::knuth_b g(seed); g() / 2147483647.0",
    flaws="The shuffle hides the lattice, but no value recurs until the LCG's period is over.",
)

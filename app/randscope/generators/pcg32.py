"""PCG32: a 64-bit LCG whose top bits choose how the rest are rotated.

O'Neill, “PCG: A family of simple fast space-efficient statistically good algorithms for random
number generation”, Harvey Mudd College report HMC-CS-2014-0905. This is its XSH RR output.
"""

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.params import Whole
from randscope.core.types import Words
from randscope.generators.base import MODERN, GeneratorEntry, StateField, WordGenerator, seeds

MULTIPLIER = 6364136223846793005
_WORD_MASK = np.uint64(2**32 - 1)


class Pcg32(WordGenerator):
    layout = (StateField("state", 1, 2**64), StateField("inc", 1, 2**64))
    grid = 2**32

    def __init__(self, seed: int, stream: int) -> None:
        increment = (2 * stream + 1) % 2**64
        x = ((increment + seed) * MULTIPLIER + increment) % 2**64
        self._words = np.array([x, increment], np.uint64)

    def _step(self, out: Words) -> None:
        _pcg32_steps(self._words, out)


@kernel
def _pcg32_steps(state: Words, out: Words) -> None:
    x, increment = state[0], state[1]
    for i in range(len(out)):
        folded = ((x ^ (x >> np.uint64(18))) >> np.uint64(27)) & _WORD_MASK
        turn = x >> np.uint64(59)
        out[i] = ((folded >> turn) | (folded << (np.uint64(32) - turn))) & _WORD_MASK
        x = np.uint64(MULTIPLIER) * x + increment
    state[0] = x


PCG32 = GeneratorEntry(
    id="pcg32",
    title="PCG32",
    group=MODERN,
    keywords=("pcg32_random_r", "pcg-cpp", "rand_pcg", "rust", "godot", "o'neill"),
    params=(
        Whole(
            "stream",
            54,
            "Which stream: the increment is twice this, plus 1",
            0,
            2**64 - 1,
            slider=(0, 100),
        ),
    ),
    build=Pcg32,
    seed=seeds(42, 0, 2**64 - 1),
    recurrence="a 64-bit LCG, xor-shifted and rotated",
    period="2⁶⁴",
    state_size="64 bits, and an increment",
    used_by="Games and renderers. Seed 42 with stream 54 is its author's demo.",
    reproduces="pcg32 g(seed, stream); g() / 4294967296.0",
    flaws="Only 32 bits to a value, and different streams are related. Not for secrets.",
)

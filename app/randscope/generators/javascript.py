"""Math.random() in V8, the engine of Node and Chrome: xorshift128 served in reversed batches.

The step is that of Vigna, “Further scramblings of Marsaglia's xorshift generators”, Journal of
Computational and Applied Mathematics 315, 2017, without the final addition.
"""

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.params import Whole
from randscope.core.types import Floats, Words
from randscope.generators.base import (
    BUILT_IN,
    GeneratorEntry,
    StateField,
    WordGenerator,
    keep_top_bits,
    seeds,
)

BATCH = 64
_A, _B, _LEFT = BATCH, BATCH + 1, BATCH + 2  # places in the state, after the batch
MURMUR_MULTIPLIERS = (0xFF51AFD7ED558CCD, 0xC4CEB9FE1A85EC53)


class MathRandom(WordGenerator):
    """Its integers are the 64-bit words, of which a script sees only the top `bits`."""

    layout = (
        StateField("batch", BATCH, 2**64),
        StateField("a", 1, 2**64),
        StateField("b", 1, 2**64),
        StateField("left", 1, BATCH + 1),
    )
    raw_range = 2**64

    def __init__(self, seed: int, bits: int) -> None:
        self.grid = 2**bits
        self._words = np.zeros(BATCH + 3, np.uint64)
        self._words[_A], self._words[_B] = _murmur_mix(seed), _murmur_mix(~seed)
        if seed == 0:
            self.warning = "To Node, seed 0 means “choose one”, so it will not give these numbers."

    def _step(self, out: Words) -> None:
        _reversed_batches(self._words, out)

    def _to_uniforms(self, out: Floats) -> None:
        keep_top_bits(out, 64, self.grid.bit_length() - 1)


def _murmur_mix(x: int) -> int:
    """MurmurHash3's 64-bit finaliser."""
    x %= 2**64
    for multiplier in MURMUR_MULTIPLIERS:
        x = (x ^ (x >> 33)) * multiplier % 2**64
    return x ^ (x >> 33)


@kernel
def _reversed_batches(state: Words, out: Words) -> None:
    a, b, left = state[_A], state[_B], np.int64(state[_LEFT])
    for i in range(len(out)):
        if left == 0:
            for k in range(BATCH):
                t = a ^ (a << np.uint64(23))
                a, b = b, t ^ (t >> np.uint64(17)) ^ b ^ (b >> np.uint64(26))
                state[k] = a
            left = np.int64(BATCH)
        left -= 1
        out[i] = state[left]
    state[_A], state[_B], state[_LEFT] = a, b, left


JAVASCRIPT = GeneratorEntry(
    id="javascript",
    title="JavaScript Math.random",
    group=BUILT_IN,
    keywords=("Math.random()", "js", "node", "chrome", "v8", "typescript", "xorshift128+"),
    params=(Whole("bits", 53, "Bits in a value: 53 as in Node 24, or 52 as in Node 20", 52, 53),),
    build=MathRandom,
    seed=seeds(42, -(2**31), 2**31 - 1),
    recurrence="xorshift on two words; each 64 values are served last first",
    period="2¹²⁸ − 1",
    state_size="2 words of 64 bits",
    used_by="V8, and so Node and Chrome. Only the command line can seed it.",
    reproduces="Math.random() under node --random-seed=seed: Node 24, or Node 20 with bits=52",
    flaws="Linear over bits, with nothing to hide it: a few values predict the rest.",
)

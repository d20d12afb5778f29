"""The 64-bit Mersenne Twister.

Nishimura, ACM Transactions on Modeling and Computer Simulation 10(4), 2000.
"""

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Words
from randscope.generators.base import BUILT_IN, GeneratorEntry, StateField, WordGenerator, seeds

N, M = 312, 156
MATRIX_A = np.uint64(0xB5026F5AA96619E9)
UPPER_MASK, LOWER_MASK = np.uint64(2**64 - 2**31), np.uint64(2**31 - 1)
TEMPERING_D = np.uint64(0x5555555555555555)
TEMPERING_B = np.uint64(0x71D67FFFEDA60000)
TEMPERING_C = np.uint64(0xFFF7EEE000000000)
_SEED_MULTIPLIER = np.uint64(6364136223846793005)


class Twister64(WordGenerator):
    layout = (StateField("words", N, 2**64), StateField("index", 1, N + 1))
    raw_range = 2**64

    def __init__(self, seed: int) -> None:
        self._words = np.empty(N + 1, np.uint64)
        self._words[0], self._words[N] = seed, N
        _spread_seed(self._words)

    def _step(self, out: Words) -> None:
        _words(self._words, out)


@kernel
def _spread_seed(mt: Words) -> None:
    for i in range(1, N):
        mt[i] = _SEED_MULTIPLIER * (mt[i - 1] ^ (mt[i - 1] >> np.uint64(62))) + np.uint64(i)


@kernel
def _mix(upper: np.uint64, lower: np.uint64, far: np.uint64) -> np.uint64:
    y = (upper & UPPER_MASK) | (lower & LOWER_MASK)
    return far ^ (y >> np.uint64(1)) ^ (MATRIX_A if y & np.uint64(1) else np.uint64(0))


@kernel
def _words(mt: Words, out: Words) -> None:
    index, done = int(np.int64(mt[N])), 0
    while done < len(out):
        if index == N:
            for i in range(N - M):
                mt[i] = _mix(mt[i], mt[i + 1], mt[i + M])
            for i in range(M - 1):
                mt[i + (N - M)] = _mix(mt[i + (N - M)], mt[i + (N - M + 1)], mt[i])
            mt[N - 1] = _mix(mt[N - 1], mt[0], mt[M - 1])
            index = 0
        fresh = mt[index:N]
        block = out[done : done + len(fresh)]
        for i in range(len(block)):
            y = fresh[i]
            y ^= (y >> np.uint64(29)) & TEMPERING_D
            y ^= (y << np.uint64(17)) & TEMPERING_B
            y ^= (y << np.uint64(37)) & TEMPERING_C
            block[i] = y ^ (y >> np.uint64(43))
        index += len(block)
        done += len(block)
    mt[N] = index


MT19937_64 = GeneratorEntry(
    id="mt19937-64",
    title="C++ mt19937_64",
    group=BUILT_IN,
    keywords=("std::mt19937_64", "cpp", "<random>", "boost", "mersenne twister"),
    build=Twister64,
    seed=seeds(5489, 0, 2**64 - 1),
    recurrence="xₖ₊₃₁₂ = xₖ₊₁₅₆ ⊕ twist(xₖ, xₖ₊₁), then tempered",
    period="2¹⁹⁹³⁷ − 1",
    state_size="312 words of 64 bits",
    used_by="The C++ standard library, and Boost.",
    reproduces="std::mt19937_64 g(seed); (g() >> 11) * 0x1p-53",
    flaws="Linear over bits: 312 words predict the rest. Harmless to almost every simulation.",
)

"""Three linear feedback shift registers, xored together.

L'Ecuyer, “Maximally equidistributed combined Tausworthe generators”, Mathematics of Computation
65(213), 1996.
"""

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Words
from randscope.generators.base import HISTORIC, GeneratorEntry, StateField, WordGenerator, seeds

_WORD_MASK = 2**32 - 1
_LEAST = (2, 8, 16)  # a register ignores the bits below this, so it must start at or above it
_WARM_UP_STEPS = 6


class Taus2(WordGenerator):
    layout = (StateField("s", 3, 2**32),)
    grid = 2**32

    def __init__(self, seed: int) -> None:
        z, registers = seed or 1, []
        for least in _LEAST:
            z = 69069 * z & _WORD_MASK
            z += least if z < least else 0
            registers.append(z)
        self._words = np.array(registers, np.int64)
        self.raw(_WARM_UP_STEPS)

    def _step(self, out: Words) -> None:
        _tausworthe_steps(self._words, out)


@kernel
def _shift_register(x: int, least: int, tap: int, down: int, up: int) -> int:
    feedback = (((x << tap) & _WORD_MASK) ^ x) >> down
    return (((x & -least) << up) & _WORD_MASK) ^ feedback


@kernel
def _tausworthe_steps(state: Array, out: Words) -> None:
    s1, s2, s3 = state[0], state[1], state[2]
    for i in range(len(out)):
        s1 = _shift_register(s1, _LEAST[0], 13, 19, 12)
        s2 = _shift_register(s2, _LEAST[1], 2, 25, 4)
        s3 = _shift_register(s3, _LEAST[2], 3, 11, 17)
        out[i] = s1 ^ s2 ^ s3
    state[0], state[1], state[2] = s1, s2, s3


TAUS2 = GeneratorEntry(
    id="taus2",
    title="Tausworthe (taus2)",
    group=HISTORIC,
    keywords=("gsl", "gsl_rng_taus2", "taus88", "lfsr", "l'ecuyer"),
    build=Taus2,
    seed=seeds(1, 0, 2**64 - 1),
    recurrence="the xor of three shift registers, of 31, 29 and 28 bits",
    period="about 2⁸⁸",
    state_size="3 words of 32 bits",
    used_by="GSL, after L'Ecuyer's paper of 1996.",
    reproduces="GSL gsl_rng_taus2",
    flaws="Linear over bits: every bit follows one recurrence of length 88.",
)

"""The length of the shortest shift register that makes a sequence of bits."""

import math
from typing import NamedTuple

import numpy as np

from randscope.analysis.significance import FAIL_BELOW
from randscope.core.kernel import kernel
from randscope.core.types import Array, Words

_MARGIN = 2  # empty words before the bits
_TRIES = 256  # more than all the bits that one report looks at


class Register(NamedTuple):
    length: int
    p_value: float
    profile: Array


def find_register(bits: Array) -> Register | None:
    """One that is far too short for chance. It takes twice its length and about 50 bits more."""
    count = len(bits)
    # Bits that have stopped changing need no register, and are another fault's symptom.
    if count < 2 or not 0.2 < bits[count // 2 :].mean() < 0.8:
        return None
    profile, share = complexity_profile(bits), float(bits.mean())
    length = int(profile[-1])
    # Registers of this length make fewer than 4^length sequences, each as likely as this at most.
    log_chance = math.log(_TRIES) + length * math.log(4) + count * math.log(max(share, 1 - share))
    if log_chance > math.log(FAIL_BELOW):
        return None
    return Register(length, math.exp(log_chance), profile)


def complexity_profile(bits: Array) -> Array:
    """The linear complexity of the first 0, 1, 2, … bits (Massey, 1969)."""
    packed = np.packbits(bits.astype(bool), bitorder="little")
    current = np.zeros(_MARGIN + len(packed) // 8 + 1, np.uint64)
    current[_MARGIN:] = np.pad(packed, (0, 8 - len(packed) % 8)).view("<u8")
    previous = current.copy()
    previous[_MARGIN - 1] = 1 << 63
    profile = np.zeros(len(bits) + 1, np.int64)
    _berlekamp_massey(current, previous, np.zeros_like(current), profile)
    return profile


@kernel
def _berlekamp_massey(current: Words, previous: Words, spare: Words, profile: Array) -> None:
    """In place of the two polynomials it keeps their products with the sequence.

    The discrepancy at step n is then simply bit n of `current`.
    """
    length, last_change, one = 0, -1, np.uint64(1)
    for n in range(len(profile) - 1):
        word = _MARGIN + n // 64
        if (current[word] >> np.uint64(n % 64)) & one:
            # spare = current + previous·x^(n − last_change), from this word on
            back, up = word - (n - last_change) // 64, np.uint64((n - last_change) % 64)
            out, kept, high, low = (
                spare[word:],
                current[word:],
                previous[back:],
                previous[back - 1 :],
            )
            for i in range(len(out)):
                out[i] = kept[i] ^ (high[i] << up) ^ ((low[i] >> one) >> (np.uint64(63) - up))
            if 2 * length <= n:
                length, last_change = n + 1 - length, n
                previous, current, spare = current, spare, previous
            else:
                current, spare = spare, current
        profile[n + 1] = length

"""Linear congruential generators, x ← (a·x + c) mod m, exact for every m up to 2⁶⁴.

The common moduli run many steps at once: xₖ₊ⱼ = Aⱼ·xₖ + Cⱼ, with Aⱼ and Cⱼ from a small table.
"""

import functools
import math

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.text import whole
from randscope.core.types import Array, Floats, Words
from randscope.generators.base import DOUBLE_GRID, StateField, WordGenerator

_JUMPS = 256
_MERSENNE_31 = 2**31 - 1
_LOW_HALF = np.uint64(2**32 - 1)
_HALF = np.uint64(32)


class Lcg(WordGenerator):
    """`kept` = (lowest bit, how many) outputs only those bits of a power-of-two state."""

    steps = 1  # of the state, for each uniform

    def __init__(
        self, seed: int, a: int, c: int, m: int, kept: tuple[int, int] | None = None
    ) -> None:
        self.a, self.c, self.m = a % m, c % m, m
        self.kept = kept
        self.layout = (StateField("x", 1, m),)
        self._words = np.array([seed % m], np.uint64)
        self.grid = min(self.raw_range, DOUBLE_GRID)
        self.warning = self._degeneracy()

    @property
    def x(self) -> int:
        return int(self._words[0])

    @property
    def raw_range(self) -> int:
        return 2 ** self.kept[1] if self.kept else self.m

    def fill(self, out: Floats) -> int:
        if self.m.bit_count() == 1:
            lowest, bits = self.kept or (0, self.m.bit_length() - 1)
            spare = max(0, bits - 53)
            self._jump_power_of_two(lowest + spare, bits - spare, 2.0 ** (spare - bits), out)
        elif self.m == _MERSENNE_31:
            _mersenne_steps(self._words, _mersenne_table(self.a, self.c), out)
        else:
            super().fill(out)
        return len(out)

    def _step(self, out: Words) -> None:
        if self.m.bit_count() == 1:
            lowest, bits = self.kept or (0, self.m.bit_length() - 1)
            self._jump_power_of_two(lowest, bits, np.uint64(1), out)
        else:
            constants = np.array([self.a, self.c, self.m, (self.a << 64) // self.m], np.uint64)
            _general_steps(self._words, constants, out)

    def _jump_power_of_two(
        self, lowest: int, bits: int, scale: float | np.uint64, out: Array
    ) -> None:
        fields = np.array([self.m - 1, lowest, 2**bits - 1], np.uint64)
        steps = _short_steps if self.m <= 2**32 else _power_of_two_steps
        steps(self._words, *_jump_table(self.a, self.c, self.m), fields, scale, out)

    def _degeneracy(self) -> str:
        x = self.x
        for _ in range(65):  # no tail is longer than the modulus has bits
            x, before = (self.a * x + self.c) % self.m, x
            if x == before:
                return f"From this seed the state sticks at {x} for ever: the period is 1."
        shared = math.gcd(self.x, self.m) if self.c == 0 else 1
        if shared > 1:
            return f"The seed shares the factor {whole(shared)} with m, which shortens the period."
        return ""


class JavaRandom(Lcg):
    """Joins the top 26 bits of one step to the top 27 of the next. Its integers are next(32)."""

    raw_matches_uniforms = False
    steps = 2

    def __init__(self, seed: int) -> None:
        super().__init__(seed ^ 0x5DEECE66D, 0x5DEECE66D, 11, 2**48, kept=(16, 32))
        self.grid = DOUBLE_GRID

    def fill(self, out: Floats) -> int:
        _join_pairs(self.raw(2 * len(out)), out)
        return len(out)


@functools.lru_cache(maxsize=64)
def _jump_table(a: int, c: int, m: int) -> tuple[Array, Array]:
    multipliers, increments = [a], [c]
    for _ in range(_JUMPS - 1):
        multipliers.append(a * multipliers[-1] % m)
        increments.append((a * increments[-1] + c) % m)
    kind = np.uint32 if m <= 2**32 else np.uint64
    return np.array(multipliers, kind), np.array(increments, kind)


@kernel
def _power_of_two_steps(
    state: Words, a: Words, c: Words, fields: Words, scale: float | np.uint64, out: Array
) -> None:
    state_mask, lowest_bit, output_mask = fields[0], fields[1], fields[2]
    x = state[0]
    for start in range(0, len(out), _JUMPS):
        block = out[start : start + _JUMPS]
        for j in range(len(block)):
            block[j] = ((a[j] * x + c[j]) >> lowest_bit & output_mask) * scale
        x = (a[len(block) - 1] * x + c[len(block) - 1]) & state_mask
    state[0] = x


@kernel
def _short_steps(
    state: Words, a: Array, c: Array, fields: Words, scale: float | np.uint64, out: Array
) -> None:
    """The same in 32 bits, where a vector register holds twice as many."""
    lowest_bit, output_mask = np.uint32(fields[1] & np.uint64(31)), np.uint32(fields[2])
    x = np.uint32(state[0])
    for start in range(0, len(out), _JUMPS):
        block = out[start : start + _JUMPS]
        for j in range(len(block)):
            block[j] = np.uint32(np.uint32(a[j] * x + c[j]) >> lowest_bit & output_mask) * scale
        x = np.uint32(a[len(block) - 1] * x + c[len(block) - 1])
    state[0] = x & fields[0]


@functools.lru_cache(maxsize=16)
def _mersenne_table(a: int, c: int) -> Floats:
    """Rows for the upper and lower 16 bits of x, and the increments. Floats then stay exact."""
    multipliers, increments = _jump_table(a, c, _MERSENNE_31)
    upper = (multipliers.astype(np.int64) << 16) % _MERSENNE_31
    return np.array([upper, multipliers, increments], float)


@kernel
def _mersenne_step(table: Floats, j: int, upper: float, lower: float) -> float:
    total = table[0, j] * upper + table[1, j] * lower + table[2, j]
    return total - np.floor((total + 0.5) * (1 / _MERSENNE_31)) * _MERSENNE_31


@kernel
def _mersenne_steps(state: Words, table: Floats, out: Floats) -> None:
    x = np.int64(state[0])
    for start in range(0, len(out), _JUMPS):
        block, upper, lower = out[start : start + _JUMPS], float(x >> 16), float(x & 0xFFFF)
        for j in range(len(block)):
            k = _mersenne_step(table, j, upper, lower)
            # This is k/(2³¹ − 1) to the last bit, for every k, and quicker than dividing.
            block[j] = k * 2.0**-31 + k * (2.0**-62 + 2.0**-93)
        x = np.int64(_mersenne_step(table, len(block) - 1, upper, lower))
    state[0] = x


@kernel
def _high_product(p: np.uint64, q: np.uint64) -> np.uint64:
    """The top 64 bits of p·q."""
    p_high, p_low, q_high, q_low = p >> _HALF, p & _LOW_HALF, q >> _HALF, q & _LOW_HALF
    first = p_high * q_low + (p_low * q_low >> _HALF)
    second = p_low * q_high + (first & _LOW_HALF)
    return p_high * q_high + (first >> _HALF) + (second >> _HALF)


@kernel
def _general_steps(state: Words, constants: Words, out: Words) -> None:
    """Shoup's multiplication: ⌊a·2⁶⁴/m⌋ gives the quotient of a·x by m, or one less."""
    a, c, m, a_over_m = constants[0], constants[1], constants[2], constants[3]
    x = state[0]
    for i in range(len(out)):
        quotient = _high_product(x, a_over_m)
        borrow = np.uint64(a * x < quotient * m)
        overflows = _high_product(a, x) != _high_product(quotient, m) + borrow
        x = a * x - quotient * m
        if overflows or x >= m:
            x -= m
        x = x - (m - c) if x >= m - c else x + c
        out[i] = x
    state[0] = x


@kernel
def _join_pairs(words: Words, out: Floats) -> None:
    for i in range(len(out)):
        high, low = words[2 * i] >> np.uint64(6), words[2 * i + 1] >> np.uint64(5)
        out[i] = (high << np.uint64(27) | low) * 2.0**-53

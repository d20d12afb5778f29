"""Generators built on Marsaglia's 32-bit xorshift step: the step itself, and MATLAB 5's two."""

from collections.abc import Sequence
from typing import Protocol, runtime_checkable

import numpy as np

from randscope.core.errors import InputError
from randscope.core.kernel import kernel
from randscope.core.params import Flag
from randscope.core.types import Array, Floats, Words
from randscope.generators.base import (
    HISTORIC,
    ArrayStateGenerator,
    GeneratorEntry,
    StateField,
    WordGenerator,
    seeds,
)

_WORD_MASK = 2**32 - 1


@runtime_checkable
class HasMatlabVector(Protocol):
    """A generator whose state MATLAB shows as a vector of numbers."""

    def matlab_vector(self) -> list[float]: ...

    def restore_matlab_vector(self, vector: Sequence[float]) -> None: ...


@kernel
def _xorshift(j: int) -> int:
    """Marsaglia, “Xorshift RNGs”, Journal of Statistical Software 8(14), 2003."""
    j ^= (j << 13) & _WORD_MASK
    j ^= j >> 17
    return j ^ ((j << 5) & _WORD_MASK)


class Xorshift32(WordGenerator):
    layout = (StateField("j", 1, 2**32),)
    grid = 2**32

    def __init__(self, seed: int) -> None:
        self._words = np.array([seed], np.int64)
        if seed == 0:
            self.warning = "Shifts and xors leave 0 at 0 for ever: the period is 1."

    def _step(self, out: Words) -> None:
        _xorshift_steps(self._words, out)


@kernel
def _xorshift_steps(state: Array, out: Words) -> None:
    j = state[0]
    for i in range(len(out)):
        out[i] = j = _xorshift(j)
    state[0] = j


class Matlab5Randn(WordGenerator):
    layout = (StateField("c", 1, 2**32), StateField("j", 1, 2**32))
    grid = 2**32

    def __init__(self, seed: int) -> None:
        self._words = np.array([362436069, seed or 521288629], np.int64)

    def _step(self, out: Words) -> None:
        _randn_steps(self._words, out)

    def matlab_vector(self) -> list[float]:
        return self._words.tolist()

    def restore_matlab_vector(self, vector: Sequence[float]) -> None:
        c, j = _in_units(vector, [1.0, 1.0])
        self.restore({"c": c, "j": j})


@kernel
def _randn_steps(state: Array, out: Words) -> None:
    c, j = state[0], state[1]
    for i in range(len(out)):
        c = (69069 * c + 1234567) & 0xFFFFFFFF
        j = _xorshift(j)
        out[i] = (c + j) & 0xFFFFFFFF
    state[0], state[1] = c, j


class Matlab5(ArrayStateGenerator):
    """Subtract-with-borrow, in integers that count units of 2⁻⁵³."""

    layout = (
        StateField("z", 32, 2**53),
        StateField("borrow", 1, 2),
        StateField("index", 1, 32),
        StateField("j", 1, 2**32),
    )
    _UNITS = (2.0**-53,) * 33 + (2.0**-52,) * 2

    def __init__(self, seed: int, xor: bool) -> None:
        self._xor = xor
        self._words = np.zeros(35, np.int64)
        _seed_matlab5(seed or 2**31, self._words)

    def fill(self, out: Floats) -> int:
        _subtract_with_borrow(self._words, self._xor, out)
        return len(out)

    def matlab_vector(self) -> list[float]:
        return (self._words * self._UNITS).tolist()

    def restore_matlab_vector(self, vector: Sequence[float]) -> None:
        *z, borrow, index, j = _in_units(vector, self._UNITS)
        self.restore({"z": z, "borrow": borrow, "index": index, "j": j})


def _in_units(vector: Sequence[float], units: Sequence[float]) -> list[int]:
    if len(vector) != len(units):
        raise InputError(f"this generator's vector has {len(units)} entries, not {len(vector)}")
    counts = [value / unit for value, unit in zip(vector, units, strict=True)]
    for place, count in enumerate(counts, 1):
        if not count.is_integer():
            raise InputError(
                f"entry {place} of the vector is not exact; "
                "print it in MATLAB with fprintf('%.17g\\n', s)"
            )
    return [int(count) for count in counts]


@kernel
def _seed_matlab5(j: int, state: Array) -> None:
    state[34] = j
    for word in range(32):
        for _ in range(53):
            j = _xorshift(j)
            state[word] = 2 * state[word] + (j >> 19 & 1)


@kernel
def _subtract_with_borrow(z: Array, xor: bool, out: Floats) -> None:
    borrow, i, j = z[32], z[33], z[34]
    out_bits = out.view(np.int64)
    for k in range(len(out)):
        x = z[(i + 20) & 31] - z[(i + 5) & 31] - borrow
        borrow = 1 if x < 0 else 0
        z[i] = x = x + (borrow << 53)
        i = (i + 1) & 31
        low, j = j, _xorshift(j)
        mask = (j & 0xFFFFF) << 32 | low
        out[k] = x * 2.0**-53
        if xor and x == 0:
            out[k] = mask * 2.0**-53
        elif xor:
            out_bits[k] ^= mask
    z[32], z[33], z[34] = borrow, i, j


XORSHIFT32 = GeneratorEntry(
    id="xorshift32",
    title="Xorshift32",
    group=HISTORIC,
    keywords=("xor32", "marsaglia", "shader", "glsl", "game"),
    build=Xorshift32,
    seed=seeds(2463534242),
    recurrence="j ⊕= j≪13; j ⊕= j≫17; j ⊕= j≪5",
    period="2³² − 1",
    state_size="32 bits",
    used_by="Games and shaders, after Marsaglia's paper of 2003.",
    reproduces="Marsaglia's xor32, over 2³²",
    flaws="Each output is a linear function of the last one's bits.",
)

MATLAB5 = GeneratorEntry(
    id="matlab5",
    title="MATLAB 5 rand",
    group=HISTORIC,
    keywords=("rand('state')", "randtx", "moler", "subtract with borrow"),
    params=(Flag("xor", True, "Scramble the mantissa, so that every float can occur"),),
    build=Matlab5,
    seed=seeds(0),
    recurrence="zᵢ = zᵢ₊₂₀ − zᵢ₊₅ − borrow, then an xor",
    period="about 2¹⁴⁹²",
    state_size="35 words",
    used_by="MATLAB, from version 5 until the Twister replaced it.",
    reproduces="rand('state', seed); rand, or Moler's randtx",
    flaws="Values 15 and 27 apart are related, which leaves empty boxes in their cube.",
)

MATLAB5_RANDN = GeneratorEntry(
    id="matlab5-randn",
    title="MATLAB 5 randn's uniforms",
    group=HISTORIC,
    keywords=("randn('state')", "randntx", "moler", "ziggurat"),
    build=Matlab5Randn,
    seed=seeds(0),
    recurrence="(69069c + 1234567) + xorshift(j) mod 2³²",
    period="about 2⁶⁴",
    state_size="2 words of 32 bits",
    used_by="MATLAB 5, under its ziggurat.",
    reproduces="randn('state', seed); randn, with the 1984 ziggurat as sampler",
    flaws="Its low bits are weak, and the ziggurat picks its layer with them.",
)

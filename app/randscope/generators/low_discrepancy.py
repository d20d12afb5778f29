"""Sobol's and Halton's points, unscrambled, from the origin on.

Sobol', USSR Computational Mathematics and Mathematical Physics 7(4), 1967.
Halton, Numerische Mathematik 2, 1960.
"""

import functools
from abc import abstractmethod

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.params import Whole
from randscope.core.types import BELOW_ONE, Array, Floats, Words
from randscope.generators.base import (
    QUASI_RANDOM,
    ArrayStateGenerator,
    GeneratorEntry,
    StateField,
)

DEFAULT_DIMENSION, MOST_DIMENSIONS = 3, 32
_BITS = 53

# For each coordinate after the first: a primitive polynomial, as its bits, and the first direction
# numbers m. They are the outcome of a search: Joe and Kuo, SIAM Journal on Scientific Computing
# 30(5), 2008.
_JOE_KUO = {
    3: (1,),
    7: (1, 3),
    11: (1, 3, 1),
    13: (1, 1, 1),
    19: (1, 1, 3, 3),
    25: (1, 3, 5, 13),
    37: (1, 1, 5, 5, 17),
    41: (1, 1, 5, 5, 5),
    47: (1, 1, 7, 11, 19),
    55: (1, 1, 5, 1, 1),
    59: (1, 1, 1, 3, 11),
    61: (1, 3, 5, 5, 31),
    67: (1, 3, 3, 9, 7, 49),
    91: (1, 1, 1, 15, 21, 21),
    97: (1, 3, 1, 13, 27, 49),
    103: (1, 1, 1, 15, 7, 5),
    109: (1, 3, 1, 15, 13, 25),
    115: (1, 1, 5, 5, 19, 61),
    131: (1, 3, 7, 11, 23, 15, 103),
    137: (1, 3, 7, 13, 13, 15, 69),
    143: (1, 1, 3, 13, 7, 35, 63),
    145: (1, 3, 5, 9, 1, 25, 53),
    157: (1, 3, 1, 13, 9, 35, 107),
    167: (1, 3, 1, 5, 27, 61, 31),
    171: (1, 1, 5, 11, 19, 41, 61),
    185: (1, 3, 5, 3, 3, 13, 69),
    191: (1, 1, 7, 13, 1, 19, 1),
    193: (1, 3, 7, 5, 13, 19, 59),
    203: (1, 1, 3, 9, 25, 29, 41),
    211: (1, 3, 5, 13, 23, 1, 55),
    213: (1, 3, 7, 3, 13, 59, 17),
}


class PointSequence(ArrayStateGenerator):
    """Gives each point's coordinates in turn. Its state counts the coordinates given."""

    layout = (StateField("position", 1, 2**52),)

    def __init__(self, d: int | None) -> None:
        self.point_dimension = d or DEFAULT_DIMENSION
        self._words = np.zeros(1, np.int64)

    @abstractmethod
    def _coordinate(self, axis: int, first: int, out: Floats) -> None:
        """Write one coordinate of successive points, from the point numbered `first`."""

    def fill(self, out: Floats) -> int:
        position, d = int(self._words[0]), self.point_dimension
        column = np.empty(-(-len(out) // d))
        for offset in range(min(d, len(out))):
            first, axis = divmod(position + offset, d)
            places = out[offset::d]
            self._coordinate(axis, first, column)
            places[:] = column[: len(places)]
        self._words[0] += len(out)
        return len(out)


class Sobol(PointSequence):
    def _coordinate(self, axis: int, first: int, out: Floats) -> None:
        _sobol_coordinate(_direction_numbers(axis), first, out)


class Halton(PointSequence):
    def _coordinate(self, axis: int, first: int, out: Floats) -> None:
        _radical_inverses(_prime(axis), _leading_inverses(_prime(axis)), first, out)


@functools.cache
def _direction_numbers(axis: int) -> Words:
    """Each m[k] / 2ᵏ⁺¹, in units of 2⁻⁵³."""
    m = [1] * _BITS
    if axis:
        polynomial, start = list(_JOE_KUO.items())[axis - 1]
        degree = len(start)
        m[:degree] = start
        for k in range(degree, _BITS):
            m[k] = m[k - degree]
            for lag in range(1, degree + 1):
                if (polynomial >> (degree - lag)) & 1:
                    m[k] ^= m[k - lag] << lag
    return np.array([m[k] << (_BITS - 1 - k) for k in range(_BITS)], np.int64)


@kernel
def _sobol_coordinate(directions: Array, first: int, out: Floats) -> None:
    """In Gray-code order, each point is the last one xor a single direction number."""
    x, gray = 0, first ^ (first >> 1)
    for k in range(_BITS):
        x ^= directions[k] * ((gray >> k) & 1)
    for i in range(len(out)):
        out[i] = x * 2.0**-_BITS
        n, lowest_zero = first + i, 0
        while (n >> lowest_zero) & 1:
            lowest_zero += 1
        x ^= directions[lowest_zero]


@functools.cache
def _prime(index: int) -> int:
    candidate = _prime(index - 1) + 1 if index else 2
    while any(candidate % _prime(earlier) == 0 for earlier in range(index)):
        candidate += 1
    return candidate


@functools.cache
def _leading_inverses(base: int) -> Floats:
    """The radical inverses of all numbers with a few digits: at least 64 of them."""
    inverses, weight = np.zeros(1), 1.0
    while len(inverses) < 64:
        weight /= base
        inverses = np.add.outer(np.arange(base) * weight, inverses).ravel()
    return inverses


@kernel
def _radical_inverses(base: int, leading: Floats, first: int, out: Floats) -> None:
    """Mirror each n's digits about the point, adding them lowest first to round as SciPy does.

    Neighbouring n share their high digits, so those are found once for a whole run.
    """
    done = 0
    while done < len(out):
        high, low = divmod(first + done, len(leading))
        block, known = out[done : done + len(leading) - low], leading[low:]
        for i in range(len(block)):
            block[i] = known[i]
        weight = leading[len(leading) // base]  # of the last digit that `leading` covers
        while high:
            high, digit = divmod(high, base)
            weight /= base
            for i in range(len(block)):
                block[i] = min(block[i] + digit * weight, BELOW_ONE)
        done += len(block)


DIMENSION = Whole(
    "d",
    None,
    f"Coordinates to a point; blank for as many as the picture has, or else {DEFAULT_DIMENSION}",
    1,
    MOST_DIMENSIONS,
    label="Dimension",
)
_KEYWORDS = ("qmc", "quasi-monte carlo", "low discrepancy", "scipy")

SOBOL = GeneratorEntry(
    id="sobol",
    title="Sobol points",
    group=QUASI_RANDOM,
    keywords=(*_KEYWORDS, "scipy.stats.qmc.Sobol", "sobolset"),
    params=(DIMENSION,),
    build=lambda seed, d: Sobol(d),
    seed=None,
    recurrence="xor the direction numbers that n's Gray code selects",
    period="none within reach",
    state_size="a counter",
    used_by="Integration in finance and graphics, and sensitivity analysis.",
    reproduces="SciPy's qmc.Sobol(d, scramble=False).random(n).ravel()",
    flaws="Even by design, and not random: it gives no error bar, and points must be used whole.",
)

HALTON = GeneratorEntry(
    id="halton",
    title="Halton points",
    group=QUASI_RANDOM,
    keywords=(*_KEYWORDS, "scipy.stats.qmc.Halton", "haltonset", "van der corput"),
    params=(DIMENSION,),
    build=lambda seed, d: Halton(d),
    seed=None,
    recurrence="n's digits mirrored about the point, in bases 2, 3, 5, …",
    period="none within reach",
    state_size="a counter",
    used_by="Integration, rendering and the design of experiments.",
    reproduces="SciPy's qmc.Halton(d, scramble=False).random(n).ravel()",
    flaws="Even by design, and not random. Late coordinates move in step for many points.",
)

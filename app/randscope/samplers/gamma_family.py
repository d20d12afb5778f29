"""Gamma variates as the cube of a normal, and the χ², beta and t that are made of them.

Marsaglia and Tsang, ACM Transactions on Mathematical Software 26(3), 2000.
"""

import functools
import math
from abc import abstractmethod
from typing import NamedTuple

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Floats
from randscope.distributions.base import Distribution, Target
from randscope.samplers.base import Attempts, Sampler
from randscope.samplers.vector_math import exps, take_logs
from randscope.samplers.ziggurat import solve_sections

_LAYERS = 256
_CORES, _WIDTHS, _LEVELS = range(3)
_NO_TRACE = np.empty((0, 3))


class Cube(NamedTuple):
    """A gamma is d(1 + cz)³ for most normals z. Below shape 1 that is shrunk by (1 − u)^power."""

    d: float
    c: float
    power: float

    @staticmethod
    def of(shape: float) -> "Cube":
        d = (shape + 1 if shape < 1 else shape) - 1 / 3
        return Cube(d, 1 / math.sqrt(9 * d), 1 / shape if shape < 1 else 0.0)

    @property
    def acceptance(self) -> float:
        d = self.d
        if d > 1e4:  # where the terms below would cancel
            return 1 - 1 / (36 * d)
        area = math.exp(d - (d - 1 / 6) * math.log(d) + math.lgamma(d + 1 / 3))
        return area / math.sqrt(math.tau)

    def chance(self, z: Floats) -> Floats:
        """Of keeping each z."""
        t = np.maximum(self.c * z, -1 + 1e-15)
        return np.exp(3 * self.d * (np.log1p(t) - t + t**2 / 2 - t**3 / 3))


_NORMAL = Cube(0.0, 0.0, 0.0)  # as a part of a sample, a normal that is left as it is


class Parts(NamedTuple):
    """What samples are made of: a row for each part, and a column for each sample.

    A gamma is value·exp(exponent). The two stay apart, since a gamma of small shape can underflow
    where a ratio of two does not.
    """

    values: Floats
    exponents: Floats  # zero from shape 1 on


class FromGammas(Sampler):
    def __init__(self, distribution: Distribution, *cubes: Cube) -> None:
        self.target, self.cubes, self.width = Target.of(distribution), cubes, 2 * len(cubes) + 1
        self._gammas = [cube for cube in cubes if cube is not _NORMAL]
        self.acceptance = len(self._gammas) / sum(1 / cube.acceptance for cube in self._gammas)
        self._constants = np.array(cubes)
        self.shrinks = any(cube.power for cube in cubes)

    @abstractmethod
    def combine(self, parts: Parts, out: Floats | None = None) -> Floats:
        """The samples."""

    def convert(self, u: Floats, out: Floats) -> tuple[int, int]:
        parts, used, tried = self._draw(u, len(out), _NO_TRACE)
        made = parts.values.shape[1]
        self.combine(parts, out[:made])
        self.attempts += tried
        self.accepted += made * len(self._gammas)
        return used, made

    def parts(self, u: Floats) -> Parts:
        """Of the samples that convert() made from these uniforms."""
        return self._draw(u, len(u), _NO_TRACE)[0]

    def _draw(self, u: Floats, wanted: int, trace: Floats) -> tuple[Parts, int, int]:
        """The parts, the uniforms used, and the attempts at a gamma."""
        values, shrinkers = np.empty((2, len(self.cubes), min(wanted, len(u) // self.width)))
        used, made, tried = _draw_parts(u, self._constants, _ziggurat(), values, shrinkers, trace)
        exponents = shrinkers[:, :made] if self.shrinks else np.empty((len(self.cubes), 1))
        for row, cube in zip(exponents, self.cubes, strict=True):
            if cube.power:
                take_logs(row, cube.power)
            else:
                row.fill(0)
        return Parts(values[:, :made], exponents), used, tried


class Gamma(FromGammas):
    def __init__(self, distribution: Distribution, shape: float, scale: float) -> None:
        super().__init__(distribution, Cube.of(shape))
        self.scale = scale

    def combine(self, parts: Parts, out: Floats | None = None) -> Floats:
        samples = np.multiply(parts.values[0], self.scale, out=out)
        if self.shrinks:
            samples *= exps(parts.exponents[0])
        return samples

    def explain(self, u: Floats) -> Attempts:
        """Each attempt's z and u, its value d(1 + cz)³, and whether that was kept."""
        trace = np.empty((len(u) // self.width + 1, 3))
        trace = trace[: self._draw(u, len(u), trace)[2]]
        d, c, _ = self.cubes[0]
        return Attempts(trace[:, :2], d * (1 + c * trace[:, 0]) ** 3, trace[:, 2] > 0)


class Beta(FromGammas):
    def __init__(self, distribution: Distribution, a: float, b: float) -> None:
        super().__init__(distribution, Cube.of(a), Cube.of(b))

    def combine(self, parts: Parts, out: Floats | None = None) -> Floats:
        first, second = parts.values
        if self.shrinks:  # only their ratio matters, so the larger factor is taken out of both
            lead = parts.exponents[0] - parts.exponents[1]
            first, second = _shrink_the_lesser(first, second, lead, exps(-np.abs(lead)))
        return np.divide(first, np.add(first, second, out=out), out=out)


class StudentT(FromGammas):
    def __init__(self, distribution: Distribution, df: float) -> None:
        super().__init__(distribution, _NORMAL, Cube.of(df / 2))
        self.df = df

    def spreads(self, parts: Parts) -> Floats:
        """√(χ²/df), by which each normal is divided."""
        spreads = np.sqrt(parts.values[1] * (2 / self.df))
        return spreads * exps(parts.exponents[1] / 2) if self.shrinks else spreads

    def combine(self, parts: Parts, out: Floats | None = None) -> Floats:
        return np.divide(parts.values[0], self.spreads(parts), out=out)


@kernel
def _shrink_the_lesser(
    first: Floats, second: Floats, lead: Floats, factors: Floats
) -> tuple[Floats, Floats]:
    shrunk = np.empty((2, len(lead)))
    for i in range(len(lead)):
        shrunk[0, i] = first[i] * (factors[i] if lead[i] < 0 else 1.0)
        shrunk[1, i] = second[i] * (1.0 if lead[i] < 0 else factors[i])
    return shrunk[0], shrunk[1]


@functools.cache
def _ziggurat() -> Floats:
    s = solve_sections(_LAYERS)
    return np.array([np.append(s.cores, 0), np.append(s.widths, 0), s.levels])


@kernel
def _draw_parts(
    u: Floats, cubes: Floats, table: Floats, values: Floats, shrinkers: Floats, trace: Floats
) -> tuple[int, int, int]:
    """The uniforms used, the samples made, and the attempts at a gamma that went into them.

    Normals come as from `normal-ziggurat`. Indices are unsigned, which spares a check on each.
    """
    one, two, available = np.uint64(1), np.uint64(2), np.uint64(len(u))
    used = at = made = part = np.uint64(0)
    tried = attempts = 0
    while made < np.uint64(values.shape[1]) and at + two <= available:
        j = np.uint64(np.int64(u[at] * _LAYERS) & (_LAYERS - 1))
        z, r = (2 * u[at + one] - 1) * table[_WIDTHS, j], table[_CORES, j]
        at += two
        if abs(z) >= r and j < _LAYERS - 1:  # a wedge
            if at == available:
                break
            floor, ceiling = table[_LEVELS, j + one], table[_LEVELS, j]
            height, at = floor + u[at] * (ceiling - floor), at + one
            if height > math.exp(-z * z / 2):
                continue
        elif abs(z) >= r:  # the tail
            beyond, y = 1.0, 0.0
            while 2 * y < beyond * beyond and at + two <= available:
                beyond, y, at = -math.log1p(-u[at]) / r, -math.log1p(-u[at + one]), at + two
            if 2 * y < beyond * beyond:
                break
            z = math.copysign(r + beyond, z)

        d, t, shrinks = cubes[part, 0], cubes[part, 1] * z, cubes[part, 2] > 0
        values[part, made] = z
        if d:
            if at + (two if shrinks else one) > available:
                break
            # Keep z if ln u < z²/2 + d(1 − v + ln v), with v = (1 + t)³. That bound is 3d times
            # what is left of ln(1 + t) after three terms of its series, so the fourth term gives a
            # squeeze, tighter than the paper's, that nearly always spares the logarithms.
            kept = (1 - u[at]) * min(1.0, 1 + t) > 0.75 * d * (t * t) * (t * t)
            if not kept and t > -1:
                kept = math.log(u[at]) < 3 * d * (math.log1p(t) - t + t * t / 2 - t * t * t / 3)
            if len(trace):
                trace[attempts, 0], trace[attempts, 1], trace[attempts, 2] = z, u[at], kept
            at, attempts = at + one, attempts + 1
            if not kept:
                continue
            values[part, made] = d * (1 + t) * (1 + t) * (1 + t)
            if shrinks:
                shrinkers[part, made], at = 1 - u[at], at + one

        part += one
        if part == np.uint64(len(cubes)):
            used, made, tried, part = at, made + one, attempts, np.uint64(0)
    return int(used), int(made), tried

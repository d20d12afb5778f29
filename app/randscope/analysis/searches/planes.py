"""Finds the parallel planes that tuples of successive values lie on.

Lattice reduction proposes normals from the first few tuples. Only the later tuples, which had no
part in the proposal, can confirm one.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from randscope.analysis.relations import (
    FITTED_TUPLES,
    enclosing_arc,
    mean_direction,
    phases,
    plain_strengths,
    propose,
)
from randscope.analysis.resolution import FINEST_GRID, infer_resolution
from randscope.analysis.searches.repetition import find_repetition
from randscope.analysis.significance import FAIL_BELOW, strength_p_value
from randscope.analysis.theory.lattice import Lattice, Vector, by_length, oriented
from randscope.core.errors import bad_value
from randscope.core.types import Floats, Progress, no_progress

DIMENSIONS = range(2, 9)
FEWEST_PLANE_VALUES = 64
PLANE_VALUES = 2**16

_CONFIRMING_TUPLES = 2048
# Pairs show their lines at a glance when these are this far apart.
_PLAIN_LINE_SPACING = 1 / 50
# Closer planes than this have too few points on each to be seen, however far one zooms.
_VISIBLE_SPACING = 1 / 2000
# Any few points lie on some planes. A short cycle's must be this unlikely to do so by accident.
_CYCLE_ACCIDENT = 0.01
# Weaker than this over all the values, a relation was only an echo of the seeding.
_LASTING_STRENGTH = 0.05
_NOTEWORTHY = 4  # as −ln of a strength's chance


@dataclass(frozen=True)
class Planes:
    """normal · (u[n], u[n+1], …) ≡ offset modulo 1."""

    normal: tuple[int, ...]
    spacing: float
    count: int | None  # of those that cut the unit cube; None unless exact to the resolution
    offset: float  # from 0 up to 1
    strength: float  # |mean exp(2πi h·u)|: 1 on the planes exactly, near 0 for no relation
    p_value: float  # corrected for every normal that was tried

    @property
    def visible(self) -> bool:
        """Whether a picture can separate them."""
        return self.spacing >= _VISIBLE_SPACING


@dataclass(frozen=True)
class PlaneSearch:
    """What was found, and how close the rest came."""

    found: dict[int, Planes]  # by dimension
    strongest: dict[int, float]  # the strength of the best normal of each dimension
    tried: dict[int, int]  # how many normals
    tuples: int  # how many confirmed or refuted each
    p_value: float | None  # None where too few of the values are new

    @property
    def plainest(self) -> Planes | None:
        """Plain lines, else visible planes in the fewest dimensions, else the widest apart."""
        for dim, planes in self.found.items():
            if planes.spacing >= (_PLAIN_LINE_SPACING if dim == 2 else _VISIBLE_SPACING):
                return planes
        return max(self.found.values(), key=lambda planes: planes.spacing, default=None)


def find_planes(u: Floats, dim: int, progress: Progress = no_progress) -> Planes | None:
    """The most widely spaced planes that can be confirmed in `dim` dimensions."""
    if dim not in DIMENSIONS:
        raise bad_value("dim", f"must be from {DIMENSIONS[0]} to {DIMENSIONS[-1]}")
    return search_planes(u, [dim], progress).found.get(dim)


def search_planes(
    u: Floats, dims: Sequence[int] = DIMENSIONS, progress: Progress = no_progress
) -> PlaneSearch:
    if len(u) < FEWEST_PLANE_VALUES:
        return PlaneSearch({}, {}, {}, 0, None)
    data = _Data(np.asarray(u[:PLANE_VALUES], np.float64), max(dims))
    proposed = {}
    for done, dim in enumerate(dims):
        progress(done / len(dims))
        proposed[dim] = data.candidates(dim)
    tries = max(1, len({_trimmed(normal) for normals in proposed.values() for normal in normals}))

    def p_value(strength: float) -> float:
        return strength_p_value(strength, data.tuples, tries)

    found = {}
    for dim, normals in proposed.items():
        confirmed = [h for h, strength in normals.items() if p_value(strength) < FAIL_BELOW]
        if confirmed:
            normal = min(confirmed, key=by_length)
            planes = data.measure(normal, p_value(normals[normal]))
            if planes.strength >= _LASTING_STRENGTH:
                found[dim] = planes
    strongest = {dim: max(normals.values(), default=0.0) for dim, normals in proposed.items()}
    decided = bool(found) or not data.short_cycle
    progress(1.0)
    return PlaneSearch(
        found,
        strongest,
        {dim: len(normals) for dim, normals in proposed.items()},
        data.tuples,
        p_value(max(strongest.values())) if decided else None,
    )


def _trimmed(normal: Vector) -> Vector:
    """Without the zeros at either end, which only shift the same relation along the stream."""
    used = [position for position, h in enumerate(normal) if h]
    return normal[used[0] : used[-1] + 1]


class _Data:
    """The values under search, split into those that propose and those that confirm."""

    def __init__(self, u: Floats, most_dims: int) -> None:
        self._u = u
        self._resolution = infer_resolution(u)
        self._held_out = u[FITTED_TUPLES + most_dims - 1 :][: _CONFIRMING_TUPLES + most_dims - 1]
        self.tuples = len(self._held_out) - most_dims + 1
        repetition = find_repetition(u[: 4 * _CONFIRMING_TUPLES])
        self.short_cycle = repetition is not None and repetition.fresh < 2 * _CONFIRMING_TUPLES
        self._fresh = repetition.fresh if repetition else len(u)
        self._strengths: dict[Vector, float] = {}

    def candidates(self, dim: int) -> dict[Vector, float]:
        """Normals worth a test, each with its strength on the held-out values."""
        tuples = sliding_window_view(self._u, dim)[:FITTED_TUPLES]
        normals: set[Vector] = set()
        generators: list[Vector] = []
        stages = list(propose(tuples, self._resolution.step))
        self._dismiss_the_weak({normal for stage in stages for normal in stage})
        for stage in stages:
            normals.update(stage)
            strong = [h for h in stage if self._strength(h) > 0.5]
            generators = max(strong, generators, key=len)
        if generators:  # a reduced basis need not hold the shortest vector
            normals.add(Lattice(generators).shortest())
        unaliased = {self._unaliased(normal) for normal in normals}
        return {h: self._strength(h) for h in unaliased if self._relates_values(h)}

    def measure(self, normal: Vector, p_value: float) -> Planes:
        turns = phases(self._u, normal)
        direction = mean_direction(turns)
        centre, length = enclosing_arc(turns)
        reach = sum(map(abs, normal))
        exact = self._is_exact(normal, length)
        offset = centre if exact else float(np.angle(direction)) / (2 * math.pi)
        # Truncated values sit to one side of their planes, by up to the rounding.
        blur = min(length, reach * self._resolution.step / 2) + reach / FINEST_GRID
        through_corners = exact and abs(offset - round(offset)) <= blur
        return Planes(
            normal=normal,
            spacing=1 / math.hypot(*normal),
            count=reach - through_corners if exact else None,
            offset=0.0 if through_corners else offset % 1,
            strength=min(1.0, abs(direction)),
            p_value=p_value,
        )

    def _is_exact(self, normal: Vector, spread: float) -> bool:
        """Whether rounding each value to the grid accounts for the whole spread of the phases."""
        return spread <= min(0.49, 1.01 * sum(map(abs, normal)) * self._resolution.step)

    def _unaliased(self, normal: Vector) -> Vector:
        """The shortest normal that the data's grid cannot tell from this one."""
        grid = self._resolution.grid
        return oriented([h - grid * round(h / grid) for h in normal])

    def _relates_values(self, normal: Vector) -> bool:
        return sum(h != 0 for h in normal) > 1 and not self._accident_of_cycle(normal)

    def _accident_of_cycle(self, normal: Vector) -> bool:
        """Whether some normal this short would probably fit the cycle's few tuples as well."""
        if not self.short_cycle:
            return False
        if 2 * len(_trimmed(normal)) > self._fresh:  # such as the sum of a whole lap
            return True
        turns = phases(self._u[: self._fresh + len(normal) - 1], normal)
        log_rivals = len(normal) * math.log(2 * max(map(abs, normal)) + 1) - math.log(2)
        log_chance = -len(turns) * abs(mean_direction(turns)) ** 2
        if self._is_exact(normal, spread := _spread(turns)):
            each_fits = max(self._resolution.step, len(turns) * spread)
            log_chance = min(log_chance, (len(turns) - 1) * math.log(each_fits))
        return log_rivals + log_chance > math.log(_CYCLE_ACCIDENT)

    def _dismiss_the_weak(self, normals: set[Vector]) -> None:
        """Nearly all show nothing to account for, which is quicker to see for many at once."""
        fresh = list(normals - self._strengths.keys())
        strengths = plain_strengths(self._held_out, list(map(_trimmed, fresh)), self.tuples)
        for normal, strength in zip(fresh, strengths.tolist(), strict=True):
            if self.tuples * strength**2 < _NOTEWORTHY:
                self._strengths[normal] = strength

    def _strength(self, normal: Vector) -> float:
        if normal not in self._strengths:
            relation = _trimmed(normal)
            if relation not in self._strengths:
                self._strengths[relation] = _excess_strength(self._held_out, relation, self.tuples)
            self._strengths[normal] = self._strengths[relation]
        return self._strengths[normal]


def _excess_strength(u: Floats, normal: Vector, tuples: int) -> float:
    """How far the phases gather, beyond what a grid or an uneven histogram accounts for."""
    turns = phases(u, normal)[:tuples]
    direction = mean_direction(turns)
    if tuples * abs(direction) ** 2 < _NOTEWORTHY:
        return abs(direction)
    terms = [phases(u, (h,)) for h in normal if h]
    # A slow ramp keeps every term nearly constant, but their sum is far more so.
    if abs(direction) > 0.99 and 10 * _spread(turns) < min(map(_spread, terms)):
        return abs(direction)
    if_independent = math.prod(map(mean_direction, terms))
    return min(abs(direction), abs(direction - if_independent))


def _spread(turns: Floats) -> float:
    return enclosing_arc(turns)[1]

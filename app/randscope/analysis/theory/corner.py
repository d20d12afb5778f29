"""The tuples that an LCG can make near the origin, found from its lattice and not by running it."""

import math

import numpy as np

from randscope.analysis.theory.lattice import Lattice, Vector
from randscope.core.types import Floats

_MOST_TRIED = 400_000


def corner(a: int, c: int, m: int, dimension: int, wanted: int) -> tuple[Floats, float]:
    """Successive states over m, in a cube that should hold `wanted` of them; and its side.

    The points have a row for each coordinate. A very poor multiplier's are thinned along their
    lines, where they would be too close to tell apart.
    """
    side = min(wanted / m, 1) ** (1 / dimension)
    powers = [pow(a, k, m) for k in range(dimension)]
    wraps = [[m * (i == j) for j in range(dimension)] for i in range(1, dimension)]
    basis = Lattice([powers, *wraps]).basis
    from_zero = [c * sum(powers[:k]) % m for k in range(dimension)]
    vectors = np.array(basis, float) / m
    inverse = np.linalg.inv(vectors)
    origin = np.array(_near_zero(from_zero, basis, inverse / m), float) / m
    middle, half = (side / 2 - origin) @ inverse, side / 2 * np.abs(inverse).sum(axis=0)
    spans = [
        range(math.ceil(at - 1e-6), math.floor(to + 1e-6) + 1)
        for at, to in zip(middle - half, middle + half, strict=True)
    ]
    while math.prod(map(len, spans)) > _MOST_TRIED:
        longest = spans.index(max(spans, key=len))
        spans[longest] = spans[longest][::2]
    weights = np.meshgrid(*(np.arange(s.start, s.stop, s.step, dtype=float) for s in spans))
    points = origin + np.reshape(weights, (dimension, -1)).T @ vectors
    slack = min(0.25 / m, 1e-6 * side) + 1e-12 * side
    return points[((points > -slack) & (points < side - slack)).all(axis=1)].T.clip(0), side


def _near_zero(point: list[int], basis: list[Vector], inverse: Floats) -> list[int]:
    """The same point modulo the lattice. Floats choose each step, so it takes a few."""
    for _ in range(3):
        for weight, vector in zip(np.rint(np.array(point, float) @ inverse), basis, strict=True):
            point = [x - int(weight) * v for x, v in zip(point, vector, strict=True)]
    return point

"""The shapes that points are fitted to."""

import math
from collections.abc import Iterator

import numpy as np

from randscope.analysis.rounding import Rounding
from randscope.core.errors import InputError
from randscope.core.text import number
from randscope.core.types import Floats
from randscope.distributions.base import Target
from randscope.distributions.elementary import Uniform
from randscope.distributions.from_scipy import Scipy
from randscope.distributions.multinormal import multinormal_target
from randscope.distributions.product import product
from randscope.distributions.round_shapes import round_part, round_target

_PARTS = ("a", "half of a", "a quarter of a", "an eighth of a")


def shapes_for(points: Floats, rounding: Rounding) -> Iterator[tuple[Target, str, int]]:
    """Each with its title and its number of fitted parameters, the plainest first."""
    count, dimension = points.shape
    low, high = points.min(axis=0), points.max(axis=0)
    origin, halved = np.zeros(dimension), (low >= 0).tolist()
    if radius := _radius_of_sphere(points, rounding):
        title = f"even on {_PARTS[sum(halved)]} sphere of radius {number(radius)}"
        yield _placed(round_target(3, False, radius), origin, halved), title, 0
        return
    if low.min() >= 0 and high.max() <= 1:
        yield _box(origin, origin + 1), "even from 0 to 1 in every coordinate", 0
        yield from _simplex(points, rounding)
    if dimension <= 32:
        try:
            factor = np.linalg.cholesky(np.cov(points.T)).astype(float)
            yield multinormal_target(points.mean(axis=0), factor), "a multivariate normal", 2
        except (np.linalg.LinAlgError, InputError):  # the points lie in a plane
            pass
    if dimension <= 3:
        yield _solid(points, origin, halved)
    gap = np.maximum((high - low) / count, rounding.step / 2)
    yield _box(low - gap, high + gap), "even in a box", 0
    if dimension <= 3:
        yield _solid(points, (low + high) / 2, [False] * dimension)


def _simplex(points: Floats, rounding: Rounding) -> Iterator[tuple[Target, str, int]]:
    """Each of k even shares of a whole follows Beta(1, k − 1). The last may be left out."""
    dimension, sums = points.shape[1], points.sum(axis=1)
    slack = dimension * (rounding.step + 1e-6)
    if sums.max() <= 1 + slack:
        shares = dimension + bool(sums.min() < 1 - slack)
        title = f"even among all the ways to split 1 into {shares} shares"
        yield product([Scipy("beta", 1, shares - 1)] * dimension), title, 0


def _solid(points: Floats, centre: Floats, halved: list[bool]) -> tuple[Target, str, int]:
    count, dimension = points.shape
    farthest = math.sqrt(np.square(points - centre).sum(axis=1).max())
    radius, shape = farthest * (1 + 1 / (dimension * count)), "disc" if dimension == 2 else "ball"
    title = f"even in {_PARTS[sum(halved)]} {shape} of radius {number(radius, 3)}"
    if centre.any():
        title += f" about ({', '.join(number(x, 3) for x in centre.tolist())})"
    return _placed(round_target(dimension, True, radius), centre, halved), title, 0


def _placed(whole: Target, centre: Floats, halved: list[bool]) -> Target:
    return round_part(whole, centre, halved) if centre.any() or any(halved) else whole


def _radius_of_sphere(points: Floats, rounding: Rounding) -> float | None:
    radii, slack = np.sqrt(np.square(points).sum(axis=1)), 2 * rounding.step
    if points.shape[1] != 3 or np.ptp(radii) > 2 * slack + 1e-5 * radii.max():
        return None
    tidy = float(f"{radii.mean():.4g}")
    return tidy if abs(tidy - radii.mean()) <= slack + 1e-6 * tidy else float(radii.mean())


def meant_even(points: Floats, rounding: Rounding) -> tuple[Target, str] | None:
    """Points all round a sphere, or filling the unit disc or ball, are presumed to be even."""
    (count, dimension), radii = points.shape, np.sqrt(np.square(points).sum(axis=1))
    if dimension > 3 or np.abs(points.mean(axis=0)).max() > (0.03 + 3 / count**0.5) * radii.mean():
        return None
    if radius := _radius_of_sphere(points, rounding):
        title = f"an even spread on a sphere of radius {number(radius)}"
        return round_target(3, False, radius), title
    ends_at_one = 0.99 - 10 / count < radii.max() <= 1 + 2 * rounding.step
    if ends_at_one and 0.04 < np.mean(radii > 0.9) < 0.9:
        shape = "disc" if dimension == 2 else "ball"
        return round_target(dimension, True, 1.0), f"an even spread in the unit {shape}"
    return None


def _box(low: Floats, high: Floats) -> Target:
    return product([Uniform(a, b) for a, b in zip(low.tolist(), high.tolist(), strict=True)])

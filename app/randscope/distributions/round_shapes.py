"""The uniform distribution on a disc, on a sphere and in a ball, or on a part of one."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from randscope.core.types import Floats
from randscope.distributions.base import Distribution, Marginal, Target, coordinate
from randscope.distributions.elementary import Uniform
from randscope.distributions.from_scipy import Scipy


def great_circles(dimension: int, radius: float = 1.0) -> list[Floats]:
    """One circle about the origin in each coordinate plane."""
    angle = np.linspace(0, 2 * math.pi, 181)
    circles = []
    for first, second in itertools.combinations(range(dimension), 2):
        circle = np.zeros((len(angle), dimension))
        circle[:, first], circle[:, second] = radius * np.cos(angle), radius * np.sin(angle)
        circles.append(circle)
    return circles


def _radius(points: Floats) -> Floats:
    return np.sqrt(np.square(points).sum(axis=1))


def _azimuth(points: Floats) -> Floats:
    return np.arctan2(points[:, 1], points[:, 0]) % (2 * math.pi)


def _polar_angle(points: Floats) -> Floats:
    return np.arctan2(_radius(points[:, :2]), points[:, 2])


def round_target(dimension: int, solid: bool, radius: float) -> Target:
    along_axis: Distribution
    if dimension == 2:
        along_axis = Scipy("semicircular", scale=radius)
    elif solid:
        along_axis = Scipy("beta", 2, 2, loc=-radius, scale=2 * radius)
    else:
        along_axis = Uniform(-radius, radius)  # Archimedes' hat-box theorem
    axes = tuple("xyz"[:dimension])
    marginals = [coordinate(axis, name, name, along_axis) for axis, name in enumerate(axes)]
    if solid:
        marginals.append(
            Marginal("r", "radius r", Scipy("powerlaw", dimension, scale=radius), _radius)
        )
    if dimension == 3:
        half_sine = Scipy("anglit", loc=math.pi / 2, scale=2)
        marginals.append(Marginal("theta", "polar angle θ", half_sine, _polar_angle))
    marginals.append(Marginal("phi", "azimuth φ", Uniform(0, 2 * math.pi), _azimuth))
    return Target(
        tuple(marginals),
        axes,
        ranges=((-1.05 * radius, 1.05 * radius),) * dimension,
        outline=lambda shown: great_circles(len(shown), radius),
        outline_label=f"radius {radius:g}",
    )


def round_part(whole: Target, centre: Floats, halved: Sequence[bool]) -> Target:
    """A round target moved to `centre`, and cut off below it along the `halved` axes."""
    marginals, ranges = [], []
    for axis, name in enumerate(whole.axes):
        middle, (low, high) = float(centre[axis]), whole.ranges[axis]
        distribution = _Placed(whole.marginals[axis].distribution, middle, halved[axis])
        marginals.append(coordinate(axis, name, name, distribution))
        ranges.append((middle + low * (0.05 if halved[axis] else 1), middle + high))
    marginals += [
        replace(marginal, measure=lambda points: _radius(points - centre))
        for marginal in whole.marginals
        if marginal.id == "r"
    ]

    def outline(shown: tuple[int, ...]) -> list[Floats]:
        cut, offset = np.take(halved, shown), np.take(centre, shown)
        return [np.where(cut, np.abs(circle), circle) + offset for circle in whole.outline(shown)]

    return replace(whole, marginals=tuple(marginals), ranges=tuple(ranges), outline=outline)


class _Placed(Distribution):
    """centre + X, or centre + |X|, for an X that is symmetric about 0."""

    def __init__(self, even: Distribution, centre: float, halved: bool) -> None:
        self._even, self._centre = even, centre
        self._lost = 0.5 * halved  # the share of X that is cut off
        self.support = centre + even.support[0] * (not halved), centre + even.support[1]
        quantiles = self.ppf((np.arange(4096) + 0.5) / 4096)
        self.mean, self.variance = float(quantiles.mean()), float(quantiles.var())

    def pdf(self, x: Floats) -> Floats:
        return self._even.pdf(x - self._centre) * (x >= self.support[0]) / (1 - self._lost)

    def cdf(self, x: Floats) -> Floats:
        return np.maximum(self._even.cdf(x - self._centre) - self._lost, 0) / (1 - self._lost)

    def ppf(self, q: Floats) -> Floats:
        return self._centre + self._even.ppf(self._lost + q * (1 - self._lost))

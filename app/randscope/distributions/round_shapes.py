"""The uniform distribution on a disc, on a sphere and in a ball."""

import itertools
import math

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

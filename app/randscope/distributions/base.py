"""What a distribution is, and the target that a sampler is judged against."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from randscope.core.types import Floats

Interval = tuple[float, float]


class Distribution(ABC):
    """One random variable. A discrete one takes whole values, and its pdf is its mass function."""

    discrete = False
    equally_likely = False  # discrete, with one mass for every value of its support
    support: Interval = (-math.inf, math.inf)
    mean: float
    variance: float

    @abstractmethod
    def pdf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def cdf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def ppf(self, q: Floats) -> Floats: ...

    def sf(self, x: Floats) -> Floats:
        return 1 - self.cdf(x)

    @property
    def tidy_mean(self) -> float:
        """The mean, without the rounding error that integration leaves where it is 0."""
        may_cancel = self.support[0] < 0 and self.variance < math.inf
        return 0.0 if may_cancel and self.mean * self.mean < 1e-20 * self.variance else self.mean

    def window(self) -> Interval:
        """The range worth drawing: nearly all the mass, short of a heavy tail."""
        first, low, high, last = self.ppf(np.array([1e-4, 0.1, 0.9, 1 - 1e-4])).tolist()
        if first == last:
            return (first, last) if self.discrete else (first - 0.5, last + 0.5)
        reach = 3 * (high - low) or math.inf
        first, last = max(first, low - reach), min(last, high + reach)
        if not self.discrete and last - first < 1e-11 * abs(last):  # too few floats to bin
            first = last - 1e-10 * abs(last)
        near = max(0.5 * (last - first), 20 if self.discrete else 0)
        return (
            self.support[0] if first - self.support[0] <= near else first,
            self.support[1] if self.support[1] - last <= near else last,
        )

    def cell_masses(self, edges: Floats) -> Floats:
        """The probability below the first edge, between each pair, and above the last."""
        below = np.concatenate([[0], self.cdf(edges), [1]])
        above = np.concatenate([[1], self.sf(edges), [0]])
        # Differences of numbers near 1 would lose the right tail.
        return np.maximum(np.where(below[1:] < 0.5, np.diff(below), -np.diff(above)), 0)


@dataclass(frozen=True)
class Marginal:
    """One number measured on each sample, and its exact distribution."""

    id: str
    label: str
    distribution: Distribution
    measure: Callable[[Floats], Floats]


def coordinate(axis: int, name: str, label: str, distribution: Distribution) -> Marginal:
    return Marginal(name, label, distribution, lambda samples: samples[:, axis])


@dataclass(frozen=True)
class Target:
    """What a sampler is meant to produce, whether or not it does."""

    marginals: tuple[Marginal, ...]
    axes: tuple[str, ...] = ("x",)
    # For two or more dimensions: the range of each axis, and the theory to draw over a cloud of
    # the given axes, as lines whose rows are points.
    ranges: tuple[Interval, ...] = ()
    outline: Callable[[tuple[int, ...]], list[Floats]] = field(default=lambda axes: [])
    outline_label: str = ""
    shuffled: bool = False  # each sample is an order of 0 … dimension − 1

    @staticmethod
    def of(distribution: Distribution) -> "Target":
        return Target((Marginal("x", "x", distribution, lambda samples: samples),))

    @property
    def dimension(self) -> int:
        return len(self.axes)

    @property
    def distribution(self) -> Distribution:
        return self.marginals[0].distribution

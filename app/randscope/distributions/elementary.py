"""The three distributions that should not have to wait for scipy.stats to load."""

import math

import numpy as np

from randscope.core.types import Floats
from randscope.distributions.base import Distribution, Interval


class Uniform(Distribution):
    def __init__(self, low: float, high: float) -> None:
        self.support = (low, high)
        self._low, self._width = low, high - low
        self.mean, self.variance = (low + high) / 2, self._width**2 / 12

    def pdf(self, x: Floats) -> Floats:
        return ((x >= self._low) & (x <= self.support[1])) / self._width

    def cdf(self, x: Floats) -> Floats:
        return np.clip((x - self._low) / self._width, 0, 1)

    def ppf(self, q: Floats) -> Floats:
        return self._low + q * self._width


class Exponential(Distribution):
    support = (0.0, math.inf)

    def __init__(self, mean: float) -> None:
        self.mean, self.variance = mean, mean**2

    def pdf(self, x: Floats) -> Floats:
        return (x >= 0) * self.sf(x) / self.mean

    def cdf(self, x: Floats) -> Floats:
        return -np.expm1(-np.maximum(x, 0) / self.mean)

    def sf(self, x: Floats) -> Floats:
        return np.exp(-np.maximum(x, 0) / self.mean)

    def ppf(self, q: Floats) -> Floats:
        return -self.mean * np.log1p(-q)

    def window(self) -> Interval:
        return 0.0, 8 * self.mean


class Normal(Distribution):
    def __init__(self, mean: float, sd: float) -> None:
        self.mean, self.sd, self.variance = mean, sd, sd**2

    def pdf(self, x: Floats) -> Floats:
        z = np.clip((x - self.mean) / self.sd, -50, 50)
        return np.exp(-z * z / 2) / (self.sd * math.sqrt(2 * math.pi))

    def cdf(self, x: Floats) -> Floats:
        from scipy.special import ndtr

        return ndtr((x - self.mean) / self.sd)

    def sf(self, x: Floats) -> Floats:
        return self.cdf(2 * self.mean - x)

    def ppf(self, q: Floats) -> Floats:
        from scipy.special import ndtri

        return self.mean + self.sd * ndtri(q)

    def window(self) -> Interval:
        return self.mean - 5 * self.sd, self.mean + 5 * self.sd

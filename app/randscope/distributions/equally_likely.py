"""Whole numbers that are all equally likely: the faces of a die, bytes, or numbered symbols."""

import numpy as np

from randscope.core.types import Floats
from randscope.distributions.base import Distribution, Interval


class EquallyLikely(Distribution):
    discrete = equally_likely = True

    def __init__(self, low: int, high: int) -> None:
        self.support, self._size = (float(low), float(high)), high - low + 1
        self.mean, self.variance = (low + high) / 2, (self._size**2 - 1) / 12

    def pdf(self, x: Floats) -> Floats:
        return ((x >= self.support[0]) & (x <= self.support[1]) & (x == np.floor(x))) / self._size

    def cdf(self, x: Floats) -> Floats:
        return np.clip((np.floor(x) - self.support[0] + 1) / self._size, 0, 1)

    def ppf(self, q: Floats) -> Floats:
        return np.minimum(self.support[0] + np.floor(q * self._size), self.support[1])

    def window(self) -> Interval:
        return self.support

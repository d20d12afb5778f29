"""A discrete distribution given by the weights of consecutive whole numbers."""

import numpy as np

from randscope.core.types import Floats
from randscope.distributions.base import Distribution


class MassTable(Distribution):
    discrete = True

    def __init__(self, weights: Floats, first: int = 0) -> None:
        self._first = first
        sums = np.cumsum(weights)
        self._masses = weights / sums[-1]
        self._sums = sums / sums[-1]
        self._tails = np.cumsum(self._masses[::-1])[::-1]
        values = first + np.arange(len(weights))
        self.support = (float(first), float(values[-1]))
        self.mean = float(np.sum(values * self._masses))
        self.variance = float(np.sum((values - self.mean) ** 2 * self._masses))

    def pdf(self, x: Floats) -> Floats:
        return np.pad(self._masses, 1)[self._reached(x, 1)] * (x == np.floor(x))

    def cdf(self, x: Floats) -> Floats:
        return np.append(0, self._sums)[self._reached(x)]

    def sf(self, x: Floats) -> Floats:
        return np.append(self._tails, 0)[self._reached(x)]

    def ppf(self, q: Floats) -> Floats:
        """The first value whose summed probability exceeds q."""
        return np.searchsorted(self._sums, q, side="right").astype(float) + self._first

    def _reached(self, x: Floats, beyond: int = 0) -> np.ndarray:
        """How many of the table's values are at most x."""
        return np.clip(np.floor(x) - self._first + 1, 0, len(self._masses) + beyond).astype(int)

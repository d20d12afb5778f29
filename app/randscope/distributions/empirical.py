"""The distribution that some values themselves have, for when no formula describes them."""

import numpy as np

from randscope.core.types import Floats
from randscope.distributions.base import Distribution, Interval

_LEVELS = np.linspace(0, 1, 1001)


class Empirical(Distribution):
    """Its CDF joins the values' quantiles by straight lines."""

    def __init__(self, values: Floats) -> None:
        self._quantiles = np.quantile(values, _LEVELS)
        self.mean, self.variance = float(values.mean()), float(values.var())

    def pdf(self, x: Floats) -> Floats:
        low, high = self.window()
        reach = (high - low) / 100
        return (self.cdf(x + reach) - self.cdf(x - reach)) / (2 * reach)

    def cdf(self, x: Floats) -> Floats:
        return np.interp(x, self._quantiles, _LEVELS, left=0, right=1)

    def ppf(self, q: Floats) -> Floats:
        return np.interp(q, _LEVELS, self._quantiles)

    def window(self) -> Interval:
        low, high = super().window()
        margin = max(0.03 * (high - low), 1e-9 * max(abs(low), abs(high)))
        return low - margin, high + margin

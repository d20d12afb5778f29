"""Any distribution of scipy.stats, loaded only when one is asked for."""

import functools
import math
from typing import Any

import numpy as np

from randscope.core.errors import bad_value
from randscope.core.libraries import load
from randscope.core.text import quoted, suggestion
from randscope.core.types import Floats
from randscope.distributions.base import Distribution
from randscope.distributions.mass_table import MassTable
from randscope.distributions.scipy_quantiles import Quantile, bisected, interpolated


def _families() -> dict[str, Any]:
    stats = load("scipy.stats")
    kinds = (stats.rv_continuous, stats.rv_discrete)
    return {name: family for name, family in vars(stats).items() if isinstance(family, kinds)}


def shape_names(name: str) -> list[str]:
    families = _families()
    if name not in families:
        hint = suggestion(name, families, otherwise="try gamma, beta, t or geom")
        raise bad_value("name", f"scipy.stats has no distribution {quoted(name)}; {hint}")
    return (families[name].shapes or "").replace(",", " ").split()


class Scipy(Distribution):
    def __init__(self, name: str, *shapes: float, loc: float = 0.0, scale: float = 1.0) -> None:
        self._name, family = name, _families()[name]
        self._family, self._shapes = family, shapes
        self.discrete = hasattr(family, "pmf")
        self.equally_likely = name == "randint"
        placing = {"loc": loc} if self.discrete else {"loc": loc, "scale": scale}
        self._frozen = family(*map(float, shapes), **placing)
        low, high = self._frozen.support()
        self.support = (float(low), float(high))

    @functools.cached_property
    def mean(self) -> float:  # type: ignore[override]
        if self._name == "t" and self._shapes[0] <= 1:  # SciPy says ∞, but both tails are infinite
            return math.nan
        return float(self._quietly("mean"))

    @functools.cached_property
    def variance(self) -> float:  # type: ignore[override]
        if self.equally_likely:  # SciPy's integers overflow
            return ((self.support[1] - self.support[0] + 1) ** 2 - 1) / 12
        return float(self._quietly("var"))

    @property
    def valid(self) -> bool:
        return not math.isnan(self.support[0])

    def pdf(self, x: Floats) -> Floats:
        try:
            return self._quietly("pmf" if self.discrete else "pdf", x)
        except OverflowError:  # SciPy's beta, beside a pole
            return np.exp(np.minimum(self._quietly("logpdf", x), 700))

    def cdf(self, x: Floats) -> Floats:
        if self._summed:
            return self._summed.cdf(x)
        if self._name == "zipf":
            return 1 - self.sf(x)
        return self._quietly("cdf", np.floor(x) if self.discrete else x)

    def sf(self, x: Floats) -> Floats:
        if self._summed:
            return self._summed.sf(x)
        if self._name == "zipf":  # too heavy a tail to sum
            from scipy.special import zeta

            power, following = float(self._shapes[0]), np.floor(x) - self.support[0] + 2
            return zeta(power, np.maximum(following, 1)) / zeta(power)
        return self._quietly("sf", np.floor(x) if self.discrete else x)

    def ppf(self, q: Floats) -> Floats:
        return self._quantile(q) if self._quantile else self._quietly("ppf", q)

    def _lacks(self, method: str) -> bool:
        """Whether the family leaves one of the methods of SciPy's subclassing API to slow code."""
        from scipy.stats import rv_continuous, rv_discrete

        generic = rv_discrete if self.discrete else rv_continuous
        return getattr(type(self._family), method) is getattr(generic, method)

    @functools.cached_property
    def _summed(self) -> MassTable | None:
        """The masses summed once, where SciPy would sum them anew for each value."""
        if not (self.discrete and self._lacks("_cdf")) or self._name == "zipf":
            return None
        first, last = self.support
        for size in (2**10, 2**17):
            masses = self.pdf(np.arange(first, min(last, first + size) + 1))
            if masses.sum() > 1 - 1e-9:
                return MassTable(masses, int(first))
        raise bad_value("shapes", f"{self._name} is spread over too many values to sum")

    @functools.cached_property
    def _quantile(self) -> Quantile | None:
        if self._summed:
            return self._summed.ppf
        if not self._lacks("_ppf"):
            return None
        if self.discrete:
            return bisected(self)
        return interpolated(self, float(self._quietly("ppf", np.array(0.5))))

    def _quietly(self, method: str, *values: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return getattr(self._frozen, method)(*values)

"""Any distribution of scipy.stats, loaded only when one is asked for."""

import functools
import math
import warnings
from types import SimpleNamespace
from typing import Any

import numpy as np

from randscope.core.errors import InputError
from randscope.core.text import quoted, suggestion
from randscope.core.types import Floats
from randscope.distributions.base import Distribution

_MOST_EVALUATIONS = 40_000


def _families() -> dict[str, Any]:
    from scipy import stats

    kinds = (stats.rv_continuous, stats.rv_discrete)
    return {name: family for name, family in vars(stats).items() if isinstance(family, kinds)}


def shape_names(name: str) -> list[str]:
    families = _families()
    if name not in families:
        hint = suggestion(name, families, otherwise="try gamma, beta, t or geom")
        raise InputError(f"name: scipy.stats has no distribution {quoted(name)}; {hint}", "name")
    return (families[name].shapes or "").replace(",", " ").split()


class Scipy(Distribution):
    def __init__(self, name: str, *shapes: float, loc: float = 0.0, scale: float = 1.0) -> None:
        family = _families()[name]
        self.discrete = hasattr(family, "pmf")
        placing = {"loc": loc} if self.discrete else {"loc": loc, "scale": scale}
        self._frozen = family(*shapes, **placing)
        low, high = self._frozen.support()
        self.support = (float(low), float(high))

    @functools.cached_property
    def mean(self) -> float:  # type: ignore[override]
        return float(self._quietly("mean"))

    @functools.cached_property
    def variance(self) -> float:  # type: ignore[override]
        return float(self._quietly("var"))

    @property
    def valid(self) -> bool:
        return not math.isnan(self.support[0])

    def pdf(self, x: Floats) -> Floats:
        return self._quietly("pmf" if self.discrete else "pdf", x)

    def cdf(self, x: Floats) -> Floats:
        return self._quietly("cdf", np.floor(x) if self.discrete else x)

    def sf(self, x: Floats) -> Floats:
        return self._quietly("sf", np.floor(x) if self.discrete else x)

    def ppf(self, q: Floats) -> Floats:
        return self._quick_inverse.ppf(q) if self._quick_inverse else self._quietly("ppf", q)

    @functools.cached_property
    def _quick_inverse(self) -> Any:
        """For a family with no quantile function of its own, where SciPy would seek each root.

        None if it has one, or if the interpolation cannot be made or fails a spot check.
        """
        from scipy.stats import rv_continuous
        from scipy.stats.sampling import NumericalInversePolynomial, UNURANError

        if type(self._frozen.dist)._ppf is not rv_continuous._ppf:
            return None
        warnings.filterwarnings("ignore", r"\[objid")  # its doubts are settled by the spot check
        budget = iter(range(_MOST_EVALUATIONS))
        density = SimpleNamespace(
            pdf=lambda x: self.pdf(x) if next(budget, None) is not None else math.nan
        )
        spots = np.array([1e-4, 0.1, 0.5, 0.9, 1 - 1e-4])
        try:
            middle = self._quietly("ppf", spots[2])
            inverse = NumericalInversePolynomial(density, center=middle, domain=self.support)
        except UNURANError:
            return None
        return inverse if np.abs(self.cdf(inverse.ppf(spots)) - spots).max() < 1e-8 else None

    def _quietly(self, method: str, *values: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return getattr(self._frozen, method)(*values)

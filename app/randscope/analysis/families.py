"""Fits the usual families of distribution to samples, and picks the best."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from randscope.analysis.goodness_of_fit import binomial_cdf, deviance
from randscope.analysis.rounding import Rounding
from randscope.core.libraries import load
from randscope.core.text import number
from randscope.core.types import Floats
from randscope.distributions.base import Distribution
from randscope.distributions.elementary import Exponential, Normal, Uniform
from randscope.distributions.from_scipy import Scipy
from randscope.distributions.mass_table import MassTable

# In deviance: how much better a less common family must fit before it is preferred.
_RARITY = 6.0
_MOST_CELLS = 80


class Family(NamedTuple):
    name: str
    parameters: dict[str, float]
    cdf: Callable[..., Floats]  # of x and the parameters; quicker than the distribution's own
    build: Callable[..., Distribution]
    # Where the parameters are only a first guess, they are improved by maximum likelihood.
    guessed: bool = False
    common: bool = False

    @property
    def title(self) -> str:
        values = ", ".join(f"{name} {number(value)}" for name, value in self.parameters.items())
        return f"{self.name} ({values})"

    def distribution(self) -> Distribution:
        return self.build(*self.parameters.values())


def best_family(x: Floats, rounding: Rounding) -> Family:
    """The one with the least Bayesian information criterion. `x` must vary."""
    counts, edges = _grouped(x, rounding)

    def misfit(family: Family, values: Sequence[float]) -> float:
        with np.errstate(all="ignore"):
            masses = np.diff(family.cdf(edges, *values), prepend=0, append=1)
            total = float(deviance(counts, len(x) * masses).sum())
        return total if math.isfinite(total) else 1e300

    def score(family: Family) -> float:
        penalty = len(family.parameters) * math.log(len(x)) + _RARITY * (not family.common)
        return misfit(family, list(family.parameters.values())) + penalty

    special = load("scipy.special")
    counted = rounding.step == 1 and rounding.origin == 0 and x.min() >= 0 and x.max() < 1e9
    families = [*_continuous(x, rounding, special), *(_discrete(x, special) if counted else ())]
    best = min((family for family in families if not family.guessed), key=score)
    # No other family could make up for its rarity once the misfit is this near to chance.
    if misfit(best, list(best.parameters.values())) < len(counts) + 2 * math.sqrt(len(counts)):
        return min([best, *families], key=score)
    improved = [_improved(family, misfit) for family in families if family.guessed]
    return min([best, *improved], key=score)


def _grouped(x: Floats, rounding: Rounding) -> tuple[Floats, Floats]:
    """Counts in cells of about equal share, finer in the tails, and the edges between them."""
    ordered, cells = np.sort(x), min(max(len(x) // 8, 4), _MOST_CELLS)
    outer = 3 ** np.arange(1, 12)
    outer = outer[outer < len(x) / cells]
    ranks = np.concatenate([outer, np.arange(1, cells) * len(x) // cells, len(x) - outer])
    edges = np.unique(rounding.cell(ordered[np.append(0, ranks)])[0])
    edges = np.append(edges, rounding.cell(ordered[-1:])[1])
    return np.diff(np.searchsorted(ordered, edges), prepend=0, append=len(x)), edges


def _improved(family: Family, misfit: Callable[[Family, Sequence[float]], float]) -> Family:
    start = np.array(list(family.parameters.values()))
    is_centre = np.array([name == "centre" for name in family.parameters])

    def values(moves: Floats) -> list[float]:
        shifted = start + moves * family.parameters.get("scale", 0)
        return np.where(is_centre, shifted, start * np.exp(np.clip(moves, -5, 5))).tolist()

    simplex = np.vstack([np.zeros(len(start)), 0.1 * np.eye(len(start))])
    result = load("scipy.optimize").minimize(
        lambda moves: misfit(family, values(moves)),
        simplex[0],
        method="Nelder-Mead",
        options={"initial_simplex": simplex, "fatol": 0.02, "xatol": 1e-3},
    )
    return family._replace(parameters=dict(zip(family.parameters, values(result.x), strict=True)))


def _continuous(x: Floats, rounding: Rounding, special: Any) -> Iterator[Family]:
    mean, least, most = float(x.mean()), float(x.min()), float(x.max())
    variance = float(x.var(ddof=1))
    sd = math.sqrt(max(variance - rounding.step**2 / 12, variance / 4))  # Sheppard's correction
    lower, median, upper = np.quantile(x, [0.25, 0.5, 0.75]).tolist()
    placed = {"centre": median, "scale": (upper - lower) / 2 or sd}
    gap = max((most - least) / (len(x) - 1), rounding.step / 2)

    def shifted(name: str, standard_cdf: Callable[[Floats], Floats]) -> Family:
        return Family(
            name,
            placed,
            lambda x, centre, scale: standard_cdf((x - centre) / scale),
            lambda centre, scale: Scipy(name.lower(), loc=centre, scale=scale),
            guessed=True,
        )

    yield Family(
        "normal",
        {"mean": mean, "sd": sd},
        lambda x, m, s: special.ndtr((x - m) / s),
        Normal,
        common=True,
    )
    yield Family(
        "uniform",
        {"from": least - gap, "to": most + gap},
        lambda x, low, high: Uniform(low, high).cdf(x),
        Uniform,
        common=True,
    )
    yield shifted("logistic", special.expit)
    yield shifted("Cauchy", lambda z: 0.5 + np.arctan(z) / np.pi)
    yield shifted("Laplace", lambda z: 0.5 - np.sign(z) * np.expm1(-np.abs(z)) / 2)
    yield Family(
        "Student's t",
        {"d.f.": 5.0, **placed},
        lambda x, df, centre, scale: special.stdtr(df, (x - centre) / scale),
        lambda df, centre, scale: Scipy("t", df, loc=centre, scale=scale),
        guessed=True,
    )
    if least < 0:
        return
    logs = np.log(x[x > 0])
    spread = float(logs.std()) or 1.0
    yield Family(
        "exponential", {"mean": mean}, lambda x, m: Exponential(m).cdf(x), Exponential, common=True
    )
    yield Family(
        "lognormal",
        {"median": math.exp(logs.mean()), "σ": spread},
        lambda x, middle, s: special.ndtr(np.log(np.maximum(x, 0) / middle) / s),
        lambda middle, s: Scipy("lognorm", s, scale=middle),
        guessed=True,
    )
    yield Family(
        "gamma",
        {"shape": mean**2 / variance, "mean": mean},
        lambda x, shape, m: special.gammainc(shape, np.maximum(x, 0) * shape / m),
        lambda shape, m: Scipy("gamma", shape, scale=m / shape),
        guessed=True,
    )
    yield Family(
        "Weibull",
        {"shape": 1.28 / spread, "scale": math.exp(logs.mean() + 0.45 * spread)},
        lambda x, shape, scale: -np.expm1(-((np.maximum(x, 0) / scale) ** shape)),
        lambda shape, scale: Scipy("weibull_min", shape, scale=scale),
        guessed=True,
    )
    if most <= 1 and (size := mean * (1 - mean) / variance - 1) > 0:
        yield Family(
            "beta",
            {"a": mean * size, "b": (1 - mean) * size},
            lambda x, a, b: special.betainc(a, b, np.clip(x, 0, 1)),
            lambda a, b: Scipy("beta", a, b),
            guessed=True,
        )


def _discrete(x: Floats, special: Any) -> Iterator[Family]:
    mean, variance, least, most = float(x.mean()), float(x.var(ddof=1)), int(x.min()), int(x.max())

    def counts(
        name: str, parameters: dict[str, float], cdf: Any, build: Any, **more: bool
    ) -> Family:
        def whole_cdf(x: Floats, *values: float) -> Floats:
            return np.where(x < 0, 0, cdf(np.floor(np.maximum(x, 0)), *values))

        return Family(name, parameters, whole_cdf, build, **more)

    yield counts(
        "Poisson", {"mean": mean}, special.pdtr, lambda m: Scipy("poisson", m), common=True
    )
    first = min(least, 1)  # geometric counts are of failures, or of trials
    yield counts(
        "geometric",
        {"p": 1 / (mean - first + 1)},
        lambda k, p: 1 - (1 - p) ** (k - first + 1),
        lambda p: Scipy("geom", p, loc=first - 1),
        common=True,
    )
    if variance > mean:
        yield counts(
            "negative binomial",
            {"r": mean**2 / (variance - mean), "mean": mean},
            lambda k, r, m: special.betainc(r, k + 1, r / (r + m)),
            lambda r, m: Scipy("nbinom", r, r / (r + m)),
            guessed=True,
        )
    elif variance < mean:
        trials = max(round(mean**2 / (mean - variance)), most)
        for n in range(max(trials - 2, most), trials + 3):
            yield counts(
                "binomial",
                {"n": n, "p": mean / n},
                binomial_cdf,
                lambda n, p: Scipy("binom", n, p),
                common=True,
            )
    for dice in range(2, 11):
        for lowest in (1, 0):
            faces = round(2 * mean / dice - 2 * lowest + 1)
            if 2 < faces <= 100 and dice * lowest <= least and most <= dice * (faces - 1 + lowest):
                weights = (np.polynomial.Polynomial(np.ones(faces)) ** dice).coef.astype(float)
                table = MassTable(weights, dice * lowest)
                yield Family(
                    f"sum of {dice} dice" + ("" if lowest else " numbered from 0"),
                    {"faces": faces},
                    lambda x, _, table=table: table.cdf(x),
                    lambda _, table=table: table,
                )

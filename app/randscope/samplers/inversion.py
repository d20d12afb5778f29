"""Inversion: x = F⁻¹(u), one uniform to a sample."""

from collections.abc import Callable

import numpy as np

from randscope.core.formula import Formula, FormulaText
from randscope.core.params import Real, require_interval
from randscope.core.types import ABOVE_ZERO, Floats
from randscope.distributions.base import Distribution, Target
from randscope.distributions.elementary import Exponential, Uniform
from randscope.distributions.transformed import Transformed
from randscope.samplers.base import (
    BASIC,
    MEAN_AND_SD,
    NORMAL,
    YOUR_OWN,
    AttemptSampler,
    SamplerEntry,
    checked_normal,
)


class Inversion(AttemptSampler):
    """`mapping` stands in for the distribution's own quantile function, and `rule` names it."""

    def __init__(
        self,
        distribution: Distribution,
        mapping: Callable[[Floats], Floats] | None = None,
        rule: str = "F⁻¹(u)",
        moral: str = "",  # what its picture shows
    ) -> None:
        self.target = Target.of(distribution)
        self.mapping = mapping or distribution.ppf
        self.rule, self.moral = rule, moral

    def propose(self, u: Floats) -> tuple[Floats, None]:
        return self.mapping(u[:, 0]), None


def avoiding_zero(distribution: Distribution) -> Inversion:
    """Inversion for a distribution whose quantile at 0 may be −∞."""
    return Inversion(distribution, lambda u: distribution.ppf(np.maximum(u, ABOVE_ZERO)))


def _uniform(low: float, high: float) -> Inversion:
    require_interval(low, high)
    sampler = Inversion(Uniform(low, high), rule="low + u·(high − low)")
    sampler.passes_through = (low, high) == (0, 1)
    return sampler


def _transform(y: str) -> Inversion:
    distribution = Transformed(Formula(y, ("u",)))
    return Inversion(distribution, distribution.map, "f(u)")


UNIFORM = SamplerEntry(
    id="uniform",
    title="Uniform",
    group=BASIC,
    keywords=("rand", "runif", "random", "unifrnd", "flat"),
    params=(
        Real("low", 0.0, "The lower end", slider=(-5, 5)),
        Real("high", 1.0, "The upper end", slider=(-5, 5)),
    ),
    build=_uniform,
    formula="x = low + u·(high − low)",
    cost="1",
)

EXPONENTIAL = SamplerEntry(
    id="exponential",
    title="Exponential",
    group=BASIC,
    keywords=("rexp", "exprnd", "expovariate", "rate", "waiting time"),
    params=(
        Real("mean", 1.0, "The mean, which is 1/rate", positive=True, step=0.25, slider=(0.1, 5)),
    ),
    build=lambda mean: Inversion(Exponential(mean), rule="−mean·ln(1 − u)"),
    formula="x = −mean·ln(1 − u)",
    cost="1",
    note="The waiting time between the events of a Poisson process.",
)

NORMAL_INVERSE = SamplerEntry(
    id="normal-inverse",
    title="Normal by inversion",
    group=NORMAL,
    keywords=("gaussian", "randn", "rnorm", "qnorm", "norminv", "probit", "quantile"),
    params=MEAN_AND_SD,
    build=lambda mean, sd: avoiding_zero(checked_normal(mean, sd)),
    formula="x = μ + σ·Φ⁻¹(u)",
    cost="1",
    note="Φ⁻¹ has no closed form, but it keeps the order of the uniforms.",
)

TRANSFORM = SamplerEntry(
    id="transform",
    title="Your own transform",
    group=YOUR_OWN,
    keywords=("formula", "function", "change of variables"),
    params=(FormulaText("y", "u^2", "A monotone function of u", label="f(u)", variables=("u",)),),
    build=_transform,
    formula="x = f(u), whose density is 1/|f′(u)|",
    cost="1",
)

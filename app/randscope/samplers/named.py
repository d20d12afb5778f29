"""The distributions that every course teaches, each by its usual method."""

import math
from typing import Self

import numpy as np

from randscope.core.errors import bad_value
from randscope.core.kernel import kernel
from randscope.core.params import Real, require_interval
from randscope.core.text import number
from randscope.core.types import Floats
from randscope.distributions.base import Target
from randscope.distributions.from_scipy import Scipy
from randscope.samplers.base import NAMED, Sampler, SamplerEntry
from randscope.samplers.gamma_family import Beta, Gamma, StudentT
from randscope.samplers.inversion import Inversion
from randscope.samplers.ziggurat import Ziggurat

# The limits keep every sample far within ±10¹⁰⁰, beyond which the report takes it for damage.
_LEAST_SHAPE, _MOST_SHAPE = 1e-3, 1e12


class Lognormal(Sampler):
    width = 2

    def __init__(self, mu: float, sigma: float) -> None:
        self.mu, self.sigma = mu, sigma
        self.target = Target.of(Scipy("lognorm", sigma, scale=math.exp(mu)))
        self._normals = Ziggurat(mu, sigma, 256)

    def fresh(self) -> Self:
        twin = super().fresh()
        twin._normals = self._normals.fresh()
        return twin

    def convert(self, u: Floats, out: Floats) -> tuple[int, int]:
        used, made = self._normals.convert(u, out)
        np.exp(out[:made], out=out[:made])
        return used, made

    def logarithms(self, u: Floats) -> Floats:
        """Of the samples that convert() made from these uniforms."""
        out = np.empty(len(u))
        return out[: self._normals.fresh().convert(u, out)[1]]


class Cauchy(Inversion):
    def __init__(self, location: float, scale: float) -> None:
        if scale < 1e-11 * abs(location):
            raise bad_value("scale", f"is too small beside {number(location)} for floating point")
        self.location, self.scale = location, scale
        super().__init__(
            Scipy("cauchy", loc=location, scale=scale),
            lambda u: location + scale * np.tan(math.pi * (u - 0.5)),
            "location + scale·tan π(u − ½)",
        )


def _weibull(shape: float, scale: float) -> Inversion:
    return Inversion(
        Scipy("weibull_min", shape, scale=scale),
        lambda u: scale * (-np.log1p(-u)) ** (1 / shape),
        "scale·(−ln(1 − u))^(1/shape)",
        "−ln(1 − u) is an exponential lifetime, and the power bends it.",
    )


def _triangular(low: float, mode: float, high: float) -> Inversion:
    require_interval(low, high)
    if not low <= mode <= high:
        raise bad_value("mode", f"must be from low to high, {number(low)} to {number(high)}")
    width = high - low
    rising = (mode - low) / width  # the share that lies below the mode
    return Inversion(
        Scipy("triang", rising, loc=low, scale=width),
        lambda u: _triangular_quantiles(u, low, high, rising),
        moral="The CDF is two parabolas that meet at the mode, so each side takes a square root.",
    )


@kernel
def _triangular_quantiles(u: Floats, low: float, high: float, rising: float) -> Floats:
    x = np.empty(len(u))
    for i in range(len(u)):
        below = u[i] < rising
        reach = (high - low) * math.sqrt(u[i] * rising if below else (1 - u[i]) * (1 - rising))
        x[i] = min(low + reach, high) if below else max(high - reach, low)
    return x


def _shape(
    name: str, default: float, help: str, low: float = _LEAST_SHAPE, top: float = 10
) -> Real:
    return Real(name, default, help, low, _MOST_SHAPE, step=0.5, slider=(max(low, top / 100), top))


_SCALE = Real("scale", 1.0, "Stretches every sample", 1e-20, 1e20, True, step=0.25, slider=(0.1, 5))

GAMMA_ENTRY = SamplerEntry(
    id="gamma",
    title="Gamma",
    group=NAMED,
    keywords=("rgamma", "gamrnd", "randg", "gammavariate", "erlang", "marsaglia", "tsang"),
    params=(_shape("shape", 2.0, "The shape; the mean is shape·scale"), _SCALE),
    build=lambda shape, scale: Gamma(Scipy("gamma", shape, scale=scale), shape, scale),
    formula="x = scale·d(1 + z/√(9d))³, with z normal and d = shape − ⅓; u rejects a few",
    cost="3.0 to 3.2; one more below shape 1",
    note="Marsaglia and Tsang's method keeps over 95% at any shape. Below shape 1 it draws for "
    "shape + 1, and multiplies by (1 − u)^(1/shape).",
)

CHI_SQUARE = SamplerEntry(
    id="chi-square",
    title="Chi-square (χ²)",
    group=NAMED,
    keywords=("chi-squared", "chi2", "chisquare", "rchisq", "chi2rnd"),
    params=(_shape("df", 4.0, "The degrees of freedom", 2 * _LEAST_SHAPE, 50),),
    build=lambda df: Gamma(Scipy("chi2", df), df / 2, 2.0),
    formula="x = 2G, with G a gamma of shape df/2",
    cost="3.0 to 3.2; one more below df = 2",
    note="The sum of df squared normals, made in one step however large df is.",
)

BETA_ENTRY = SamplerEntry(
    id="beta",
    title="Beta",
    group=NAMED,
    keywords=("rbeta", "betarnd", "betavariate", "proportion", "arcsine"),
    params=(
        _shape("a", 2.0, "The first shape, which pulls towards 1"),
        _shape("b", 5.0, "The second shape, which pulls towards 0"),
    ),
    build=lambda a, b: Beta(Scipy("beta", a, b), a, b),
    formula="x = G₁/(G₁ + G₂), with gammas of shapes a and b",
    cost="6.1 to 6.4; one more for each shape below 1",
)

STUDENT_T = SamplerEntry(
    id="student-t",
    title="Student's t",
    group=NAMED,
    keywords=("rt", "trnd", "standard_t", "t distribution", "heavy tails"),
    params=(_shape("df", 5.0, "The degrees of freedom", 0.1, 30),),
    build=lambda df: StudentT(Scipy("t", df), df),
    formula="x = z/s, with z normal and s = √(χ²/df)",
    cost="5.1 to 5.2; one more below df = 2",
    note="A normal divided by an estimate of its own σ. A small estimate makes the heavy tails.",
)

LOGNORMAL = SamplerEntry(
    id="lognormal",
    title="Lognormal",
    group=NAMED,
    keywords=("log-normal", "rlnorm", "lognrnd", "lognormvariate", "lognorm"),
    params=(
        Real("mu", 0.0, "The mean of ln x", -50, 50, step=0.25, slider=(-3, 3)),
        Real("sigma", 1.0, "The standard deviation of ln x", 1e-8, 20, slider=(0.05, 3)),
    ),
    build=Lognormal,
    formula="x = exp(mu + sigma·z), with z from a ziggurat",
    cost="2.02",
    note="What a product of many small factors tends to, as a sum tends to the normal.",
)

CAUCHY = SamplerEntry(
    id="cauchy",
    title="Cauchy",
    group=NAMED,
    keywords=("rcauchy", "standard_cauchy", "lorentz", "lighthouse", "heavy tails"),
    params=(Real("location", 0.0, "The median", step=0.5, slider=(-5, 5)), _SCALE),
    build=Cauchy,
    formula="x = location + scale·tan π(u − ½)",
    cost="1",
    note="Where a beam at a random angle meets a straight shore. It has no mean, so the average "
    "of the samples never settles.",
)

WEIBULL = SamplerEntry(
    id="weibull",
    title="Weibull",
    group=NAMED,
    keywords=("rweibull", "wblrnd", "weibullvariate", "rayleigh", "lifetime"),
    params=(
        Real("shape", 1.5, "1 is the exponential", 0.02, 1e5, step=0.25, slider=(0.2, 10)),
        _SCALE,
    ),
    build=_weibull,
    formula="x = scale·(−ln(1 − u))^(1/shape)",
    cost="1",
    note="A lifetime. Above shape 1 things wear out; below it they mostly fail early.",
)

TRIANGULAR = SamplerEntry(
    id="triangular",
    title="Triangular",
    group=NAMED,
    keywords=("triangle", "triang", "three-point estimate"),
    params=(
        Real("low", 0.0, "The lower end", slider=(-2, 2)),
        Real("mode", 0.5, "The likeliest value", slider=(-2, 2)),
        Real("high", 1.0, "The upper end", slider=(-2, 2)),
    ),
    build=_triangular,
    formula="x = F⁻¹(u), a square root on each side of the mode",
    cost="1",
)

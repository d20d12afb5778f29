"""Rejection: propose a point under an envelope, and keep its x if it is under the density too."""

import math
from abc import abstractmethod

import numpy as np

from randscope.core.errors import bad_value
from randscope.core.params import Real, require_interval
from randscope.core.text import number
from randscope.core.types import Array, Floats
from randscope.distributions.base import Distribution, Target
from randscope.distributions.from_scipy import Scipy
from randscope.distributions.round_shapes import great_circles
from randscope.samplers.base import (
    BASIC,
    MEAN_AND_SD,
    NORMAL,
    AttemptSampler,
    SamplerEntry,
    checked_normal,
)

LEAST_ACCEPTANCE = 1e-5


class Rejection(AttemptSampler):
    """A sampler whose attempts are points of a plane, kept if they fall within a curve."""

    width = 2
    height_label = "height"
    curve_label = "density"

    @abstractmethod
    def points(self, u: Floats) -> tuple[Floats, Floats]:
        """Where each attempt falls."""

    @abstractmethod
    def envelope(self) -> Floats:
        """The boundary of the region that attempts fall in, as rows (x, y)."""

    @abstractmethod
    def curve(self) -> Floats:
        """The boundary of the region that is kept, as rows (x, y)."""


def rectangle(left: float, right: float, bottom: float, top: float) -> Floats:
    return np.array([[left, bottom], [left, top], [right, top], [right, bottom], [left, bottom]])


def require_acceptance(acceptance: float, field: str, least: float = LEAST_ACCEPTANCE) -> None:
    if not acceptance >= least:
        raise bad_value(
            field,
            f"the box would accept only {number(acceptance, 2)} of its proposals, and "
            f"the least allowed is {number(least)}; narrow the range",
        )


class BoxRejection(Rejection):
    """The envelope is a box over the distribution's support, `ceiling` high."""

    def _set_box(self, distribution: Distribution, ceiling: float, field: str) -> None:
        low, high = distribution.support
        acceptance = 1 / ((high - low) * ceiling)
        require_acceptance(acceptance, field)
        self.target = Target.of(distribution)
        self.low, self.high, self.ceiling = low, high, ceiling
        self.acceptance = min(acceptance, 1.0)

    def density(self, x: Floats) -> Floats:
        return self.target.distribution.pdf(x)

    def points(self, u: Floats) -> tuple[Floats, Floats]:
        return self.low + u[:, 0] * (self.high - self.low), u[:, 1] * self.ceiling

    def propose(self, u: Floats) -> tuple[Floats, Array]:
        x, y = self.points(u)
        return x, y <= self.density(x)

    def envelope(self) -> Floats:
        return rectangle(self.low, self.high, 0, self.ceiling)

    def curve(self) -> Floats:
        where_the_mass_is = self.target.distribution.ppf(np.linspace(0.0005, 0.9995, 500))
        x = np.union1d(np.linspace(self.low, self.high, 600), where_the_mass_is)
        return np.column_stack([x, self.density(x)])


class NormalRejection(BoxRejection):
    def __init__(self, mean: float, sd: float, low: float | None, high: float | None) -> None:
        self._normal = checked_normal(mean, sd)
        low = mean - 4 * sd if low is None else low
        high = mean + 4 * sd if high is None else high
        require_interval(low, high)
        self._nearest = (min(max(mean, low), high) - mean) / sd
        if abs(self._nearest) > 30:
            raise bad_value("low", "the box must come within 30σ of the mean")
        if high - low < 1e-4 * sd:
            raise bad_value("high", "the box must be at least σ/10,000 wide")
        truncated = Scipy("truncnorm", (low - mean) / sd, (high - mean) / sd, loc=mean, scale=sd)
        truncated.support = (low, high)
        peak = truncated.pdf(mean + sd * self._nearest + np.array([-1e-12, 0, 1e-12]) * sd).max()
        self._set_box(truncated, float(peak), "high")

    def density(self, x: Floats) -> Floats:
        z = (x - self._normal.mean) / self._normal.sd
        return self.ceiling * np.exp((self._nearest**2 - z * z) / 2)


class Semicircle(Rejection):
    acceptance = math.pi / 4
    height_label = "y"
    curve_label = "unit circle"

    def __init__(self) -> None:
        self.target = Target.of(Scipy("semicircular"))

    def points(self, u: Floats) -> tuple[Floats, Floats]:
        return 2 * u[:, 0] - 1, 2 * u[:, 1] - 1

    def propose(self, u: Floats) -> tuple[Floats, Array]:
        x, y = self.points(u)
        return x, x * x + y * y <= 1

    def envelope(self) -> Floats:
        return rectangle(-1, 1, -1, 1)

    def curve(self) -> Floats:
        return great_circles(2)[0]


NORMAL_REJECTION = SamplerEntry(
    id="normal-rejection",
    title="Normal by rejection",
    group=NORMAL,
    keywords=("gaussian", "randn", "rnorm", "truncated", "accept-reject"),
    params=(
        *MEAN_AND_SD,
        Real("low", None, "The box's left edge; blank for μ − 4σ", slider=(-6, 6)),
        Real("high", None, "The box's right edge; blank for μ + 4σ", slider=(-6, 6)),
    ),
    build=NormalRejection,
    formula="x = low + u₁(high − low), kept if u₂·max ≤ pdf(x)",
    cost="2 for each proposal: 6.38 on μ ± 4σ",
    note="The target is the normal truncated to the box.",
)

SEMICIRCLE = SamplerEntry(
    id="semicircle",
    title="Semicircle",
    group=BASIC,
    keywords=("wigner", "semicircular", "rejection"),
    build=Semicircle,
    formula="the x of a point of the square that falls in the circle",
    cost="8/π = 2.55",
    note="Its density is (2/π)√(1 − x²).",
)

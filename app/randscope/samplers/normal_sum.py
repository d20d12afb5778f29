"""An approximate normal: the sum of a few uniforms, centred and scaled."""

import math

from randscope.core.params import Whole
from randscope.core.types import Floats
from randscope.distributions.base import Distribution, Target
from randscope.distributions.from_scipy import Scipy
from randscope.samplers.base import (
    MEAN_AND_SD,
    NORMAL,
    AttemptSampler,
    SamplerEntry,
    checked_normal,
)


class NormalSum(AttemptSampler):
    def __init__(self, mean: float, sd: float, terms: int) -> None:
        self.normal = checked_normal(mean, sd)
        self.target = Target.of(self.normal)
        self.width = terms
        self.scale = sd * math.sqrt(12 / terms)

    def propose(self, u: Floats) -> tuple[Floats, None]:
        total = u[:, 0].copy()
        for column in u.T[1:]:
            total += column
        return self.normal.mean + self.scale * (total - self.width / 2), None

    def actual(self) -> Distribution:
        """What the samples really follow: the Irwin–Hall distribution."""
        lowest = self.normal.mean - self.scale * self.width / 2
        return Scipy("irwinhall", self.width, loc=lowest, scale=self.scale)


NORMAL_SUM = SamplerEntry(
    id="normal-sum12",
    title="Normal by a sum of uniforms",
    group=NORMAL,
    keywords=("gaussian", "randn", "rnorm", "central limit", "clt", "irwin-hall", "twelve"),
    params=(
        *MEAN_AND_SD,
        Whole("terms", 12, "How many uniforms are added", 1, 100, slider=(1, 24)),
    ),
    build=NormalSum,
    formula="x = μ + σ·(u₁ + … + uₖ − k/2)/√(k/12)",
    cost="one for each term",
    note="Only approximately normal: twelve terms never go beyond ±6σ.",
)

"""Two normals at a time, from a radius and an angle: Box–Muller, and Marsaglia's polar form."""

import math

import numpy as np

from randscope.core.types import Array, Floats
from randscope.distributions.base import Target
from randscope.samplers.base import (
    MEAN_AND_SD,
    NORMAL,
    AttemptSampler,
    SamplerEntry,
    checked_normal,
)


class NormalPairs(AttemptSampler):
    width = 2
    batch = 2

    def __init__(self, mean: float, sd: float) -> None:
        self.normal = checked_normal(mean, sd)
        self.target = Target.of(self.normal)


class BoxMuller(NormalPairs):
    def propose(self, u: Floats) -> tuple[Floats, None]:
        radius = np.sqrt(-2 * np.log1p(-u[:, 0]))
        angle = 2 * math.pi * u[:, 1]
        z = np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])
        return self.normal.mean + self.normal.sd * z, None


class Polar(NormalPairs):
    acceptance = math.pi / 4

    def propose(self, u: Floats) -> tuple[Floats, Array]:
        v1, v2 = 2 * u[:, 0] - 1, 2 * u[:, 1] - 1
        s = v1 * v1 + v2 * v2
        kept = (s > 0) & (s < 1)
        s = np.where(kept, s, 1)
        w = np.sqrt(-2 * np.log(s) / s)
        return self.normal.mean + self.normal.sd * np.column_stack([v1 * w, v2 * w]), kept


BOX_MULLER = SamplerEntry(
    id="normal-box-muller",
    title="Normal by Box–Muller",
    group=NORMAL,
    params=MEAN_AND_SD,
    build=BoxMuller,
    formula="√(−2 ln(1 − u₁)) times cos 2πu₂, then sin 2πu₂",
    cost="1",
    note="On an LCG with a small multiplier, the pairs fall on spirals.",
)

POLAR = SamplerEntry(
    id="normal-polar",
    title="Normal by the polar method",
    group=NORMAL,
    params=MEAN_AND_SD,
    build=Polar,
    formula="v₁w and v₂w, with s = v₁² + v₂² < 1 and w = √(−2 ln s / s)",
    cost="4/π = 1.27",
    note="Box–Muller without the sine and cosine: a point of the disc supplies the angle.",
)

"""Two normals at a time, from a radius and an angle: Box–Muller, and Marsaglia's polar form."""

import math

import numpy as np

from randscope.core.kernel import kernel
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
    radius_at = 0  # which of the two uniforms gives the radius

    def propose(self, u: Floats) -> tuple[Floats, None]:
        radius = np.sqrt(-2 * np.log1p(-u[:, 0]))
        angle = 2 * math.pi * u[:, 1]
        z = np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])
        return self.normal.mean + self.normal.sd * z, None


class Polar(NormalPairs):
    acceptance = math.pi / 4
    order: tuple[int, ...] = (0, 1)  # the coordinates that are given out

    def stretch(self, s: Floats) -> Floats:
        return np.sqrt(-2 * np.log(s) / s)

    def convert(self, u: Array, out: Floats) -> tuple[int, int]:
        """What propose() gives, with the rejected points dropped before the logarithm."""
        wanted = min(len(out) // self.batch, len(u) // self.width)
        enough = min(2 * wanted + 16, len(u) // self.width)
        rows = self.uniforms(u[: enough * self.width].reshape(enough, self.width))
        points = np.empty((3, wanted))
        tried, kept = _inside_disc(rows, points)
        w, z = self.stretch(points[2, :kept]), out[: kept * self.batch]
        for place, k in enumerate(self.order):
            np.multiply(points[k, :kept], w, out=z[place :: self.batch])
        if (self.normal.mean, self.normal.sd) != (0, 1):
            z *= self.normal.sd
            z += self.normal.mean
        self.attempts += tried
        self.accepted += kept
        return tried * self.width, len(z)

    def propose(self, u: Floats) -> tuple[Floats, Array]:
        v = 2 * u[:, 0] - 1, 2 * u[:, 1] - 1
        s = v[0] * v[0] + v[1] * v[1]
        kept = (s > 0) & (s < 1)
        w = self.stretch(np.where(kept, s, 1))
        z = np.column_stack([v[k] * w for k in self.order])
        return self.normal.mean + self.normal.sd * z, kept


@kernel
def _inside_disc(u: Floats, points: Floats) -> tuple[int, int]:
    """Fill the rows of `points` with v₁, v₂ and s; return (attempts made, points kept)."""
    tried = kept = 0
    while tried < len(u) and kept < points.shape[1]:
        v1, v2 = 2 * u[tried, 0] - 1, 2 * u[tried, 1] - 1
        s = v1 * v1 + v2 * v2
        points[0, kept], points[1, kept], points[2, kept] = v1, v2, s
        tried, kept = tried + 1, kept + ((s > 0) & (s < 1))  # a coin toss: add it, never branch
    return tried, kept


BOX_MULLER = SamplerEntry(
    id="normal-box-muller",
    title="Normal by Box–Muller",
    group=NORMAL,
    keywords=("gaussian", "randn", "rnorm", "box-muller"),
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
    keywords=("gaussian", "randn", "rnorm", "marsaglia"),
    params=MEAN_AND_SD,
    build=Polar,
    formula="v₁w and v₂w, with s = v₁² + v₂² < 1 and w = √(−2 ln s / s)",
    cost="4/π = 1.27",
    note="Box–Muller without the sine and cosine: a point of the disc supplies the angle.",
)

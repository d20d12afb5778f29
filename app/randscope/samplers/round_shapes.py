"""Points of a disc, a sphere and a ball: two right ways, and the usual mistakes."""

import math
from functools import partial, reduce

import numpy as np

from randscope.core.params import Choice, Real
from randscope.core.types import Array, Floats
from randscope.distributions.round_shapes import round_target
from randscope.samplers.base import SPATIAL, AttemptSampler, SamplerEntry

METHODS = {
    "inverse": "Inversion",
    "rejection": "Rejection",
    "naive": "Naive (a mistake)",
    "cube": "Cube points (a mistake)",
}


class RoundShape(AttemptSampler):
    def __init__(self, dimension: int, solid: bool, radius: float, method: str) -> None:
        self.target = round_target(dimension, solid, radius)
        self.solid, self.radius, self.method = solid, radius, method
        self.mistaken = method in ("naive", "cube")
        self.width = dimension if solid or method in ("rejection", "cube") else 2
        if method == "rejection":
            self.acceptance = math.pi / 4 if dimension == 2 else math.pi / 6

    def propose(self, u: Floats) -> tuple[Floats, Array | None]:
        if self.method in ("inverse", "naive"):
            return self.radius * self._by_angles(u), None
        point = 2 * u - 1
        squared = reduce(np.add, np.square(point).T)
        kept = squared <= (1 if self.method == "rejection" else math.inf)
        if not self.solid:
            kept &= squared > 0
            point /= np.sqrt(np.where(squared > 0, squared, 1))[:, None]
        return self.radius * point, kept

    def _by_angles(self, u: Floats) -> Floats:
        dimension, naive = self.target.dimension, self.method == "naive"
        phi = 2 * math.pi * u[:, dimension - 2]
        point = np.column_stack([np.cos(phi), np.sin(phi)])
        if dimension == 3:
            theta = math.pi * u[:, 0] if naive else np.arccos(1 - 2 * u[:, 0])
            point = np.column_stack([point * np.sin(theta)[:, None], np.cos(theta)])
        if self.solid:
            last = u[:, -1].copy()
            point *= (last if naive else np.sqrt(last) if dimension == 2 else np.cbrt(last))[
                :, None
            ]
        return point


_KEYWORDS = {
    "disc": ("disk", "circle", "points"),
    "sphere": ("direction", "unit vector", "surface", "points"),
    "ball": ("solid sphere", "volume", "points"),
}


def _entry(
    name: str, dimension: int, solid: bool, formula: str, cost: str, note: str
) -> SamplerEntry:
    methods = {key: title for key, title in METHODS.items() if key != "cube" or not solid}
    return SamplerEntry(
        id=name,
        title=name.capitalize(),
        group=SPATIAL,
        keywords=_KEYWORDS[name],
        params=(
            Real("radius", 1.0, "The radius R", positive=True, slider=(0.1, 5)),
            Choice("method", "inverse", "How the points are made", methods),
        ),
        build=partial(RoundShape, dimension, solid),
        formula=f"by inversion, {formula}",
        cost=cost,
        note=note,
    )


DISC = _entry(
    "disc", 2, True, "φ = 2πu₁, r = R√u₂", "2; by rejection 2.55", "A uniform r crowds the centre."
)
SPHERE = _entry(
    "sphere",
    3,
    False,
    "θ = arccos(1 − 2u₁), φ = 2πu₂",
    "2; by rejection 5.73",
    "A uniform θ crowds the poles, and normalised cube points crowd towards the corners.",
)
BALL = _entry(
    "ball",
    3,
    True,
    "θ = arccos(1 − 2u₁), φ = 2πu₂, r = R∛u₃",
    "3; by rejection 5.73",
    "Uniform θ and r crowd the axis and the centre.",
)

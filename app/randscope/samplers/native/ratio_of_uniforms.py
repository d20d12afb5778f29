"""Python's normalvariate: the ratio of two uniforms.

Kinderman and Monahan, ACM Transactions on Mathematical Software 3(3), 1977.
"""

import math

import numpy as np

from randscope.core.types import Array, Floats
from randscope.distributions.base import Target
from randscope.samplers.base import AttemptSampler, checked_normal

BOX_WIDTH = 4 * math.exp(-0.5) / math.sqrt(2)


class RatioOfUniforms(AttemptSampler):
    """If (a, b) is even in the region b² ≤ exp(−(a/b)²/2), then a/b is normal."""

    width = 2
    acceptance = math.sqrt(math.pi / 2) / BOX_WIDTH

    def __init__(self, mean: float, sd: float) -> None:
        self.normal = checked_normal(mean, sd)
        self.target = Target.of(self.normal)

    def points(self, u: Floats) -> tuple[Floats, Floats]:
        return BOX_WIDTH * (u[:, 0] - 0.5), 1 - u[:, 1]

    def propose(self, u: Floats) -> tuple[Floats, Array]:
        a, b = self.points(u)
        z = a / b
        return self.normal.mean + self.normal.sd * z, z * z / 4 <= -np.log(b)

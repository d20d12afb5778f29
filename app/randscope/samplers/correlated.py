"""Correlated normals: x = μ + Lz, where LLᵀ = Σ and each z is Φ⁻¹ of one uniform."""

import math
from collections.abc import Sequence

import numpy as np

from randscope.core.errors import bad_value
from randscope.core.params import Matrix, Real, Vector
from randscope.core.types import ABOVE_ZERO, Floats
from randscope.distributions.elementary import Normal
from randscope.distributions.multinormal import check_covariance, cholesky, multinormal_target
from randscope.samplers.base import SPATIAL, AttemptSampler, SamplerEntry, checked_normal


class CorrelatedNormals(AttemptSampler):
    def __init__(self, mean: Floats, factor: Floats, field: str) -> None:
        for centre, row in zip(mean, factor, strict=True):
            if row.any():
                checked_normal(centre, math.hypot(*row), field)
        self.target = multinormal_target(mean, factor)
        self.mean, self.factor, self.width = mean, factor, len(mean)

    def independent(self, u: Floats) -> Floats:
        return Normal(0, 1).ppf(np.maximum(u, ABOVE_ZERO))

    def propose(self, u: Floats) -> tuple[Floats, None]:
        # Not a matrix product, whose rounding would depend on the size of the block.
        x = np.repeat(self.mean[:, None], len(u), axis=1)
        for j, z in enumerate(self.independent(u).T):
            x[j:] += self.factor[j:, j, None] * z
        return x.T, None


def _normal2d(mean1: float, mean2: float, sd1: float, sd2: float, rho: float) -> CorrelatedNormals:
    factor = np.array([[sd1, 0], [sd2 * rho, sd2 * math.sqrt(1 - rho**2)]])
    return CorrelatedNormals(np.array([mean1, mean2]), factor, "sd1" if sd1 < sd2 else "sd2")


def _multinormal(mean: Sequence[float] | None, cov: Sequence[Sequence[float]]) -> CorrelatedNormals:
    if mean is not None and len(mean) != len(cov):
        raise bad_value("mean", f"has {len(mean)} entries, but cov has {len(cov)} rows")
    check_covariance(np.array(cov))
    return CorrelatedNormals(np.array(mean or [0.0] * len(cov)), cholesky(np.array(cov)), "cov")


NORMAL_2D = SamplerEntry(
    id="normal2d",
    title="Bivariate normal",
    group=SPATIAL,
    keywords=("gaussian", "correlated", "correlation", "mvnrnd", "mvrnorm"),
    params=(
        Real("mean1", 0.0, "The mean μ₁", step=0.5, slider=(-5, 5)),
        Real("mean2", 0.0, "The mean μ₂", step=0.5, slider=(-5, 5)),
        Real("sd1", 1.0, "The standard deviation σ₁", positive=True, step=0.25, slider=(0.1, 5)),
        Real("sd2", 1.0, "The standard deviation σ₂", positive=True, step=0.25, slider=(0.1, 5)),
        Real("rho", 0.7, "The correlation ρ", -1, 1),
    ),
    build=_normal2d,
    formula="μ₁ + σ₁z₁ and μ₂ + σ₂(ρz₁ + √(1 − ρ²)z₂)",
    cost="2",
)

MULTINORMAL = SamplerEntry(
    id="multinormal",
    title="Multivariate normal",
    group=SPATIAL,
    keywords=("gaussian", "multivariate_normal", "mvnrnd", "mvrnorm", "covariance", "cholesky"),
    params=(
        Vector("mean", None, "The means μ; blank for zeros"),
        Matrix(
            "cov",
            ((1.0, 0.8, 0.3), (0.8, 1.0, -0.2), (0.3, -0.2, 1.0)),
            "The covariance matrix Σ, with variances on its diagonal",
        ),
    ),
    build=_multinormal,
    formula="x = μ + Lz, where LLᵀ = Σ",
    cost="one for each dimension",
)

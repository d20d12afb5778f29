"""The multivariate normal distribution, singular ones included."""

import math

import numpy as np

from randscope.core.errors import bad_value
from randscope.core.text import number, subscript
from randscope.core.types import Floats
from randscope.distributions.base import Marginal, Target, coordinate
from randscope.distributions.elementary import Normal
from randscope.distributions.from_scipy import Scipy
from randscope.distributions.round_shapes import great_circles

_ROUNDING = 1e-10


def check_covariance(cov: Floats) -> None:
    variances = np.diag(cov)
    if variances.min() < 0:
        raise bad_value("cov", "its diagonal holds variances, which cannot be negative")
    if variances.max() == 0:
        raise bad_value("cov", "all its variances are 0, so nothing is random")
    sds = np.sqrt(np.where(variances > 0, variances, 1))
    correlation = cov / np.outer(sds, sds)
    lopsided = np.argwhere(np.abs(correlation - correlation.T) > _ROUNDING)
    if len(lopsided):
        i, j = lopsided[0]
        raise bad_value(
            "cov",
            f"is not symmetric: row {i + 1}, column {j + 1} is {number(cov[i, j])}, "
            f"but row {j + 1}, column {i + 1} is {number(cov[j, i])}",
        )
    constant_yet_covarying = cov[variances == 0].any()
    if constant_yet_covarying or np.linalg.eigvalsh(np.clip(correlation, -2, 2))[0] < -_ROUNDING:
        raise bad_value(
            "cov",
            "is not positive semi-definite: some combination of the coordinates would have "
            f"the variance {number(np.linalg.eigvalsh(cov)[0], 3)}",
        )


def cholesky(cov: Floats) -> Floats:
    """Lower-triangular L with LLᵀ = cov. Unlike LAPACK's, it allows pivots of zero."""
    factor = np.zeros_like(cov)
    for j in range(len(cov)):
        remainder = cov[j:, j] - (factor[j:, :j] * factor[j, :j]).sum(axis=1)
        if remainder[0] > 1e-14 * cov[j, j]:
            factor[j:, j] = remainder / math.sqrt(remainder[0])
    return factor


def multinormal_target(mean: Floats, factor: Floats) -> Target:
    cov = factor @ factor.T
    sds = np.sqrt(np.diag(cov))
    if len(mean) == 1:
        return Target.of(Normal(mean[0], sds[0]))
    axes = tuple("x" + subscript(axis + 1) for axis in range(len(mean)))
    marginals = [
        coordinate(axis, f"x{axis + 1}", axes[axis], Normal(mean[axis], sds[axis]))
        for axis in np.flatnonzero(sds).tolist()
    ]
    free = np.flatnonzero(np.diag(factor))
    unmix = np.linalg.inv(factor[np.ix_(free, free)])

    def distance(points: Floats) -> Floats:
        z = np.einsum("ij,nj->ni", unmix, points[:, free] - mean[free])
        return np.sqrt(np.square(z).sum(axis=1))

    def ellipses(shown: tuple[int, ...]) -> list[Floats]:
        variances, directions = np.linalg.eigh(cov[np.ix_(shown, shown)])
        stretch = directions * np.sqrt(np.maximum(variances, 0))
        radii = (1, 2, 3) if len(shown) == 2 else (3,)
        circles = [circle for radius in radii for circle in great_circles(len(shown), radius)]
        return [mean[list(shown)] + circle @ stretch.T for circle in circles]

    marginals.append(Marginal("r", "Mahalanobis distance", Scipy("chi", len(free)), distance))
    return Target(
        tuple(marginals),
        axes,
        ranges=tuple((m - 4.5 * sd, m + 4.5 * sd) for m, sd in zip(mean, sds, strict=True)),
        outline=ellipses,
        outline_label="density contours",
    )

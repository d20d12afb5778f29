"""What some values are held against: a distribution that was named, assumed or fitted."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from randscope.analysis.accumulators.fit import Fit
from randscope.analysis.families import best_family
from randscope.analysis.point_families import meant_even, shapes_for
from randscope.analysis.rounding import EXACT, Rounded, Rounding, infer_rounding, rounded
from randscope.core.text import number, whole
from randscope.core.types import BELOW_ONE, Floats
from randscope.distributions.base import Distribution, Marginal, Target, coordinate
from randscope.distributions.elementary import Uniform
from randscope.distributions.empirical import Empirical
from randscope.distributions.equally_likely import EquallyLikely
from randscope.distributions.mass_table import MassTable
from randscope.distributions.product import product

_FEWEST_TO_FIT = 20
_EVEN = "an even spread from 0 to 1"
_FINE_STEP = 1e-5  # rounding to less than this leaves no mark on a histogram
_MOST_PLACES = 32  # of a draw, that get a marginal


@dataclass(frozen=True, eq=False)
class Reference:
    target: Target
    title: str
    # A misfit is a fault only of a named or an assumed distribution. With "none", no family
    # fits, and the target is the values' own distribution. Round shapes count as named.
    basis: Literal["named", "assumed", "fitted", "none"]
    fitted: int = 0  # parameters
    bounds: tuple[int, int] | None = None  # of equally likely whole numbers, exactly
    labels: tuple[str, ...] = ()  # of symbols, which are numbered from 0
    rounding: Rounding = EXACT
    sorted_places: int = 0  # how many of a draw's first places are in rising order

    @property
    def binding(self) -> bool:
        return self.basis in ("named", "assumed")

    @property
    def size(self) -> int:
        """How many equally likely values there are; 0 for another distribution."""
        return self.bounds[1] - self.bounds[0] + 1 if self.bounds else 0

    def through_cdf(self, x: Floats, dither: Floats) -> Floats:
        """Uniforms, if `x` follows the distribution.

        A rounded sample, or a whole number, stands for an interval. `dither` places it within
        that interval's share of probability.
        """
        distribution = self.target.distribution
        cell = (x - 0.5, x + 0.5) if distribution.discrete else self.rounding.cell(x)
        # Floats cannot part the values next to an upper end, where a beta may have many.
        top = distribution.support[1]
        if not distribution.discrete and math.isfinite(top):
            blurred = top - 1e-14 * abs(top)
            cell = np.minimum(cell[0], blurred), np.where(x > blurred, top, cell[1])
        if distribution.discrete and len(x) > 1000:  # SciPy is slow, and the values are few
            values, which = np.unique(x, return_inverse=True)
            low, high = (distribution.cdf(values + half)[which] for half in (-0.5, 0.5))
        else:
            low, high = map(distribution.cdf, cell)
        return np.clip(low + dither * (high - low), 0, BELOW_ONE)

    def label(self, value: float) -> str:
        """A value as its owner wrote it."""
        if self.labels and 0 <= value < len(self.labels):
            return self.labels[int(value)]
        if math.isfinite(value) and value == int(value) and abs(value) <= 2**64:
            return f"{int(value):,}".replace("-", "−")
        return "NaN" if math.isnan(value) else number(value, 7)


def exact_uniform() -> Reference:
    return Reference(Target.of(Uniform(0, 1)), _EVEN, "assumed")


def even(values: Floats) -> Reference:
    """For uniforms, or for points of the unit cube."""
    rounding = infer_rounding(values.ravel())
    distribution: Distribution = Uniform(0, 1)
    if rounding.unit(np.array(0.9)) > _FINE_STEP:
        # Cut-off digits never give 1, and rounding gives it half a share. k/(n − 1) gives a whole.
        half = rounding.step / 2
        if not (values == 1).any():
            distribution = Uniform(-half, 1 - half) if values.size * half > 3 else distribution
        elif np.mean((values == 0) | (values == 1)) > 1.5 * rounding.step:
            distribution = Uniform(-half, 1 + half)
        distribution = Rounded(distribution, rounding, window=(0, 1))
    target = product([distribution] * (values.shape[1] if values.ndim == 2 else 1))
    return Reference(target, _EVEN, "assumed", rounding=rounding)


def equally_likely(low: int, high: int, labels: tuple[str, ...] = ()) -> Reference:
    title = f"{whole(high - low + 1)} equally likely {'symbols' if labels else 'values'}"
    target = Target.of(EquallyLikely(low, high))
    return Reference(target, title, "assumed", bounds=(low, high), labels=labels)


def fair_draws(items: Reference, width: int, sorted_places: int) -> Reference:
    """Rows of `width` different items, all choices and all orders equally likely."""
    assert items.bounds
    low, size = items.bounds[0], items.size
    axes = tuple(f"place {k + 1}" for k in range(width))
    marginals = [
        coordinate(
            k,
            f"x{k + 1}",
            f"item in {axes[k]}",
            _kth_least(k + 1, sorted_places, size, low)
            if k < sorted_places
            else items.target.distribution,
        )
        for k in range(min(width, _MOST_PLACES))
    ]
    target = Target(tuple(marginals), axes, ((low - 0.5, low + size - 0.5),) * width)
    title = "fair shuffles" if width == size else f"fair draws of {width} from {size:,}"
    return replace(items, target=target, title=title, sorted_places=sorted_places)


def _kth_least(k: int, drawn: int, size: int, low: int) -> Distribution:
    from scipy.special import gammaln

    below = np.arange(k - 1, size - drawn + k)  # items less than it
    above = size - 1 - below
    ways = gammaln(below + 1) - gammaln(below - k + 2) + gammaln(above + 1)
    ways -= gammaln(above - drawn + k + 1)
    return MassTable(np.exp(ways - ways.max()), low + k - 1)


def named(target: Target, title: str, values: Floats) -> Reference:
    """`values` show how the samples were rounded."""
    rounding = infer_rounding(values.ravel())
    distribution = target.distribution
    bounds = None
    if distribution.equally_likely and target.dimension == 1:
        bounds = int(distribution.support[0]), int(distribution.support[1])
    return Reference(_allowing(rounding, target), title, "named", bounds=bounds, rounding=rounding)


def fitted(values: Floats) -> Reference:
    """The best of the usual families for finite samples, or for rows that are points.

    If none fits, the title is that of the closest, where there is one.
    """
    rounding, misfits = infer_rounding(values.ravel()), dict[str, float]()
    if len(values) >= _FEWEST_TO_FIT and _varies(values):
        meant = meant_even(values, rounding) if values.ndim == 2 else None
        presumed = named(*meant, values) if meant else None
        if presumed and not _fit(values, presumed).rejected:
            return presumed
        families = shapes_for(values, rounding) if values.ndim == 2 else _best(values, rounding)
        for target, title, parameters in families:
            reference = Reference(
                _allowing(rounding, target), title, "fitted", parameters, rounding=rounding
            )
            if not (fit := _fit(values, reference)).rejected:
                return reference
            coordinates = list(fit.fits().values())[: target.dimension]  # which all families have
            misfits[title] = sum(each.deviance for each in coordinates)
        if presumed:
            return presumed
    closest = min(misfits, key=misfits.__getitem__, default="")
    return Reference(_own_target(values), closest, "none", rounding=rounding)


def _fit(values: Floats, reference: Reference) -> Fit:
    fit = Fit(reference.target, values.ravel()[:2048], reference.fitted)
    fit.add(values)
    return fit


def _varies(values: Floats) -> bool:
    spread = np.ptp(values, axis=0)
    return bool(np.all(spread > 1e-10 * np.maximum(np.abs(values).max(axis=0), 1e-80)))


def _best(x: Floats, rounding: Rounding) -> Iterator[tuple[Target, str, int]]:
    family = best_family(x, rounding)
    yield Target.of(family.distribution()), family.title, len(family.parameters)


def _own_target(values: Floats) -> Target:
    values = values if len(values) else np.zeros((1, *values.shape[1:]))
    return product([Empirical(column) for column in values.reshape(len(values), -1).T])


def _allowing(rounding: Rounding, target: Target) -> Target:
    """The target for samples that were rounded so."""
    if target.dimension == 1:
        return Target.of(rounded(target.distribution, rounding))
    scale = max(high - low for low, high in target.ranges)
    step = float(rounding.unit(np.array(scale / 2)))
    marginals = []
    for marginal in target.marginals:
        if marginal.label in target.axes:
            marginals.append(
                replace(marginal, distribution=rounded(marginal.distribution, rounding))
            )
        elif step < 2e-4 * scale:  # on a coarser grid, radii and angles are uneven in any case
            marginals.append(_kept_in_support(marginal, 2 * step))
    return replace(target, marginals=tuple(marginals))


def _kept_in_support(marginal: Marginal, slack: float) -> Marginal:
    """Rounding can move a point just outside its disc."""
    low, high = marginal.distribution.support

    def measure(points: Floats) -> Floats:
        values = marginal.measure(points)
        return np.where(
            (values > low - slack) & (values < high + slack), values.clip(low, high), values
        )

    return replace(marginal, measure=measure)

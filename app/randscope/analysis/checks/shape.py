"""Where a histogram departs from the distribution that it should have."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from randscope.analysis.accumulators.fit import Fit
from randscope.analysis.accumulators.histogram import Histogram
from randscope.analysis.checks.counting import histogram_against, magnified
from randscope.analysis.checks.frequencies import MOST_COUNTED
from randscope.analysis.checks.results import EVERY_KIND, Cause, Check, Outcome, Running, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import how_often, is_near
from randscope.analysis.fit_words import region_words
from randscope.analysis.goodness_of_fit import GoodnessOfFit, Region
from randscope.core.text import number
from randscope.distributions.base import Distribution

_EVEN_BINS = 200
_MOST_POINTS = 2**20
_TOO_SMOOTH = (
    "The histogram is far too smooth for chance.",
    "The values may be spaced on purpose, as in stratified or quasi-random sampling.",
)


def _p_value(fit: GoodnessOfFit) -> float:
    """χ² sees any misfit, and a shift, a wrong width or a gap shows sooner in its own test."""
    if fit.impossible:
        return 0.0
    p_values = [fit.smooth_p_value() / 0.45, fit.region_p_value() / 0.2]
    if test := fit.chi_square:
        p_values += [test.p_value / 0.3, test.p_even / 0.05 if test.freedom >= 5 else 1]
    return min(*p_values, 1.0)


class _Worst(NamedTuple):
    """The histogram that fits least."""

    fit: GoodnessOfFit
    p_value: float
    distribution: Distribution
    label: str = "value"
    histogram: Histogram | None = None  # unless the values should be even


class _Shape(Running):
    def __init__(self, first: Trial) -> None:
        super().__init__(first)
        reference = first.reference
        even = first.values.ndim == 1 and (reference.basis == "assumed" or reference.bounds)
        self._counts = np.zeros(_EVEN_BINS, np.int64)
        self._fit = None if even else Fit(reference.target, first.line[:2048])

    def add(self, block: Trial) -> None:
        if self._fit:
            values = block.values[: None if block.values.ndim == 1 else _MOST_POINTS]
            self._fit.add(values.astype(np.float64))
        elif block.counts is None:
            self._counts += block.sample.counts([_EVEN_BINS])
        else:
            bins = (block.sample.values * _EVEN_BINS).astype(np.intp)
            self._counts += np.bincount(bins, block.counts, _EVEN_BINS).astype(np.int64)

    def outcome(self) -> Outcome:
        return _shape(self.first, self._worst_marginal(self._fit) if self._fit else self._even())

    def _even(self) -> _Worst:
        """With its edges on the values' own scale."""
        reference = self.first.reference
        low, size = (reference.bounds or (0,))[0], reference.size or 1
        edges = low + size * np.linspace(0, 1, _EVEN_BINS + 1)
        masses = np.full(_EVEN_BINS, 1 / _EVEN_BINS)
        fit = GoodnessOfFit(np.pad(self._counts, 1), np.pad(masses, 1), edges)
        return _Worst(fit, _p_value(fit), reference.target.distribution)

    def _worst_marginal(self, whole: Fit) -> _Worst:
        fits = whole.fits()
        name = max(fits, key=lambda name: (-_p_value(fits[name]), fits[name].deviance))
        (marginal, histogram), p_value = whole.histograms[name], _p_value(fits[name]) * len(fits)
        label = "value" if self.first.values.ndim == 1 else marginal.label
        return _Worst(fits[name], min(p_value, 1.0), marginal.distribution, label, histogram)


def _shape(trial: Trial, worst: _Worst) -> Outcome:
    fit, p_value = worst.fit, worst.p_value
    region, test = fit.worst_region(), fit.chi_square
    namer = trial.reference.label if worst.distribution.discrete and worst.histogram else None
    words = region_words(region, namer, "point" if trial.values.ndim > 1 else "value")
    too_even = bool(test and test.freedom >= 5 and test.p_even / 0.05 <= p_value < 0.01)
    statement, hint = _TOO_SMOOTH if too_even else _in_words(trial, worst, region, words)
    facts = {
        "of": worst.label,
        "low": region.low,
        "high": region.high,
        "observed": region.observed,
        "expected": region.expected,
    }
    chart = replace(histogram_against(fit, worst.label), names=trial.reference.labels)
    if p_value < 1e-3 and not too_even:
        marked = (chart.x > region.low) & (chart.x < region.high)
        chart = magnified(replace(chart, marked=marked if words in statement else None))
    cause = Cause(statement, hint, facts, deviance=fit.deviance, too_even=too_even)
    return Outcome(p_value, f"Where the histogram is furthest off, {words}.", chart, cause)


def _in_words(trial: Trial, worst: _Worst, region: Region, words: str) -> tuple[str, str]:
    """A statement and a hint."""
    if trial.values.ndim > 1:
        crowding = "The points crowd in some places and thin out in others"
        is_round = trial.reference.target.outline_label.startswith("radius")
        hint = (
            "Directions taken from a cube, or angles or radii drawn evenly, "
            "would crowd in this way."
        )
        return f"{crowding}: in {worst.label}, {words}.", hint if is_round else ""
    if worst.histogram is None:
        crowd = "Too many" if region.observed > region.expected else "Too few"
        statement = f"{crowd} values fall in one part of the range: {words}."
        return statement, _even_hint(worst.fit, region)
    moments = _moments(worst.histogram, worst.distribution, worst.fit.deviance)
    return moments or (f"The values are not spread as they should be: {words}.", "")


def _moments(
    histogram: Histogram, distribution: Distribution, misfit: float
) -> tuple[str, str] | None:
    """Words for a wrong mean or spread, if that is most of the misfit."""
    mean, sd = distribution.tidy_mean, math.sqrt(distribution.variance)
    if not (0 < sd < math.inf and 0 < histogram.variance < math.inf):
        return None
    seen_mean, seen_sd = histogram.mean, math.sqrt(histogram.variance)
    ratio = (seen_sd / sd) ** 2
    shift = histogram.total * ((seen_mean - mean) / sd) ** 2
    width = histogram.total * (ratio - 1 - math.log(ratio))
    if shift + width < 0.7 * misfit or min(shift, 1e6) + min(width, 1e6) < 10:
        return None
    hint = ""
    if mean > 0 and is_near(seen_mean, 1 / mean, 0.08) and not is_near(mean, 1, 0.2):
        hint = "The rate and the mean may have been mixed up."
    elif distribution.discrete and is_near(abs(seen_mean - mean), 1, 0.1):
        hint = "The count may be off by one."
    if width > shift and not hint:
        squared = is_near(seen_sd, sd**2, 0.05) or is_near(seen_sd, math.sqrt(sd), 0.05)
        if squared and not is_near(sd, 1, 0.2):
            hint = "The variance and the standard deviation may have been mixed up."
        way = "widely" if ratio > 1 else "narrowly"
        spreads = f"{number(seen_sd)}, against {number(sd)}"
        return f"The values are spread too {way}: their standard deviation is {spreads}.", hint
    way = "high" if seen_mean > mean else "low"
    return (
        f"The values are too {way}: their mean is {number(seen_mean)}, against {number(mean)}.",
        hint,
    )


def _even_hint(fit: GoodnessOfFit, region: Region) -> str:
    total = int(fit.cells.sum())
    at_bottom, at_top = region.low <= fit.edges[0], region.high >= fit.edges[-1]
    if (at_top and not region.observed) or (at_bottom and region.observed == total):
        return "They may be scaled by too large a number, or have fewer bits than is assumed."
    if at_bottom == at_top or region.observed in (0, total):
        return ""
    ratio = (region.observed / region.expected) / (
        (total - region.observed) / (total - region.expected)
    )
    ratio = ratio if at_bottom else 1 / ratio
    if (
        ratio > 1
        and fit.explained_by(region)
        and any(is_near(ratio, 1 + 1 / k, 0.25 / k) for k in range(1, 9))
    ):
        return (
            f"Low values come {how_often(ratio)} high ones, as taking a remainder would make them."
        )
    return ""


SHAPE = Check(
    "shape",
    "Shape",
    Stage.DISTRIBUTION,
    _Shape.at_once,
    kinds=tuple(kind for kind in EVERY_KIND if kind != "draws"),
    fewest_values=20,
    applies=lambda trial: trial.reference.binding and not 0 < trial.reference.size <= MOST_COUNTED,
    weight=6,
    running=_Shape,
)

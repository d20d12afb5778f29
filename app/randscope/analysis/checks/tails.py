"""Too many or too few values far from the middle of a named distribution."""

import math
from dataclasses import replace

import numpy as np

from randscope.analysis.accumulators.histogram import Histogram, bin_edges
from randscope.analysis.checks.counting import histogram_against
from randscope.analysis.checks.results import Cause, Check, Outcome, Running, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.chi_square import pooled_chi_square
from randscope.analysis.evidence import Chart
from randscope.analysis.fit_words import tail_words
from randscope.analysis.goodness_of_fit import TAIL_MASS, Tail, deviance, worst_tail
from randscope.core.types import Array, Floats, Progress
from randscope.distributions.base import Distribution

_BARS = 60
_HALVINGS = 32
_NO_TAILS = Outcome(None, "The distribution has no tails to speak of.")
# It is a simpler cause than a wrong shape, so it may explain a little less and still lead.
_SIMPLICITY = 1.25


def _worst(ordered: Floats, distribution: Distribution) -> Tail | None:
    """Bounds at halving shares of the distribution, and on both sides of the extreme values."""
    masses = TAIL_MASS / 2.0 ** np.arange(math.log2(len(ordered)) + 3)
    bounds = distribution.ppf(np.concatenate([masses, 1 - masses]))
    extremes = ordered[[0, -1]]
    if distribution.discrete:
        edges = np.concatenate([bounds, extremes])[:, None] + [-0.5, 0.5]
    else:
        hair = 1e-9 * np.maximum(np.abs(extremes), np.ptp(bounds[np.isfinite(bounds)]) / 1000)
        edges = np.concatenate([bounds, extremes - hair, extremes + hair])
    edges = np.unique(edges[np.isfinite(edges)])
    return _worst_of_cells(_cells(ordered, edges), edges, distribution)


def _worst_of_cells(cells: Array, edges: Floats, distribution: Distribution) -> Tail | None:
    masses = distribution.cell_masses(edges)
    for end in (0, -1):  # far enough out, an endless tail's mass underflows
        if math.isinf(distribution.support[end]):
            masses[end] = max(masses[end], 1e-300)
    return worst_tail(cells, masses, edges)


def _cells(ordered: Floats, edges: Floats) -> Array:
    """As in a histogram, the last edge closes its bin."""
    below = np.searchsorted(ordered, edges)
    below[-1] = np.searchsorted(ordered, edges[-1], "right")
    return np.diff(below, prepend=0, append=len(ordered))


def _tails(trial: Trial, progress: Progress) -> Outcome:
    distribution, ordered = trial.reference.target.distribution, np.sort(trial.line)
    tail = _worst(ordered, distribution)
    if tail is None:
        return _NO_TAILS
    meaning, cause = _in_words(trial, tail)
    hint, gain = cause.hint, cause.deviance
    ends = [
        np.searchsorted(ordered, end, "right") - np.searchsorted(ordered, end)
        for end in ordered[[0, -1]]
    ]
    if (
        max(ends) >= 5
        and not distribution.discrete
        and max(ends) > 3 * np.median(trial.occurrences[1])
    ):
        hint = (
            f"The extreme value itself occurs {max(ends):,} times, so they may have been clipped."
        )
    middle = _middle_edges(distribution)
    alone = _is_gross(tail) and _middle_fits(_cells(ordered, middle), middle, distribution)
    if tail.p_value < 0.01 and not alone:
        if _is_misplaced(ordered, distribution, tail):
            gain = 0
        else:  # at the right variance, heavy tails crowd the centre too
            alone = tail.side == "both" and tail.observed > 3 * tail.expected
    cause = replace(cause, hint=hint, deviance=gain, decisive=alone)
    histogram = _histogram(trial, ordered[0], ordered[-1])
    histogram.add(ordered.clip(histogram.edges[0], histogram.edges[-1]))
    return Outcome(tail.p_value, meaning, _chart(histogram, distribution, tail), cause)


class _RunningTails(Running):
    """Counts beyond fixed bounds, at halving shares of the distribution."""

    def __init__(self, first: Trial) -> None:
        super().__init__(first)
        self._distribution = distribution = first.reference.target.distribution
        masses = TAIL_MASS / 2.0 ** np.arange(_HALVINGS)
        edges = distribution.ppf(np.concatenate([masses, 1 - masses]))
        edges = edges[:, None] + [-0.5, 0.5] if distribution.discrete else edges
        self._edges = np.unique(edges[np.isfinite(edges)])
        self._cells = np.zeros(len(self._edges) + 1, np.int64)
        self._middle = _middle_edges(distribution)
        self._middle_cells = np.zeros(len(self._middle) + 1, np.int64)
        self._histogram = _histogram(first, self._edges[0], self._edges[-1])

    def add(self, block: Trial) -> None:
        ordered = np.sort(block.line)
        self._cells += _cells(ordered, self._edges)
        self._middle_cells += _cells(ordered, self._middle)
        self._histogram.add(block.line.clip(*self._histogram.edges[[0, -1]]))

    def outcome(self) -> Outcome:
        tail = _worst_of_cells(self._cells, self._edges, self._distribution)
        if tail is None:
            return _NO_TAILS
        meaning, cause = _in_words(self.first, tail)
        fits = _middle_fits(self._middle_cells, self._middle, self._distribution)
        chart = _chart(self._histogram, self._distribution, tail)
        cause = replace(cause, decisive=fits and _is_gross(tail))
        return Outcome(tail.p_value, meaning, chart, cause)


def _in_words(trial: Trial, tail: Tail) -> tuple[str, Cause]:
    """The row's meaning, and the cause."""
    discrete = trial.reference.target.distribution.discrete
    words = tail_words(tail, trial.reference.label if discrete else None)
    heavy = tail.observed > tail.expected
    sides = (
        "The tails are"
        if tail.side == "both"
        else f"The {'lower' if tail.side == 'below' else 'upper'} tail is"
    )
    statement = (
        f"{sides} {'too heavy' if heavy else 'too light' if tail.observed else 'missing'}: {words}."
    )
    hint = "The method may handle its rare, far values wrongly, or some are outliers."
    if not heavy:
        hint = (
            "The method may never reach its tail: a table cut short, or uniforms with too few bits."
        )
    facts = {
        "side": tail.side,
        "low": tail.low if tail.side != "above" else None,
        "high": tail.high if tail.side != "below" else None,
        "observed": tail.observed,
        "expected": tail.expected,
    }
    gain = _SIMPLICITY * float(deviance(tail.observed, tail.expected))
    return f"In the least likely tail, {words}.", Cause(statement, hint, facts, deviance=gain)


def _is_gross(tail: Tail) -> bool:
    return tail.p_value < 0.01 and not tail.expected / 2 < tail.observed < 2 * tail.expected


def _middle_edges(distribution: Distribution) -> Floats:
    edges = distribution.ppf(np.linspace(TAIL_MASS, 1 - TAIL_MASS, 12))
    return np.unique(edges + 0.5 * distribution.discrete)


def _middle_fits(all_cells: Array, edges: Floats, distribution: Distribution) -> bool:
    cells, masses = all_cells[1:-1], distribution.cell_masses(edges)[1:-1]
    if cells.sum() < 0.8 * masses.sum() * all_cells.sum() or not masses.any():
        return False
    test = pooled_chi_square(cells, masses / masses.sum())
    return test is None or test.p_value > 1e-3


def _is_misplaced(ordered: Floats, distribution: Distribution, tail: Tail) -> bool:
    """Whether the tail is wrong only because the middle is in the wrong place, or too wide."""
    if tail.observed > 0.2 * len(ordered):
        return True
    quartiles = np.array([0.25, 0.5, 0.75])
    seen, due = np.quantile(ordered, quartiles), distribution.ppf(quartiles)
    if distribution.discrete:  # quartiles are too coarse, and so is moving whole numbers
        shift = (ordered.clip(*distribution.window()).mean() - distribution.mean) ** 2
        return bool(len(ordered) * shift / distribution.variance > tail.surprise)
    if seen[0] == seen[2]:
        return True
    moved = (ordered - seen[1]) * (due[2] - due[0]) / (seen[2] - seen[0]) + due[1]
    again = _worst(moved.clip(*distribution.support), distribution)
    if again is None or again.surprise < 0.3 * tail.surprise:
        return True
    # Moving values that end at a bound makes a fault there, which says nothing about this one.
    return {again.side, tail.side} == {"below", "above"} and math.isfinite(distribution.support[0])


def _histogram(trial: Trial, least: float, greatest: float) -> Histogram:
    """An empty one that reaches those values, unless they are very far out."""
    distribution = trial.reference.target.distribution
    low, high = distribution.window()
    reach = 1.5 * (high - low)
    low, high = max(min(least, low), low - reach), min(max(greatest, high), high + reach)
    return Histogram(bin_edges(distribution, (low, high), _BARS, trial.line[:2048]))


def _chart(histogram: Histogram, distribution: Distribution, tail: Tail) -> Chart:
    chart = histogram_against(histogram.against(distribution), "value")
    below = (chart.x < tail.low) & (tail.side != "above")
    above = (chart.x > tail.high) & (tail.side != "below")
    return replace(chart, log=True, marked=(below | above) & (tail.p_value < 1e-3))


TAILS = Check(
    "tails",
    "Tails",
    Stage.DISTRIBUTION,
    _tails,
    kinds=("samples", "tally", "integers"),
    fewest_values=10,
    applies=lambda trial: trial.reference.basis == "named" and not trial.reference.bounds,
    weight=3,
    running=_RunningTails,
)

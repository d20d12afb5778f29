"""Counts in equal classes: of single values, of pairs and triples, and of maxima."""

import numpy as np

from randscope.analysis.checks.counting import class_count, describe_evenness, histogram_chart
from randscope.analysis.checks.results import Outcome, battery_test
from randscope.analysis.checks.trial import Trial
from randscope.analysis.chi_square import chi_square
from randscope.analysis.evidence import Chart
from randscope.analysis.significance import best_of
from randscope.core.types import Array, Floats, Progress

_MOST_BINS = 256
_MOST_CELLS = 4096
_GROUP = 8
_CHART_POINTS = 512


def _histogram(values: Floats, bins: int) -> Array:
    return np.bincount((values * bins).astype(np.intp), minlength=bins)


def _equidistribution(trial: Trial, progress: Progress) -> Outcome:
    sample = trial.sample
    count = len(sample.values)
    counts = _histogram(sample.values, min(class_count(count, _MOST_BINS), sample.grid))
    fit = chi_square(counts, counts.mean())
    meaning = f"{count:,} values fill {len(counts)} bins: {describe_evenness(fit)}."
    return Outcome(fit.two_sided, meaning, histogram_chart(counts, "value"))


def _maximum_of_t(trial: Trial, progress: Progress) -> Outcome:
    sample = trial.sample
    groups = len(sample.values) // _GROUP
    maxima = np.maximum.reduce([sample.values[k : groups * _GROUP : _GROUP] for k in range(_GROUP)])
    counts = _histogram(maxima**_GROUP, class_count(groups, _MOST_BINS))
    fit = chi_square(counts, counts.mean())
    meaning = f"The largest of each {_GROUP} values, {groups:,} times: {describe_evenness(fit)}."
    chart = histogram_chart(counts, f"largest of {_GROUP} values, to the power {_GROUP}")
    return Outcome(fit.two_sided, meaning, chart)


def _serial(trial: Trial, progress: Progress) -> Outcome:
    sample = trial.sample
    trials = []
    for dims, name in ((2, "pairs"), (3, "triples")):
        tuples = len(sample.values) // dims
        bits = min(class_count(tuples, _MOST_CELLS).bit_length() - 1, dims * sample.bits)
        counts = np.bincount(sample.cells(bits, dims, tuples), minlength=2**bits)
        trials.append((chi_square(counts, counts.mean()), name, counts))
        progress(len(trials) / 2)
    fit, name, counts = min(trials, key=lambda trial: (trial[0].two_sided, -trial[0].statistic))
    meaning = f"{counts.sum():,} {name} fill {len(counts):,} cells: {describe_evenness(fit)}."
    return Outcome(best_of(fit.two_sided, len(trials)), meaning, _sorted_cells_chart(counts, name))


def _sorted_cells_chart(counts: Array, name: str) -> Chart:
    """Steeper than expected where the cells are uneven, and flatter where they are too even."""
    from scipy.special import betaincinv, pdtr

    cells, mean = len(counts), counts.mean()
    ranks = np.linspace(1, cells, min(cells, _CHART_POINTS)).round()
    possible = np.arange(max(0, round(mean - 8 * mean**0.5)), mean + 8 * mean**0.5 + 8)
    cumulative = pdtr(possible, mean)
    low, median, high = (
        possible[np.searchsorted(cumulative, betaincinv(ranks, cells + 1 - ranks, share))]
        for share in (0.025, 0.5, 0.975)
    )
    observed = np.sort(counts)[ranks.astype(int) - 1].astype(float)
    labels = "cells, from the emptiest to the fullest", f"{name} in the cell"
    return Chart("line", ranks, observed, median.astype(float), (1.0 * low, 1.0 * high), *labels)


EQUIDISTRIBUTION = battery_test(
    "equidistribution",
    "Equidistribution",
    100,
    _equidistribution,
    "even a histogram of the values differs from a random one",
    of_order=False,
)
SERIAL = battery_test(
    "serial",
    "Serial",
    300,
    _serial,
    "points made of successive values do not fill a square or a cube as random ones do",
)
MAXIMUM_OF_T = battery_test(
    "maximum-of-t",
    "Maximum of t",
    800,
    _maximum_of_t,
    "simulations of extremes will be biased",
)

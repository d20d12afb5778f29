"""Counts in equal classes: of single values, of pairs and triples, and of maxima."""

import numpy as np

from randscope.analysis.checks.counting import class_count, describe_evenness, histogram_chart
from randscope.analysis.checks.results import Outcome, Running, battery_test
from randscope.analysis.checks.trial import Trial
from randscope.analysis.chi_square import chi_square
from randscope.analysis.evidence import Chart
from randscope.analysis.significance import best_of
from randscope.core.types import Array

_MOST_BINS = 256
_MOST_CELLS = 4096
_HALVINGS = 3
_GROUP = 2**_HALVINGS
_CHART_POINTS = 512


class _Equidistribution(Running):
    def __init__(self, first: Trial) -> None:
        sample = first.sample
        bins = min(class_count(len(sample.values), _MOST_BINS), sample.grid)
        self._counts = np.zeros(bins, np.int64)

    def add(self, block: Trial) -> None:
        self._counts += block.sample.counts([len(self._counts)])

    def outcome(self) -> Outcome:
        counts = self._counts
        fit = chi_square(counts, counts.mean())
        meaning = f"{counts.sum():,} values fill {len(counts)} bins: {describe_evenness(fit)}."
        return Outcome(fit.two_sided, meaning, histogram_chart(counts, "value"))


class _MaximumOfT(Running):
    def __init__(self, first: Trial) -> None:
        bins = class_count(len(first.sample.values) // _GROUP, _MOST_BINS)
        self._counts = np.zeros(bins, np.int64)

    def add(self, block: Trial) -> None:
        u, bins = block.sample.values, len(self._counts)
        maxima = u[: len(u) // _GROUP * _GROUP]
        for _ in range(_HALVINGS):
            maxima = np.maximum(maxima[::2], maxima[1::2])
        for _ in range(_HALVINGS):
            maxima *= maxima
        self._counts += np.bincount((maxima * bins).astype(np.intp), minlength=bins)

    def outcome(self) -> Outcome:
        counts = self._counts
        fit = chi_square(counts, counts.mean())
        evenness = describe_evenness(fit)
        meaning = f"The largest of each {_GROUP} values, {counts.sum():,} times: {evenness}."
        chart = histogram_chart(counts, f"largest of {_GROUP} values, to the power {_GROUP}")
        return Outcome(fit.two_sided, meaning, chart)


class _Serial(Running):
    def __init__(self, first: Trial) -> None:
        sample = first.sample
        self._sides: dict[str, list[int]] = {}
        self._counts: dict[str, Array] = {}
        for dims, name in ((2, "pairs"), (3, "triples")):
            cells = class_count(len(sample.values) // dims, _MOST_CELLS)
            bits = min(cells.bit_length() - 1, dims * sample.bits)
            self._sides[name] = [2 ** ((bits + dims - 1 - axis) // dims) for axis in range(dims)]
            self._counts[name] = np.zeros(2**bits, np.int64)

    def add(self, block: Trial) -> None:
        for name, sides in self._sides.items():
            self._counts[name] += block.sample.counts(sides)

    def outcome(self) -> Outcome:
        fits = {name: chi_square(counts, counts.mean()) for name, counts in self._counts.items()}
        name = min(fits, key=lambda name: (fits[name].two_sided, -fits[name].statistic))
        fit, counts = fits[name], self._counts[name]
        meaning = f"{counts.sum():,} {name} fill {len(counts):,} cells: {describe_evenness(fit)}."
        return Outcome(
            best_of(fit.two_sided, len(fits)), meaning, _sorted_cells_chart(counts, name)
        )


def _sorted_cells_chart(counts: Array, name: str) -> Chart:
    """Steeper than expected where the cells are uneven, and flatter where they are too even."""
    from scipy.special import betaincinv, pdtr

    cells, mean = len(counts), counts.mean()
    ranks = np.linspace(1, cells, min(cells, _CHART_POINTS)).round()
    spread = mean**0.5
    possible = np.arange(max(0, round(mean - 8 * spread)), mean + 8 * spread + 8, 1 + spread // 200)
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
    _Equidistribution.at_once,
    "even a histogram of the values differs from a random one",
    of_order=False,
    running=_Equidistribution,
)
SERIAL = battery_test(
    "serial",
    "Serial",
    300,
    _Serial.at_once,
    "points made of successive values do not fill a square or a cube as random ones do",
    running=_Serial,
)
MAXIMUM_OF_T = battery_test(
    "maximum-of-t",
    "Maximum of t",
    800,
    _MaximumOfT.at_once,
    "simulations of extremes will be biased",
    running=_MaximumOfT,
)

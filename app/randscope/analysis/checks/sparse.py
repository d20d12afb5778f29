"""Coincidences among points thrown into far more cells than there are points.

These see the fine structure that counting in cells cannot. Each picks the number of cells that
makes a countable number of coincidences likely.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from randscope.analysis.checks.counting import poisson_p_value, poisson_quantile
from randscope.analysis.checks.results import Outcome, Running, battery_test
from randscope.analysis.checks.sample import Sample
from randscope.analysis.checks.trial import Trial
from randscope.analysis.evidence import Chart
from randscope.core import text
from randscope.core.types import Array, Floats

_CHART_POINTS = 100


class _Throw(NamedTuple):
    cells: Array  # of the points, sorted
    bits: int  # there are 2^bits cells
    dims: int


def _throw(sample: Sample, cells_for: Callable[[int], float]) -> _Throw:
    dims = 1
    while True:
        dims += 1
        points = len(sample.values) // dims
        bits = max(1, round(math.log2(max(1.0, cells_for(max(points, 1))))))
        if bits <= dims * sample.bits:
            break
    cells = sample.cells(bits, dims, points)
    cells.sort()
    return _Throw(cells, bits, dims)


def _repeats(ordered: Array) -> Array:
    return ordered[1:][ordered[1:] == ordered[:-1]]


class _Coincidences(Running):
    """Their number is Poisson in each throw, and so in the sum of the throws."""

    every = 8
    x: Floats  # where the chart totals them
    what: str
    labels: tuple[str, str]

    def __init__(self, first: Trial) -> None:
        self._bits, self._thrown = first.sample.bits, ""
        self._throws = self._points = 0
        self._mean = 0.0
        self._seen, self._due = np.zeros(_CHART_POINTS), np.zeros(_CHART_POINTS)

    def _record(self, throw: _Throw, places: Floats, mean: float, shares: Floats) -> None:
        """Coincidences lie at the sorted `places`. `shares` of them are due up to each x."""
        self._throws, self._points = self._throws + 1, self._points + len(throw.cells)
        self._thrown = f"2{text.superscript(throw.bits)} cells of {throw.dims}-D"
        self._seen += np.searchsorted(np.minimum(places, self.x[-1]), self.x, side="right")
        self._mean, self._due = self._mean + mean, self._due + mean * shares

    def outcome(self) -> Outcome:
        if not self._throws:
            bits = text.counted(self._bits, "bit")
            return Outcome(None, f"Not enough data for values of only {bits}.")
        count = int(self._seen[-1])
        where = self._thrown if self._throws == 1 else f"{self._throws:,} throws"
        meaning = (
            f"{self._points:,} points in {where}: "
            f"{count:,} {self.what}, {text.number(self._mean, 2)} expected."
        )
        band = poisson_quantile(0.025, self._due), poisson_quantile(0.975, self._due)
        chart = Chart("line", self.x, self._seen.copy(), self._due, band, *self.labels)
        return Outcome(poisson_p_value(count, self._mean), meaning, chart)


class _BirthdaySpacings(_Coincidences):
    x = np.linspace(0, 4, _CHART_POINTS + 1)[1:]
    what = "repeated spacings"
    labels = "spacing, in units of the mean spacing", "repeated spacings up to this size"

    def add(self, block: Trial) -> None:
        # The count is Poisson only while it is a small share of the points.
        throw = _throw(block.sample, lambda n: n**3 / (4 * min(128, n / 64)))
        points, days = len(throw.cells), 2**throw.bits
        if points >= 250:
            repeats = _repeats(np.sort(np.diff(throw.cells)))
            mean = points**3 / (4 * days) * (1 - 2 * points**2 / (9 * days))
            self._record(throw, repeats * (points / days), mean, -np.expm1(-2 * self.x))


class _Collisions(_Coincidences):
    x = np.linspace(0, 1, _CHART_POINTS + 1)[1:]
    what = "collisions"
    labels = "first coordinate of the cell", "collisions up to here"

    def add(self, block: Trial) -> None:
        throw = _throw(block.sample, lambda n: n**2 / (2 * min(512, n / 32)))
        points, cells = len(throw.cells), 2**throw.bits
        if points >= 100:
            mean = points + cells * math.expm1(points * math.log1p(-1 / cells))
            self._record(throw, _repeats(throw.cells) / cells, mean, self.x)


BIRTHDAY_SPACINGS = battery_test(
    "birthday-spacings",
    "Birthday spacings",
    500,
    _BirthdaySpacings.at_once,
    "points are spaced too regularly at a fine scale, which large simulations can feel",
    of_order=False,
    running=_BirthdaySpacings,
)
COLLISIONS = battery_test(
    "collisions",
    "Collisions",
    500,
    _Collisions.at_once,
    "coincidences come at the wrong rate, which matters for hashing and for sampling",
    of_order=False,
    running=_Collisions,
)

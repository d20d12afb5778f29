"""Coincidences among points thrown into far more cells than there are points.

These see the fine structure that counting in cells cannot. Each picks the number of cells that
makes a countable number of coincidences likely.
"""

import math
from collections.abc import Callable

import numpy as np

from randscope.analysis.checks.counting import poisson_p_value, running_total_chart
from randscope.analysis.checks.results import Outcome, battery_test
from randscope.analysis.checks.sample import Sample
from randscope.analysis.checks.trial import Trial
from randscope.core import text
from randscope.core.types import Array, Progress

_CHART_POINTS = 100
_SORTED_AT_ONCE = 2**19


def _sort(values: Array, progress: Progress) -> None:
    """In place, and in pieces so that it can be cancelled."""
    if len(values) <= _SORTED_AT_ONCE:
        values.sort()
        progress(1.0)
        return
    middle = len(values) // 2
    values.partition(middle)
    _sort(values[:middle], lambda done: progress(done / 2))
    _sort(values[middle:], lambda done: progress((1 + done) / 2))


def _throw(
    sample: Sample, cells_for: Callable[[int], float], progress: Progress
) -> tuple[Array, int, str]:
    """The sorted cells of the points, how many cells there are, and both in words."""
    dims = 1
    while True:
        dims += 1
        points = len(sample.values) // dims
        bits = max(1, round(math.log2(max(1.0, cells_for(points)))))
        if bits <= dims * sample.bits:
            break
    cells = sample.cells(bits, dims, points)
    progress(0.0)
    _sort(cells, progress)
    return cells, 2**bits, f"{points:,} points in 2{text.superscript(bits)} cells of {dims}-D"


def _repeats(ordered: Array) -> Array:
    return ordered[1:][ordered[1:] == ordered[:-1]]


def _too_coarse(sample: Sample) -> Outcome:
    return Outcome(None, f"Not enough data for values of only {text.counted(sample.bits, 'bit')}.")


def _birthday_spacings(trial: Trial, progress: Progress) -> Outcome:
    sample = trial.sample
    # The count is Poisson only while it is a small share of the points.
    birthdays, days, thrown = _throw(
        sample, lambda n: n**3 / (4 * min(128, n / 64)), lambda done: progress(done / 2)
    )
    points = len(birthdays)
    if points < 250:
        return _too_coarse(sample)
    spacings = np.diff(birthdays)
    _sort(spacings, lambda done: progress((1 + done) / 2))
    repeats = _repeats(spacings)
    mean = points**3 / (4 * days) * (1 - 2 * points**2 / (9 * days))
    x = np.linspace(0, 4, _CHART_POINTS + 1)[1:]
    chart = running_total_chart(
        x,
        np.minimum(repeats * (points / days), x[-1]),
        -mean * np.expm1(-2 * x),
        "spacing, in units of the mean spacing",
        "repeated spacings up to this size",
    )
    meaning = f"{thrown}: {len(repeats):,} repeated spacings, {text.number(mean, 2)} expected."
    return Outcome(poisson_p_value(len(repeats), mean), meaning, chart)


def _collisions(trial: Trial, progress: Progress) -> Outcome:
    sample = trial.sample
    ordered, cells, thrown = _throw(sample, lambda n: n**2 / (2 * min(512, n / 32)), progress)
    points = len(ordered)
    if points < 100:
        return _too_coarse(sample)
    repeats = _repeats(ordered)
    mean = points + cells * math.expm1(points * math.log1p(-1 / cells))
    x = np.linspace(0, 1, _CHART_POINTS + 1)[1:]
    labels = "first coordinate of the cell", "collisions up to here"
    chart = running_total_chart(x, repeats / cells, mean * x, *labels)
    meaning = f"{thrown}: {len(repeats):,} collisions, {text.number(mean, 2)} expected."
    return Outcome(poisson_p_value(len(repeats), mean), meaning, chart)


BIRTHDAY_SPACINGS = battery_test(
    "birthday-spacings",
    "Birthday spacings",
    500,
    _birthday_spacings,
    "points are spaced too regularly at a fine scale, which large simulations can feel",
    of_order=False,
)
COLLISIONS = battery_test(
    "collisions",
    "Collisions",
    500,
    _collisions,
    "coincidences come at the wrong rate, which matters for hashing and for sampling",
    of_order=False,
)

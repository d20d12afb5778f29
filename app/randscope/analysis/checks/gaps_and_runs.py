"""Knuth's tests of the order in which values come: gaps and runs."""

import math

import numpy as np

from randscope.analysis.checks.counting import (
    FEWEST_EXPECTED,
    binomial_p_value,
    class_chart,
    describe_evenness,
)
from randscope.analysis.checks.results import Outcome, battery_test
from randscope.analysis.checks.trial import Trial
from randscope.analysis.chi_square import chi_square
from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats, Progress

_LONGEST_GAP = 128
_LONGEST_RUN = 12
# A few sparse classes weigh heavily in a χ² that has few classes in all.
_FEWEST_IN_LAST_CLASS = 2 * FEWEST_EXPECTED


def _pooled(counts: Array, at_least: Array) -> tuple[Array, Floats]:
    """Observed and expected counts, given each length's chance of being reached.

    The lengths that are too rare to stand alone join the last class.
    """
    reaching = counts.sum() * at_least
    exactly = -np.diff(reaching)
    last = min(np.sum(exactly >= FEWEST_EXPECTED), np.sum(reaching[1:] >= _FEWEST_IN_LAST_CLASS))
    last = max(1, last)
    return np.append(counts[:last], counts[last:].sum()), np.append(exactly[:last], reaching[last])


def _gap(trial: Trial, progress: Progress) -> Outcome:
    sample = trial.sample
    count = len(sample.values)
    parts = 16 if count >= 20_000 else 4
    visits = np.flatnonzero(sample.values < 1 / parts)
    if len(visits) < count / parts / 4:
        meaning = f"Only {len(visits):,} of {count:,} values are below 1/{parts}."
        return Outcome(binomial_p_value(len(visits), count, 1 / parts), meaning)
    counts = np.bincount(np.minimum(np.diff(visits) - 1, _LONGEST_GAP), minlength=_LONGEST_GAP + 1)
    observed, expected = _pooled(counts, (1 - 1 / parts) ** np.arange(len(counts)))
    fit = chi_square(observed, expected)
    meaning = f"{counts.sum():,} waits for a value below 1/{parts}: {describe_evenness(fit)}."
    chart = class_chart(0, observed, expected, "length of the gap (the last bar: or longer)")
    return Outcome(fit.two_sided, meaning, chart)


def _runs(trial: Trial, progress: Progress) -> Outcome:
    sample = trial.sample
    counts = np.zeros(_LONGEST_RUN, np.int64)
    _count_runs_up(sample.values, counts)
    at_least = np.array([1 / math.factorial(k) for k in range(1, _LONGEST_RUN + 1)])
    observed, expected = _pooled(counts, at_least)
    fit = chi_square(observed, expected)
    meaning = f"The lengths of {counts.sum():,} rising runs: {describe_evenness(fit)}."
    chart = class_chart(1, observed, expected, "length of the run (the last bar: or longer)")
    return Outcome(fit.two_sided, meaning, chart)


@kernel
def _count_runs_up(u: Floats, counts: Array) -> None:
    """Dropping the value that ends a run makes the runs independent. The longest are cut."""
    start = 0
    while start + len(counts) < len(u):
        length = 1
        while length < len(counts) and u[start + length] > u[start + length - 1]:
            length += 1
        counts[length - 1] += 1
        start += length + 1


GAP = battery_test("gap", "Gap", 400, _gap, "the waits between rare events will be wrong")
RUNS = battery_test(
    "runs", "Runs", 500, _runs, "the values rise and fall in a way that random ones do not"
)

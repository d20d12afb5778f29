"""Knuth's tests of the order in which values come: gaps and runs."""

import math

import numpy as np

from randscope.analysis.checks.counting import (
    FEWEST_EXPECTED,
    binomial_p_value,
    class_chart,
    describe_evenness,
)
from randscope.analysis.checks.results import Outcome, Running, battery_test
from randscope.analysis.checks.trial import Trial
from randscope.analysis.chi_square import chi_square
from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats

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


class _Gap(Running):
    def __init__(self, first: Trial) -> None:
        self._parts = 16 if len(first.sample.values) >= 20_000 else 4
        self._counts = np.zeros(_LONGEST_GAP + 1, np.int64)
        self._values = self._visits = 0
        self._last = np.empty(0, np.intp)  # the last visit, counted from the next block's start

    def add(self, block: Trial) -> None:
        u = block.sample.values
        visits = np.flatnonzero(u < 1 / self._parts)
        self._values, self._visits = self._values + len(u), self._visits + len(visits)
        visits = np.append(self._last, visits)
        gaps = np.minimum(np.diff(visits) - 1, _LONGEST_GAP)
        self._counts += np.bincount(gaps, minlength=len(self._counts))
        self._last = visits[-1:] - len(u)

    def outcome(self) -> Outcome:
        counts, parts = self._counts, self._parts
        if self._visits < self._values / parts / 4:
            meaning = f"Only {self._visits:,} of {self._values:,} values are below 1/{parts}."
            return Outcome(binomial_p_value(self._visits, self._values, 1 / parts), meaning)
        observed, expected = _pooled(counts, (1 - 1 / parts) ** np.arange(len(counts)))
        fit = chi_square(observed, expected)
        meaning = f"{counts.sum():,} waits for a value below 1/{parts}: {describe_evenness(fit)}."
        chart = class_chart(0, observed, expected, "length of the gap (the last bar: or longer)")
        return Outcome(fit.two_sided, meaning, chart)


class _Runs(Running):
    every = 2

    def __init__(self, first: Trial) -> None:
        self._counts = np.zeros(_LONGEST_RUN, np.int64)

    def add(self, block: Trial) -> None:
        _count_runs_up(block.sample.values, self._counts)

    def outcome(self) -> Outcome:
        at_least = np.array([1 / math.factorial(k) for k in range(1, _LONGEST_RUN + 1)])
        observed, expected = _pooled(self._counts, at_least)
        fit = chi_square(observed, expected)
        meaning = f"The lengths of {self._counts.sum():,} rising runs: {describe_evenness(fit)}."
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


GAP = battery_test(
    "gap", "Gap", 400, _Gap.at_once, "the waits between rare events will be wrong", running=_Gap
)
RUNS = battery_test(
    "runs",
    "Runs",
    500,
    _Runs.at_once,
    "the values rise and fall in a way that random ones do not",
    running=_Runs,
)

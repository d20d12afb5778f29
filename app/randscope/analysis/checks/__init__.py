"""A quick battery of statistical tests, and one verdict from their results."""

from collections.abc import Iterable, Iterator
from typing import Literal

import numpy as np

from randscope.analysis.checks import (
    autocorrelation,
    bits,
    complexity,
    evenness,
    gaps_and_runs,
    rank,
    searches,
    sparse,
)
from randscope.analysis.checks.results import BatteryTest, Outcome, Result, Verdict
from randscope.analysis.checks.sample import Sample
from randscope.analysis.significance import FAIL_BELOW, SUSPECT_BELOW
from randscope.core import text
from randscope.core.types import Floats, Progress, no_progress

__all__ = [
    "BATTERY_VALUES",
    "TESTS",
    "BatteryTest",
    "Result",
    "Verdict",
    "overall",
    "run_battery",
]

BATTERY_VALUES = 2**22

TESTS = (
    evenness.EQUIDISTRIBUTION,
    evenness.SERIAL,
    autocorrelation.AUTOCORRELATION,
    gaps_and_runs.GAP,
    gaps_and_runs.RUNS,
    sparse.BIRTHDAY_SPACINGS,
    sparse.COLLISIONS,
    evenness.MAXIMUM_OF_T,
    bits.PER_BIT,
    rank.MATRIX_RANK,
    complexity.LINEAR_COMPLEXITY,
    searches.PLANES,
    searches.LAGS,
)
# Where several fail, the grossest flaws matter most, and then the searches, which name a cause.
_MOST_TELLING = (
    evenness.EQUIDISTRIBUTION,
    evenness.SERIAL,
    autocorrelation.AUTOCORRELATION,
    searches.LAGS,
    searches.PLANES,
)


def run_battery(u: Floats, progress: Progress = no_progress) -> Iterator[Result]:
    """One result for each of TESTS, in order, on the first BATTERY_VALUES of `u`."""
    u = np.ascontiguousarray(u[:BATTERY_VALUES], np.float64)

    def during(stage: int) -> Progress:
        return lambda done: progress((stage + done) / (len(TESTS) + 1))

    sample = Sample(u, during(0))
    for stage, test in enumerate(TESTS, 1):
        during(stage)(0.0)
        if len(u) < test.fewest_values:
            need = f"it takes {test.fewest_values:,} values, and this has {len(u):,}"
            outcome = Outcome(None, f"Not enough data: {need}.")
        else:
            outcome = test.run(sample, during(stage))
        p_value = outcome.p_value
        yield Result(
            test.id, test.title, p_value, _judge(p_value), outcome.meaning, outcome.evidence
        )
    progress(1.0)


def overall(results: Iterable[Result]) -> Verdict:
    verdicts = {result.id: result.verdict for result in results}
    failed = [test for test in TESTS if verdicts.get(test.id) == "fail"]
    doubted = [test for test in TESTS if verdicts.get(test.id) == "suspect"]
    made = sum(verdict != "skipped" for verdict in verdicts.values())
    # A recurrence too long for the rank test to see is too long for a simulation to feel.
    if failed == [complexity.LINEAR_COMPLEXITY] and verdicts.get(rank.MATRIX_RANK.id) == "pass":
        return Verdict(
            "suspect",
            f"It fails only linear complexity: {failed[0].consequence} "
            "but is harmless to almost every simulation.",
        )
    if failed:
        telling = next((test for test in _MOST_TELLING if test in failed), failed[0])
        which = _names(failed) if len(failed) <= 3 else f"{len(failed)} of {made} tests"
        only = "only " if len(failed) == 1 and made > 1 else ""
        return Verdict("fail", f"It fails {only}{which}: {telling.consequence}.")
    if doubted:
        return Verdict(
            "suspect",
            f"It comes close to failing {_names(doubted)}: "
            "test other values from the same source to tell a flaw from bad luck.",
        )
    if 2 * made < len(TESTS):
        return Verdict(
            "suspect", f"Too little data to judge: {made} of the {len(TESTS)} tests had enough."
        )
    if made < len(TESTS):
        others = text.counted(len(TESTS) - made, "other")
        return Verdict(
            "pass", f"It passes the {made} tests that had enough data; {others} did not."
        )
    return Verdict(
        "pass", f"It passes all {made} tests: nothing here speaks against using it for simulation."
    )


def _judge(p_value: float | None) -> Literal["pass", "suspect", "fail", "skipped"]:
    if p_value is None:
        return "skipped"
    if p_value < FAIL_BELOW:
        return "fail"
    return "suspect" if p_value < SUSPECT_BELOW else "pass"


def _names(tests: list[BatteryTest]) -> str:
    *others, last = (test.title.lower() for test in tests)
    return f"{', '.join(others)} and {last}" if others else last

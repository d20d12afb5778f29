"""How often a value differs from the one before, and the longest run without a switch."""

import math
from typing import NamedTuple

import numpy as np

from randscope.analysis.checks.counting import poisson_quantile
from randscope.analysis.checks.results import SINGLE_VALUES, Cause, Check, Outcome, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import share, times
from randscope.analysis.evidence import Chart
from randscope.analysis.fit_words import expectation
from randscope.analysis.goodness_of_fit import binomial_deviance, binomial_tails
from randscope.core.types import Array, Progress

_FEW_VALUES = 20
_LONGEST_EXACT = 200
_MOST_BARS = 30
_SWITCHES_SHARE = 0.8  # of the false alarms; the longest run has the rest


class _Runs(NamedTuple):
    lengths: Array
    stay: float  # the chance that a value is as the one before
    p_switches: float
    p_longest: float
    deviance: float

    @property
    def values(self) -> int:
        return int(self.lengths.sum())

    @property
    def switches(self) -> int:
        return len(self.lengths) - 1

    @property
    def expected_switches(self) -> float:
        return (self.values - 1) * (1 - self.stay)

    @property
    def longest(self) -> int:
        return int(self.lengths.max())

    @property
    def usual_longest(self) -> int:
        runs = max(self.values * (1 - self.stay), 1)
        return max(round(1 + math.log(runs) / -math.log(self.stay)), 1)

    @property
    def p_value(self) -> float:
        return min(self.p_switches / _SWITCHES_SHARE, self.p_longest / (1 - _SWITCHES_SHARE))


def chance_of_no_run(length: int, count: int, stay: float) -> float:
    """That `count` values have no run of `length`, where each stays with that chance."""
    if length > _LONGEST_EXACT or stay**length * count < 1e-6:
        return math.exp(-_expected_runs(length, count, stay))
    steps = np.zeros((length - 1, length - 1))  # from a run so far to the next
    steps[:, :1] = 1 - stay
    steps[np.arange(length - 2), np.arange(1, length - 1)] = stay
    return float(np.linalg.matrix_power(steps, count - 1)[:1].sum())


def _expected_runs(length: int, count: int, stay: float) -> float:
    """Of at least that length."""
    return stay ** (length - 1) * (1 + (count - length) * (1 - stay))


def _runs_of(codes: Array, stay: float, commonest: float) -> _Runs:
    count = len(codes)
    lengths = np.diff(np.flatnonzero(np.append(True, codes[1:] != codes[:-1])), append=count)
    stays, longest = count - len(lengths), int(lengths.max())
    too_short = chance_of_no_run(longest + 1, count, stay)
    # Runs of the commonest value last longest, so the chance is judged as if all were of it.
    too_long = _expected_runs(longest, count, commonest)
    if too_long > 1e-6:
        too_long = 1 - chance_of_no_run(longest, count, commonest)
    p_longest = min(2 * min(too_short, too_long), 1.0)
    gain = max(binomial_deviance(stays, count - 1, stay), -2 * math.log(max(p_longest, 1e-300)))
    return _Runs(lengths, stay, float(binomial_tails(stays, count - 1, stay)), p_longest, gain)


def _switches(trial: Trial, progress: Progress) -> Outcome:
    count, size = trial.count, trial.reference.size
    stay, commonest = trial.match_chance, trial.occurrences[1].max() / count
    if stay == 1:
        return Outcome(None, "The values do not vary.")
    # Values that look equally likely are held to that, which makes the p-value exact.
    if size and abs(stay - 1 / size) * math.sqrt(count * size) < 0.5 and commonest < 1.4 / size:
        stay = commonest = 1 / size
    tried = [(_runs_of(trial.codes, stay, commonest), False)] if stay else []
    if trial.distinct > _FEW_VALUES and not trial.reference.labels:
        ranks = trial.series[0][2]
        above = ranks > 0.5
        high = int(above.sum())
        if 0 < high < count:
            stay = (high * (high - 1) + (count - high) * (count - high - 1)) / (count * (count - 1))
            tried.append((_runs_of(above, stay, max(high, count - high) / count), True))
    if not tried:
        return Outcome(None, "The values are too few.")
    runs, halved = max(tried, key=lambda entry: (-entry[0].p_value, entry[0].deviance))
    meaning = (
        f"{runs.switches:,} switches{' between high and low' * halved}, "
        f"against {expectation(runs.expected_switches)} expected; "
        f"the longest run is {runs.longest:,}, against about {runs.usual_longest:,}."
    )
    facts = {
        "switches": runs.switches,
        "expected": runs.expected_switches,
        "longest": runs.longest,
        "expected_longest": runs.usual_longest,
    }
    # For two values this is the same thing as a correlation at lag 1, and says it more plainly.
    # For many values, it is a blurred view of that correlation.
    gain = runs.deviance * (1.3 if trial.distinct == 2 else 0.6 if halved else 1)
    cause = Cause(*_in_words(runs, trial.noun, halved), facts, deviance=gain)
    return Outcome(min(runs.p_value * len(tried), 1.0), meaning, _chart(runs), cause)


def _in_words(runs: _Runs, noun: str, halved: bool) -> tuple[str, str]:
    """A statement and a hint."""
    longest, usual = runs.longest, runs.usual_longest
    many = runs.switches > runs.expected_switches if runs.p_switches < 0.01 else longest < usual
    hint = "The source may be read faster than it changes, or keep its last value at times."
    if many:
        hint = (
            "People who make up random data tend to do this, and so would a rule against repeats."
        )
    if (
        not halved
        and runs.switches >= 20
        and (copies := int(np.gcd.reduce(runs.lengths[1:-1]))) > 1
    ):
        hint = "Workers that share a seed, and whose outputs are merged, would do this."
        return f"Every {noun} occurs {times(copies)} in a row.", hint
    on_run = f"the longest run is {'only ' * (longest < usual)}{longest:,}"
    on_run += f", where chance gives about {usual:,}"
    if runs.p_switches > 0.01:
        return f"The {noun}s{' above and below the middle' * halved} run oddly: {on_run}.", hint
    if runs.stay < 0.3:
        same = 1 - runs.switches / (runs.values - 1)
        amount = f"{'only ' * many}{share(same)} of the time"
        verb = f"equals the one before {amount}" if same else "never equals the one before"
        return f"A {noun} {verb}, where chance gives {share(runs.stay)}.", hint
    statement = (
        f"The {noun}s switch{' between high and low' * halved} too "
        f"{'often' if many else 'seldom'}: "
        f"{runs.switches:,} times, where chance gives about {expectation(runs.expected_switches)}"
    )
    return statement + (f", and {on_run}." if abs(longest - usual) >= 2 else "."), hint


def _chart(runs: _Runs) -> Chart:
    count, bars = runs.values, min(max(runs.longest, runs.usual_longest + 1), _MOST_BARS)
    observed = np.bincount(np.minimum(runs.lengths, bars), minlength=bars + 1)[1:].astype(float)
    reaching = np.array([_expected_runs(length, count, runs.stay) for length in range(1, bars + 1)])
    expected = reaching - np.append(reaching[1:], 0)
    band = poisson_quantile(0.025, expected), poisson_quantile(0.975, expected)
    labels = "length of the run (the last bar: or longer)", "runs"
    rare = runs.p_longest < runs.p_switches or runs.stay < 0.1
    return Chart(
        "bars", 1.0 + np.arange(bars), observed, expected, band, *labels, log=rare and count > 500
    )


SWITCHES = Check(
    "switches",
    "Switches",
    Stage.DEPENDENCE,
    _switches,
    kinds=SINGLE_VALUES,
    fewest_values=16,
    weight=6,
    finding="runs",
)

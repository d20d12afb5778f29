"""Goes on testing beyond the first values, and looks at the evidence each time the data double.

The checks that can keep running sums do so, over all the values. The kth later look has its
p-values multiplied by k(k + 1). The reciprocals add up to 1, so all the later looks together raise
no more false alarms than a single one would, however long they go on.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

from randscope.analysis.checks.invalid import INVALID, InvalidValues
from randscope.analysis.checks.results import Check, Outcome, Running, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.examining import run_checks
from randscope.analysis.significance import SUSPECT_BELOW, UNUSUAL_BELOW
from randscope.analysis.two_cores import WORTH_SHARING, SharedJobs
from randscope.core.types import Array, Progress, no_progress

Outcomes = Sequence[tuple[Check, Outcome]]

OVERWHELMING = 1e-30  # a p-value below which nothing more is to be learnt
_FIRST_EARLY_LOOK = 2**6
_LAST_IDLE_LOOK = 2**19  # of the early ones, for a check that finds nothing in the first block


class Look(NamedTuple):
    values: int
    p_values: Mapping[str, float]  # by the check's id


class Looks:
    """`outcomes` are those of the `first` block. They are brought up to date at each look."""

    def __init__(self, first: Trial, outcomes: Outcomes) -> None:
        self.first, self._outcomes = first, dict(outcomes)
        self.count = first.count
        self.history = [_look(first.count, outcomes)]
        self._blocks = self._later_looks = 0
        self._invalid = InvalidValues(first)
        self._running: dict[Check, Running] = {}

    @property
    def outcomes(self) -> Outcomes:
        return list(self._outcomes.items())

    @property
    def left_behind(self) -> list[Check]:
        """The checks that were made on the first block alone."""
        made = (check for check, outcome in self.outcomes if outcome.p_value is not None)
        return [check for check in made if check is not INVALID and check not in self._running]

    def begin(self) -> Iterator[None]:
        """Starts the sums, and pauses between the pieces of that work."""
        self._invalid.add(self.first)
        valid = self._valid(self.first)
        for check, outcome in self.outcomes:
            due = check is not INVALID and outcome.p_value is not None
            if due and check.running and (check.stage is Stage.BATTERY or not self._damaged):
                self._running[check] = check.running(valid)
                yield
        _add(valid, list(self._running.values()))
        yield
        yield from self._look_back()

    def _look_back(self) -> Iterator[None]:
        """At the first 64, 128, … values. That shows where a failure began, and decides nothing."""
        failing = [check for check, outcome in self.outcomes if _fails(outcome)]
        idle = [c for c in self._running if c.stage is not Stage.DAMAGE and c not in failing]
        count = _FIRST_EARLY_LOOK
        while count < self.first.count:
            checks = [INVALID, *(c for c in failing if c is not INVALID)]
            checks += idle * (count <= _LAST_IDLE_LOOK)
            outcomes = []
            for pair in run_checks(self.first.head(count), checks=checks):
                outcomes.append(pair)
                yield
            self.history.insert(-1, _look(count, outcomes))
            settled = [c for c, o in outcomes if o.p_value is not None and o.p_value < OVERWHELMING]
            failing, count = [check for check in failing if check not in settled], 2 * count

    def add(self, values: Array) -> None:
        """The next values, points or draws."""
        block = self.first.followed_by(values, self.count)
        self.count, self._blocks = self.count + len(values), self._blocks + 1
        self._invalid.add(block)
        block = self._valid(block)
        if block.count:
            _add(block, [r for r in self._running.values() if self._blocks % r.every == 0])

    def look(self) -> None:
        self._later_looks += 1
        fresh = {check: self._allowing(run.outcome()) for check, run in self._running.items()}
        fresh[INVALID] = self._invalid.outcome()
        self.history.append(_look(self.count, list(fresh.items())))
        for check in sorted(fresh, key=lambda check: check.stage is not Stage.DAMAGE):
            # Copies and stuck values cannot be taken out of the sums, and would pass for a bias.
            misled = self._damaged and check.stage in (Stage.DISTRIBUTION, Stage.DEPENDENCE)
            if not misled and _replaces(fresh[check], self._outcomes[check]):
                self._outcomes[check] = fresh[check]

    def _allowing(self, outcome: Outcome) -> Outcome:
        """For the repeated looks. An ordinary p-value raises no alarm, and is left as it is."""
        if (p := outcome.p_value) is not None:
            p = min(p * self._later_looks * (self._later_looks + 1), max(p, UNUSUAL_BELOW))
        return replace(outcome, p_value=p, later_look=True)

    def _valid(self, block: Trial) -> Trial:
        return block.without(self._invalid.spoilt) if self._invalid.spoilt.any() else block

    @property
    def _damaged(self) -> bool:
        """Whether some values are no new draws. Too many repeats may be a mere lack of bits."""
        return any(c.id in ("stuck", "period", "copies") and _fails(o) for c, o in self.outcomes)


def _add(block: Trial, sums: Sequence[Running]) -> None:
    def job(running: Running) -> Callable[[Progress], None]:
        return lambda _: running.add(block)

    with closing(SharedJobs(list(map(job, sums)), block.values.size >= WORTH_SHARING)) as shared:
        for index in range(len(sums)):
            shared.result(index, no_progress)


def _fails(outcome: Outcome) -> bool:
    return outcome.p_value is not None and outcome.p_value < SUSPECT_BELOW


def _replaces(later: Outcome, earlier: Outcome) -> bool:
    """A failure stands, even if sound values have watered it down since."""
    if later.p_value is None:
        return False
    decisive = bool(earlier.cause and earlier.cause.decisive and not earlier.later_look)
    return not _fails(earlier) or (not decisive and later.surprise >= earlier.surprise)


def _look(count: int, outcomes: Outcomes) -> Look:
    return Look(count, {check.id: o.p_value for check, o in outcomes if o.p_value is not None})

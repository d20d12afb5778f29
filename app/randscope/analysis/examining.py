"""Runs the checks on a trial, setting damaged values aside as they are found."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial

from randscope.analysis.checks import CHECKS
from randscope.analysis.checks.invalid import INVALID
from randscope.analysis.checks.results import Check, Outcome, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.significance import SUSPECT_BELOW
from randscope.analysis.two_cores import WORTH_SHARING, SharedJobs
from randscope.core.types import Progress, no_progress

MOST_TESTED = 2**22  # single values that are held at once, and that every check reads
# What a sampler can get wrong, when its uniforms are examined apart.
SAMPLER_CHECKS = tuple(c for c in CHECKS if c is INVALID or c.stage is Stage.DISTRIBUTION)
_ORDER = (Stage.DAMAGE, Stage.DISTRIBUTION, Stage.DEPENDENCE, Stage.RELATION, Stage.BATTERY)


def run_checks(
    trial: Trial, progress: Progress = no_progress, checks: Sequence[Check] = CHECKS
) -> Iterator[tuple[Check, Outcome]]:
    """Those that apply, the quick and plain ones first.

    The searches and the general tests see all the valid values, so a second core can run ahead
    with them. The others see only what is left once copies and stuck stretches are set aside, so
    what they find is a fault of its own.
    """
    due = sorted((c for c in checks if trial.kind in c.kinds), key=lambda c: _ORDER.index(c.stage))
    general = [check for check in due if check.stage in (Stage.RELATION, Stage.BATTERY)]
    undamaged, reported = trial, 0.0

    def advance(done: int, share: float) -> None:
        nonlocal reported
        progress(reported := max(reported, (done + share) / len(due)))

    with ExitStack() as stack:
        shared = None
        for done, check in enumerate(due):
            advance(done, 0)
            if not shared and check is not INVALID:  # which comes first
                jobs = [partial(_outcome, c, trial.count, undamaged) for c in general]
                shared = SharedJobs(jobs, undamaged.values.size >= WORTH_SHARING)
                stack.callback(shared.close)
            if shared and check in general:
                outcome = shared.result(general.index(check), partial(advance, done))
            else:
                outcome = _outcome(check, trial.count, undamaged, partial(advance, done))
            if outcome and outcome.cause and (spoilt := outcome.cause.spoilt) is not None:
                outcome = replace(outcome, cause=replace(outcome.cause, spoilt=None))
                if (outcome.p_value or 0) < SUSPECT_BELOW:
                    undamaged = undamaged.without(spoilt)
            if outcome:
                yield check, outcome
    progress(1.0)


def _outcome(check: Check, given: int, trial: Trial, progress: Progress) -> Outcome | None:
    """`trial` is what is left of the `given` number. None where the check does not apply."""
    if not check.applies(trial):
        return None
    single = trial.values.size if check.consequence and trial.has_own_uniforms else trial.count
    if single < check.fewest_values:
        need = f"it takes {check.fewest_values:,} {trial.noun}s, and this has {single:,}"
        aside = " once the damaged ones are set aside" * (trial.count < given)
        return Outcome(None, f"Not enough data: {need}{aside}.")
    return check.run(trial, progress)

"""Runs the checks on a trial, setting damaged values aside as they are found."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from randscope.analysis.checks import CHECKS
from randscope.analysis.checks.invalid import INVALID
from randscope.analysis.checks.results import Check, Outcome, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.significance import SUSPECT_BELOW
from randscope.core.types import Progress, no_progress

MOST_TESTED = 2**22  # single values that are held at once, and that every check reads
# What a sampler can get wrong, when its uniforms are examined apart.
SAMPLER_CHECKS = tuple(c for c in CHECKS if c is INVALID or c.stage is Stage.DISTRIBUTION)
_ORDER = (Stage.DAMAGE, Stage.DISTRIBUTION, Stage.DEPENDENCE, Stage.RELATION, Stage.BATTERY)


def run_checks(
    trial: Trial, progress: Progress = no_progress, checks: Sequence[Check] = CHECKS
) -> Iterator[tuple[Check, Outcome]]:
    """Those that apply, the quick and plain ones first.

    The searches and the general tests see all the valid values. The others see only what is
    left once copies and stuck stretches are set aside, so what they find is a fault of its own.
    """
    due = sorted((c for c in checks if trial.kind in c.kinds), key=lambda c: _ORDER.index(c.stage))
    valid = undamaged = trial
    for done, check in enumerate(due):
        progress(done / len(due))
        seen = valid if check.stage in (Stage.RELATION, Stage.BATTERY) else undamaged
        if not check.applies(seen):
            continue
        single = seen.values.size if check.consequence and seen.has_own_uniforms else seen.count
        if single < check.fewest_values:
            need = f"it takes {check.fewest_values:,} {seen.noun}s, and this has {single:,}"
            aside = " once the damaged ones are set aside" * (seen.count < trial.count)
            yield check, Outcome(None, f"Not enough data: {need}{aside}.")
            continue
        outcome = check.run(seen, lambda share, done=done: progress((done + share) / len(due)))  # type: ignore[misc]
        if outcome.cause and (spoilt := outcome.cause.spoilt) is not None:
            outcome = replace(outcome, cause=replace(outcome.cause, spoilt=None))
            if (outcome.p_value or 0) < SUSPECT_BELOW:
                undamaged = undamaged.without(spoilt)
                valid = undamaged if check is INVALID else valid
        yield check, outcome
    progress(1.0)

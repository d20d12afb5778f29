"""A stream that goes round."""

import math

import numpy as np

from randscope.analysis.checks.recurrence import MOST_JOINS, SURPRISE, chance_to_go_on, joined
from randscope.analysis.checks.results import Cause, Check, Outcome, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import times
from randscope.analysis.searches.repetition import find_cycle
from randscope.core.text import number
from randscope.core.types import Progress


def _period(trial: Trial, progress: Progress) -> Outcome:
    count = trial.count
    nothing = Outcome(1.0, f"The {trial.amount(count)} do not go round in a cycle.")
    if not (trial.codes[:-1] == trial.codes[-1]).any():
        return nothing
    single = trial.reference.size if trial.values.ndim == 1 else 0
    commonest = min(max(trial.occurrences[1].max() / count, 1 / (single or count)), 0.9999)
    cycle = find_cycle(trial.codes, math.ceil((math.log(count) + SURPRISE) / -math.log(commonest)))
    if not cycle or cycle.period == 1:
        return nothing
    repeated = count - cycle.fresh
    plain = repeated >= count / 4 and repeated >= min(cycle.tail, cycle.period)
    if not plain:
        commonest = max(commonest, chance_to_go_on(trial))
    log_chance = math.log(count) + repeated * math.log(commonest)
    if not (plain or cycle.tail <= 2) or log_chance > -SURPRISE:
        return nothing
    laps = (count - cycle.tail) / cycle.period
    rounds = times(round(laps)) if laps % 1 == 0 or laps > 20 else f"{number(laps, 2)} times"
    opening = f"From {trial.where(cycle.tail)} the" if cycle.tail else "The whole"
    statement = (
        f"{opening} stream repeats every {trial.amount(cycle.period)}, and goes round {rounds}."
    )
    hint = (
        "It may be seeded anew with the same seed for each epoch or run, "
        "or its period is that short."
    )
    facts = {"period": cycle.period, "tail": cycle.tail, "laps": laps}
    starts = range(cycle.tail, count, cycle.period)[: MOST_JOINS // 2 + 1]
    pairs = [
        (start - cycle.period, start, min(cycle.period, count - start)) for start in starts[1:]
    ]
    cause = Cause(statement, hint, facts, spoilt=np.arange(count) >= cycle.fresh)
    return Outcome(math.exp(log_chance), statement, joined(trial, pairs), cause)


PERIOD = Check("period", "Period", Stage.DAMAGE, _period, fewest_values=8)

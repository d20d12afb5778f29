"""One value that is absurdly far from samples that fit no family."""

import math
from dataclasses import replace

import numpy as np

from randscope.analysis.checks.results import Cause, Check, Outcome, Stage
from randscope.analysis.checks.trial import Trial
from randscope.core.types import Progress

_NEIGHBOURS = 20
_LEAST_RATIO = 10
_LIGHTEST_TAIL = 0.05  # as 1/α, of a Pareto tail


def _outlier(trial: Trial, progress: Progress) -> Outcome:
    """Even the heaviest tail thins out at a steady rate, which Hill's estimator measures."""
    distances = np.abs(trial.line - np.median(trial.line))
    at = int(distances.argmax())
    spoilt = trial.line == trial.line[at]
    others = np.sort(distances[~spoilt])[: -_NEIGHBOURS - 2 : -1]
    if spoilt.sum() > 2 or not others[-1] or distances[at] < _LEAST_RATIO * others[0]:
        return Outcome(1.0, "No single value is absurdly far from the rest.")
    spacings = -np.diff(np.log(others)) @ np.arange(2, _NEIGHBOURS + 2)
    spacings = max(spacings, _LIGHTEST_TAIL * _NEIGHBOURS)
    p_value = (1 + math.log(distances[at] / others[0]) / spacings) ** -_NEIGHBOURS
    rest, where = trial.without(spoilt), trial.where(at)
    low, high = (
        trial.reference.label(float(f"{end:.4g}")) for end in (rest.line.min(), rest.line.max())
    )
    statement = (
        f"{where.capitalize()} is {trial.label(at)}, where the rest keep to {low} to {high}."
    )
    hint = "It may be an error code, an overflow, or a NaN that was turned into an integer."
    facts = {
        "value": trial.label(at),
        "count": int(spoilt.sum()),
        "first": trial.position(at),
        "place": where,
    }
    flag = trial.position(at), trial.line[at], trial.label(at)
    trace = replace(rest.trace(), flags=(flag,), label="far out")
    return Outcome(float(p_value), statement, trace, Cause(statement, hint, facts, spoilt=spoilt))


OUTLIER = Check(
    "outlier",
    "Far value",
    Stage.DAMAGE,
    _outlier,
    kinds=("samples",),
    applies=lambda trial: (
        trial.reference.basis == "none" and trial.count >= 2 * _NEIGHBOURS and trial.distinct > 3
    ),
    finding="invalid",
)

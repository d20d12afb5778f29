"""A pile of equal values at an end of samples that fit no family: error codes and clipping."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from randscope.analysis.checks.results import Cause, Check, Outcome, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import share
from randscope.analysis.goodness_of_fit import binomial_tails
from randscope.core.text import listed
from randscope.core.types import Array, Floats, Progress

_FEWEST_DIFFERENT = 20
_NEIGHBOURS = 10
_MOST_STRAYS = 2  # further out than a far pile, as a second error code would be
_TALLER = 5  # than any of its neighbours
_MOST_FLAGS = 60


class _Pile(NamedTuple):
    value: float
    height: int
    p_value: float
    apart: bool  # from all the other values


def _pile(values: Floats, counts: Array, unit: float) -> _Pile | None:
    """At the first of the different `values`, which are in order from one end."""
    for at in range(_MOST_STRAYS + 1):
        gap, height = float(np.abs(np.diff(values[max(at - 1, 0) : at + 2])).min()), int(counts[at])
        if height >= 3 and gap > 2 * abs(values[-2 - at] - values[at + 1]):
            chance = max(unit / gap, 1e-12) ** (height - 1)
            return _Pile(float(values[at]), height, chance, apart=True)
    value, height, beside = float(values[0]), int(counts[0]), counts[1 : 1 + _NEIGHBOURS]
    # Amounts such as rainfall pile up at 0 by nature.
    if value == 0 or height < _TALLER * beside.max():
        return None
    p_value = binomial_tails(height, height + int(beside.sum()), 2 / (2 + _NEIGHBOURS))
    return _Pile(value, height, float(p_value), apart=False)


def _piles(trial: Trial, progress: Progress) -> Outcome:
    values, counts = np.unique(trial.line, return_counts=True)
    units = trial.reference.rounding.unit(values[[0, -1]]) * np.ones(2)
    ends = _pile(values, counts, units[0]), _pile(values[::-1], counts[::-1], units[1])
    piles = [pile for pile in ends if pile and pile.p_value < 0.01]
    if not piles:
        return Outcome(1.0, "Neither the least nor the greatest value stands out.")
    labels = [trial.reference.label(pile.value) for pile in piles]
    count = sum(pile.height for pile in piles)
    statement = (
        f"{count:,} values, {share(count / trial.count)} of all, are exactly {' or '.join(labels)}"
    )
    if all(pile.apart for pile in piles):
        statement += ", far from all the rest."
        hint = "It may be an error code, or a mark for missing values."
    else:
        statement += ", and none lies beyond."
        hint = "They may have been clipped, as by a saturated input or a clamp."
    flagged = np.flatnonzero(np.isin(trial.line, [pile.value for pile in piles]))
    shown = flagged[:_MOST_FLAGS].tolist()
    flags = tuple(
        (trial.position(at), trial.line[at], trial.label(at) * piles[0].apart) for at in shown
    )
    trace = trial.trace(0, shown[-1] + 1 if len(flagged) > _MOST_FLAGS else None)
    picture = replace(trace, flags=flags, label=f"exactly {listed(labels)}")
    cause = Cause(statement, hint, {"values": labels, "repeats": count, "among": trial.count})
    return Outcome(min(2 * min(pile.p_value for pile in piles), 1.0), statement, picture, cause)


PILES = Check(
    "piles",
    "Piles at the ends",
    Stage.DAMAGE,
    _piles,
    kinds=("samples",),
    applies=lambda trial: trial.reference.basis == "none" and trial.distinct >= _FEWEST_DIFFERENT,
    finding="repeats",
)

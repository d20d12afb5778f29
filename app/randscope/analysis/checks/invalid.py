"""Values that could not have come from the source as it is meant to be."""

import math
from dataclasses import replace

import numpy as np

from randscope.analysis.checks.results import EVERY_KIND, Cause, Check, Outcome, Running, Stage
from randscope.analysis.checks.trial import Trial
from randscope.core.text import listed, number
from randscope.core.types import Array

_LARGEST = 1e100
_MOST_FLAGS, _MOST_NAMED = 200, 40


def _impossible(trial: Trial) -> Array:
    """For each single value; NaN and infinities included."""
    x, reference = trial.values, trial.reference
    if x.dtype.kind == "f":
        x = x.astype(np.float64, copy=False)
    if reference.bounds:
        inside = (x >= reference.bounds[0]) & (x < reference.bounds[1] + 1)
        return ~(inside & (x == np.floor(x))) if x.dtype.kind == "f" else ~inside
    if reference.basis == "assumed":
        return ~((x >= 0) & (x <= 1))
    x = x.astype(np.float64, copy=False)
    possible = np.abs(x) <= _LARGEST
    if reference.basis != "named" or x.ndim > 1:
        return ~possible
    distribution = reference.target.distribution
    low, high = distribution.support
    if distribution.discrete:
        values, which = np.unique(np.where(possible, x, 0.5), return_inverse=True)
        return ~((values == np.floor(values)) & (values >= low) & (values <= high))[which]
    slack = reference.rounding.unit(x) / 2 + 1e-9 * np.abs(x)
    return ~(possible & (x + slack >= low) & (x - slack <= high))


def _misfits(trial: Trial) -> tuple[Array, Array]:
    """The single values that are impossible, by row, and the rows that are spoilt."""
    with np.errstate(all="ignore"):
        bad = _impossible(trial).reshape(len(trial.values), -1)
    spoilt = np.asarray(bad.any(axis=1)) if bad.shape[1] > 1 else bad[:, 0]
    if trial.kind == "draws":
        spoilt = spoilt | (np.diff(np.sort(trial.values, axis=1), axis=1) == 0).any(axis=1)
    if trial.counts is not None:
        spoilt = spoilt & (trial.counts > 0)
    return bad, spoilt


class InvalidValues(Running):
    """It counts them all, and describes those of the first block that has any."""

    def __init__(self, first: Trial) -> None:
        super().__init__(first)
        self._count = self._among = 0
        self._worded: Trial | None = None
        self.spoilt = np.empty(0, bool)  # of the last block

    def add(self, block: Trial) -> None:
        _, self.spoilt = _misfits(block)
        self._among += block.count
        if self.spoilt.any():
            counts = self.spoilt if block.counts is None else block.counts[self.spoilt]
            self._count += int(counts.sum())
            self._worded = self._worded or block

    def outcome(self) -> Outcome:
        if self._worded is None:
            return Outcome(1.0, f"All {self.first.amount(self._among)} are possible ones.")
        return _invalid(self._worded, self._count, self._among)


def _invalid(trial: Trial, count: int, among: int) -> Outcome:
    bad, spoilt = _misfits(trial)
    at = np.flatnonzero(spoilt)
    first, column = int(at[0]), int(bad[at[0]].argmax())
    index = (trial.start + first) * bad.shape[1] + column
    where = trial.place(index) if trial.place else trial.where(first)
    culprits = trial.values.reshape(bad.shape)[bad].astype(np.float64)
    what, hint = _what_they_are(trial, culprits, count == 1)
    statement = f"{trial.amount(count)} of {among:,} {what}"
    if count == 1 and not trial.place and trial.kind != "tally":
        statement = f"{where.capitalize()} of {among:,} {what}"
    elif trial.kind != "tally":
        statement += f", at {where}" if count == 1 else f"; the first is at {where}"
    facts = {
        "count": count,
        "first": trial.position(first),
        "place": where,
        "infinite": int(np.isinf(culprits).sum()),
        "nan": int(np.isnan(culprits).sum()),
    }
    flagged = at[:: len(at) // _MOST_FLAGS + 1].tolist()
    off_the_scale = np.full(len(spoilt), np.nan)
    heights = trial.line if trial.values.ndim == 1 else off_the_scale
    named = len(flagged) <= _MOST_NAMED
    flags = tuple((trial.position(i), heights[i], trial.label(i) * named) for i in flagged)
    trace = replace(trial.without(spoilt).trace(), flags=flags, label="invalid")
    cause = Cause(f"{statement}.", hint, facts, spoilt=spoilt)
    return Outcome(0.0, cause.statement, None if trial.kind == "tally" else trace, cause)


def _what_they_are(trial: Trial, culprits: Array, single: bool) -> tuple[str, str]:
    verb, reference = "is" if single else "are", trial.reference
    if not len(culprits):
        hint = "Items may be drawn with replacement, or one is overwritten where two should swap."
        return f"{'holds' if single else 'hold'} the same item twice", hint
    finite = culprits[np.isfinite(culprits)]
    kinds = ["infinite"] * bool(np.isinf(culprits).any()) + ["NaN"] * bool(np.isnan(culprits).any())
    if not len(finite):
        hint = "A logarithm of 0, or a division by 0, would do this: the uniforms may include 0."
        if kinds == ["NaN"]:
            hint = (
                "0/0, or the root or logarithm of a negative number, would do this. "
                "If they only mark missing values, leave them out when reading."
            )
        return f"{verb} {' or '.join(kinds)}", hint
    seen = list(dict.fromkeys(finite[:1000].tolist()))
    examples = listed([*map(reference.label, seen[:3]), *["others"] * (len(seen) > 3)])
    low, high = reference.bounds or reference.target.distribution.support
    low, high = (0, 1) if reference.basis == "assumed" and not reference.bounds else (low, high)
    if not reference.binding:
        return f"{verb} absurdly large ({examples})", ""
    hint = ""
    if reference.target.distribution.discrete and set(seen) <= {low - 1, high + 1}:
        hint = "That is just one beyond the range, as an off-by-one in its bounds would give."
        if (
            reference.basis == "named"
            and set(seen) == {high + 1}
            and np.min(trial.values) == 1 > low
        ):
            hint = (
                "They seem to count from 1, and that distribution counts from 0. If that is meant, "
                "give it first=1, or a first weight of 0."
            )
    ends = [reference.label(end) if reference.bounds else number(end) for end in (low, high)]
    due = (
        f"none below {ends[0]} can occur"
        if high == math.inf
        else f"only {ends[0]} to {ends[1]} can occur"
    )
    if reference.target.distribution.discrete and (finite != np.floor(finite)).any():
        due = "only whole numbers can occur"
    if reference.basis == "assumed":
        due = f"the rest keep to {ends[0]} to {ends[1]}"
    return f"{verb} {' or '.join(['impossible', *kinds])} ({examples}, where {due})", hint


INVALID = Check(
    "invalid",
    "Invalid values",
    Stage.DAMAGE,
    InvalidValues.at_once,
    kinds=EVERY_KIND,
    running=InvalidValues,
)

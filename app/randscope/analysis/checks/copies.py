"""Stretches that come again."""

import math

import numpy as np

from randscope.analysis.checks.late_damage import Landmarks
from randscope.analysis.checks.recurrence import MOST_JOINS, SURPRISE, chance_to_go_on, joined
from randscope.analysis.checks.results import Cause, Check, Outcome, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import share, times
from randscope.analysis.searches.copies import STRETCH, find_stretches
from randscope.core.types import Array, Progress

_NARROW_TABLE = 64
_LONGEST_BATCH, _MOST_WORKERS = 256, 64
_FORKED = "Workers that were forked with one state, or started from the same seed, would do this."


def _batches(codes: Array) -> tuple[int, int] | None:
    """The length of a block, and how often each comes in a row, if the data are nothing else."""
    longest = min(len(codes) // 6, _LONGEST_BATCH)
    for block in (2 + np.flatnonzero(codes[2 : longest + 1] == codes[0])).tolist():
        if not np.array_equal(codes[:block], codes[block : 2 * block]):
            continue
        for often in range(min(len(codes) // (3 * block), _MOST_WORKERS), 1, -1):
            groups = codes[: len(codes) // (often * block) * often * block].reshape(
                -1, often, block
            )
            if all((part == part[:, :1]).all() for part in (groups[:8], groups)):
                return (block, often) if (groups != groups[:, :, :1]).any() else None
    return None


def _of_batches(trial: Trial) -> Outcome | None:
    """Among few values a short copy proves nothing, but copies in step throughout do."""
    if trial.columns > 1 or not (found := _batches(trial.codes)):
        return None
    block, often = found
    spoilt = np.arange(trial.count) // block % often > 0
    p_value = trial.count * max(trial.match_chance, 1 / trial.count) ** (int(spoilt.sum()) // 2)
    if p_value > math.exp(-SURPRISE):
        return None
    statement = f"Every block of {trial.amount(block)} occurs {times(often)}."
    facts = {
        "length": block,
        "times": often,
        "share": float(spoilt.mean()),
        "original": trial.position(0),
        "copy": trial.position(block),
    }
    starts = [at for at in range(block, trial.count - block, block)[: 2 * MOST_JOINS] if spoilt[at]]
    picture = joined(trial, [(at - block, at, block) for at in starts[:MOST_JOINS]])
    return Outcome(p_value, statement, picture, Cause(statement, _FORKED, facts, spoilt=spoilt))


def _copies(trial: Trial, progress: Progress) -> Outcome:
    if batches := _of_batches(trial):
        return batches
    count, chance = trial.count, chance_to_go_on(trial)
    shortest = max(math.ceil((2 * math.log(count) + SURPRISE) / -math.log(chance)), 2)
    if 2 * shortest > count:
        return Outcome(
            None, "The values are too few, or too much alike, to tell a copy from chance."
        )
    found = np.empty(0, STRETCH)
    if count - trial.distinct >= shortest:
        found = find_stretches(trial.codes, shortest, progress)
    if 1 < trial.columns <= _NARROW_TABLE:  # a copy within a row is a matter of its columns
        rows = trial.positions // trial.columns
        found = found[rows[found["start"]] != rows[found["start"] - found["distance"]]]
    if not len(found):
        return Outcome(1.0, f"No stretch of {trial.amount(shortest)} or more comes twice.")
    cover = np.zeros(count + 1, np.int32)
    np.add.at(cover, found["start"], 1)
    np.add.at(cover, found["start"] + found["length"], -1)
    spoilt = np.cumsum(cover[:-1]) > 0
    blocks = np.minimum(found["length"], found["distance"])
    block, copied = int(np.median(blocks)), float(spoilt.mean())
    often = round(float(np.median(found["occurrences"])))
    alike = np.mean(np.abs(blocks - block) <= 0.05 * block) > 0.8
    first = found[0]
    source, start = int(first["start"] - first["distance"]), int(first["start"])
    if len(found) > 1 and alike and abs(copied - (1 - 1 / often)) < 0.03:
        statement = f"Every block of {trial.amount(block)} occurs {times(often)}."
    elif len(found) == 1:
        statement = (
            f"A stretch of {trial.amount(block)} occurs {times(often)}: "
            f"from {trial.where(source)}, and again from {trial.position(start):,}."
        )
    else:
        statement = (
            f"Stretches of {'' if alike else 'about '}{trial.amount(block)} recur: "
            f"{share(copied)} of "
            f"the data are copies, the first from {trial.where(start)}."
        )
    hint = _FORKED
    if copied < 0.2:
        hint = "A seed that was used twice, or a buffer that was sent twice, would do this."
    facts = {
        "length": block,
        "times": often,
        "share": copied,
        "original": trial.position(source),
        "copy": trial.position(start),
    }
    pairs = [
        (at - distance, at, min(distance, begin + length - at))
        for begin, length, distance, _ in found[:MOST_JOINS].tolist()
        for at in range(begin, begin + max(length - distance // 2, 1), distance)[:MOST_JOINS]
    ]
    log_chance = 2 * math.log(count) + int(found["length"].max()) * math.log(chance)
    cause = Cause(statement, hint, facts, spoilt=spoilt)
    return Outcome(
        math.exp(min(log_chance, 0)), statement, joined(trial, pairs[:MOST_JOINS]), cause
    )


COPIES = Check(
    "copies", "Copied stretches", Stage.DAMAGE, _copies, fewest_values=8, running=Landmarks
)

"""A stream that goes round, and stretches that come again."""

import math
from dataclasses import replace

import numpy as np

from randscope.analysis.checks.results import Cause, Check, Outcome, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import share, times
from randscope.analysis.evidence import Copies
from randscope.analysis.searches.copies import STRETCH, find_stretches
from randscope.analysis.searches.repetition import find_cycle
from randscope.core.text import number
from randscope.core.types import Array, Progress

_SURPRISE = 16  # −ln of the chance that sound values recur for as long as is demanded
_JUDGED = 2**16
_OVERLAID = 40
_MOST_JOINS = 12
_NARROW_TABLE = 64
_LONGEST_BATCH, _MOST_WORKERS = 256, 64
_FORKED = "Workers that were forked with one state, or started from the same seed, would do this."


def _matching(codes: Array) -> float:
    counts = np.unique(codes, return_counts=True)[1].astype(np.float64)
    return float(counts @ (counts - 1)) / max(len(codes) * (len(codes) - 1), 1)


def _chance_to_go_on(trial: Trial) -> float:
    """That two stretches which agree so far agree in one more value, though nothing was copied.

    Values that drift or lean on their neighbours agree more easily than independent ones.
    """
    chances = [trial.match_chance, 1 / trial.count]
    if trial.values.ndim == 1 and trial.match_chance > 0:
        steps = np.diff(trial.line[:_JUDGED])
        chances.append(_matching(np.rint(steps / (np.abs(steps).max() or 1) * 1e9)))
    if 0 < trial.distinct**2 <= 4 * trial.count and trial.match_chance > 0:
        which = np.searchsorted(trial.occurrences[0], trial.codes[:_JUDGED])
        chances.append(_matching(which[:-1] * trial.distinct + which[1:]) / (_matching(which) or 1))
    return min(max(chances), 0.9999)


def _period(trial: Trial, progress: Progress) -> Outcome:
    count = trial.count
    nothing = Outcome(1.0, f"The {trial.amount(count)} do not go round in a cycle.")
    if not (trial.codes[:-1] == trial.codes[-1]).any():
        return nothing
    single = trial.reference.size if trial.values.ndim == 1 else 0
    commonest = min(max(trial.occurrences[1].max() / count, 1 / (single or count)), 0.9999)
    cycle = find_cycle(trial.codes, math.ceil((math.log(count) + _SURPRISE) / -math.log(commonest)))
    if not cycle or cycle.period == 1:
        return nothing
    repeated = count - cycle.fresh
    plain = repeated >= count / 4 and repeated >= min(cycle.tail, cycle.period)
    if not plain:
        commonest = max(commonest, _chance_to_go_on(trial))
    log_chance = math.log(count) + repeated * math.log(commonest)
    if not (plain or cycle.tail <= 2) or log_chance > -_SURPRISE:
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
    starts = range(cycle.tail, count, cycle.period)[: _MOST_JOINS // 2 + 1]
    pairs = [
        (start - cycle.period, start, min(cycle.period, count - start)) for start in starts[1:]
    ]
    cause = Cause(statement, hint, facts, spoilt=np.arange(count) >= cycle.fresh)
    return Outcome(math.exp(log_chance), statement, _joined(trial, pairs), cause)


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
    if p_value > math.exp(-_SURPRISE):
        return None
    statement = f"Every block of {trial.amount(block)} occurs {times(often)}."
    facts = {
        "length": block,
        "times": often,
        "share": float(spoilt.mean()),
        "original": trial.position(0),
        "copy": trial.position(block),
    }
    starts = [
        at for at in range(block, trial.count - block, block)[: 2 * _MOST_JOINS] if spoilt[at]
    ]
    picture = _joined(trial, [(at - block, at, block) for at in starts[:_MOST_JOINS]])
    return Outcome(p_value, statement, picture, Cause(statement, _FORKED, facts, spoilt=spoilt))


def _copies(trial: Trial, progress: Progress) -> Outcome:
    if batches := _of_batches(trial):
        return batches
    count, chance = trial.count, _chance_to_go_on(trial)
    shortest = max(math.ceil((2 * math.log(count) + _SURPRISE) / -math.log(chance)), 2)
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
        for begin, length, distance, _ in found[:_MOST_JOINS].tolist()
        for at in range(begin, begin + max(length - distance // 2, 1), distance)[:_MOST_JOINS]
    ]
    log_chance = 2 * math.log(count) + int(found["length"].max()) * math.log(chance)
    cause = Cause(statement, hint, facts, spoilt=spoilt)
    return Outcome(
        math.exp(min(log_chance, 0)), statement, _joined(trial, pairs[:_MOST_JOINS]), cause
    )


def _joined(trial: Trial, pairs: list[tuple[int, int, int]]) -> Copies:
    """Each pair is where an original starts, where its copy does, and their length."""
    first, last = min(pair[0] for pair in pairs), max(pair[1] + pair[2] for pair in pairs)
    margin = (last - first) // 12
    spans = tuple(
        (trial.position(copy), trial.position(copy + size - 1)) for _, copy, size in pairs
    )
    joins = tuple(
        (trial.position(source + size // 2), trial.position(copy + size // 2))
        for source, copy, size in pairs
    )
    source, copy, size = pairs[0]
    shown = min(size, _OVERLAID)
    return Copies(
        replace(trial.trace(first - margin, last + margin), spans=spans, label="copies"),
        joins,
        (trial.position(source), trial.position(copy)),
        (trial.line[source : source + shown].copy(), trial.line[copy : copy + shown].copy()),
    )


PERIOD = Check("period", "Period", Stage.DAMAGE, _period, fewest_values=8)
COPIES = Check("copies", "Copied stretches", Stage.DAMAGE, _copies, fewest_values=8)

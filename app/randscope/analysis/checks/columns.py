"""Columns of a table that are equal, mirrored or correlated."""

import math
from typing import NamedTuple

import numpy as np

from randscope.analysis.checks.results import SINGLE_VALUES, Cause, Check, Outcome, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import share
from randscope.analysis.correlation import correlation
from randscope.analysis.evidence import Pairs
from randscope.analysis.goodness_of_fit import binomial_tails, deviance
from randscope.analysis.significance import SUSPECT_BELOW, normal_p_value
from randscope.core.text import counted, listed, number, quoted
from randscope.core.types import Array, Floats, Progress

_MOST_COLUMNS = 1000
_MOST_WORK = 2**26  # pairs of cells
_FEWEST_ROWS = 5
_MOST_SHIFTED, _LONGEST_SHIFT = 32, 16  # columns, and rows
_MOST_DRAWN = 5000


def _width(trial: Trial) -> int:
    return trial.values.shape[1] if trial.kind == "points" else trial.columns


def _whole_rows(trial: Trial) -> Floats:
    if trial.kind == "points":
        return trial.values.astype(np.float64)
    rows = trial.positions // trial.columns
    whole = np.bincount(rows)[rows] == trial.columns
    return trial.line[whole].reshape(-1, trial.columns)


class _Tie(NamedTuple):
    """The two columns that are most alike."""

    first: int
    second: int
    p_value: float
    r: float  # of their ranks
    equal: int  # rows
    chance: float  # that they are equal in a row
    by_equality: bool  # which says more against them than their correlation does
    followers: Array  # every column that is as closely tied to an earlier one


def _closest(table: Floats, ranks: Floats, may_correlate: bool) -> _Tie:
    rows, width = table.shape
    firsts, seconds = np.triu_indices(width, 1)
    r = (ranks.T @ ranks)[firsts, seconds]
    equal = np.concatenate([(table[:, i + 1 :] == table[:, [i]]).sum(axis=0) for i in range(width)])
    chance, most = _chance_of_equal(table), int(equal.max())
    p_r = normal_p_value(np.abs(r).max() * math.sqrt(rows - 1))
    p_equal = float(binomial_tails(most, rows, chance)) if most > rows * chance else 1.0
    if may_correlate:
        p_r, p_equal = 1.0, p_equal if most == rows else 1.0
    by_equality = p_equal <= p_r or most == rows
    best = int(equal.argmax() if by_equality else np.abs(r).argmax())
    tied = (np.abs(r) > 0.8 * abs(r[best])) | ((equal == most) & (by_equality and most > 0))
    return _Tie(
        int(firsts[best]),
        int(seconds[best]),
        min(2 * len(r) * min(p_r, p_equal), 1.0),
        float(r[best]),
        int(equal[best]),
        chance,
        by_equality,
        np.append(seconds[tied], seconds[best]),
    )


def _columns(trial: Trial, progress: Progress) -> Outcome:
    width = _width(trial)
    table = _whole_rows(trial)[: max(min(_MOST_WORK // width**2, 2**20 // width), 300)]
    if len(table) < _FEWEST_ROWS:
        return Outcome(None, f"Not enough data: it takes {_FEWEST_ROWS} whole rows.")
    if shifted := _shifted_copy(trial, table):
        return shifted
    ranks = np.column_stack([trial.ranks(column) for column in table.T]) - 0.5
    ranks /= np.sqrt(np.square(ranks).sum(axis=0))
    # Coordinates are free to be correlated, but not to be the same.
    tie = _closest(table, ranks, trial.kind == "points" and trial.reference.basis != "assumed")
    first, second = _name(trial, tie.first), _name(trial, tie.second)
    meaning = (
        f"The most alike of {width} columns are {first} and {second}: "
        f"correlation {number(tie.r, 2)}."
    )
    if _holds_across_rows(table, ranks, tie):
        return Outcome(1.0, f"{meaning} Values are as alike across the ends of rows.")
    relation, statement, hint = _in_words(trial, table, tie)
    facts = {
        "columns": [first.strip("“”"), second.strip("“”")],
        "relation": relation,
        "correlation": tie.r,
    }
    spoilt = None
    if tie.p_value < SUSPECT_BELOW and trial.kind != "points":
        spoilt = np.isin(trial.positions % width, tie.followers)
    gain = max((len(table) - 1) * tie.r**2, float(deviance(tie.equal, len(table) * tie.chance)))
    x, y = table[:_MOST_DRAWN, [tie.first, tie.second]].T.copy()
    picture = Pairs(x, y, f"column {first}", f"column {second}", trial.reference.labels)
    cause = Cause(statement, hint, facts, deviance=gain, spoilt=spoilt)
    return Outcome(tie.p_value, meaning, picture, cause)


def _shifted_copy(trial: Trial, table: Floats) -> Outcome | None:
    """A column that is another one, a few rows later."""
    rows, width = table.shape
    if width > _MOST_SHIFTED or rows <= _LONGEST_SHIFT + _FEWEST_ROWS:
        return None
    for shift in range(1, _LONGEST_SHIFT + 1):
        early, late = table[:-shift], table[shift:]
        alike = (early[:64, :, None] == late[:64, None, :]).all(axis=0) & ~np.eye(width, dtype=bool)
        for first, second in np.argwhere(alike).tolist():
            p_value = _LONGEST_SHIFT * width**2 * _agreement(early[:, first]) ** len(early)
            if p_value > SUSPECT_BELOW or (early[:, first] != late[:, second]).any():
                continue
            names = _name(trial, first), _name(trial, second)
            statement = f"Column {names[1]} is column {names[0]}, {counted(shift, 'row')} later."
            hint = "They may come from one seed, with one generator a little ahead of the other."
            facts = {"columns": [n.strip("“”") for n in names], "relation": "equal", "shift": shift}
            x, y = early[:_MOST_DRAWN, first].copy(), late[:_MOST_DRAWN, second].copy()
            labels = f"column {names[0]}", f"column {names[1]}, {counted(shift, 'row')} later"
            spoilt = None if trial.kind == "points" else trial.positions % width == second
            cause = Cause(statement, hint, facts, spoilt=spoilt)
            return Outcome(p_value, statement, Pairs(x, y, *labels, trial.reference.labels), cause)
    return None


def _in_words(trial: Trial, table: Floats, tie: _Tie) -> tuple[str, str, str]:
    """The relation, a statement and a hint."""
    both = f"Columns {_name(trial, tie.first)} and {_name(trial, tie.second)}"
    same_seed = "They may come from generators that were given the same seed."
    equal = tie.equal / len(table)
    if equal == 1:
        group = np.flatnonzero((table == table[:, [tie.first]]).all(axis=0))[:6].tolist()
        names = listed([_name(trial, column) for column in group])
        return "equal", f"Columns {names} are equal in every row.", same_seed
    if tie.r < -0.999:
        statement = f"{both} mirror each other: as one rises, the other falls."
        return "mirrored", statement, "One may be made from the other, as u and 1 − u are."
    if tie.by_equality and equal - tie.chance > 0.6 * tie.r:
        often = f"{share(equal)} of the rows, where chance gives {share(tie.chance)}"
        return "equal", f"{both} are equal in {often}.", same_seed
    way = "rise and fall together" if tie.r > 0 else "tend to move in opposite ways"
    hint = "They may share a random number, or come from generators with related seeds."
    if trial.kind == "samples":
        hint += " If each row is one point, or measures one thing, that is no fault."
    return "correlated", f"{both} {way} (correlation {number(tie.r, 2)}).", hint


def _chance_of_equal(table: Floats) -> float:
    """The column with the commonest values decides how often two agree by chance."""
    overall = _agreement(table.ravel())
    if len(np.unique(table)) >= table.size / 4:
        return overall
    return min(max(overall, *map(_agreement, table.T)), 1.0)


def _agreement(column: Floats) -> float:
    shares = np.unique(column, return_counts=True)[1] / len(column)
    return float(shares @ shares)


def _name(trial: Trial, column: int) -> str:
    names = trial.column_names
    return quoted(names[column], 24) if column < len(names) and names[column] else str(column + 1)


def _holds_across_rows(table: Floats, ranks: Floats, tie: _Tie) -> bool:
    """Whether the tie is one of the stream, which was merely written several to a line."""
    lag = tie.second - tie.first
    noise = 3 / math.sqrt(lag * len(table))
    across = correlation(ranks[:-1, -lag:].ravel(), ranks[1:, :lag].ravel())
    if across * tie.r > 0.5 * tie.r**2 and abs(across) > noise:
        return True
    excess = tie.equal / len(table) - tie.chance
    excess_across = float(np.mean(table[:-1, -lag:] == table[1:, :lag])) - tie.chance
    return (
        tie.by_equality and excess > 0 and excess_across > max(excess / 2, noise * tie.chance**0.5)
    )


COLUMNS = Check(
    "columns",
    "Columns",
    Stage.DAMAGE,
    _columns,
    kinds=(*SINGLE_VALUES, "points"),
    applies=lambda trial: (
        1 < _width(trial) <= _MOST_COLUMNS
        and not (trial.kind == "points" and trial.reference.basis == "named")
    ),
    weight=1,
)

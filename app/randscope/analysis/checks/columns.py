"""Columns of a table that are equal, mirrored or correlated."""

import math

import numpy as np

from randscope.analysis.checks.results import SINGLE_VALUES, Cause, Check, Outcome, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import share
from randscope.analysis.correlation import correlation
from randscope.analysis.evidence import Pairs
from randscope.analysis.goodness_of_fit import binomial_tails, deviance
from randscope.analysis.significance import SUSPECT_BELOW, normal_p_value
from randscope.core.text import listed, number, quoted
from randscope.core.types import Array, Floats, Progress

_MOST_COLUMNS = 1000
_MOST_WORK = 2**26  # pairs of cells
_FEWEST_ROWS = 5
_MOST_DRAWN = 5000


def _width(trial: Trial) -> int:
    return trial.values.shape[1] if trial.kind == "points" else trial.columns


def _whole_rows(trial: Trial) -> Floats:
    if trial.kind == "points":
        return trial.values.astype(np.float64)
    rows = trial.positions // trial.columns
    whole = np.bincount(rows)[rows] == trial.columns
    return trial.line[whole].reshape(-1, trial.columns)


def _columns(trial: Trial, progress: Progress) -> Outcome:
    width = _width(trial)
    table = _whole_rows(trial)[: max(min(_MOST_WORK // width**2, 2**20 // width), 300)]
    rows, pairs = len(table), np.triu_indices(width, 1)
    if rows < _FEWEST_ROWS:
        return Outcome(None, f"Not enough data: it takes {_FEWEST_ROWS} whole rows.")
    ranks = np.column_stack([trial.ranks(column) for column in table.T]) - 0.5
    ranks /= np.sqrt(np.square(ranks).sum(axis=0))
    r = (ranks.T @ ranks)[pairs]
    equal = np.concatenate([(table[:, i + 1 :] == table[:, [i]]).sum(axis=0) for i in range(width)])
    counts = np.unique(table, return_counts=True)[1] / table.size
    # The likeliest column decides how often two agree by chance.
    chance = max(_agreement(column) for column in table.T) if len(counts) < table.size / 4 else 0
    chance = min(max(chance, float(counts @ counts)), 1.0)
    by_r, by_equality = int(np.abs(r).argmax()), int(equal.argmax())
    p_r = normal_p_value(r[by_r] * math.sqrt(rows - 1))
    p_equal = (
        float(binomial_tails(equal[by_equality], rows, chance))
        if equal.max() > rows * chance
        else 1
    )
    if trial.kind == "points" and trial.reference.basis != "assumed":
        # Coordinates are free to be correlated, but not to be the same.
        p_r, p_equal = 1.0, p_equal if equal.max() == rows else 1.0
    best = by_equality if p_equal <= p_r or equal.max() == rows else by_r
    i, j = int(pairs[0][best]), int(pairs[1][best])
    p_value = min(2 * len(r) * min(p_r, p_equal), 1.0)
    names = [_name(trial, column) for column in range(width)]
    both = f"{names[i]} and {names[j]}"
    meaning = f"The most alike of {width} columns are {both}: correlation {number(r[best], 2)}."
    if _holds_across_rows(
        table, ranks, j - i, r[best], equal[best] / rows if best == by_equality else 0, chance
    ):
        return Outcome(1.0, f"{meaning} Values are as alike across the ends of rows.")
    hint = "They may come from generators that were given the same seed."
    if equal[best] == rows:
        group = [i, *(c for c in range(i + 1, width) if np.array_equal(table[:, c], table[:, i]))]
        relation, statement = (
            "equal",
            f"Columns {listed([names[c] for c in group[:6]])} are equal in every row.",
        )
    elif r[best] < -0.999:
        relation, statement = (
            "mirrored",
            f"Columns {both} mirror each other: as one rises, the other falls.",
        )
        hint = "One may be made from the other, as u and 1 − u are."
    elif p_equal <= p_r and equal[best] / rows - chance > 0.6 * r[best]:
        relation = "equal"
        statement = (
            f"Columns {both} are equal in {share(equal[best] / rows)} of the rows, "
            f"where chance gives {share(chance)}."
        )
    else:
        relation = "correlated"
        way = "rise and fall together" if r[best] > 0 else "tend to move in opposite ways"
        statement = f"Columns {both} {way} (correlation {number(r[best], 2)})."
        hint = "They may share a random number, or come from generators with related seeds."
    tied = np.flatnonzero(
        (np.abs(r) > 0.8 * abs(r[best]))
        | (equal == equal[best] * (best == by_equality)) & (equal > 0)
    )
    spoilt = None
    if p_value < SUSPECT_BELOW and trial.kind != "points":
        spoilt = np.isin(trial.positions % width, [j, *pairs[1][tied]])
    facts = {
        "columns": [names[i].strip("“”"), names[j].strip("“”")],
        "relation": relation,
        "correlation": float(r[best]),
    }
    gain = max((rows - 1) * r[best] ** 2, float(deviance(equal[best], rows * chance)))
    x, y = table[:_MOST_DRAWN, i].copy(), table[:_MOST_DRAWN, j].copy()
    picture = Pairs(x, y, f"column {names[i]}", f"column {names[j]}", trial.reference.labels)
    return Outcome(
        p_value, meaning, picture, Cause(statement, hint, facts, deviance=gain, spoilt=spoilt)
    )


def _agreement(column: Floats) -> float:
    shares = np.unique(column, return_counts=True)[1] / len(column)
    return float(shares @ shares)


def _name(trial: Trial, column: int) -> str:
    names = trial.column_names
    return quoted(names[column], 24) if column < len(names) and names[column] else str(column + 1)


def _holds_across_rows(
    table: Floats, ranks: Array, lag: int, r: float, equal: float, chance: float
) -> bool:
    """Whether the tie is one of the stream, which was merely written several to a line."""
    across = correlation(ranks[:-1, -lag:].ravel(), ranks[1:, :lag].ravel())
    same_across = float(np.mean(table[:-1, -lag:] == table[1:, :lag]))
    noise = 3 / math.sqrt(lag * len(table))
    by_r = across * r > 0.5 * r**2 and abs(across) > noise
    return bool(
        by_r
        or (
            equal > chance
            and same_across - chance > max(0.5 * (equal - chance), noise * chance**0.5)
        )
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

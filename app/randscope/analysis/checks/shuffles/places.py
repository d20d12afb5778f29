"""Which items favour which places."""

import math
from collections.abc import Iterator

import numpy as np

from randscope.analysis.checks.shuffles.aspects import SATTOLO, Aspect
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import how_often
from randscope.analysis.goodness_of_fit import binomial_tails, deviance
from randscope.analysis.places import grouped
from randscope.core.text import quoted
from randscope.core.types import Array, Floats

_MOST_MODELLED = 200
_CERTAIN = 1e12  # a deviance that only a missing fixed point outranks
_FEWEST_EXPECTED = 8


def _item(trial: Trial, offset: int) -> str:
    assert trial.reference.bounds
    label = trial.reference.label(trial.reference.bounds[0] + offset)
    return quoted(label, 16) if trial.reference.labels else f"item {label}"


def of_places(trial: Trial, counts: Array) -> Iterator[Aspect]:
    """At full detail and in coarse groups, which see a gentle slope sooner."""
    from scipy.special import chdtrc

    width, size = counts.shape
    drawn = counts.sum(axis=0)
    expected = np.maximum(drawn / width, 1e-9)
    place, item = np.unravel_index(np.argmax((counts - expected) / np.sqrt(expected)), counts.shape)
    hint = _hint(counts, bool(trial.reference.labels)) if width == size <= _MOST_MODELLED else ""
    ratio = counts[place, item] / expected[item]
    by_cell = (
        f"The order is biased: {_item(trial, int(item))} favours place {place + 1}, "
        f"where it lands {how_often(ratio)} it should."
    )
    gains = deviance(counts, expected)
    worst = np.unravel_index(gains.argmax(), counts.shape)
    p_cell = min(
        float(binomial_tails(counts[worst], int(drawn[worst[1]]), 1 / width)) * counts.size, 1.0
    )
    if counts[worst] == 0 and p_cell < 1e-3 and ratio < 1.5:
        by_cell = (
            f"The order is biased: {_item(trial, int(worst[1]))} never lands in place "
            f"{worst[0] + 1}."
        )
    yield Aspect(p_cell, float(gains.max()) - 2 * math.log(counts.size), by_cell, hint, name="cell")
    if counts[place, item] == counts[place].sum() and p_cell < 1e-5:
        statement = f"Place {place + 1} always holds {_item(trial, int(item))}."
        short = "A loop may start or stop one short, so that this place is never swapped."
        yield Aspect(p_cell, _CERTAIN, statement, short, name="fixed place")
    never = counts == 0
    if width == size > 2 and expected.min() >= 5 and {*never.sum(0), *never.sum(1)} == {1}:
        statement = "Each item has one place where it never lands, probably the one it began in."
        yield Aspect(p_cell, _CERTAIN, statement, SATTOLO, name="avoided places")
    for groups in dict.fromkeys([size, min(size, 8), min(size, 3)]):
        table = grouped(counts, groups)
        table = table[:, table.any(axis=0)]
        due = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
        freedom = (table.shape[0] - 1) * (table.shape[1] - 1)
        if freedom and due.mean() >= _FEWEST_EXPECTED:
            # No item can take two places, which widens the scatter a little.
            statistic = float(np.sum((table - due) ** 2 / due)) * (size - 1) / size
            statement = by_cell if groups == size or p_cell < 0.01 else _by_region(table, due)
            gain = float(deviance(table, due).sum()) - 2 * freedom
            yield Aspect(
                float(chdtrc(freedom, statistic)), gain, statement, hint, name=f"places by {groups}"
            )


def _by_region(table: Array, due: Floats) -> str:
    coarse, coarse_due = grouped(table, 3), grouped(due, 3)
    place, item = np.unravel_index(np.argmax(coarse / coarse_due), coarse.shape)
    which = ("first", "middle", "last")[item if coarse.shape[1] == 3 else 2 * item]
    where = ("near the front", "in the middle", "near the back")[
        place if len(coarse) == 3 else 2 * place
    ]
    ratio = coarse[place, item] / coarse_due[place, item]
    return f"The order is biased: the {which} items land {where} {how_often(ratio)} they should."


def swapped_with_any(size: int) -> Floats:
    """Each item's chance of each place, if every place in turn swaps with any at all."""
    chances = np.eye(size)  # by place, then item
    for place in range(size):
        leaving = chances[place].copy()
        chances += (leaving - chances) / size
        chances[place] = 1 / size
    return chances


def _hint(counts: Array, start_unknown: bool) -> str:
    size, rows = len(counts), counts[0].sum()
    misfit = float(deviance(counts, rows / size).sum())
    excess = misfit - (size - 1) * size
    forward = swapped_with_any(size)
    for model in (forward, forward.T, forward[::-1, ::-1], forward.T[::-1, ::-1]):
        gain = misfit - float(deviance(counts, rows * model).sum())
        if gain > max(0.6 * excess - 2 * size, 10):
            return (
                "Swapping each item with any position, rather than with one not yet passed, "
                "would do this."
            )
    if start_unknown:
        return "Swapping with any position would do this, as would sorting by a random comparison."
    if np.trace(counts) > 1.1 * rows:
        return (
            "Items stay near where they began, as after sorting by a random comparison, "
            "or too few swaps."
        )
    return ""

"""Bias in the order of shuffles and draws: items against places, fixed points and neighbours."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from randscope.analysis.checks.counting import poisson_quantile, poisson_tails
from randscope.analysis.checks.results import Cause, Check, Outcome, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import how_often, share
from randscope.analysis.chi_square import equal_cells
from randscope.analysis.evidence import Chart, Evidence
from randscope.analysis.fit_words import expectation
from randscope.analysis.goodness_of_fit import binomial_tails, deviance
from randscope.analysis.places import grouped, places_grid
from randscope.analysis.significance import normal_p_value
from randscope.core.kernel import kernel
from randscope.core.text import quoted
from randscope.core.types import Array, Floats, Progress

_MOST_CELLS = 2**22
_MOST_ENUMERATED = 5  # items, whose every order is counted
_MOST_MODELLED = 200
_FEWEST_EXPECTED = 8


class _Aspect(NamedTuple):
    p_value: float
    deviance: float
    statement: str
    hint: str = ""
    picture: Evidence | None = None  # else item against place
    name: str = "places"


def _order(trial: Trial, progress: Progress) -> Outcome:
    items, size = trial.offsets.astype(np.int64), trial.reference.size
    count, width = items.shape
    aspects, grid = list[_Aspect](), None
    if not trial.reference.sorted_places:
        if width * size <= _MOST_CELLS:
            cells = (np.arange(width) * size + items).ravel()
            counts = np.bincount(cells, minlength=width * size).reshape(width, size)
            aspects += _places(trial, counts)
            # So coarse that a cell's count means something.
            side = max(int(math.sqrt(count * width / 25)), 3)
            single = min(aspects, key=lambda aspect: aspect.p_value).name == "cell"
            grid = places_grid(
                counts, trial.reference, 64 if single or count >= 15 * size else min(side, 64)
            )
        aspects += _neighbours(trial, items)
    if width == size:
        aspects += _of_permutations(trial, items)
    else:
        aspects.append(_consecutive(trial, items))
    p_value = min(min(aspect.p_value for aspect in aspects) * len(aspects), 1.0)
    worst = max(aspects, key=lambda aspect: aspect.deviance)
    meaning = f"No bias in {len(aspects)} aspects of the order of {trial.amount(count)}."
    facts = {"aspect": worst.name, "p_values": {aspect.name: aspect.p_value for aspect in aspects}}
    cause = Cause(worst.statement, worst.hint, facts, deviance=worst.deviance)
    picture = (worst.picture if p_value < 0.01 or not grid else None) or grid
    return Outcome(p_value, worst.statement if p_value < 1e-3 else meaning, picture, cause)


def _item(trial: Trial, offset: int) -> str:
    assert trial.reference.bounds
    label = trial.reference.label(trial.reference.bounds[0] + offset)
    return quoted(label, 16) if trial.reference.labels else f"item {label}"


def _places(trial: Trial, counts: Array) -> Iterator[_Aspect]:
    """At full detail and in coarse groups, which see a gentle slope sooner."""
    from scipy.special import chdtrc

    width, size = counts.shape
    drawn = counts.sum(axis=0)
    expected = np.maximum(drawn / width, 1e-9)
    place, item = np.unravel_index(np.argmax((counts - expected) / np.sqrt(expected)), counts.shape)
    hint = _hint(counts) if width == size <= _MOST_MODELLED else ""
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
    yield _Aspect(
        p_cell, float(gains.max()) - 2 * math.log(counts.size), by_cell, hint, name="cell"
    )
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
            yield _Aspect(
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


def _hint(counts: Array) -> str:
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
    if np.trace(counts) > 1.1 * rows:
        return (
            "Items stay near where they began, as after sorting by a random comparison, "
            "or too few swaps."
        )
    return ""


def _counted(name: str, each: Array, mean: float, what: str, hint: str, x_label: str) -> _Aspect:
    """An event that is rare at each place, so that its total scatters as Poisson's at most."""
    total, due = int(each.sum()), mean * len(each)
    statement = (
        f"{what} {how_often(total / due)} chance gives: {total:,} times, "
        f"against {expectation(due)}."
    )
    if not total:
        statement = f"{what} not once, where chance gives {expectation(due)} times."
    x = np.unique(np.linspace(1, len(each), 200).round())
    band = poisson_quantile(0.025, mean * x), poisson_quantile(0.975, mean * x)
    chart = Chart(
        "line", x, np.cumsum(each)[x.astype(int) - 1] * 1.0, mean * x, band, "rows read", x_label
    )
    return _Aspect(
        poisson_tails(total, due), 1.3 * float(deviance(total, due)), statement, hint, chart, name
    )


def _neighbours(trial: Trial, items: Array) -> Iterator[_Aspect]:
    (count, width), size = items.shape, trial.reference.size
    steps = np.diff(items, axis=1)
    hint = "Too few riffles or cuts would leave runs of the old order."
    if width > 3:
        what = "Items that began as neighbours stay together"
        yield _counted(
            "neighbours",
            (steps == 1).sum(axis=1),
            (width - 1) / size,
            what,
            hint,
            "neighbours kept",
        )
        what, hint = (
            f"Items keep the place that they had in the {trial.noun} before",
            "Each may be only a slight change of the last.",
        )
        kept = _counted(
            "carry-over",
            (items[1:] == items[:-1]).sum(axis=1),
            width / size,
            what,
            hint,
            "places kept",
        )
        yield kept._replace(deviance=kept.deviance / 2)  # any bias of places causes some of this
    yield _rises(
        "rises", int((steps > 0).sum()), count, width, "An item is followed by a higher one", ""
    )


def _rises(name: str, rises: int, count: int, width: int, what: str, hint: str) -> _Aspect:
    steps = count * (width - 1)
    z = max(abs(rises - steps / 2) - 0.5, 0) / math.sqrt(count * (width + 1) / 12)
    statement = f"{what} {share(rises / steps)} of the time, where half is due."
    return _Aspect(normal_p_value(z), z * z, statement, hint, name=name)


def _consecutive(trial: Trial, items: Array) -> _Aspect:
    width, pairs = items.shape[1], (np.diff(np.sort(items, axis=1), axis=1) == 1).sum(axis=1)
    hint = "People who choose numbers avoid them, and so does a rule that keeps numbers apart."
    mean = width * (width - 1) / trial.reference.size
    aspect = _counted(
        "consecutive",
        pairs,
        mean,
        "Consecutive numbers are drawn together",
        hint,
        "consecutive pairs",
    )
    return aspect if pairs.mean() < mean else aspect._replace(hint="")


def _of_permutations(trial: Trial, items: Array) -> Iterator[_Aspect]:
    count, size = items.shape
    fixed = (items == np.arange(size)).sum(axis=1)
    if size > 2:
        aspect = _counted("fixed points", fixed, 1.0, "An item stays in its own place", "", "")
        if size == 3:  # its fixed points come three at a time, and are further from Poisson's
            aspect = aspect._replace(p_value=aspect.p_value**0.8)
        if not fixed.any():
            statement = (
                f"No item ever stays in its own place, where about one in each {trial.noun} should."
            )
            hint = (
                "Never letting an item swap with itself would do this (Sattolo's algorithm): "
                "an off-by-one."
            )
            aspect = aspect._replace(
                statement=statement, hint=hint, deviance=math.inf if count > 12 else 0
            )
        elif fixed.mean() > 1:
            aspect = aspect._replace(
                hint="Sorting by a random comparison would do this, as would too few swaps."
            )
        yield aspect._replace(picture=None)
    cycles = np.empty(count, np.int64)
    _count_cycles(items, cycles)
    odd = int(np.sum((size - cycles) % 2))
    statement = (
        f"{share(odd / count)} of the shuffles are an odd number of swaps from the start, "
        "where half should be."
    )
    hint = "A fixed number of swaps, each of two different items, would do this."
    x, half = np.arange(2.0), np.full(2, count / 2)
    chart = Chart(
        "bars",
        x,
        np.array([count - odd, odd], float),
        half,
        None,
        "number of swaps",
        "shuffles",
        names=("even", "odd"),
    )
    yield _Aspect(
        float(binomial_tails(odd, count, 0.5)),
        (2 * odd - count) ** 2 / count,
        statement,
        hint,
        chart,
        "parity",
    )
    in_order = int((np.diff(np.argsort(items, axis=1), axis=1) > 0).sum())
    what, hint = (
        "An item comes before the next higher one",
        "Too few riffles would leave the old order partly standing.",
    )
    yield _rises("old order", in_order, count, size, what, hint)
    if 2 < size <= _MOST_ENUMERATED:
        counts = np.zeros(math.factorial(size), np.int64)
        counts[: trial.distinct] = np.sort(trial.occurrences[1])[::-1]
        statement = (
            f"Some of the {len(counts)} orders are likelier than others: "
            f"they come up {counts.min():,} to {counts.max():,} times."
        )
        x, mean = 1.0 + np.arange(len(counts)), np.full(len(counts), counts.mean())
        chart = Chart("bars", x, counts * 1.0, mean, None, "orders, from the commonest", "shuffles")
        gain = float(deviance(counts, mean).sum()) / 4 - 2 * len(counts)  # the others say more
        yield _Aspect(equal_cells(counts).p_value, gain, statement, "", chart, "orders")


@kernel
def _count_cycles(permutations: Array, cycles: Array) -> None:
    seen = np.empty(permutations.shape[1], np.bool_)
    for row in range(len(permutations)):
        seen[:], cycles[row] = False, 0
        for start in range(len(seen)):
            cycles[row] += not seen[start]
            at = start
            while not seen[at]:
                seen[at] = True
                at = permutations[row, at]


ORDER = Check(
    "order", "Order", Stage.DISTRIBUTION, _order, kinds=("draws",), fewest_values=4, weight=8
)

"""What only a whole shuffle has: fixed points, a parity, and one of n! orders."""

import math
from collections.abc import Iterator

import numpy as np

from randscope.analysis.checks.shuffles.aspects import SATTOLO, Aspect, counted_aspect, rises_aspect
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import share
from randscope.analysis.chi_square import equal_cells
from randscope.analysis.evidence import Chart
from randscope.analysis.goodness_of_fit import binomial_tails, deviance
from randscope.core.kernel import kernel
from randscope.core.types import Array

_MOST_ENUMERATED = 5  # items, whose every order is counted


def of_permutations(trial: Trial, items: Array) -> Iterator[Aspect]:
    count, size = items.shape
    if size > 2:
        yield _fixed_points(trial, items)
    yield _parity(items)
    in_order = int((np.diff(np.argsort(items, axis=1), axis=1) > 0).sum())
    what = "An item comes before the next higher one"
    hint = "Too few riffles would leave the old order partly standing."
    yield rises_aspect("old order", in_order, count, size, what, hint)
    if 2 < size <= _MOST_ENUMERATED:
        yield _whole_orders(trial, size)


def _fixed_points(trial: Trial, items: Array) -> Aspect:
    count, size = items.shape
    fixed = (items == np.arange(size)).sum(axis=1)
    aspect = counted_aspect("fixed points", fixed, 1.0, "An item stays in its own place", "", "")
    aspect = aspect._replace(picture=None)
    if size == 3:  # its fixed points come three at a time, and are further from Poisson's
        aspect = aspect._replace(p_value=aspect.p_value**0.8)
    if not fixed.any():
        statement = (
            f"No item ever stays in its own place, where about one in each {trial.noun} should."
        )
        return aspect._replace(
            statement=statement, hint=SATTOLO, deviance=math.inf if count > 12 else 0
        )
    hint = "Sorting by a random comparison would do this, as would too few swaps."
    return aspect._replace(hint=hint) if fixed.mean() > 1 and not trial.reference.labels else aspect


def _parity(items: Array) -> Aspect:
    count, size = items.shape
    cycles = np.empty(count, np.int64)
    _count_cycles(items, cycles)
    odd = int(np.sum((size - cycles) % 2))
    statement = (
        f"{share(odd / count)} of the shuffles are an odd number of swaps from the start, "
        "where half should be."
    )
    hint = (
        "A fixed number of swaps would do this, "
        "if no item may swap with itself (as in Sattolo's algorithm)."
    )
    seen, half = np.array([count - odd, odd], float), np.full(2, count / 2)
    labels = "number of swaps", "shuffles"
    chart = Chart("bars", np.arange(2.0), seen, half, None, *labels, names=("even", "odd"))
    p_value, gain = float(binomial_tails(odd, count, 0.5)), (2 * odd - count) ** 2 / count
    return Aspect(p_value, gain, statement, hint, chart, "parity")


def _whole_orders(trial: Trial, size: int) -> Aspect:
    counts = np.zeros(math.factorial(size), np.int64)
    counts[: trial.distinct] = np.sort(trial.occurrences[1])[::-1]
    statement = (
        f"Some of the {len(counts)} orders are likelier than others: "
        f"they come up {counts.min():,} to {counts.max():,} times."
    )
    x, mean = 1.0 + np.arange(len(counts)), np.full(len(counts), counts.mean())
    chart = Chart("bars", x, counts * 1.0, mean, None, "orders, from the commonest", "shuffles")
    gain = float(deviance(counts, mean).sum()) / 4 - 2 * len(counts)  # the others say more
    return Aspect(equal_cells(counts).p_value, gain, statement, "", chart, "orders")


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

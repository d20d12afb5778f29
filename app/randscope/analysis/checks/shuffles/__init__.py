"""Bias in the order of shuffles and draws: the worst of several aspects."""

import math
from dataclasses import replace

import numpy as np

from randscope.analysis.checks.results import Cause, Check, Outcome, Running, Stage
from randscope.analysis.checks.shuffles.aspects import Aspect
from randscope.analysis.checks.shuffles.neighbours import of_consecutive, of_neighbours
from randscope.analysis.checks.shuffles.permutations import of_permutations
from randscope.analysis.checks.shuffles.places import of_places
from randscope.analysis.checks.trial import Trial
from randscope.analysis.evidence import Grid
from randscope.analysis.places import places_grid
from randscope.core.types import Array, Progress

_MOST_CELLS = 2**22


def _order(trial: Trial, progress: Progress) -> Outcome:
    items, size = trial.offsets.astype(np.int64), trial.reference.size
    width = items.shape[1]
    aspects, grid = list[Aspect](), None
    if not trial.reference.sorted_places:
        if width * size <= _MOST_CELLS:
            aspects, grid = _of_places(trial, _place_counts(trial))
        aspects += of_neighbours(trial, items)
    if width == size:
        aspects += of_permutations(trial, items)
    else:
        aspects.append(of_consecutive(trial, items))
    return _worst(trial, aspects, grid)


class _Places(Running):
    """Of all the aspects, only the counts of each item in each place go on."""

    def __init__(self, first: Trial) -> None:
        super().__init__(first)
        shape = first.values.shape[1], first.reference.size
        counted = math.prod(shape) <= _MOST_CELLS and not first.reference.sorted_places
        self._counts = np.zeros(shape if counted else 0, np.int64)

    def add(self, block: Trial) -> None:
        if self._counts.size:
            self._counts += _place_counts(block)

    def outcome(self) -> Outcome:
        if not self._counts.size:
            return Outcome(None, "The places of these draws cannot be counted.")
        trial = replace(self.first, total=int(self._counts[0].sum()))
        return _worst(trial, *_of_places(trial, self._counts.copy()))


def _place_counts(trial: Trial) -> Array:
    width, size = trial.values.shape[1], trial.reference.size
    cells = (np.arange(width) * size + trial.offsets.astype(np.int64)).ravel()
    return np.bincount(cells, minlength=width * size).reshape(width, size)


def _of_places(trial: Trial, counts: Array) -> tuple[list[Aspect], Grid]:
    aspects, (width, size) = list(of_places(trial, counts)), counts.shape
    # So coarse that a cell's count means something.
    side = max(int(math.sqrt(trial.count * width / 25)), 3)
    single = min(aspects, key=lambda aspect: aspect.p_value).name == "cell"
    fine = single or trial.count >= 15 * size
    return aspects, places_grid(counts, trial.reference, 64 if fine else min(side, 64))


def _worst(trial: Trial, aspects: list[Aspect], grid: Grid | None) -> Outcome:
    count = trial.count
    p_value = min(min(aspect.p_value for aspect in aspects) * len(aspects), 1.0)
    worst = max(aspects, key=lambda aspect: aspect.deviance)
    meaning = f"No bias in {len(aspects)} aspects of the order of {trial.amount(count)}."
    facts = {"aspect": worst.name, "p_values": {aspect.name: aspect.p_value for aspect in aspects}}
    cause = Cause(worst.statement, worst.hint, facts, deviance=worst.deviance)
    picture = (worst.picture if p_value < 0.01 or not grid else None) or grid
    return Outcome(p_value, worst.statement if p_value < 1e-3 else meaning, picture, cause)


ORDER = Check(
    "order",
    "Order",
    Stage.DISTRIBUTION,
    _order,
    kinds=("draws",),
    fewest_values=4,
    weight=8,
    running=_Places,
)

"""Bias in the order of shuffles and draws: the worst of several aspects."""

import math

import numpy as np

from randscope.analysis.checks.results import Cause, Check, Outcome, Stage
from randscope.analysis.checks.shuffles.aspects import Aspect
from randscope.analysis.checks.shuffles.neighbours import of_consecutive, of_neighbours
from randscope.analysis.checks.shuffles.permutations import of_permutations
from randscope.analysis.checks.shuffles.places import of_places
from randscope.analysis.checks.trial import Trial
from randscope.analysis.places import places_grid
from randscope.core.types import Progress

_MOST_CELLS = 2**22


def _order(trial: Trial, progress: Progress) -> Outcome:
    items, size = trial.offsets.astype(np.int64), trial.reference.size
    count, width = items.shape
    aspects, grid = list[Aspect](), None
    if not trial.reference.sorted_places:
        if width * size <= _MOST_CELLS:
            cells = (np.arange(width) * size + items).ravel()
            counts = np.bincount(cells, minlength=width * size).reshape(width, size)
            aspects += of_places(trial, counts)
            # So coarse that a cell's count means something.
            side = max(int(math.sqrt(count * width / 25)), 3)
            single = min(aspects, key=lambda aspect: aspect.p_value).name == "cell"
            grid = places_grid(
                counts, trial.reference, 64 if single or count >= 15 * size else min(side, 64)
            )
        aspects += of_neighbours(trial, items)
    if width == size:
        aspects += of_permutations(trial, items)
    else:
        aspects.append(of_consecutive(trial, items))
    p_value = min(min(aspect.p_value for aspect in aspects) * len(aspects), 1.0)
    worst = max(aspects, key=lambda aspect: aspect.deviance)
    meaning = f"No bias in {len(aspects)} aspects of the order of {trial.amount(count)}."
    facts = {"aspect": worst.name, "p_values": {aspect.name: aspect.p_value for aspect in aspects}}
    cause = Cause(worst.statement, worst.hint, facts, deviance=worst.deviance)
    picture = (worst.picture if p_value < 0.01 or not grid else None) or grid
    return Outcome(p_value, worst.statement if p_value < 1e-3 else meaning, picture, cause)


ORDER = Check(
    "order", "Order", Stage.DISTRIBUTION, _order, kinds=("draws",), fewest_values=4, weight=8
)

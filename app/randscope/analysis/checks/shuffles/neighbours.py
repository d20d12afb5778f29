"""What follows what, within a draw and from one draw to the next."""

from collections.abc import Iterator

import numpy as np

from randscope.analysis.checks.shuffles.aspects import Aspect, counted_aspect, rises_aspect
from randscope.analysis.checks.trial import Trial
from randscope.core.types import Array


def of_neighbours(trial: Trial, items: Array) -> Iterator[Aspect]:
    (count, width), size = items.shape, trial.reference.size
    steps = np.diff(items, axis=1)
    hint = "Too few riffles or cuts would leave runs of the old order."
    if width > 3:
        what = "Items that began as neighbours stay together"
        yield counted_aspect(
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
        kept = counted_aspect(
            "carry-over",
            (items[1:] == items[:-1]).sum(axis=1),
            width / size,
            what,
            hint,
            "places kept",
        )
        yield kept._replace(deviance=kept.deviance / 2)  # any bias of places causes some of this
    yield rises_aspect(
        "rises", int((steps > 0).sum()), count, width, "An item is followed by a higher one", ""
    )


def of_consecutive(trial: Trial, items: Array) -> Aspect:
    width, pairs = items.shape[1], (np.diff(np.sort(items, axis=1), axis=1) == 1).sum(axis=1)
    hint = "People who choose numbers avoid them, and so does a rule that keeps numbers apart."
    mean = width * (width - 1) / trial.reference.size
    aspect = counted_aspect(
        "consecutive",
        pairs,
        mean,
        "Consecutive numbers are drawn together",
        hint,
        "consecutive pairs",
    )
    return aspect if pairs.mean() < mean else aspect._replace(hint="")

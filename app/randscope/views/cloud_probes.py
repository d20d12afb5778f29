"""What a point or a cell of a cloud says of itself."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from randscope.core.text import number, percent, subscript
from randscope.core.types import Array
from randscope.figure.marks import Pointer, Probe, Tip
from randscope.views.probes import TO_SEQUENCE, Placing, nearest, spot, to_sequence
from randscope.views.tracks.cloud import Box, CloudTrack, Plan
from randscope.views.tracks.kept import MOST_KEPT

_DIGITS = 5  # beyond those that the whole box shares; points are kept as float32


def point_probe(
    track: CloudTrack, plan: Plan, box: Box, place: Placing, name_of: Callable[[float], str]
) -> Probe:
    """`box` is the one that the track's points are scaled to."""
    points, tuple_numbers = track.points, track.cloud.numbers
    low, high = np.array(box).T

    def written(value: float, axis: int) -> str:
        if plan.whole:
            return name_of(round(value))
        decimals = _DIGITS - math.ceil(math.log10(high[axis] - low[axis]))
        return number(round(value, decimals), 15)

    def probe(pointer: Pointer) -> Tip | None:
        at = nearest(points, pointer, place)
        if at is None:
            return None
        values = (low + points[:, at] * (high - low)).tolist()
        indices = _indices(plan, int(tuple_numbers[at]))
        names = list(plan.names)
        if plan.target.dimension == 1:
            lagged = indices[:1] if plan.tuples.normal else indices
            names[: len(lagged)] = [plan.names[0][0] + subscript(n) for n in lagged]
        lines = [f"{name} = {written(values[k], k)}" for k, name in enumerate(names)]
        link = to_sequence(indices, plan.uniforms)
        hint = TO_SEQUENCE if link else f"Sequence holds only the first {MOST_KEPT:,} values"
        title = f"{plan.noun.capitalize()} at n = {indices[0]:,}"
        return Tip(
            title, tuple(lines), *spot(*place(points[:, at : at + 1])[:, 0]), link, hint=hint
        )

    return probe


def _indices(plan: Plan, tuple_number: int) -> list[int]:
    """Of the samples that make a tuple, from 1."""
    tuples = plan.tuples
    if plan.target.dimension > 1:
        return [tuple_number + 1]
    offsets = range(len(tuples.normal)) if tuples.normal else tuples.offsets
    return [tuple_number * tuples.stride + offset + 1 for offset in offsets]


def cell_probe(
    counts: Array,
    values: Sequence[range],
    plan: Plan,
    name_of: Callable[[float], str],
    place: Placing | None = None,
) -> Probe:
    """For the squares of a flat cloud; or with `place`, which takes values, the dots of a cube."""
    first = np.array([side[0] for side in values])

    def probe(pointer: Pointer) -> Tip | None:
        if place:
            cells = (np.argwhere(counts) + first).T
            at = nearest(cells, pointer, place)
            if at is None:
                return None
            cell, outline = cells[:, at].tolist(), spot(*place(cells[:, at : at + 1])[:, 0])
        else:
            cell = x, y = [round(pointer.x), round(pointer.y)]
            if x not in values[0] or y not in values[1]:
                return None
            outline = (x - 0.5, x + 0.5), (y - 0.5, y + 0.5)
        count = int(counts[tuple(cell - first)])
        named = zip(plan.names, cell, strict=True)
        share = percent(count / max(int(counts.sum()), 1))
        title = ", ".join(f"{name} = {name_of(value)}" for name, value in named)
        return Tip(title, (f"count {count:,}", f"{share} of those in view"), *outline)

    return probe

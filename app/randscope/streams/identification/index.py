"""An index of the common seeds, which spares the search 255 in 256 of them.

For each call and seed it holds one byte of how the stream starts. It only rules seeds out: those
that remain are run, and held against the numbers. tests/streams/seed_index.py makes it anew.
"""

import functools
import math
from collections.abc import Sequence

import numpy as np

from randscope.core.resources import resource
from randscope.core.types import Array, Floats
from randscope.streams.identification.calls import Call
from randscope.streams.identification.seeds import all_seeds
from randscope.streams.references import NO_SAMPLER

FILE = "seed_index.npz"
_CELLS = 256
_SLACK = 1e-9  # another computer's logarithm may put a start just over a cell's edge

Arc = tuple[float, float]  # its middle and half its length, on a circle of length 1


def arc_of_normals(z: Floats, reach: float) -> Arc | None:
    """Where three normals, each known within `reach`, may lie. None if they could be anywhere."""
    x, y = _contrasts(z)
    blur, radius = math.sqrt(3) * reach, math.hypot(x, y)
    if radius <= blur:
        return None
    return math.atan2(y, x) / math.tau, math.asin(blur / radius) / math.tau


def _contrasts(z: Floats) -> tuple[Floats, Floats]:
    """A point whose direction is uniform, and the same whatever the mean and the sd."""
    return (z[1] - z[0]) / math.sqrt(2), (2 * z[2] - z[0] - z[1]) / math.sqrt(6)


def seeds_within(call: Call, arc: Arc | None) -> Array:
    """Those from which the call may start within the arc, the likeliest first."""
    seeds, cells = all_seeds(), stored().get(key_of(call))
    if arc is None or cells is None or len(cells) != len(seeds):
        return seeds
    middle, reach = arc
    apart = np.abs(((np.arange(_CELLS) + 0.5) / _CELLS - middle + 0.5) % 1 - 0.5)
    return seeds[(apart <= reach + 0.5 / _CELLS + _SLACK)[cells]]


def cells_of(call: Call, seeds: Sequence[int]) -> Array:
    """A uniform is placed by itself, and normals by their direction."""
    starts = np.nan_to_num(call.starts(seeds, 3)).T
    if call.sampler == NO_SAMPLER:
        places = starts[0]
    else:
        x, y = _contrasts(starts)
        places = np.arctan2(y, x) / math.tau
    return (np.floor(places * _CELLS) % _CELLS).astype(np.uint8)


def key_of(call: Call) -> str:
    return f"{call.generator} {call.sampler}".replace(":", " ")


@functools.cache
def stored() -> dict[str, Array]:
    with np.load(resource(FILE)) as file:
        return dict(file)

"""Whether the rows of a table are points."""

import math
import re
from collections.abc import Sequence

import numpy as np

from randscope.core.messages import Remedy, note
from randscope.core.types import Array, Floats
from randscope.data.block import is_whole
from randscope.data.shapes import BY_CHANCE

_MOST_POINTS = 20_000  # that the shape of a cloud is judged from

AS_POINTS = Remedy(
    "use {} if each row is one point, whose coordinates may be related", "values", "points"
)
INDEPENDENT_COLUMNS = note("the columns are taken to be independent", AS_POINTS)


def are_points(names: Sequence[str], rows: Array, by_chance: float = BY_CHANCE) -> bool:
    """Named as coordinates, or on or within a circle or sphere about the origin."""
    letters = [
        re.sub(r"^(pos|dir|coord|[pvdn])?[_ .]?|[_ ]*(\(.*|pos|coord)$", "", name.strip().lower())
        for name in names
    ]
    if letters in (["x", "y"], ["x", "y", "z"]):
        return True
    if rows.shape[1] not in (2, 3) or len(rows) < 10 or is_whole(rows):
        return False
    with np.errstate(all="ignore"):
        radii = np.sqrt(np.square(rows, dtype=np.float64).sum(axis=1))
        rows, radii = rows[np.isfinite(radii)], radii[np.isfinite(radii)]
        if len(radii) < 10:
            return False
        # A steady sensor is at one distance too, but all on one side.
        both_sides = (rows < 0).any() and (rows > 0).any()
        if both_sides and np.mean(np.abs(radii / np.median(radii) - 1) < 0.01) > 0.99:
            return True
        return _fill_a_ball(rows[:_MOST_POINTS].astype(np.float64), by_chance)


def _fill_a_ball(rows: Floats, by_chance: float) -> bool:
    """Whether they end at a round rim, beyond which independent columns would often go."""
    squares = np.square(rows)
    radii = np.sqrt(squares.sum(axis=1))
    strays = len(rows) // 500
    rim = np.sort(radii)[-1 - strays]
    # Shuffling each column by itself keeps its values and makes it independent of the others.
    copies = np.tile(squares, (_MOST_POINTS // len(rows), 1))
    shuffled = np.random.default_rng(0).permuted(copies, axis=0)
    expected = len(rows) * np.mean(np.sqrt(shuffled.sum(axis=1)) > rim)
    # Normals made in pairs from coarse uniforms have a rim too, but very few would pass it.
    if expected < max(-math.log(by_chance) + 5 * strays, 0.005 * len(rows) + strays):
        return False
    # Dependent values, such as u and 1 − u, also avoid corners, but reach the rim only at the axes.
    diagonal = squares.max(axis=1) < 0.7 * radii**2
    return bool((diagonal & (radii > 0.9 * rim) & (radii <= rim)).any())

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
    """Named as coordinates, or keeping to an outline."""
    letters = [
        re.sub(r"^(pos|dir|coord|[pvdn])?[_ .]?|[_ ]*(\(.*|pos|coord)$", "", name.strip().lower())
        for name in names
    ]
    return letters in (["x", "y"], ["x", "y", "z"]) or keep_to_an_outline(rows, by_chance)


def keep_to_an_outline(rows: Array, by_chance: float = BY_CHANCE) -> bool:
    """Whether they lie on or in a circle, a sphere or a simplex, or in a part of one."""
    with np.errstate(all="ignore"):
        rows = rows[:_MOST_POINTS].astype(np.float64)
        rows = rows[np.isfinite(np.square(rows).sum(axis=1))]
        if len(rows) < 10 or is_whole(rows):
            return False
        if rows.shape[1] > 3:
            return _are_shares(rows)
        centred = rows - (rows.min(axis=0) + rows.max(axis=0)) / 2
        return rows.shape[1] > 1 and (
            _are_shares(rows)
            or _lie_round_the_origin(rows)
            or _fill_a_ball(rows, by_chance)
            or _fill_a_ball(centred, by_chance)
            or _fill_a_simplex(rows, by_chance)
        )


def _are_shares(rows: Floats) -> bool:
    """Whether each row adds up to 1 or to 100%. Two columns that do so merely mirror each other."""
    sums = rows.sum(axis=1)
    steady = sums.std() < 0.1 * math.sqrt(rows.var(axis=0).sum())
    whole = any(math.isclose(sums.mean(), total, rel_tol=0.01) for total in (1, 100))
    return bool(rows.shape[1] > 2 and rows.min() >= 0 and steady and whole)


def _lie_round_the_origin(rows: Floats) -> bool:
    radii = np.sqrt(np.square(rows).sum(axis=1))
    # A steady sensor is at one distance too, but all on one side.
    both_sides = (rows < 0).any() and (rows > 0).any()
    return bool(both_sides and np.mean(np.abs(radii / np.median(radii) - 1) < 0.01) > 0.99)


def _fill_a_ball(rows: Floats, by_chance: float) -> bool:
    squares = np.square(rows)
    rim, radii = math.sqrt(_sharp_limit(squares, by_chance)), np.sqrt(squares.sum(axis=1))
    # A box that only lacks its corners reaches further there than along the axes.
    if not rim < np.abs(rows).max() * (1.05 + 1.5 / math.sqrt(len(rows))):
        return False
    # Dependent values, such as u and 1 − u, also avoid corners, but reach the rim only at the axes.
    diagonal = squares.max(axis=1) < 0.7 * radii**2
    return bool((diagonal & (radii > 0.9 * rim) & (radii <= rim)).any())


def _fill_a_simplex(rows: Floats, by_chance: float) -> bool:
    """Whether they are spread through x + y ≤ 1, as the weights of a point in a triangle are."""
    inside = rows.min() >= 0 and np.mean(rows.sum(axis=1) < 0.9) > 0.4
    return bool(inside and 0.9 < _sharp_limit(rows, by_chance) < 1.011)


def _sharp_limit(terms: Floats, by_chance: float) -> float:
    """Where the rows' sums end, if independent columns would often go beyond it; or else NaN."""
    strays = len(terms) // 500
    limit = float(np.sort(terms.sum(axis=1))[-1 - strays])
    # Shuffling each column by itself keeps its values and makes it independent of the others.
    copies = np.tile(terms, (_MOST_POINTS // len(terms), 1))
    shuffled = np.random.default_rng(0).permuted(copies, axis=0)
    expected = len(terms) * np.mean(shuffled.sum(axis=1) > limit)
    # Normals made in pairs from coarse uniforms have a rim too, but very few would pass it.
    enough = max(-math.log(by_chance) + 5 * strays, 0.005 * len(terms) + strays)
    return limit if expected >= enough else math.nan

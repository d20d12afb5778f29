"""Clouds of whole numbers, where points would hide each other: how full each cell is."""

import math
from collections.abc import Sequence

import numpy as np

from randscope.core.types import Array
from randscope.distributions.base import Interval
from randscope.figure.camera import Camera
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Dots, Label, Line, Mark, Picture, segments

MOST_SQUARE_CELLS, MOST_CUBE_CELLS = 256, 12  # along a side
_SIZES = 12


def whole_numbers(box: Sequence[Interval]) -> tuple[range, ...]:
    return tuple(range(math.ceil(low), math.floor(high) + 1) for low, high in box)


def shaded_cells(counts: Array, values: Sequence[range], page: Page, area: Rect) -> list[Mark]:
    """`counts` is indexed by x, then y. Where there is room, each is written in its cell."""
    xs, ys = values
    corners = (xs[0] - 0.5, ys[0] - 0.5), (xs[-1] + 0.5, ys[-1] + 0.5)
    most, side = max(int(counts.max()), 1), area.width / max(counts.shape)
    numbered = side > max(0.62 * len(f"{most:,}") + 0.5, 1.5) * 0.92 * page.em
    shades = counts.T / most
    if not numbered and counts.mean() < 0.5:  # lone small cells would fade into the paper
        shades = np.where(shades > 0, 0.7 + 0.3 * shades, 0)
    levels = np.ceil(shades * (140 if numbered else 255)).astype(np.uint8)
    marks: list[Mark] = [Picture(levels, corners, label=f"fullest cell: {most:,}")]
    if side > 8:
        marks += cell_borders(corners, len(xs), len(ys))
    if numbered:
        marks += [
            Label(xs[i], ys[j], f"{count:,}", color="text")
            for (i, j), count in np.ndenumerate(counts)
        ]
    return marks


def cell_borders(corners: Sequence[tuple[float, float]], columns: int, rows: int) -> list[Mark]:
    (left, bottom), (right, top) = corners
    x, y = np.linspace(left, right, columns + 1)[1:-1], np.linspace(bottom, top, rows + 1)[1:-1]
    lines = segments(x, bottom, x, top), segments(left, y, right, y)
    return [Line(*line, 1.2, color="paper") for line in lines]


def sized_dots(
    counts: Array, values: Sequence[range], box: Sequence[Interval], camera: Camera
) -> list[Mark]:
    """A dot in each cell of the cube, whose area is its count."""
    cells, most = np.argwhere(counts), max(int(counts.max()), 1)
    low, high = np.array(box).T
    places = camera.project((cells + [side[0] for side in values] - low) / (high - low))
    sizes = np.ceil(_SIZES * np.sqrt(counts[tuple(cells.T)] / most))
    largest = min(0.42 * camera.scale / max(counts.shape), 3 * camera.page.em) / camera.page.weight
    return [
        Dots(
            places[sizes == size, 0],
            places[sizes == size, 1],
            largest * size / _SIZES,
            opacity=0.6,
            label=f"fullest cell: {most:,}" if size == _SIZES else "",
        )
        for size in np.unique(sizes).tolist()
    ]

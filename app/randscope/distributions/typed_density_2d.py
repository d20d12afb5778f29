"""A density of x and y that the user typed, integrated on a grid."""

from collections.abc import Sequence

import numpy as np

from randscope.core.errors import bad_value
from randscope.core.formula import Formula
from randscope.core.text import number
from randscope.core.types import Floats
from randscope.distributions.base import Interval, Target, coordinate
from randscope.distributions.typed_density import (
    MeshDistribution,
    checked_heights,
    climb,
    landmarks,
    unbounded,
)

_CELLS = 1000
_CONTOUR_STRIDE = 4
_CONTOUR_SHARES = (0.25, 0.5, 0.75, 0.95)


class TypedDensity2d:
    def __init__(
        self, formula: Formula, box: tuple[Interval, Interval], peaks: Sequence[float]
    ) -> None:
        self._formula, self._box = formula, box
        edges = [np.linspace(low, high, _CELLS + 1) for low, high in box]
        x, y = ((edge[1:] + edge[:-1]) / 2 for edge in edges)
        heights = self.height(*np.meshgrid(x, y))
        cell = [(high - low) / _CELLS for low, high in box]
        self.area = float(heights.sum()) * cell[0] * cell[1]
        if not self.area > 1e-250:
            raise bad_value("pdf", "is zero everywhere in the box")
        self.highest = self._summit(x, y, heights, cell, peaks)
        few = slice(None, None, _CONTOUR_STRIDE)
        contours = _contours(x[few], y[few], heights[few, few])
        self.target = Target(
            tuple(
                coordinate(axis, name, name, MeshDistribution(edges[axis], heights.sum(axis)))
                for axis, name in enumerate("xy")
            ),
            axes=("x", "y"),
            ranges=box,
            outline=lambda axes: [contours[:, axes]],
            outline_label="contours round 25, 50, 75, 95%",
        )

    def height(self, x: Floats, y: Floats) -> Floats:
        z = self._formula(x, y)
        holes = np.isnan(z)
        if holes.any():
            inward = [
                v[holes] + np.where(v[holes] < (low + high) / 2, 1e-12, -1e-12) * (high - low)
                for v, (low, high) in zip((x, y), self._box, strict=True)
            ]
            z[holes] = self._formula(*inward)
        return checked_heights(
            z, lambda index: f"({number(x.flat[index])}, {number(y.flat[index])})"
        )

    def _summit(
        self, x: Floats, y: Floats, heights: Floats, cell: list[float], peaks: Sequence[float]
    ) -> float:
        row, column = np.unravel_index(heights.argmax(), heights.shape)
        marks = [*peaks, *landmarks(self._formula)]
        xs, ys = np.meshgrid(
            np.clip([x[column], *marks], *self._box[0]), np.clip([y[row], *marks], *self._box[1])
        )
        best = self.height(xs, ys).argmax()
        place, highest = climb(self.height, [xs.flat[best], ys.flat[best]], cell, self._box)
        around = [
            np.clip(centre + np.array([-1e-7, 1e-7]) * size, *limits)
            for centre, size, limits in zip(place, cell, self._box, strict=True)
        ]
        beside = self.height(*np.meshgrid(*around))
        if highest > 1.02 * max(beside[beside < highest].max(initial=0), heights.max()):
            raise unbounded(f"({number(place[0])}, {number(place[1])})")
        return highest


def _contours(x: Floats, y: Floats, heights: Floats) -> Floats:
    """The lines that enclose set shares of the mass, joined by rows of NaN."""
    import contourpy

    ranked = np.sort(heights.ravel())[::-1]
    sums = np.cumsum(ranked)
    levels = np.unique(ranked[np.searchsorted(sums, np.multiply(_CONTOUR_SHARES, sums[-1]))])
    tracer = contourpy.contour_generator(x, y, heights)
    lines = [np.asarray(line) for level in levels for line in tracer.lines(level * (1 - 1e-9))]
    gap = np.full((1, 2), np.nan)
    return np.concatenate([gap, *(part for line in lines for part in (line, gap))])

"""Points as pictures, for any panel."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from randscope.core.types import Array
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Scatter
from randscope.figure.raster import rasterise

LARGEST_DOT = 4.0
_SCATTERED_DOT = 3.2


def flat_raster(
    points: Array, page: Page, area: Rect, share: float = 1.0, largest: float = LARGEST_DOT
) -> Array:
    """Opacities for points of the unit square, which may cover `share` of the usual."""
    width, height = size = page.pixels(area)
    inside = 1 - 2.0**-22  # a point on the far edge belongs to the last pixel
    projection = np.array([[width * inside, 0, 0, 0], [0, height * inside, 0, 0], [0, 0, 0, 1]])
    room = width * height * page.weight
    return rasterise(points, projection, size, room, largest * page.weight * page.ratio, share)


def share_of(part: int, whole: int) -> float:
    """One group's share of a picture, so that all groups' dots come out the same size."""
    return max(part, 1) / max(whole, part, 1)


def scatter(
    x: ArrayLike,
    y: ArrayLike,
    axes: tuple[Axis, Axis],
    page: Page,
    area: Rect,
    color: str = "blue",
    label: str = "",
    crowd: int = 0,
) -> Scatter:
    """Points in the coordinates of a panel's axes. `crowd` counts those of all colours."""
    coverage = share_of(np.size(x), crowd) / 2
    blank = Scatter(
        np.empty(0), x=x, y=y, coverage=coverage, largest=_SCATTERED_DOT, color=color, label=label
    )
    return rasterised(blank, axes, page, area)


def rasterised(points: Scatter, axes: tuple[Axis, Axis], page: Page, area: Rect) -> Scatter:
    """The same points, rasterised for these axes."""
    placed = np.array([axes[0].share(points.x), axes[1].share(points.y)]).clip(-1, 2)
    levels = flat_raster(placed.astype(np.float32), page, area, points.coverage, points.largest)
    return replace(points, levels=levels)

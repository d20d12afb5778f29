"""Points as pictures, for any panel."""

import numpy as np
from numpy.typing import ArrayLike

from randscope.analysis.raster import dot_radius, rasterise
from randscope.core.types import Array
from randscope.views.figure import Axis, Picture
from randscope.views.layout import Page, Rect

LARGEST_DOT = 4.0


def flat_raster(
    points: Array, page: Page, area: Rect, crowd: int, largest: float = LARGEST_DOT
) -> Array:
    """Opacities for points of the unit square. Dots are sized as if there were `crowd`."""
    width, height = page.pixels(area)
    radius = dot_radius(crowd, width * height * page.weight, largest * page.weight * page.ratio)
    inside = 1 - 2.0**-22  # a point on the far edge belongs to the last pixel
    projection = np.array([[width * inside, 0, 0, 0], [0, height * inside, 0, 0], [0, 0, 0, 1]])
    return rasterise(points, projection, width, height, radius)


def scatter(
    x: ArrayLike,
    y: ArrayLike,
    axes: tuple[Axis, Axis],
    page: Page,
    area: Rect,
    color: str = "blue",
    label: str = "",
    crowd: int = 0,
) -> Picture:
    """Points in the coordinates of a panel's axes."""
    scaled = [
        np.clip((np.asarray(values, float) - axis.low) / (axis.high - axis.low), -1, 2)
        for values, axis in zip((x, y), axes, strict=True)
    ]
    points = np.array(scaled, np.float32)
    levels = flat_raster(points, page, area, 2 * max(crowd, points.shape[1]), largest=3.2)
    return Picture(levels, color=color, label=label)

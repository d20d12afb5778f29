"""Points as pictures, for any panel."""

import numpy as np
from numpy.typing import ArrayLike

from randscope.core.types import Array
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Picture
from randscope.figure.raster import rasterise

LARGEST_DOT = 4.0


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
) -> Picture:
    """Points in the coordinates of a panel's axes."""
    scaled = [
        np.clip((np.asarray(values, float) - axis.low) / (axis.high - axis.low), -1, 2)
        for values, axis in zip((x, y), axes, strict=True)
    ]
    points = np.array(scaled, np.float32)
    levels = flat_raster(points, page, area, share_of(points.shape[1], crowd) / 2, largest=3.2)
    return Picture(levels, color=color, label=label)

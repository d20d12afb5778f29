"""An orthographic camera on the unit cube, so that planes seen edge-on become sharp lines."""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from randscope.core.params import Flag, Real, Values
from randscope.core.text import number
from randscope.core.types import Array, Floats
from randscope.distributions.base import Interval
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Label, Line, Mark, Picture, segments
from randscope.figure.points import LARGEST_DOT
from randscope.figure.raster import rasterise

_HALF_DIAGONAL = math.sqrt(3) / 2
_FAR_BRIGHTNESS = 0.3
# Each edge's axis, and the corner where it starts: four edges to an axis.
_EDGE_AXES, _EDGE_STARTS = map(
    np.array,
    zip(
        *[
            (axis, corner)
            for axis in range(3)
            for corner in itertools.product((0, 1), repeat=3)
            if not corner[axis]
        ],
        strict=True,
    ),
)

CAMERA_PARAMS = (
    Real(
        "azimuth",
        -62.0,
        "Degrees about the vertical axis",
        -360,
        360,
        step=1,
        label="Azimuth",
        slider=(-180, 180),
    ),
    Real("elevation", 20.0, "Degrees above the horizontal", -90, 90, step=1, label="Elevation"),
    Real("zoom", 1.0, "Magnification", 0.5, 100, hidden=True),
    Flag("spin", False, "Turn slowly about the vertical axis", label="Rotate"),
)
HOME = {param.name: param.default for param in CAMERA_PARAMS}


def turned(azimuth: float) -> float:
    """The same direction, from −180° to 180°."""
    return round((azimuth + 180) % 360 - 180, 2)


def _towards_viewer(azimuth: float, elevation: float) -> Floats:
    a, e = math.radians(azimuth), math.radians(elevation)
    return np.array([math.cos(e) * math.cos(a), math.cos(e) * math.sin(a), math.sin(e)])


def edge_on(normal: Sequence[float], azimuth: float, elevation: float) -> tuple[float, float]:
    """The angles nearest to these from which planes with that normal are seen as lines."""
    unit = np.array(normal) / np.linalg.norm(normal)
    sight = _towards_viewer(azimuth, elevation)
    sight -= (sight @ unit) * unit
    if np.linalg.norm(sight) < 1e-3:  # looking straight along the normal
        return edge_on(normal, azimuth + 40, elevation / 2 + 20)
    x, y, z = sight / np.linalg.norm(sight)
    return round(math.degrees(math.atan2(y, x)), 2), round(math.degrees(math.asin(z)), 2)


@dataclass(frozen=True)
class Camera:
    """Looks at the centre of the unit cube. Its panel's coordinates are logical pixels."""

    azimuth: float
    elevation: float
    zoom: float
    page: Page
    area: Rect

    @staticmethod
    def of(settings: Values, page: Page, area: Rect) -> "Camera":
        return Camera(settings["azimuth"], settings["elevation"], settings["zoom"], page, area)

    @cached_property
    def basis(self) -> Floats:
        """Rows: the screen's right, its up, and towards the viewer."""
        towards = _towards_viewer(self.azimuth, self.elevation)
        right = _towards_viewer(self.azimuth + 90, 0)
        return np.array([right, _towards_viewer(self.azimuth, self.elevation + 90), towards])

    @cached_property
    def scale(self) -> float:
        """Logical pixels to a side of the cube."""
        room = min(self.area.width - 4.5 * self.page.em, self.area.height - 1.2 * self.page.em)
        tilt = math.radians(abs(self.elevation))
        tallest = math.cos(tilt) + math.sqrt(2) * math.sin(tilt)  # at any azimuth
        return self.zoom * max(room, 2) / max(tallest, 1.52)

    def axes(self) -> tuple[Axis, Axis]:
        across, up = self.area.width / 2, self.area.height / 2
        return Axis("", -across, across), Axis("", -up, up)

    def project(self, points: ArrayLike) -> Floats:
        return (np.asarray(points) - 0.5) @ self.basis[:2].T * self.scale

    def picture(self, points: Array, share: float = 1.0) -> Picture:
        """Points of the unit cube. Only the pixels that the cube can reach are rasterised."""
        ratio, side = self.page.ratio, self.scale * self.page.ratio
        largest = LARGEST_DOT * self.page.weight * ratio
        reach = side * np.abs(self.basis[:2]).sum(axis=1) / 2 + largest + 2
        whole = np.array(self.page.pixels(self.area))
        width, height = (whole - 2 * np.maximum(whole / 2 - reach, 0).astype(int)).tolist()
        fading = (1 - _FAR_BRIGHTNESS) / (2 * _HALF_DIAGONAL)
        linear = self.basis * [[side], [side], [fading]]
        centre = np.array([width / 2, height / 2, (1 + _FAR_BRIGHTNESS) / 2])
        projection = np.column_stack([linear, centre - linear.sum(axis=1) / 2])
        room = min(side**2, width * height) * self.page.weight
        levels = rasterise(points, projection, (width, height), room, largest, share)
        x, y = width / (2 * ratio), height / (2 * ratio)
        return Picture(levels, ((-x, -y), (x, y)))

    def cube_edges(self, low: ArrayLike = 0.0, high: ArrayLike = 1.0) -> tuple[Line, Line]:
        """The hidden edges of a box and the visible ones, to draw under and over the points."""
        along = np.eye(3, dtype=bool)[_EDGE_AXES]
        # An edge is seen if one of the two faces that meet there is turned to the viewer.
        seen = (((self.basis[2] > 0) == _EDGE_STARTS) & ~along).any(axis=1)
        starts, ends = (
            self.project(np.where(c, high, low)) for c in (_EDGE_STARTS, _EDGE_STARTS + along)
        )
        pieces = np.column_stack([starts, ends])
        return (
            Line(*segments(*pieces[~seen].T), width=1, color="muted", opacity=0.45),
            Line(*segments(*pieces[seen].T), width=1.2, color="muted"),
        )

    def cube_labels(
        self,
        names: Sequence[str],
        box: Sequence[Interval],
        namer: Callable[[float], str] | None = None,
    ) -> list[Mark]:
        """Each axis's name and end values, along its lowest or leftmost outer edge.

        `namer` gives the label of a whole number, where only those occur.
        """
        labels: list[Mark] = []
        for axis, (name, limits) in enumerate(zip(names, box, strict=True)):
            along = self.basis[:2, axis]
            length = math.hypot(*along)
            if length * self.scale < 3 * self.page.em:
                continue
            outward = np.array([along[1], -along[0]]) / length
            outward *= -1 if outward @ [0.1, 1] > 0 else 1
            corners = self.project(_EDGE_STARTS[axis == _EDGE_AXES])
            start = corners[np.argmax(corners @ outward)] + outward * 0.3 * self.page.em
            pull = outward / np.abs(outward).max() / 2
            anchor = (0.5 - pull[0], 0.5 + pull[1])
            digits = 2 + max(
                0, math.ceil(math.log10(max(map(abs, limits)) / (limits[1] - limits[0])))
            )
            ends = [number(limit, digits + 1) for limit in limits]
            if namer:
                ends = [namer(math.ceil(limits[0]))[:8], namer(math.floor(limits[1]))[:8]]
            texts = [(0.5, name, "text", 1.1)]
            if length * self.scale > (4 + 1.3 * max(map(len, ends))) * self.page.em:
                texts += [(0.06, ends[0], "muted", 0.85), (0.94, ends[1], "muted", 0.85)]
            for share, text, color, size in texts:
                x, y = start + along * self.scale * share
                labels.append(Label(x, y, text, anchor, size, color=color))
        return labels

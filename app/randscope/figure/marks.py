"""A picture as plain, frozen data. Views make these off the GUI thread, and one canvas draws them.

Colours are a theme's names: text, muted, faint, paper, blue, orange, green, red and pink.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from randscope.core.types import Array, Floats
from randscope.distributions.base import Interval
from randscope.figure.layout import Rect

_FAR = 1e11  # panel widths


@dataclass(frozen=True, eq=False)
class Mark:
    _: KW_ONLY
    color: str = "blue"
    label: str = ""  # its entry in the legend
    opacity: float = 1.0


@dataclass(frozen=True, eq=False)
class Line(Mark):
    """NaN breaks the line."""

    x: ArrayLike
    y: ArrayLike
    width: float = 2.0
    dashed: bool = False


@dataclass(frozen=True, eq=False)
class Area(Mark):
    x: ArrayLike
    low: ArrayLike
    high: ArrayLike


@dataclass(frozen=True, eq=False)
class Dots(Mark):
    """A few round markers. Many points belong in a Picture."""

    x: ArrayLike
    y: ArrayLike
    size: float = 7.0
    hollow: bool = False


@dataclass(frozen=True, eq=False)
class Picture(Mark):
    """Opacities of one colour, row 0 first in y."""

    levels: Array
    # The x and y of its first and of its last corner. With none, it fills the panel.
    corners: tuple[tuple[float, float], tuple[float, float]] | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Scatter(Picture):
    """A picture that keeps its points, so that a zoom can draw them again."""

    x: ArrayLike
    y: ArrayLike
    coverage: float  # its share of the usual ink
    largest: float  # the radius of a dot that has room


@dataclass(frozen=True, eq=False)
class Label(Mark):
    """`anchor` is the point of the text that stands at (x, y): (0, 0) is its top left."""

    x: float
    y: float
    text: str
    anchor: tuple[float, float] = (0.5, 0.5)
    size: float = 0.92


@dataclass(frozen=True)
class Axis:
    label: str
    low: float
    high: float
    log: bool = False
    whole: bool = False  # ticks only at whole numbers
    flipped: bool = False
    numbered: bool = True
    names: tuple[str, ...] = ()  # shown in place of the whole numbers from 0
    least: float = -math.inf  # a pan or a zoom stops here
    # It fits itself to what is in view, so a gesture on the plot leaves it alone until it has
    # been zoomed by itself.
    fitted: bool = False

    @property
    def range(self) -> Interval:
        return self.low, self.high

    def share(self, values: ArrayLike) -> Floats:
        """How far along it values lie, from 0 at the left or bottom to 1."""
        x, low, high = np.asarray(values, float), float(self.low), float(self.high)
        with np.errstate(all="ignore"):
            if self.log:
                x, low, high = np.log(np.maximum(x, 1e-308)), np.log(low), np.log(high)
            along = np.maximum(np.minimum((x - low) / (high - low), _FAR), -_FAR)
        return 1 - along if self.flipped else along

    def value_at(self, along: Any) -> Any:
        """The inverse of share(), for a number or an array."""
        along = 1 - along if self.flipped else along
        if self.log:
            with np.errstate(all="ignore"):
                return self.low * np.exp(along * (math.log(self.high) - math.log(self.low)))
        return self.low + along * (self.high - self.low)


@dataclass(frozen=True)
class Link:
    """Where a click leads: a view with some of its settings, and perhaps another source."""

    view: str
    settings: Mapping[str, Any] = field(default_factory=dict)
    generator: str | None = None
    seed: int | None = None
    count: int = 0  # how many samples must be drawn for it to show what it means to
    side: int = 0  # of a comparison: whose generator or seed it changes
    sampler: str | None = None  # for that generator, in place of the present one
    state: str | None = None  # saved, for that generator to start from


class Pointer(NamedTuple):
    """Where the pointer is in a panel's coordinates, and how far from there still counts."""

    x: float
    y: float
    reach_x: float
    reach_y: float


@dataclass(frozen=True)
class CloseUp:
    """A part of a plot, and the count at which there is something to see in it."""

    x: tuple[float, float]
    y: tuple[float, float]
    count: int


@dataclass(frozen=True)
class Tip:
    """What a thing under the pointer says of itself. It is outlined, or ringed if it is a point."""

    title: str
    lines: tuple[str, ...]
    x: Interval
    y: Interval
    link: Link | None = None
    close_up: CloseUp | None = None  # what a click zooms to
    hint: str = ""  # tells the user what a click will do


# Called on a thread of its own, so it may read only what the run no longer changes.
Probe = Callable[[Pointer], Tip | None]


@dataclass(frozen=True, eq=False)
class Framing:
    """Settings of a view that hold a panel's zoom, because the view computes it afresh."""

    view: str
    sides: str  # "x" or "xy": the axes that they hold
    settings: Callable[[Interval, Interval], Mapping[str, Any]]  # for ranges of x and y
    whole: Mapping[str, Any]  # the settings with no zoom
    across: Interval | None  # the range of x that they now give; None with no zoom


@dataclass(frozen=True, eq=False)
class Panel:
    area: Rect  # inside the axes
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    title: str = ""
    bare: bool = False  # no axes
    camera: str = ""  # for a cube, the view whose camera a drag turns
    link: Link | None = None
    probe: Probe | None = None
    framing: Framing | None = None
    # Its marks for other axes, where a zoom should show more than they do.
    redraw: Callable[[Axis, Axis], Sequence[Mark]] | None = None
    # The rest is filled in as the page is composed.
    range_keys: tuple[str, str] = ("", "")  # of its x and y, in the view's `ranges`
    zoomed: bool = False
    side: int = 0  # of a comparison


@dataclass(frozen=True)
class Note:
    """Wrapped text, shrunk if it must be to fit its area."""

    area: Rect
    text: str
    color: str = "text"
    size: float = 1.0
    bold: bool = False
    centred: bool = False


@dataclass(frozen=True)
class Row:
    cells: tuple[str, ...]
    color: str = "text"  # of the table's coloured column
    link: Link | None = None
    selected: bool = False
    tip: str = ""  # shown when the pointer rests on it


@dataclass(frozen=True)
class Table:
    area: Rect
    header: tuple[str, ...]
    rows: tuple[Row, ...]
    alignment: str  # l or r for each column
    capacity: int  # how many rows its height is shared among
    colored_column: int = -1
    # The view and the setting that the wheel changes, and that setting's greatest useful value.
    scrolls: tuple[str, str, int] | None = None


@dataclass(frozen=True, eq=False)
class Data:
    """The numbers behind a picture, for copying and for CSV."""

    header: tuple[str, ...]
    rows: Callable[[], Iterable[Sequence[object]]]


@dataclass(frozen=True)
class Refusal:
    """Why a view has no picture."""

    reason: str
    bad_setting: bool  # the user's own setting is the cause, rather than the source


@dataclass(frozen=True, eq=False)
class Figure:
    parts: Sequence[Panel | Note | Table] = ()
    sentence: str = ""  # what was measured
    headline: str = ""  # the key figure, for the back row
    facts: Mapping[str, Any] = field(default_factory=dict)  # the sentence's numbers, unrounded
    data: Data | None = None
    title: str = ""  # where the source's own name would mislead
    refusal: Refusal | None = None
    footnote: str = ""  # painted in place of the sentence, where the picture says most of that
    recovered: Link | None = None  # opens the generator that was found behind the numbers

    @property
    def panels(self) -> list[Panel]:
        return [part for part in self.parts if isinstance(part, Panel)]


def steps(edges: Floats, heights: ArrayLike, gap: float = 0.0) -> tuple[Floats, Floats]:
    """The outline of bars between `edges`; `gap` is the share of each left empty."""
    if not gap:
        return np.repeat(edges, 2)[1:-1], np.repeat(heights, 2)
    inset = np.diff(edges) * gap / 2
    x = np.repeat(np.column_stack([edges[:-1] + inset, edges[1:] - inset]).ravel(), 2)
    return x, np.outer(np.asarray(heights), [0, 1, 1, 0]).ravel()


def joined(lines: Iterable[ArrayLike]) -> tuple[Floats, Floats]:
    """The x and y of several lines, given as rows of points, to draw as one Line."""
    gap = np.full((1, 2), np.nan)
    points = np.concatenate([gap, *(part for line in lines for part in (np.asarray(line), gap))])
    return points[:, 0], points[:, 1]


def segments(x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike) -> tuple[Floats, Floats]:
    """The x and y of separate straight pieces, to draw as one Line."""
    left, bottom, right, top, gap = np.broadcast_arrays(x0, y0, x1, y1, np.nan)
    return np.column_stack([left, right, gap]).ravel(), np.column_stack([bottom, top, gap]).ravel()

"""A picture as plain, frozen data. Views make these off the GUI thread, and one canvas draws them.

Colours are a theme's names: text, muted, faint, paper, blue, orange, green, red and pink.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from randscope.core.types import Array, Floats
from randscope.figure.layout import Rect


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


@dataclass(frozen=True)
class Link:
    """Where a click leads: a view with some of its settings, and perhaps another generator."""

    view: str
    settings: Mapping[str, Any] = field(default_factory=dict)
    generator: str | None = None


@dataclass(frozen=True, eq=False)
class Panel:
    area: Rect  # inside the axes
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    title: str = ""
    bare: bool = False  # no axes
    # "pan" or "orbit", and the view whose settings that gesture changes.
    gesture: tuple[str, str] | None = None
    link: Link | None = None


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

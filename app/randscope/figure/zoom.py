"""Shows a figure's plots over other ranges than their view chose."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from randscope.core.types import Array
from randscope.distributions.base import Interval
from randscope.figure.layout import Page
from randscope.figure.marks import Axis, Figure, Mark, Panel, Picture, Scatter
from randscope.figure.points import rasterised

_DEEPEST = 1e-10  # of the coordinates' size; doubles run out soon after
_LARGEST = 1e100


def can_show(axis: Axis, low: float, high: float) -> bool:
    """Whether that range could be drawn and labelled."""
    size = max(abs(low), abs(high), 1e-90)
    narrowest = max(_DEEPEST * size, 1 - 1e-9 if axis.whole else 0)
    return size < _LARGEST and high - low > narrowest and (low > 1 / _LARGEST or not axis.log)


def zoomed(
    figure: Figure, ranges: Mapping[str, Interval], page: Page, held: Sequence[Panel] = ()
) -> Figure:
    """`ranges` are by axis: "x1" is the first plot's x. Plots with equal axes share one range.

    Axes that are not zoomed stay as they are in the `held` panels, if those match the figure's.
    """
    panels = figure.panels
    held = held if len(held) == len(panels) else panels
    shown = iter(
        _zoomed(panel, (_key("x", panel, panels), _key("y", panel, panels)), ranges, old, page)
        for panel, old in zip(panels, held, strict=True)
    )
    parts = [next(shown) if isinstance(part, Panel) else part for part in figure.parts]
    return replace(figure, parts=parts)


def _key(side: str, panel: Panel, panels: Sequence[Panel]) -> str:
    """Blank for an axis that `ranges` does not hold."""

    def identity(other: Panel) -> object:
        axis = getattr(other, side)
        return axis.label, axis.range, axis.log, _is_framed(side, other)

    if panel.bare or _is_framed(side, panel):
        return ""
    return f"{side}{1 + list(map(identity, panels)).index(identity(panel))}"


def _is_framed(side: str, panel: Panel) -> bool:
    return panel.framing is not None and side in panel.framing.sides


def _zoomed(
    panel: Panel, keys: tuple[str, str], ranges: Mapping[str, Interval], held: Panel, page: Page
) -> Panel:
    if panel.bare:
        return panel
    across = panel.framing.across if panel.framing else None
    asked = ranges.get(keys[0], across), ranges.get(keys[1])
    x, y = _over(panel.x, asked[0], held.x), _over(panel.y, asked[1], held.y)
    marks = panel.marks
    if (x.range, y.range) != (panel.x.range, panel.y.range):
        marks = (
            panel.redraw(x, y)
            if panel.redraw
            else [_refitted(mark, panel, x, y, page) for mark in marks]
        )
    return replace(panel, x=x, y=y, marks=marks, range_keys=keys, zoomed=any(asked))


def _over(axis: Axis, asked: Interval | None, held: Axis) -> Axis:
    low, high = asked or (held.range if held.log == axis.log else axis.range)
    if not can_show(axis, low, high):  # stored for another picture
        return axis
    return replace(axis, low=low, high=high, fitted=axis.fitted and not asked)


def _refitted(mark: Mark, panel: Panel, x: Axis, y: Axis, page: Page) -> Mark:
    """Lines and shapes are in the data's own coordinates. Only pictures have to be made again."""
    if isinstance(mark, Scatter):
        return rasterised(mark, (x, y), page, panel.area)
    if not isinstance(mark, Picture):
        return mark
    across, up = zip(*mark.corners, strict=True) if mark.corners else (panel.x.range, panel.y.range)
    (width, height), (rows, columns) = page.pixels(panel.area), mark.levels.shape
    bordered = np.pad(mark.levels, ((0, 1), (0, 1)))
    levels = bordered[_cells(y, height, up, rows)][:, _cells(x, width, across, columns)]
    return replace(mark, levels=levels, corners=None)


def _cells(axis: Axis, pixels: int, ends: Sequence[float], cells: int) -> Array:
    """The cell under each pixel, from the axis's low end; `cells` where there is none."""
    values = replace(axis, flipped=False).value_at((np.arange(pixels) + 0.5) / pixels)
    under = np.floor((values - ends[0]) / (ends[1] - ends[0]) * cells)
    return np.where((under >= 0) & (under < cells), under, cells).astype(np.intp)


def tidied(axis: Axis, low: float, high: float) -> Interval:
    """With no more digits than a pixel can tell, so that stored ranges can be read."""
    if axis.log:
        digits = 5 + max(0, -math.floor(math.log10(math.log(high / low))))
        return float(f"{low:.{digits}g}"), float(f"{high:.{digits}g}")
    decimals = 3 - math.floor(math.log10(high - low))
    return round(low, decimals) + 0.0, round(high, decimals) + 0.0

"""Counts or measurements against what chance would give."""

import math

import numpy as np

from randscope.analysis.evidence import Chart, Grid
from randscope.core.types import Floats
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Area, Axis, Label, Line, Mark, Panel, Picture, steps
from randscope.views.cells import cell_borders
from randscope.views.evidence.probes import chart_probe, grid_probe

_FULL_COLOR = 6.0  # standard deviations, unless some cell is further off


def chart_panel(chart: Chart, page: Page, cell: Rect) -> Panel:
    half = float(np.diff(chart.x).min()) / 2 if len(chart.x) > 1 else 0.5
    edges = np.append(chart.x - half, chart.x[-1] + half)
    y = _count_axis(chart)

    def trace(heights: Floats) -> tuple[Floats, Floats]:
        heights = np.maximum(heights, y.low / 10) if chart.log else heights
        return steps(edges, heights) if chart.kind == "bars" else (chart.x, heights)

    def bars(heights: Floats, color: str, label: str) -> Mark:
        x, top = steps(edges, heights, gap=0.2 if len(edges) < 70 else 0)
        return Area(x, 0, top, color=color, opacity=0.85, label=label)

    marked = np.zeros(len(chart.x), bool) if chart.marked is None else chart.marked
    marks: list[Mark] = [Line(*trace(chart.observed), label="observed")]
    if chart.kind == "bars" and (y.low <= 0 or chart.log):
        marks = [bars(chart.observed * ~marked, "blue", "observed")]
        marks += [bars(chart.observed * marked, "pink", "")] * bool(marked.any())
    if marked.any():  # an empty bar could not show its own colour
        x, top = steps(edges, np.where(marked, y.high, y.low))
        marks.insert(0, Area(x, y.low, top, color="pink", opacity=0.18, label="the finding"))
    if chart.band:
        (x, bottom), (_, top) = map(trace, chart.band)
        marks.append(Area(x, bottom, top, color="orange", opacity=0.3, label="95% band"))
    marks.append(Line(*trace(chart.expected), 2, color="orange", label="expected"))
    whole = bool(np.all(chart.x % 1 == 0))
    x_axis = Axis(chart.x_label, edges[0], edges[-1], whole=whole, names=chart.names)
    return Panel(page.plot(cell), x_axis, y, marks, probe=chart_probe(chart, edges, x_axis))


def _count_axis(chart: Chart) -> Axis:
    everything = np.concatenate([chart.observed, chart.expected, *(chart.band or ())])
    low, high = float(np.nanmin(everything)), float(np.nanmax(everything))
    if chart.log:
        return Axis(chart.y_label, 0.1, max(2 * high, 20), log=True)
    room = 0.08 * (high - low) or 0.1 * abs(high) or 1.0
    # Bars start at zero. Where that would hide their differences, steps are drawn instead.
    if chart.kind == "bars" and 0 <= low < 0.85 * high:
        return Axis(chart.y_label, 0, high + room)
    return Axis(chart.y_label, low - room, high + room)


def grid_panel(grid: Grid, page: Page, cell: Rect) -> Panel:
    """Red where a cell is too full and blue where it is too empty. Chance stays pale."""
    area, (columns, rows) = page.plot(cell), grid.counts.shape
    expected = np.maximum(grid.expected, 1e-9)
    scores = (grid.counts - grid.expected) / np.sqrt(expected)
    full = max(_FULL_COLOR, float(np.quantile(np.abs(scores), 0.995)))
    numbered = area.width / columns > 3.1 * page.em and area.height / rows > 1.25 * page.em
    levels = np.clip(scores.T / full, -1, 1) * (170 if numbered else 255)
    marks: list[Mark] = [
        Picture(np.maximum(sign * levels, 0).astype(np.uint8), color=color, label=label)
        for sign, color, label in ((1, "red", "too often"), (-1, "blue", "too seldom"))
    ]
    if min(area.width / columns, area.height / rows) > 8:
        marks += cell_borders(list(zip(grid.x, grid.y, strict=True)), columns, rows)
    if numbered and grid.expected.max() >= 1:  # with fewer, nearly every cell would say −100%
        xs, ys = (
            np.linspace(*side, 2 * n + 1)[1::2].tolist()
            for side, n in ((grid.x, columns), (grid.y, rows))
        )
        marks += [
            Label(xs[i], ys[j], _excess(ratio), size=0.85, color="text")
            for (i, j), ratio in np.ndenumerate(grid.counts / expected)
        ]
    x, y = (
        Axis(grid.x_label, *grid.x, whole=True),
        Axis(grid.y_label, *grid.y, whole=True, names=grid.names),
    )
    return Panel(area, x, y, marks, probe=grid_probe(grid, x, y))


def _excess(ratio: float) -> str:
    if ratio >= 3:
        return f"×{ratio:.0f}"
    change = math.floor(100 * (ratio - 1) + 0.5)
    return f"{change:+d}%".replace("-", "−") if change else "0%"

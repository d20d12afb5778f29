"""What a bar or a cell in the picture of a finding says of itself."""

import numpy as np

from randscope.analysis.evidence import Chart, Grid
from randscope.core.text import number
from randscope.core.types import Floats
from randscope.figure.marks import Axis, Pointer, Probe, Tip
from randscope.figure.ticks import reading
from randscope.views.probes import spot


def chart_probe(chart: Chart, edges: Floats, x: Axis) -> Probe:
    def probe(pointer: Pointer) -> Tip | None:
        if not edges[0] < pointer.x < edges[-1]:
            return None
        at = int(np.abs(chart.x - pointer.x).argmin())
        observed = float(chart.observed[at])
        lines = [f"observed {number(observed, 7)}", f"expected {number(chart.expected[at], 5)}"]
        if chart.band:
            lines.append("95% band " + " to ".join(number(end[at], 5) for end in chart.band))
        bar = (float(edges[at]), float(edges[at + 1])), (0, observed)
        outline = bar if chart.kind == "bars" else spot(chart.x[at], observed)
        return Tip(f"{x.label}: {reading(x, float(chart.x[at]))}", tuple(lines), *outline)

    return probe


def grid_probe(grid: Grid, x: Axis, y: Axis) -> Probe:
    counts = grid.counts.copy()  # a live picture goes on counting
    expected = np.broadcast_to(grid.expected, counts.shape)
    borders = [
        np.linspace(*axis.range, n + 1) for axis, n in zip((x, y), counts.shape, strict=True)
    ]

    def probe(pointer: Pointer) -> Tip | None:
        i, j = (int(np.searchsorted(b, at)) - 1 for b, at in zip(borders, pointer, strict=False))
        if not (0 <= i < counts.shape[0] and 0 <= j < counts.shape[1]):
            return None
        across, up = (borders[0][i], borders[0][i + 1]), (borders[1][j], borders[1][j + 1])
        title = f"{_cell_name(x, *across)}, {_cell_name(y, *up)}"
        lines = f"count {number(counts[i, j], 15)}", f"expected {number(expected[i, j], 5)}"
        return Tip(title, lines, across, up)

    return probe


def _cell_name(axis: Axis, low: float, high: float) -> str:
    values = dict.fromkeys(reading(axis, end) for end in (low + 0.499, high - 0.499))
    return f"{axis.label} {' to '.join(values)}"

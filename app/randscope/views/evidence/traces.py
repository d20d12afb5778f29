"""Values along the data, with the stretches or the single values that a finding is about."""

from dataclasses import replace

import numpy as np

from randscope.analysis.evidence import Copies, Trace
from randscope.core.types import Array
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Area, Axis, Dots, Label, Line, Mark, Panel, joined
from randscope.views.evidence.pairs import points_mark, value_axis

_MOST_LABELS = 6
_MOST_FACES = 21
_ARC = np.linspace(0, np.pi, 25)


def trace_panel(trace: Trace, page: Page, cell: Rect, headroom: float = 0.0) -> Panel:
    """`headroom` is left above the values, as a share of their range."""
    area = page.plot(cell)
    ends = [*trace.positions[:1], *trace.positions[-1:], *(at for at, _, _ in trace.flags)]
    room = 0.02 * (max(ends) - min(ends)) + 0.5
    x = Axis(trace.x_label, min(ends) - room, max(ends) + room, whole=True)
    y = value_axis(trace.y_label, trace.values, trace.names)
    span = y.high - y.low
    if trace.flags:  # those that are off the scale stand in these margins
        y = replace(y, low=y.low - 0.16 * span, high=y.high + 0.16 * span)
    if headroom and y.whole and not y.names and y.low > -1 and y.high < _MOST_FACES:
        y = replace(y, names=tuple(map(str, range(int(y.high) + 1))))  # a die has no 7 or 8
    y = replace(y, high=y.high + headroom * span)
    inside = np.zeros(len(trace.values), bool)
    marks: list[Mark] = []
    if trace.spans:
        for first, last in trace.spans:
            inside |= (trace.positions >= first) & (trace.positions <= last)
        across = np.repeat(np.array(trace.spans) + np.array([-0.5, 0.5]), 2)
        top = np.tile(
            [y.low, y.high - headroom * span, y.high - headroom * span, y.low], len(trace.spans)
        )
        marks.append(Area(across, y.low, top, color="red", opacity=0.13, label=trace.label))
    for chosen, color in ((~inside, "blue"), (inside, "red")):
        if chosen.any():
            marks.append(
                points_mark(
                    trace.positions[chosen],
                    trace.values[chosen],
                    (x, y),
                    page,
                    area,
                    color,
                    "",
                    len(chosen),
                )
            )
    for index, level in enumerate(trace.levels[1:]):
        marks.append(
            Line(trace.levels[0], level, 2.5, color="orange", label="" if index else trace.label)
        )
    return Panel(area, x, y, marks + _flag_marks(trace, x, y))


def _flag_marks(trace: Trace, x: Axis, y: Axis) -> list[Mark]:
    if not trace.flags:
        return []
    margin = 0.06 * (y.high - y.low)
    places: Array = np.array([flag[:2] for flag in trace.flags])
    heights = np.clip(np.nan_to_num(places[:, 1], nan=y.high), y.low + margin, y.high - margin)
    marks: list[Mark] = [Dots(places[:, 0], heights, 12, True, color="red", label=trace.label)]
    last = -np.inf
    for (at, _, text), height in zip(trace.flags, heights.tolist(), strict=True):
        if at - last > (x.high - x.low) / _MOST_LABELS:
            right = at > x.low + 0.8 * (x.high - x.low)
            padded = f"{text}   " if right else f"   {text}"
            marks.append(Label(at, height, padded, (float(right), 0.5), 1.05, color="red"))
            last = at
    return marks


def copies_panels(copies: Copies, page: Page, cell: Rect) -> list[Panel]:
    """Arcs join each copy to its original. Below, one such pair is laid over each other."""
    upper, lower = cell.rows(1.15, 1)
    whole = trace_panel(copies.whole, page, upper, headroom=0.4)
    height = (whole.y.high - whole.y.low) * 0.4 / 1.4
    base = whole.y.high - height
    arcs = [
        np.column_stack(
            [(a + b) / 2 + (b - a) / 2 * np.cos(_ARC), base + 0.9 * height * np.sin(_ARC)]
        )
        for a, b in copies.joins
    ]
    whole = replace(whole, marks=[*whole.marks, Line(*joined(arcs), 1.8, color="red")])
    (first, second), steps = copies.stretches, 1 + np.arange(len(copies.stretches[0]))
    marks = [
        Line(steps, first, 1, opacity=0.45),
        Dots(steps, first, 6, label=f"from {copies.starts[0]:,}"),
        Dots(steps, second, 12, True, color="red", label=f"from {copies.starts[1]:,}"),
    ]
    y = value_axis(copies.whole.y_label, first, copies.whole.names)
    y = replace(y, low=y.low - 0.08 * (y.high - y.low), high=y.high + 0.08 * (y.high - y.low))
    x = Axis("step into the stretch", 0.3, len(steps) + 0.7, whole=True)
    return [whole, Panel(page.plot(lower), x, y, marks)]

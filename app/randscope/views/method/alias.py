"""The alias table: its columns being levelled pour by pour, and the draws that land on it."""

import numpy as np

from randscope.core.text import number
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Area, Axis, Dots, Label, Line, Mark, Panel, segments, steps
from randscope.samplers.alias import Alias, AliasTable
from randscope.views.method.draws import DrawsTrack, Explanation, spelled

_COLORS = ("blue", "orange", "green", "pink", "red", "muted")  # of the values, in turn
_FRAMES = 4
_MOST_APART = 60  # columns that have gaps between them
_DARTS = 120


def explain(sampler: Alias, track: DrawsTrack, page: Page, cell: Rect) -> Explanation:
    total, size = len(sampler.pours), len(sampler.heights)
    done = track.steps_shown(total)
    upper, lower = cell.rows(1, 2.3)
    moments = np.unique(np.linspace(0, total, _FRAMES).round().astype(int)).tolist()
    tables = track.remembered(done, lambda: {k: sampler.after(k) for k in (*moments, done)})
    x, tallest = Axis("column", -0.5, size - 0.5, whole=True), float(sampler.heights.max())
    film = [
        Panel(
            page.bare(frame),
            x,
            Axis("", 0, 1.03 * tallest),
            _columns(tables[k]),
            f"Pour {k:,}" if k else "Weights",
            bare=True,
        )
        for k, frame in zip(
            moments, upper.inset(2 * page.em, 0, 0, 0).columns(*[1] * _FRAMES), strict=False
        )
    ]
    full, area = done == total, page.plot(lower, top=1.2)
    y = Axis("u₂" if full else "height", 0, 1.03 * (1 if full else tallest))
    marks = _columns(tables[done])
    latest = _pouring(sampler, done)
    if not full and done:
        tall, short, amount = sampler.pours[done - 1]
        top = tables[done].own[tall]
        marks += [_outline(tall, top, top + amount, True), _outline(short, 1 - amount, 1, False)]
    elif full and track.count:
        u, values, _ = (part[-_DARTS:] for part in track.attempts(sampler))
        across, column = size * u[:, 0] - 0.5, int(sampler.columns(u)[-1])
        marks.append(Dots(across, u[:, 1], 4, color="text", opacity=0.45))
        marks.append(Dots(across[-1:], u[-1:, 1], 16, hollow=True, color="text"))
        side = "below" if values[-1] == column else "above"
        latest = (
            f"{spelled(u[-1])}  →  column {column:,}, {side} its split at "
            f"{number(sampler.table.own[column])}  →\xa0\xa0x\xa0=\xa0{values[-1]:,.0f}"
        )
    marks += _names(tables[done], y, page, area)
    moral = "Pouring keeps each value's area, and leaves at most two values in a column."
    return Explanation([Panel(area, x, y, marks), *film], latest, moral=moral)


def _columns(table: AliasTable) -> list[Mark]:
    size = len(table.own)
    edges, values = np.linspace(-0.5, size - 0.5, size + 1), np.arange(size)
    marks: list[Mark] = []
    for index, color in enumerate(_COLORS[:size]):
        for owners, low, high in (
            (values, 0 * table.own, table.own),
            (table.alias, table.own, table.own + table.poured),
        ):
            mine = owners % len(_COLORS) == index
            (x, bottom), (_, top) = (steps(edges, side * mine) for side in (low, high))
            marks.append(Area(x, bottom, top, color=color, opacity=0.55))
    if size <= _MOST_APART:
        marks.append(Line(*segments(edges, 0, edges, table.own.max() + 1), 2, color="paper"))
    return [*marks, Line(edges[[0, -1]], [1, 1], 1.2, dashed=True, color="text")]


def _names(table: AliasTable, y: Axis, page: Page, area: Rect) -> list[Mark]:
    """The value that each piece stands for, where that fits."""
    size = len(table.own)
    if area.width / size < (0.5 + 0.75 * len(str(size))) * page.em:
        return []
    pieces = [(k, k, 0, own) for k, own in enumerate(table.own)]
    pieces += zip(range(size), table.alias, table.own, table.poured, strict=True)
    return [
        Label(column, floor + height / 2, str(value), size=1.2, color="text")
        for column, value, floor, height in pieces
        if height / y.high * area.height > 1.1 * page.em
    ]


def _outline(column: int, low: float, high: float, dashed: bool) -> Line:
    x = column + 0.5 * np.array([-1, 1, 1, -1, -1])
    return Line(x, [low, low, high, high, low], 2, dashed, color="text")


def _pouring(sampler: Alias, done: int) -> str:
    if not done:
        return "The weights are scaled to a mean height of 1. Tall columns then top up short ones."
    tall, short, amount = sampler.pours[done - 1]
    return (
        f"Pour {done:,} of {len(sampler.pours):,}: value {tall:,} gives {number(amount)} to fill "
        f"column {short:,}"
    )

"""Values against their index, with their table, cycles and autocorrelation."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from randscope.analysis.correlation import (
    CORRELATED_LAGS,
    StrongestLag,
    autocorrelation,
    correlation,
    strongest_lag,
)
from randscope.analysis.searches.repetition import Cycle, find_cycle
from randscope.analysis.significance import UNUSUAL_BELOW, Z_95
from randscope.core.params import Vector, Whole
from randscope.core.text import counted, number, p_value, subscript
from randscope.distributions.base import Interval
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import (
    Area,
    Axis,
    Data,
    Dots,
    Figure,
    Framing,
    Label,
    Line,
    Mark,
    Note,
    Panel,
    Row,
    Table,
    segments,
)
from randscope.figure.points import scatter
from randscope.generators.base import integers_behind
from randscope.generators.lcg import Lcg
from randscope.views.base import View
from randscope.views.probes import MOST_SHOWN, USUALLY_SHOWN
from randscope.views.sequence_probes import lag_probe, value_probe
from randscope.views.settings import UNIFORMS
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel, widest
from randscope.views.tracks.kept import MOST_KEPT, KeptValues

_SMALL_MODULUS = 100_000
_PAIRS_DRAWN = 50_000
_FROM_THE_START = {"start": 1, "shown": USUALLY_SHOWN, "marked": None}


class Column(NamedTuple):
    header: str
    cell: Callable[[int], object]  # in row n, from 0
    decimals: int = 15


def _shows_uniforms(channel: Channel) -> bool:
    own = channel.subject.sampler == "uniform" and not channel.holds_samples
    return (channel.settings("sequence")["uniforms"] and channel.has_uniforms) or own


def _kept(channel: Channel, what: str) -> KeptValues:
    return channel.track(KeptValues, what, slot=what)


def _shown(channel: Channel) -> KeptValues:
    return _kept(channel, "uniforms" if _shows_uniforms(channel) else "samples")


def _tracks(channel: Channel) -> list[Track]:
    tracks: list[Track] = [_shown(channel)]
    if (
        _shows_uniforms(channel)
        and channel.generator.raw_matches_uniforms
        and channel.generator.repeatable
    ):
        tracks.append(_kept(channel, "integers"))
    return tracks


def _cycle(channel: Channel) -> Cycle | None:
    generator, track = channel.generator, _shown(channel)
    layout = getattr(generator, "layout", ())
    # Where an output is the whole state, one repeat proves the cycle.
    is_state = [(field.length, field.bound) for field in layout] == [(1, generator.grid)]
    if _shows_uniforms(channel):
        return find_cycle(track.values, 1 if is_state else 64)
    return None if channel.target.distribution.discrete else find_cycle(track.values, 64)


def _columns(channel: Channel) -> tuple[list[Column], int]:
    """The table's columns, and how many rows there are."""
    tracks = [_shown(side) for side in channel.sides()]
    x, rows = tracks[0].values, min(track.count for track in tracks)
    if channel.partner:
        other = tracks[1].values
        return [
            Column("first", lambda n: float(x[n])),
            Column("second", lambda n: float(other[n])),
        ], rows
    if not _shows_uniforms(channel) and channel.reference and channel.reference.labels:
        return [Column(channel.target.axes[0], lambda n: channel.name_of(x[n]))], rows
    if not _shows_uniforms(channel):
        return [Column(channel.target.axes[0], lambda n: float(x[n]))], rows
    if channel.quasi_random:  # its fractions come from no integers
        return [Column("fraction", lambda n: float(x[n]))], rows
    generator = channel.generator
    if len(_tracks(channel)) == 1:
        k = integers_behind(x, generator.grid)
    else:
        k = _kept(channel, "integers").values
    columns = [Column("integer", lambda n: int(k[n])), Column("fraction", lambda n: float(x[n]))]
    if isinstance(generator, Lcg) and generator.m <= _SMALL_MODULUS and not generator.kept:
        a, c, m, seed = generator.a, generator.c, generator.m, generator.x

        def step(n: int) -> str:
            before = int(k[n - 1]) if n else seed
            return f"{a}·{before}{f' + {c}' if c else ''} = {a * before + c} ≡"

        columns = [Column(f"step, mod {m}", step), columns[0], columns[1]._replace(decimals=4)]
    return columns, min(rows, len(k))


def _table(channel: Channel, page: Page, area: Rect, cycle: Cycle | None) -> tuple[Table, Data]:
    settings = channel.settings("sequence")
    columns, available = _columns(channel)
    first, capacity = settings["start"] - 1, max(int(area.height / (1.55 * page.em)) - 1, 1)

    def text(cell: object, decimals: int) -> str:
        if not isinstance(cell, float):
            return str(cell)
        fixed = abs(cell) < 10 and (cell == 0 or not cell.is_integer())
        return f"{cell:.{decimals}f}".replace("-", "−") if fixed else number(cell, 15)

    def row(n: int) -> Row:
        begins = cycle is not None and n >= cycle.tail and (n - cycle.tail) % cycle.period == 0
        cells = (f"{n + 1:,}", *(text(c.cell(n), c.decimals) for c in columns))
        return Row(cells, selected=n + 1 in settings["marked"] if settings["marked"] else begins)

    header = ("n", *(column.header for column in columns))
    rows = tuple(map(row, range(first, min(first + capacity, available))))
    copied = range(first, min(first + max(settings["shown"], capacity), available))
    return (
        Table(
            area,
            header,
            rows,
            "r" * len(header),
            capacity,
            scrolls=("sequence", "start", max(available, 1)),
        ),
        Data(header, lambda: ([n + 1, *(column.cell(n) for column in columns)] for n in copied)),
    )


def _value_axis(channel: Channel) -> Axis:
    sides = channel.sides()
    low, high = widest(
        [(0, 1) if _shows_uniforms(s) else s.target.distribution.window() for s in sides]
    )
    room = 0.04 * (high - low) or 0.5
    if all(map(_shows_uniforms, sides)):
        return Axis("u", low - room, high + room)
    axis = Axis if channel.partner else channel.axis
    return axis(channel.target.axes[0], low - room, high + room)


def _values_panel(channel: Channel, page: Page, area: Rect, cycle: Cycle | None) -> Panel:
    start, shown, marked = (channel.settings("sequence")[name] for name in _FROM_THE_START)
    index = Axis("index n", start - 0.7, start + shown - 0.3, whole=True, least=0.3)
    axes = index, replace(_value_axis(channel), fitted=True)
    marks: list[Mark] = []
    for side, color in zip(channel.sides(), ("blue", "orange"), strict=False):
        y = _shown(side).values[start - 1 :][:shown]
        n, label = start + np.arange(len(y)), side.subject.title if channel.partner else ""
        if shown > 300:
            marks.append(scatter(n, y, axes, page, area, color, label))
            continue
        second = color == "orange"  # rings, so that equal values show both
        marks.append(Line(n, y, 1, color=color, opacity=0.45))
        marks.append(Dots(n, y, 12 if second else 7, second, color=color, label=label))
    if cycle:
        top, bottom = axes[1].high, axes[1].low
        turns = np.arange(cycle.tail + 1, start + shown, cycle.period)
        turns = turns[: 2 if cycle.period > 1 else 1] if cycle.period * 12 < shown else turns
        label = f"cycle of {cycle.period:,} begins" if cycle.period > 1 else "it sticks from here"
        lines = segments(turns - 0.5, bottom, turns - 0.5, top)
        marks.append(Line(*lines, 1.6, dashed=True, color="red", label=label))
    series = [_shown(side).values for side in channel.sides()]
    for values in series if marked else ():
        n = np.array([n for n in marked if 1 <= n <= len(values)], np.intp)
        marks.append(Dots(n, values[n - 1], 18, hollow=True, color="text"))
    moved = (start, shown) != (1, USUALLY_SHOWN)
    framing = Framing("sequence", "x", _stretch, _FROM_THE_START, index.range if moved else None)
    name_of = channel.name_of if axes[1].whole else None
    probe = value_probe(series, start, shown, "u" if _shows_uniforms(channel) else "x", name_of)
    return Panel(area, *axes, marks, probe=probe, framing=framing)


def _stretch(x: Interval, _: Interval) -> dict[str, int]:
    """The settings that show that range of indices."""
    start, shown = round(x[0] + 0.7), round(x[1] - x[0] - 0.4)
    return {"start": min(max(start, 1), MOST_KEPT), "shown": min(max(shown, 2), MOST_SHOWN)}


def _autocorrelation_panel(area: Rect, r: np.ndarray, count: int, banded: bool) -> Panel:
    lags, band = np.arange(1, len(r) + 1), Z_95 / math.sqrt(max(count, 4))
    reach = min(max(2.2 * band, 1.2 * np.abs(r).max(initial=0)), 1.05)
    marks: list[Mark] = [
        Area([0, CORRELATED_LAGS + 1], -band, band, color="orange", opacity=0.22, label="95% band"),
        Line(*segments(lags, 0, lags, r), 3, label="autocorrelation"),
    ]
    if not banded:
        del marks[0]
    if not len(r):
        marks = [
            Label(
                CORRELATED_LAGS / 2,
                0,
                "autocorrelation needs a few values that vary",
                color="muted",
            )
        ]
    axes = Axis("lag", 0, CORRELATED_LAGS + 1, whole=True), Axis("r", -reach, reach)
    return Panel(area, *axes, marks, probe=lag_probe(r, count))


def _draw(channel: Channel, page: Page, cell: Rect) -> Figure:
    track = _shown(channel)

    def measure() -> tuple[Cycle | None, np.ndarray, StrongestLag | None]:
        r = autocorrelation(track.values, CORRELATED_LAGS)
        return _cycle(channel), r, strongest_lag(track.values, r) if len(r) else None

    cycle, r, worst = track.remembered(track.count, measure)
    plots, side = cell.columns(
        max(cell.width - 25 * page.em, 1.5 * cell.width / 2.5), min(25 * page.em, cell.width / 2.5)
    )
    upper, lower = plots.rows(3, 2)
    table, data = _table(channel, page, side.inset(0.5 * page.em, 0.6 * page.em, page.em, 0), cycle)
    parts: list[Panel | Note | Table] = [
        _values_panel(channel, page, page.plot(upper), cycle),
        table,
    ]
    sentence = (
        counted(track.count, "value")
        + (" (the most this view keeps)" if track.count == MOST_KEPT else "")
        + "."
    )
    facts = {"first": track.values[:12].tolist(), "cycle": cycle}
    headline = f"period {cycle.period:,}" if cycle else ""
    if not cycle and 0 < track.count <= channel.settings("sequence")["shown"]:
        headline = f"x{subscript(track.count)} = {number(track.values[-1], 15)}"
    if cycle and cycle.period == 1:
        sentence += f" From n = {cycle.tail + 1:,} it sticks at {number(track.values[-1])}."
    elif cycle:
        sentence += f" From n = {cycle.tail + 1:,} they repeat with period {cycle.period:,}."
    if channel.partner:
        lower, square = lower.columns(3, 2)
        count = min(track.count, _shown(channel.partner).count)
        x, y = track.values[:count], _shown(channel.partner).values[:count]
        facts |= {"equal": int(np.sum(x == y)), "correlation": (together := correlation(x, y))}
        sentence += (
            f" {facts['equal']:,} of {count:,} coincide; the streams' correlation is "
            f"{number(together, 3)}."
        )
        headline = f"correlation {number(together, 2)}"
        axis, area = _value_axis(channel), page.plot(square, aspect=1)
        axes = Axis("first", axis.low, axis.high), Axis("second", axis.low, axis.high)
        parts.append(
            Panel(
                area, *axes, [scatter(x[:_PAIRS_DRAWN], y[:_PAIRS_DRAWN], axes, page, area, "pink")]
            )
        )
    whose = "first's " if channel.partner else ""
    if worst and not channel.quasi_random:
        outside = int(np.sum(np.abs(r) > Z_95 / math.sqrt(track.count)))
        sentence += f" The {whose}autocorrelation "
        if worst.p_value < UNUSUAL_BELOW:
            sentence += (
                f"at lag {worst.lag} is {number(worst.r, 2)}, {worst.deviations:,.1f} standard "
                f"errors from 0 ({p_value(worst.p_value)} over {counted(len(r), 'lag')})."
            )
        else:
            sentence += (
                f"leaves its band at {outside} of {counted(len(r), 'lag')}; "
                f"chance gives {number(len(r) / 20, 2)}."
            )
    parts.append(_autocorrelation_panel(page.plot(lower), r, track.count, not channel.quasi_random))
    return Figure(parts, sentence, headline, facts, data)


SEQUENCE = View(
    id="sequence",
    title="Sequence",
    help="The values in order. Drag the plot, or scroll the table, to move along them.",
    params=(
        Whole("start", 1, "The first index shown", 1, MOST_KEPT, label="From n"),
        Whole(
            "shown",
            USUALLY_SHOWN,
            "How many values are plotted, and copied",
            2,
            MOST_SHOWN,
            label="Show",
        ),
        UNIFORMS,
        Vector("marked", None, "The indices of values to ring", hidden=True),
    ),
    reframing=("uniforms",),
    tracks=_tracks,
    draw=_draw,
    overlays=True,
    has_table=True,
)

"""Four live panes, each of which opens its own view."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from randscope.figure import layout
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Dots, Figure, Line, Link, Mark, Note, Panel, Table
from randscope.figure.points import scatter
from randscope.views import histogram, pi
from randscope.views.base import View
from randscope.views.cloud2d import CLOUD_2D
from randscope.views.cloud3d import CLOUD_3D
from randscope.views.method import METHOD
from randscope.views.places import places_figure
from randscope.views.refusals import NotApplicable
from randscope.views.sequence import SEQUENCE
from randscope.views.settings import always
from randscope.views.tests import TESTS_VIEW
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel
from randscope.views.tracks.histogram import describe, histogram_track
from randscope.views.tracks.kept import KeptValues
from randscope.views.tracks.places import MOST_CELLS, PlacesTrack

_FIRST_VALUES = 60


def _histogram_pane(channel: Channel, page: Page, cell: Rect) -> Figure:
    panel = histogram.density_panel(channel, page.plot(cell))
    return replace(describe(histogram_track(channel)), parts=[panel])


def _pi_pane(channel: Channel, page: Page, cell: Rect) -> Figure:
    return replace(
        pi.describe(pi.pi_track(channel).pi), parts=[pi.shape_panel(channel, page, cell)]
    )


def _sequence_tracks(channel: Channel) -> list[Track]:
    return [channel.track(KeptValues, "samples", slot="samples")]


def _sequence_pane(channel: Channel, page: Page, cell: Rect) -> Figure:
    values, area = channel.track(KeptValues, "samples", slot="samples").values, page.plot(cell)
    # All of a file shows a drift or a jump. Of a few different values it would show only stripes.
    values = (
        values[:_FIRST_VALUES] if channel.reference and 0 < channel.reference.size <= 20 else values
    )
    low, high = channel.target.distribution.window()
    room = 0.04 * (high - low) + 0.3 * channel.target.distribution.discrete
    x = Axis("index n", 0, max(len(values), 1) + 1, whole=True)
    y = channel.axis(channel.target.axes[0], low - room, high + room)
    index = 1 + np.arange(len(values))
    marks: list[Mark] = [scatter(index, values, (x, y), page, area)]
    if len(values) <= _FIRST_VALUES:
        marks = [Line(index, values, 1, opacity=0.45), Dots(index, values, 6)]
    return Figure([Panel(area, x, y, marks)])


class _Pane(NamedTuple):
    view: View  # that a click opens
    title: str  # blank for the figure's own headline
    tracks: Callable[[Channel], Sequence[Track]]
    draw: Callable[[Channel, Page, Rect], Figure]


def _panes(channel: Channel) -> list[_Pane]:
    panes = [
        _Pane(CLOUD_2D, "2-D", CLOUD_2D.tracks, CLOUD_2D.draw),
        _Pane(CLOUD_3D, "3-D", CLOUD_3D.tracks, CLOUD_3D.draw),
        _Pane(histogram.HISTOGRAM, "Histogram", lambda c: [histogram_track(c)], _histogram_pane),
        _Pane(pi.PI, "", pi.PI.tracks, _pi_pane),
    ]
    reference = channel.reference
    if channel.holds_samples:
        panes[3] = _Pane(SEQUENCE, "Sequence", _sequence_tracks, _sequence_pane)
    if (
        reference
        and channel.kind == "draws"
        and not reference.sorted_places
        and reference.size * channel.target.dimension <= MOST_CELLS
    ):
        panes[3] = _Pane(TESTS_VIEW, "Places", lambda c: [c.track(PlacesTrack)], places_figure)
    if channel.target.shuffled:
        panes[3] = _Pane(METHOD, "Places", lambda c: [c.track(PlacesTrack)], places_figure)
    return [pane for pane in panes if pane.view.suits(channel)]


def _tracks(channel: Channel) -> list[Track]:
    tracks: list[Track] = []
    for pane in _panes(channel):
        with suppress(NotApplicable):
            tracks += pane.tracks(channel)
    return tracks


def _cells(panes: Sequence[_Pane], page: Page, area: Rect) -> list[Rect]:
    """Clouds and cubes are square, and get only the width that they fill. Charts get the rest."""
    square = [pane.view in (CLOUD_2D, CLOUD_3D, pi.PI) for pane in panes]
    squares, charts = sum(square), len(panes) - sum(square)
    margins = (layout.LEFT + layout.RIGHT - layout.TOP - layout.BOTTOM) * page.em
    if not squares:
        return area.rows(*[1] * charts)
    if area.width < 1.4 * area.height:
        rows = area.rows(1, 1)
        return [cell for row in rows for cell in row.columns(1, 1)][: len(panes)]
    if squares == 3:
        top, bottom = area.cut_bottom(max(0.38 * area.height, area.height - area.width / 3))
        left = min(top.height + margins, 0.4 * top.width)
        clouds, others = top.columns(left, *[(top.width - left) / 2] * 2), [bottom]
    else:
        width = min(area.height / squares + margins, area.width / 2)
        first, second = area.columns(width, area.width - width)
        clouds, others = first.rows(*[1] * squares), second.rows(*[1] * charts)
    return [(clouds if is_square else others).pop(0) for is_square in square]


def _draw(channel: Channel, page: Page, area: Rect) -> Figure:
    panes = _panes(channel)
    area = area.inset(0, 0.4 * page.em, 0, 0)  # or the panes' titles crowd the heading
    parts: list[Panel | Note | Table] = []
    figures = dict.fromkeys(("histogram", "pi"), Figure())
    for pane, cell in zip(panes, _cells(panes, page, area), strict=True):
        try:
            figures[pane.view.id] = figure = pane.draw(channel, page, cell)
        except NotApplicable as reason:
            room = cell.inset(*[2 * page.em] * 4)
            parts.append(Note(room, str(reason), "muted", centred=True))
            continue
        title = pane.title or figure.headline or pane.view.title
        parts.append(replace(figure.panels[0], title=title, link=Link(pane.view.id)))
    fit, estimate = figures.get("method", figures["histogram"]), figures["pi"]
    facts = {**estimate.facts, **fit.facts}
    return Figure(parts, fit.sentence, estimate.headline or fit.headline, facts, fit.data)


OVERVIEW = View(
    id="overview",
    title="Overview",
    help="Click a pane to open it; drag a cube to turn it.",
    tracks=_tracks,
    draw=_draw,
    finds_patterns=True,
    suits=always,
    includes=("cloud2d", "cloud3d", "histogram", "pi"),
)

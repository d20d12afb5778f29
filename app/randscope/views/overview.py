"""Four live panes, each of which opens its own view."""

from collections.abc import Callable
from dataclasses import replace

from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Figure, Link, Note, Panel, Table
from randscope.views import histogram, pi
from randscope.views.base import View
from randscope.views.cloud2d import CLOUD_2D
from randscope.views.cloud3d import CLOUD_3D
from randscope.views.refusals import NotApplicable
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel
from randscope.views.tracks.histogram import describe, histogram_track


def _histogram_pane(channel: Channel, page: Page, cell: Rect) -> Figure:
    panel = histogram.density_panel(channel, page.plot(cell))
    return replace(describe(histogram_track(channel)), parts=[panel])


def _pi_pane(channel: Channel, page: Page, cell: Rect) -> Figure:
    return replace(
        pi.describe(pi.pi_track(channel).pi), parts=[pi.shape_panel(channel, page, cell)]
    )


_PANES: tuple[tuple[View, Callable[[Channel, Page, Rect], Figure], str], ...] = (
    (CLOUD_2D, CLOUD_2D.draw, "2-D"),
    (CLOUD_3D, CLOUD_3D.draw, "3-D"),
    (histogram.HISTOGRAM, _histogram_pane, "Histogram"),
    (pi.PI, _pi_pane, ""),
)


def _tracks(channel: Channel) -> list[Track]:
    tracks: list[Track] = []
    for view, _, _ in _PANES:
        try:
            tracks += view.tracks(channel)
        except NotApplicable:
            continue
    return tracks


def _draw(channel: Channel, page: Page, area: Rect) -> Figure:
    cells = [cell for row in area.rows(1, 1) for cell in row.columns(1, 1)]
    parts: list[Panel | Note | Table] = []
    figures = {}
    for (view, draw, title), cell in zip(_PANES, cells, strict=True):
        try:
            figures[view.id] = figure = draw(channel, page, cell)
        except NotApplicable as reason:
            room = cell.inset(*[2 * page.em] * 4)
            parts.append(Note(room, str(reason), "muted", centred=True))
            continue
        title = title or figure.headline or view.title
        parts.append(replace(figure.panels[0], title=title, link=Link(view.id)))
    fit = figures.get("histogram", Figure())
    return Figure(
        parts, fit.sentence, figures["pi"].headline, {**figures["pi"].facts, **fit.facts}, fit.data
    )


OVERVIEW = View(
    id="overview",
    title="Overview",
    help="Four views at once. Click a pane to open it; drag a cube to turn it.",
    tracks=_tracks,
    draw=_draw,
    finds_patterns=True,
    includes=("cloud2d", "cloud3d", "histogram", "pi"),
)

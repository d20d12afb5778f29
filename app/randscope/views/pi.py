"""π from a sphere in a cube, or a circle in a square."""

import math
from dataclasses import replace

import numpy as np

from randscope.analysis.accumulators.pi import PiEstimate
from randscope.analysis.significance import Z_95
from randscope.core.params import Choice
from randscope.core.text import counted, number
from randscope.core.types import Array, Floats, Json
from randscope.distributions.round_shapes import great_circles
from randscope.figure.camera import CAMERA_PARAMS, HOME, Camera
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import (
    Area,
    Axis,
    Figure,
    Line,
    Mark,
    Panel,
    Picture,
    Pointer,
    Probe,
    Scatter,
    Tip,
    joined,
)
from randscope.figure.points import LARGEST_DOT, rasterised, share_of
from randscope.views.base import View
from randscope.views.probes import TO_SEQUENCE, Placing, nearest, seen_by, spot, to_sequence
from randscope.views.settings import gives_uniforms
from randscope.views.tracks.base import StreamTrack
from randscope.views.tracks.channel import Channel

MOST_DRAWN = 100_000

_SQUARE = Axis("x", -1, 1), Axis("y", -1, 1)


class PiTrack(StreamTrack):
    """Its count is of points, made from the source's uniforms whatever the sampler."""

    def __init__(self, channel: Channel, dimension: int) -> None:
        super().__init__(channel.stream(uniforms=True, together=dimension))
        self.pi = PiEstimate(dimension, self.stream.generator.point_dimension)
        self.points = np.empty((dimension, MOST_DRAWN), np.float32)
        self.inside = np.empty(MOST_DRAWN, bool)

    def advance(self, goal: int) -> None:
        wanted = self.pi.uniforms_for(min(goal - self.count, self.chunk))
        self.add(self.read(wanted))
        self.count = self.pi.points

    def add(self, samples: Floats) -> None:
        points, inside = self.pi.add(samples)
        drawn = slice(self.count, self.count + len(inside))
        room = len(self.inside[drawn])
        self.points[:, drawn], self.inside[drawn] = points[:room].T, inside[:room]


def pi_track(channel: Channel) -> PiTrack:
    return channel.track(PiTrack, 3 if channel.settings("pi")["shape"] == "sphere" else 2)


def _point_probe(track: PiTrack, place: Placing) -> Probe:
    points, inside = track.points[:, : track.count], track.inside

    def probe(pointer: Pointer) -> Tip | None:
        if (at := nearest(points, pointer, place)) is None:
            return None
        coordinates = 2 * points[:, at].astype(float) - 1
        lines = [f"{'xyz'[k]} = {number(round(x, 4))}" for k, x in enumerate(coordinates)]
        lines.append(f"distance from the centre {number(math.hypot(*coordinates))}")
        first = at * len(points) + 1
        return Tip(
            f"Point {at + 1:,}, {'inside' if inside[at] else 'outside'}",
            tuple(lines),
            *spot(*place(points[:, at : at + 1])[:, 0]),
            to_sequence(range(first, first + len(points)), uniforms=True),
            hint=TO_SEQUENCE,
        )

    return probe


def shape_panel(channel: Channel, page: Page, cell: Rect) -> Panel:
    track = pi_track(channel)
    drawn, solid = min(track.count, MOST_DRAWN), track.pi.dimension == 3
    area = page.bare(cell) if solid else page.plot(cell, aspect=1)
    camera = Camera.of(channel.settings("pi"), page, area)

    def picture(chosen: Array) -> Picture:
        points = track.points[:, :drawn][:, chosen]
        share = share_of(points.shape[1], drawn)
        if solid:
            return camera.picture(points, share)
        x, y = 2 * points - 1
        flat = Scatter(np.empty(0), x=x, y=y, coverage=share, largest=LARGEST_DOT)
        return rasterised(flat, _SQUARE, page, area)

    hits = track.inside[:drawn]
    outside, inside = track.remembered((drawn, camera), lambda: (picture(~hits), picture(hits)))
    marks: list[Mark] = [
        replace(outside, color="orange", label="outside", opacity=0.75 if solid else 1),
        replace(inside, label="inside"),
    ]
    rim = great_circles(2)[0]
    if not solid:
        marks.append(Line(*joined([rim]), 1.6, color="text"))
        return Panel(area, *_SQUARE, marks, probe=_point_probe(track, lambda at: 2 * at - 1))
    behind, in_front = camera.cube_edges()
    equators = joined(camera.project(circle + 0.5) for circle in great_circles(3, 0.5))
    marks += [
        Line(*equators, 1, color="text", opacity=0.4),
        Line(*joined([rim * camera.scale / 2]), 1.6, color="text"),
        in_front,
        *camera.cube_labels("xyz", [(-1, 1)] * 3),
    ]
    probe = _point_probe(track, seen_by(camera))
    return Panel(area, *camera.axes(), [behind, *marks], bare=True, camera="pi", probe=probe)


def _count_axis(pi: PiEstimate) -> Axis:
    decades = max(math.ceil(math.log10(max(pi.points, 1))), 2)
    return Axis("points n", 10 ** max(decades - 5, int(decades > 2)), 10**decades, log=True)


def estimate_panel(pi: PiEstimate, area: Rect) -> Panel:
    n, estimates = pi.history()
    x, margin = _count_axis(pi), Z_95 * pi.true_sd / np.sqrt(n)
    reach = max(
        0.45 * pi.true_sd / math.sqrt(x.low), 1.3 * abs(pi.estimate - math.pi) if pi.points else 0
    )
    marks: list[Mark] = [
        Line([x.low, x.high], [math.pi] * 2, 1.6, color="orange", label="π"),
        Line(n, estimates, label="estimate"),
    ]
    if not pi.point_dimension:
        band = Area(n, estimates - margin, estimates + margin, opacity=0.22, label="95% band")
        marks.insert(0, band)
    return Panel(area, x, Axis("estimate", math.pi - reach, math.pi + reach), marks)


def _error_panel(pi: PiEstimate, sides: list[PiEstimate], area: Rect) -> Panel:
    """Both sides of a comparison share the scale, so that their slopes can be compared."""
    n, estimates = pi.history()
    x = _count_axis(pi)
    law = pi.true_sd / np.sqrt([x.low, x.high])
    low = law[1] / 50
    if any(side.point_dimension for side in sides):  # their error goes like n^(−1/2 − 1/2d)
        low = min(low, law[1] / (10 * x.high ** (0.5 / pi.dimension)))
    high = max(4 * law[0], *(2 * abs(side.estimate - math.pi) for side in sides if side.points), 0)
    whose = "random: " if pi.point_dimension else ""
    marks = [
        Line(n, np.abs(estimates - math.pi), 1.6, label="|estimate − π|"),
        Line(
            [x.low, x.high], law, dashed=True, color="orange", label=f"{whose}{pi.true_sd:.2f}/√n"
        ),
    ]
    return Panel(area, x, Axis("error", low, high, log=True), marks)


def describe(pi: PiEstimate) -> Figure:
    if not pi.points:
        return Figure(sentence="No points yet.")
    error = pi.true_sd / math.sqrt(pi.points)  # the sample's own can be 0 for a few points
    misses = abs(pi.estimate - math.pi) / error
    facts = {"points": pi.points, "inside": pi.inside, "estimate": pi.estimate, "misses": misses}
    counts = f"{pi.inside:,} of {counted(pi.points, 'point')} fell inside"
    if pi.point_dimension:
        return _describe_quasi_random(pi, counts, error, facts)
    decimals = _decimals(error)
    headline = f"π ≈ {pi.estimate:.{decimals}f} ± {Z_95 * error:.{decimals}f}"
    return Figure(
        (),
        f"{counts}: {pi.factor} times that share gives {headline} (95%), "
        f"{misses:,.2f} standard errors from the true value.",
        headline,
        facts,
    )


def _decimals(error: float) -> int:
    return max(2, 1 - math.floor(math.log10(error)))


def _describe_quasi_random(pi: PiEstimate, counts: str, random_error: float, facts: Json) -> Figure:
    error = abs(pi.estimate - math.pi)
    headline = f"π ≈ {pi.estimate:.{_decimals(random_error) + 1}f}"
    sentence = (
        f"{counts}: {headline}, off by {number(error, 2)}; "
        f"random points are typically off by {number(random_error, 2)}."
    )
    if pi.point_dimension != pi.dimension:
        sentence += (
            f" The source's points have d = {pi.point_dimension}, and are regrouped here; "
            f"to take them whole, set d = {pi.dimension}."
        )
    return Figure((), sentence, headline, facts)


def _draw(channel: Channel, page: Page, cell: Rect) -> Figure:
    pi, words = pi_track(channel).pi, describe(pi_track(channel).pi)
    sides = [pi_track(side).pi for side in channel.sides() if gives_uniforms(side)]
    if channel.partner and any(side.point_dimension for side in sides):
        picture, plot = cell.columns(2, 3) if cell.width > cell.height else cell.rows(1, 1)
        plots = [_error_panel(pi, sides, page.plot(plot))]  # the slopes are what is compared
    else:
        wide = cell.width > 1.2 * cell.height
        picture, rest = cell.columns(1, 1) if wide else cell.rows(3, 2)
        first, second = map(page.plot, rest.rows(1, 1) if wide else rest.columns(1, 1))
        plots = [estimate_panel(pi, first), _error_panel(pi, sides, second)]
    panels = [shape_panel(channel, page, picture), *plots]
    drawn = f" The picture shows the first {MOST_DRAWN:,}." if pi.points > MOST_DRAWN else ""
    return Figure(panels, words.sentence + drawn, words.headline, words.facts)


PI = View(
    id="pi",
    title="π",
    help="Monte Carlo: the share of points inside the sphere gives π, with an error like 1/√n.",
    params=(
        Choice(
            "shape",
            "sphere",
            "Three uniforms to a point, or two",
            {"sphere": "Sphere in a cube", "circle": "Circle in a square"},
            label="Shape",
        ),
        *(replace(param, when=("shape", ("sphere",))) for param in CAMERA_PARAMS),
    ),
    presets={"Reset": HOME},
    tracks=lambda channel: [pi_track(channel)],
    draw=_draw,
    uses_sampler=False,
    suits=gives_uniforms,
)

"""What neighbouring seeds have in common."""

import math

import numpy as np

from randscope.analysis.correlation import correlation
from randscope.analysis.significance import Z_95
from randscope.core.params import Whole
from randscope.core.text import counted, number
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Data, Figure, Line, Panel, Picture
from randscope.figure.points import scatter
from randscope.generators import GENERATORS
from randscope.views.base import View
from randscope.views.refusals import NotApplicable
from randscope.views.settings import is_generator
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel

_POSITIONS = 32


class SeedsTrack(Track):
    paced = False
    activity = "Trying seeds"

    def __init__(self, channel: Channel, first: int, seeds: int, k: int) -> None:
        self._entry, self._values = GENERATORS.parse(channel.subject.generator)
        if channel.subject.external or self._entry.seed is None:
            raise NotApplicable("This source has no seed, so there are no seeds to compare.")
        self.first, self.limit, self._k = first, seeds, k
        self.opening = np.zeros((_POSITIONS, seeds))
        self.kth = np.zeros(seeds)

    def advance(self, goal: int) -> None:
        seed = self._entry.checked_seed(self.first + self.count)
        u = self._entry.build(seed, **self._values).uniforms(max(self._k, _POSITIONS))
        self.opening[:, self.count], self.kth[self.count] = u[:_POSITIONS], u[self._k - 1]
        self.count += 1


def _track(channel: Channel) -> SeedsTrack:
    settings = channel.settings("seeds")
    return channel.track(SeedsTrack, settings["first"], settings["seeds"], settings["k"])


def _draw(channel: Channel, page: Page, cell: Rect) -> Figure:
    track, k = _track(channel), channel.settings("seeds")["k"]
    seeds, outputs = track.first + np.arange(track.count), track.kth[: track.count].copy()
    x = Axis("seed", track.first - 0.5, track.first + track.limit - 0.5, whole=True)
    low, high = (float(outputs.min()), float(outputs.max())) if track.count else (0, 1)
    y = Axis(f"output {k}", -0.02, 1.02)
    if 1e-12 < high - low < 0.1 and track.count == track.limit:
        y = Axis(f"output {k}, magnified", low - 0.1 * (high - low), high + 0.1 * (high - low))
    upper, lower = (page.plot(row) for row in cell.rows(1, 1))
    shades = Picture(
        (track.opening * 255.999).astype(np.uint8), label="stronger colour is nearer 1"
    )
    pointer = Line(
        [x.low, x.low, x.high, x.high, x.low],
        k + np.array([-1, 1, 1, -1, -1]) / 2,
        1.5,
        color="orange",
        label=f"output {k}",
    )
    panels = [
        Panel(upper, x, y, [scatter(seeds, outputs, (x, y), page, upper)]),
        Panel(
            lower,
            x,
            Axis("position", 0.5, _POSITIONS + 0.5, whole=True),
            [shades, pointer][: 1 + (k <= _POSITIONS)],
        ),
    ]
    r = correlation(outputs[1:], outputs[:-1])
    sentence = (
        f"Over {counted(track.count, 'seed')} from {track.first:,}, output {k} lies between "
        f"{number(low)} and {number(high)}."
    )
    if not math.isnan(r):
        sentence += (
            f" Neighbouring seeds' outputs have correlation {number(r, 3)}; chance stays 95% "
            "of the time within "
            f"±{number(Z_95 / math.sqrt(track.count), 2)}."
        )
    data = Data(("seed", f"output {k}"), lambda: zip(seeds.tolist(), outputs.tolist(), strict=True))
    return Figure(
        panels,
        sentence,
        f"{number(low, 3)} to {number(high, 3)}",
        {"low": low, "high": high, "correlation": r},
        data,
        channel.subject.generator_title,
    )


SEEDS = View(
    id="seeds",
    title="Seeds",
    help="The same output from consecutive seeds. A good generator shows only noise.",
    params=(
        Whole("first", 1, "The first seed", -(10**12), 10**12, label="From seed"),
        Whole("seeds", 200, "How many consecutive seeds", 2, 10_000, label="Seeds"),
        Whole("k", 1, "Which output of each to plot", 1, 100_000, label="Output"),
    ),
    tracks=lambda channel: [_track(channel)],
    draw=_draw,
    uses_sampler=False,
    suits=is_generator,
)

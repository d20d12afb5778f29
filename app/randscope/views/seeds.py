"""What neighbouring seeds have in common."""

import math
from dataclasses import replace

import numpy as np

from randscope.analysis.correlation import correlation
from randscope.analysis.searches.planes import search_planes
from randscope.analysis.significance import Z_95
from randscope.core.params import Whole
from randscope.core.text import counted, listed, number
from randscope.core.types import BELOW_ONE, Array, Floats
from randscope.distributions.base import Distribution
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Data, Figure, Line, Panel, Picture, Pointer, Probe, Tip
from randscope.figure.points import scatter
from randscope.generators import GENERATORS
from randscope.samplers import make_sampler
from randscope.streams.stream import Stream
from randscope.streams.subject import sampler_title
from randscope.views.base import View
from randscope.views.probes import nearest, spot, to_sequence
from randscope.views.refusals import NotApplicable
from randscope.views.settings import is_generator
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel

_POSITIONS = 32
_BLOCK = 2**12  # uniforms at a time; a seed needs few


class SeedsTrack(Track):
    paced = False
    activity = "Trying seeds"

    def __init__(self, channel: Channel, first: int, seeds: int, k: int) -> None:
        self._entry, self._values = GENERATORS.parse(channel.subject.generator)
        if channel.subject.external or self._entry.seed is None:
            raise NotApplicable("This source has no seed, so there are no seeds to compare.")
        self.first, self.limit, self._k = first, seeds, k
        self._sampler, self._distribution = channel.subject.sampler, channel.target.distribution
        self.opening = np.zeros((_POSITIONS, seeds))
        self.kth = np.zeros(seeds)

    def advance(self, goal: int) -> None:
        generator = self._entry.build(
            self._entry.checked_seed(self.first + self.count), **self._values
        )
        sampler = make_sampler(self._sampler, generator.grid, self._entry.id)
        stream = Stream(generator, sampler, ("", ""), _BLOCK)
        samples = stream.take(max(self._k, _POSITIONS))
        x = samples if samples.ndim == 1 else samples[:, 0]
        self.opening[:, self.count], self.kth[self.count] = x[:_POSITIONS], x[self._k - 1]
        self.count += 1

    def levels(self, x: Floats) -> Floats:
        """From 0 to 1, and even for sound samples."""
        if self._distribution.discrete:
            return (self._distribution.cdf(x) + self._distribution.cdf(x - 1)) / 2
        return self._distribution.cdf(x)


def _lattice(track: SeedsTrack) -> str:
    """Words for the lines or planes that neighbouring seeds' outputs lie on, if they do."""
    planes = search_planes(track.levels(track.kth).clip(0, BELOW_ONE), (2, 3)).plainest
    if planes is None:
        return ""
    group, sheets = ("pairs", "line") if len(planes.normal) == 2 else ("triples", "plane")
    where = f"on {counted(planes.count, sheets)}" if planes.count else f"near {sheets}s"
    return f" They form a lattice: {group} from neighbouring seeds lie {where}."


def _few_values(outputs: Floats, distribution: Distribution) -> str:
    """Words for outputs that miss most of the values that they should take."""
    seen = np.unique(outputs)
    if not distribution.discrete or not 0 < len(seen) <= 8:
        return ""
    share = float(distribution.pdf(seen).sum())
    if share > 0.9 or share ** len(outputs) > 1e-9:
        return ""
    return f" It is only ever {listed([number(value, 9) for value in seen.tolist()], 'or')}."


def _seed_probe(track: SeedsTrack, k: int | None) -> Probe:
    """For the plot of output `k`; with None, for the shades of the opening outputs."""
    first, kth, opening = track.first, track.kth[: track.count], track.opening

    def probe(pointer: Pointer) -> Tip | None:
        seed, position = round(pointer.x), k or round(pointer.y)
        if k:  # of the seeds within reach, the one whose point is nearest
            points = np.array([first + np.arange(len(kth)), kth])
            seed = seed if (at := nearest(points, pointer)) is None else first + at
        if not (0 <= seed - first < len(kth) and (k or 1 <= position <= _POSITIONS)):
            return None
        value = float(kth[seed - first] if k else opening[position - 1, seed - first])
        cell = (seed - 0.5, seed + 0.5), (position - 0.5, position + 0.5)
        link = to_sequence([position], uniforms=False)
        return Tip(
            f"Seed {seed}",
            (f"output {position} = {number(value, 15)}",),
            *(spot(seed, value) if k else cell),
            link and replace(link, seed=seed),
            hint="Click to take this seed, and see it in Sequence",
        )

    return probe


def _track(channel: Channel) -> SeedsTrack:
    settings = channel.settings("seeds")
    return channel.track(SeedsTrack, settings["first"], settings["seeds"], settings["k"])


def _draw(channel: Channel, page: Page, cell: Rect) -> Figure:
    track, k = _track(channel), channel.settings("seeds")["k"]
    seeds, outputs = track.first + np.arange(track.count), track.kth[: track.count].copy()
    x = Axis("seed", track.first - 0.5, track.first + track.limit - 0.5, whole=True)
    low, high = (float(outputs.min()), float(outputs.max())) if track.count else (0, 1)
    distribution = channel.target.distribution
    bottom, top = distribution.window()
    room = 0.02 * (top - bottom) + 0.5 * distribution.discrete
    y = Axis(f"output {k}", bottom - room, top + room, whole=distribution.discrete)
    narrow = 1e-12 < (high - low) / (top - bottom or 1) < 0.1 and not distribution.discrete
    if narrow and track.count == track.limit:
        y = Axis(f"output {k}, magnified", low - 0.1 * (high - low), high + 0.1 * (high - low))
    upper, lower = (page.plot(row) for row in cell.rows(1, 1))

    def shades_and_lattice() -> tuple[Array, str]:
        levels = np.zeros(track.opening.shape, np.uint8)
        known = track.opening[:, : track.count]
        levels[:, : track.count] = track.levels(known.ravel()).reshape(known.shape) * 255.999
        return levels, _lattice(track) if track.count == track.limit else ""

    levels, lattice = track.remembered(track.count, shades_and_lattice)
    shades = Picture(levels, label="stronger colour is higher")
    pointer = Line(
        [x.low, x.low, x.high, x.high, x.low],
        k + np.array([-1, 1, 1, -1, -1]) / 2,
        1.5,
        color="orange",
        label=f"output {k}",
    )
    panels = [
        Panel(
            upper, x, y, [scatter(seeds, outputs, (x, y), page, upper)], probe=_seed_probe(track, k)
        ),
        Panel(
            lower,
            x,
            Axis("position", 0.5, _POSITIONS + 0.5, whole=True),
            [shades, pointer][: 1 + (k <= _POSITIONS)],
            probe=_seed_probe(track, None),
        ),
    ]
    r = correlation(outputs[1:], outputs[:-1])
    sentence = (
        f"Over {counted(track.count, 'seed')} from {track.first:,}, output {k} lies between "
        f"{number(low)} and {number(high)}."
    )
    sentence += _few_values(outputs, distribution) + lattice
    if not (math.isnan(r) or lattice):
        sentence += (
            f" Neighbouring seeds' outputs have correlation {number(r, 3)}; chance stays 95% "
            "of the time within "
            f"±{number(Z_95 / math.sqrt(track.count), 2)}."
        )
    sampler = channel.subject.sampler
    data = Data(("seed", f"output {k}"), lambda: zip(seeds.tolist(), outputs.tolist(), strict=True))
    return Figure(
        panels,
        sentence,
        f"{number(low, 3)} to {number(high, 3)}",
        {"low": low, "high": high, "correlation": r, "lattice": bool(lattice)},
        data,
        channel.subject.generator_title
        + (f" · {sampler_title(sampler)}" if sampler != "uniform" else ""),
    )


SEEDS = View(
    id="seeds",
    title="Seeds",
    help="The same output from consecutive seeds. A good generator shows only noise.",
    params=(
        Whole("first", 1, "The first seed", -(10**12), 10**12, label="From seed"),
        Whole(
            "seeds", 200, "How many consecutive seeds", 2, 10_000, label="Seeds", slider=(2, 2000)
        ),
        Whole("k", 1, "Which output of each to plot", 1, 100_000, label="Output", slider=(1, 100)),
    ),
    tracks=lambda channel: [_track(channel)],
    draw=_draw,
    suits=is_generator,
    reframing=("first", "seeds", "k"),
)

"""How the chosen sampler works, shown on the draws that the stream really made."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from randscope.core.params import Whole
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Figure, Note, Panel
from randscope.samplers.alias import Alias
from randscope.samplers.base import AttemptSampler, Sampler
from randscope.samplers.correlated import CorrelatedNormals
from randscope.samplers.gamma_family import Beta, Gamma, StudentT
from randscope.samplers.named import Cauchy, Lognormal
from randscope.samplers.native.integers import NativeIntegers
from randscope.samplers.native.ratio_of_uniforms import RatioOfUniforms
from randscope.samplers.normal_pairs import NormalPairs
from randscope.samplers.normal_sum import NormalSum
from randscope.samplers.rejection import Rejection
from randscope.samplers.round_shapes import RoundShape
from randscope.samplers.shuffles import Shuffle
from randscope.samplers.ziggurat import ZigguratSampler
from randscope.views import histogram
from randscope.views.base import View
from randscope.views.method import (
    alias,
    cauchy,
    gammas,
    inversion,
    lognormal,
    pairs,
    ratio,
    rejection,
    shuffles,
    spatial,
    sums,
    words,
    ziggurat,
)
from randscope.views.method.draws import DrawsTrack, Explanation
from randscope.views.places import places_figure
from randscope.views.refusals import NotApplicable
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel
from randscope.views.tracks.histogram import describe, histogram_track
from randscope.views.tracks.places import PlacesTrack
from randscope.views.tracks.ziggurat_points import zoomed_points

# The first match draws. A sampler that is none of the special kinds is shown as a map of u.
_PICTURES: tuple[tuple[type[Sampler], Callable[..., Explanation], float], ...] = (
    (ZigguratSampler, ziggurat.explain, 2),
    (NormalPairs, pairs.explain, 2.4),
    (RatioOfUniforms, ratio.explain, 1.4),
    (NativeIntegers, words.explain, 2),
    (Shuffle, shuffles.explain, 1),
    (Gamma, gammas.explain_gamma, 2.4),
    (Beta, gammas.explain_beta, 1.3),
    (StudentT, gammas.explain_t, 1.3),
    (Lognormal, lognormal.explain, 1.3),
    (Cauchy, cauchy.explain, 1.8),
    (Alias, alias.explain, 1.8),
    (NormalSum, sums.explain, 1.3),
    (CorrelatedNormals, spatial.explain_correlated, 2.4),
    (RoundShape, spatial.explain_round, 2.4),
    (Rejection, rejection.explain, 1.4),
    (AttemptSampler, inversion.explain, 1.3),
)


def _tracks(channel: Channel) -> list[Track]:
    if not isinstance(channel.sample_stream.sampler, tuple(kind for kind, _, _ in _PICTURES)):
        raise NotApplicable("These data are already samples, so there is no method to show.")
    counts = channel.track(PlacesTrack) if channel.target.shuffled else histogram_track(channel)
    return [channel.track(DrawsTrack), counts, *filter(None, [zoomed_points(channel)])]


def _results(channel: Channel, page: Page, cell: Rect, level: Rect | None) -> Figure:
    """What the samples add up to. Its axes line up with those of `level`."""
    if channel.target.shuffled:
        return places_figure(channel, page, cell)
    area = page.plot(cell)
    if level:
        area = Rect(area.x, level.y, area.width, level.height)
    panel = histogram.density_panel(channel, area)
    return replace(describe(histogram_track(channel)), parts=[panel])


def _moving_with(panel: Panel, results: Panel) -> Panel:
    """A picture of the same values is zoomed with their histogram."""
    return replace(panel, framing=results.framing) if panel.x.label == results.x.label else panel


def _draw(channel: Channel, page: Page, cell: Rect) -> Figure:
    _tracks(channel)
    track = channel.track(DrawsTrack)
    sampler, track.last_step = track.stream.sampler, channel.settings("method")["step"]
    explain, weight = next((e, w) for kind, e, w in _PICTURES if isinstance(sampler, kind))
    strip, rest = cell.cut_top(2.9 * page.em)
    wide = rest.width > 1.3 * rest.height
    picture, bars = rest.columns(weight, 1) if wide else rest.rows(2, 1)
    if points := zoomed_points(channel):
        explain = partial(explain, in_zoom=points.trace)
    explanation = explain(sampler, track, page, picture)
    first, last = explanation.panels[0], explanation.panels[-1]
    in_line = wide and not first.bare and first.area.y == last.area.y
    counted = _results(channel, page, bars, first.area if in_line else None)
    sentence = explanation.sentence or counted.sentence
    if explanation.moral:
        sentence += f" {explanation.moral}"
    latest = explanation.latest or "Press Step for one draw, or Play for many."
    return Figure(
        [
            Note(strip.inset(page.em, 0.2 * page.em, page.em, 0), latest, size=1.08, centred=True),
            *(_moving_with(panel, counted.panels[0]) for panel in explanation.panels),
            *counted.parts,
        ],
        sentence,
        explanation.headline or counted.headline * channel.target.shuffled,
        {**counted.facts, **explanation.facts},
        counted.data,
    )


METHOD = View(
    id="method",
    title="Method",
    help="How the sampler turns uniforms into samples. Step makes one sample at a time.",
    params=(
        Whole(
            "step",
            None,
            "Stop the picture after this many steps; blank for all",
            0,
            10**6,
            label="Up to step",
            slider=(0, 20),
        ),
    ),
    relevant=lambda name, channel: isinstance(channel.sample_stream.sampler, Shuffle | Alias),
    tracks=_tracks,
    draw=_draw,
    includes=("histogram",),
    suits=lambda channel: channel.reference is None,
)

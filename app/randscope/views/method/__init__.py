"""How the chosen sampler works, shown on the draws that the stream really made."""

from collections.abc import Callable

from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Figure, Note
from randscope.samplers.base import AttemptSampler, Sampler
from randscope.samplers.correlated import CorrelatedNormals
from randscope.samplers.native.ratio_of_uniforms import RatioOfUniforms
from randscope.samplers.normal_pairs import NormalPairs
from randscope.samplers.normal_sum import NormalSum
from randscope.samplers.rejection import Rejection
from randscope.samplers.round_shapes import RoundShape
from randscope.samplers.ziggurat import ZigguratSampler
from randscope.views import histogram
from randscope.views.base import View
from randscope.views.method import inversion, pairs, ratio, rejection, spatial, sums, ziggurat
from randscope.views.method.draws import DrawsTrack, Explanation
from randscope.views.refusals import NotApplicable
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel
from randscope.views.tracks.histogram import describe, histogram_track

# The first match draws. A sampler that is none of the special kinds is shown as a map of u.
_PICTURES: tuple[tuple[type[Sampler], Callable[..., Explanation], float], ...] = (
    (ZigguratSampler, ziggurat.explain, 2),
    (NormalPairs, pairs.explain, 2.4),
    (RatioOfUniforms, ratio.explain, 1.4),
    (NormalSum, sums.explain, 1.3),
    (CorrelatedNormals, spatial.explain_correlated, 2.4),
    (RoundShape, spatial.explain_round, 2.4),
    (Rejection, rejection.explain, 1.4),
    (AttemptSampler, inversion.explain, 1.3),
)


def _tracks(channel: Channel) -> list[Track]:
    if not isinstance(channel.sample_stream.sampler, tuple(kind for kind, _, _ in _PICTURES)):
        raise NotApplicable("These data are already samples, so there is no method to show.")
    return [channel.track(DrawsTrack), histogram_track(channel)]


def _draw(channel: Channel, page: Page, cell: Rect) -> Figure:
    _tracks(channel)
    track = channel.track(DrawsTrack)
    sampler = track.stream.sampler
    explain, weight = next((e, w) for kind, e, w in _PICTURES if isinstance(sampler, kind))
    strip, rest = cell.cut_top(2.9 * page.em)
    wide = rest.width > 1.3 * rest.height
    picture, bars = rest.columns(weight, 1) if wide else rest.rows(2, 1)
    explanation = explain(sampler, track, page, picture)
    first = explanation.panels[0].area
    beside = page.plot(bars)
    if wide and not explanation.panels[0].bare and first.y == explanation.panels[-1].area.y:
        beside = Rect(beside.x, first.y, beside.width, first.height)
    counted = describe(histogram_track(channel))
    latest = explanation.latest or "Press Step for one draw, or Play for many."
    return Figure(
        [
            Note(strip.inset(page.em, 0.2 * page.em, page.em, 0), latest, size=1.08, centred=True),
            *explanation.panels,
            histogram.density_panel(channel, beside),
        ],
        explanation.sentence or counted.sentence,
        explanation.headline,
        {**counted.facts, **explanation.facts},
        counted.data,
    )


METHOD = View(
    id="method",
    title="Method",
    help="How the sampler turns uniforms into samples. Step makes one sample at a time.",
    tracks=_tracks,
    draw=_draw,
    includes=("histogram",),
    suits=lambda channel: channel.reference is None,
)

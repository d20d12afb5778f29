"""Samples against their analytic distribution."""

import math
from dataclasses import replace
from itertools import compress

import numpy as np

from randscope.analysis.chi_square import LEAST_EXPECTED
from randscope.analysis.significance import Z_95
from randscope.core.params import Choice, Flag, Real, Whole
from randscope.core.text import percent
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import (
    Area,
    Axis,
    Dots,
    Figure,
    Framing,
    Label,
    Line,
    Mark,
    Panel,
    steps,
)
from randscope.samplers.ziggurat import ZigguratSampler
from randscope.views.bar_probe import bar_probe
from randscope.views.base import View
from randscope.views.quantiles import quantile_panel
from randscope.views.refusals import NotApplicable
from randscope.views.settings import always
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel
from randscope.views.tracks.histogram import DEFAULT_BINS, HistogramTrack, describe, histogram_track
from randscope.views.tracks.ziggurat_points import zoomed_points
from randscope.views.ziggurat_overlay import core_share, group_size, ziggurat_marks
from randscope.views.ziggurat_probe import ziggurat_probe

_NOT_QQ = ("curve", ("pdf", "cdf"))
_MARGINALS = {
    "auto": "First",
    **{name: name for name in "xyz"},
    "r": "Radius",
    "theta": "Polar angle θ",
    "phi": "Azimuth φ",
    **{f"x{k}": f"x{k}" for k in range(1, 33)},
}


def _value_axis(channel: Channel) -> Axis:
    track = histogram_track(channel)
    axis = channel.axis if track.marginal.distribution.discrete else Axis
    label = (
        "symbol"
        if channel.kind != "draws" and channel.axis("", 0, 1).names
        else track.marginal.label
    )
    return axis(label, *track.histogram.edges[[0, -1]].tolist())


def framing(channel: Channel) -> Framing:
    """A zoom across sets the range, and so the samples are counted again in finer bins."""
    settings, whole = channel.settings("histogram"), {"low": None, "high": None}
    across = None if all(settings[end] is None for end in whole) else _value_axis(channel).range
    return Framing("histogram", "x", lambda x, _: dict(zip(whole, x, strict=True)), whole, across)


def _theory_name(track: HistogramTrack) -> str:
    """Blank where there is no distribution to draw."""
    basis = track.reference.basis if track.reference else "named"
    return {"fitted": "fitted", "none": ""}.get(basis, "exact")


def density_panel(
    channel: Channel, area: Rect, log: bool = False, overlay: Page | None = None
) -> Panel:
    """The bars and the curve; with a page for `overlay`, a ziggurat's sections too."""
    track = histogram_track(channel)
    histogram, (_, x, y) = track.histogram, track.theory()
    discrete, edges = track.marginal.distribution.discrete, histogram.edges
    top = max(histogram_track(side).tallest() for side in channel.sides())
    sampler = track.stream.sampler
    ziggurat = sampler if overlay and isinstance(sampler, ZigguratSampler) else None
    # A wedge is found by zooming both ways.
    y_axis = Axis("probability" if discrete else "density", 0, top, least=0, fitted=not ziggurat)
    if log:
        one_sample = 1 / (max(track.count, 100) * (edges[1] - edges[0]))
        floor = min(10.0 ** math.floor(math.log10(one_sample / 2)), top / 100)
        y_axis = replace(y_axis, low=floor, high=top * 2, log=True)
    x_axis = _value_axis(channel)
    few = discrete and len(edges) <= 61
    bars_x, bars_y = steps(edges, track.density(), gap=0.25 if few else 0)
    points = zoomed_points(channel) if ziggurat else None
    trace = points.trace if points else None
    curve: list[Mark] = []
    if theory := _theory_name(track):
        label = f"{theory} {'PMF' if discrete else 'PDF'}"
        curve = [
            Dots(x, y, 9, color="orange", label=label)
            if few
            else Line(x, y, color="orange", label=label)
        ]
    below, above = histogram.cells[[0, -1]].tolist()

    def marks(across: Axis, up: Axis) -> list[Mark]:
        drawn: list[Mark] = [Area(bars_x, 0, bars_y, opacity=0.6, label="samples")]
        beyond = below, above
        if ziggurat and overlay:
            # With their feet out of view, bars would only be stripes behind the points.
            points = trace is not None and group_size(ziggurat, up, overlay, area) == 1
            drawn = [] if points and not up.log and up.low > 0 else [replace(drawn[0], opacity=0.3)]
            beyond = beyond if drawn else (0, 0)
            drawn += ziggurat_marks(ziggurat, across, up, overlay, area, trace)
        outside = [
            Label(edges[0], up.high, f"← {below:,} below", (0, 0), color="muted"),
            Label(edges[-1], up.high, f"{above:,} above →", (1, 0), color="muted"),
        ]
        return [*drawn, *curve, *compress(outside, beyond)]

    probe = bar_probe(track, track.density(), bool(theory))
    return Panel(
        area,
        x_axis,
        y_axis,
        marks(x_axis, y_axis),
        probe=ziggurat_probe(ziggurat, trace, otherwise=probe) if ziggurat else probe,
        framing=framing(channel),
        redraw=marks,
    )


def _cdf_panel(track: HistogramTrack, area: Rect, x: Axis, log: bool) -> Panel:
    edges, distribution = track.histogram.edges, track.marginal.distribution
    measured = np.cumsum(track.histogram.cells)[:-1] / max(track.count, 1)
    exact = np.cumsum(track.theory()[0])[:-1]
    lines = [(edges, values) for values in (measured, exact)]
    if distribution.discrete:
        risers = np.concatenate([edges[:1], edges[1:] - 0.5, edges[-1:]])
        lines = [steps(risers, values) for values in (measured, exact)]
    marks = [
        Line(*lines[0], 4.5, label="samples", opacity=0.8),
        Line(*lines[1], 1.8, color="orange", label=f"{_theory_name(track)} CDF"),
    ][: 1 + bool(_theory_name(track))]
    y = (
        Axis("P(X ≤ x)", 0.5 / max(track.count, 100), 2, log=True)
        if log
        else Axis("P(X ≤ x)", 0, 1.04)
    )
    return Panel(area, x, y, marks, probe=bar_probe(track, measured[1:], bool(_theory_name(track))))


def _residual_panel(track: HistogramTrack, area: Rect, x: Axis) -> Panel:
    masses, edges = track.theory()[0][1:-1], track.histogram.edges
    expected = masses * track.count
    spread = np.sqrt(np.maximum(expected * (1 - masses), 1e-9))
    judged = expected >= LEAST_EXPECTED / 2
    residuals = np.where(judged, (track.histogram.cells[1:-1] - expected) / spread, 0)
    reach = 4.5 * 2 ** math.ceil(math.log2(max(np.abs(residuals).max() / 4.5, 1)))
    bars_x, bars_y = steps(edges, residuals)
    band_x, band_y = steps(edges, Z_95 * judged)
    marks = [Area(bars_x, 0, bars_y, opacity=0.9, label="residuals")]
    if not track.stream.generator.point_dimension:
        band = Area(band_x, -band_y, band_y, color="orange", opacity=0.22, label="95% band")
        marks.insert(0, band)
    y = Axis("residual, σ", -reach, reach, fitted=True)
    return Panel(area, x, y, marks, probe=bar_probe(track, residuals))


def _draw(channel: Channel, page: Page, cell: Rect) -> Figure:
    track, settings = histogram_track(channel), channel.settings("histogram")
    if settings["curve"] == "qq":
        if not _theory_name(track):
            raise NotApplicable("A Q–Q plot needs a distribution: choose one to hold them against.")
        panel = quantile_panel(
            track, page.plot(cell, 1.4), _value_axis(channel), _theory_name(track)
        )
        return replace(describe(track), parts=[panel])
    upper, lower = cell.cut_bottom(min(10.5 * page.em, 0.36 * cell.height))
    area = page.plot(upper, bottom=0.1) if _theory_name(track) else page.plot(cell)
    if settings["curve"] == "cdf":
        main = _cdf_panel(track, area, _value_axis(channel), settings["log"])
    else:
        main = density_panel(channel, area, settings["log"], page if settings["overlay"] else None)
    strip = _residual_panel(track, page.plot(lower), main.x)
    main, strip = (replace(panel, framing=framing(channel)) for panel in (main, strip))
    figure = describe(track)
    if not _theory_name(track):
        return replace(figure, parts=[main])
    sampler = track.stream.sampler
    if isinstance(sampler, ZigguratSampler) and sampler.attempts:
        measured, predicted = core_share(sampler)
        figure = replace(
            figure,
            sentence=(
                f"{figure.sentence} Attempts in a core: {percent(measured)} (theory "
                f"{percent(predicted)})."
            ),
            headline=f"{percent(measured, 1)} in the core"
            if settings["overlay"]
            else figure.headline,
            facts={**figure.facts, "core": measured},
        )
    return replace(figure, parts=[replace(main, x=replace(main.x, numbered=False)), strip])


def _tracks(channel: Channel) -> list[Track]:
    settings = channel.settings("histogram")
    points = zoomed_points(channel) if settings["overlay"] and settings["curve"] == "pdf" else None
    return [histogram_track(channel), *filter(None, [points])]


def _relevant(name: str, channel: Channel) -> bool:
    if name == "overlay":
        return isinstance(channel.sample_stream.sampler, ZigguratSampler)
    target = channel.target
    setting, _, option = name.partition("=")
    if setting != "marginal":
        return True
    return option in ("auto", *(m.id for m in target.marginals)) if option else target.dimension > 1


HISTOGRAM = View(
    id="histogram",
    title="Histogram",
    help="The samples against their exact distribution, with the residual of each bin.",
    params=(
        Choice("marginal", "auto", "Which number to measure on each point", _MARGINALS, label="Of"),
        Whole("bins", DEFAULT_BINS, "How many bins", 1, 2000, label="Bins", slider=(2, 500)),
        Real("low", None, "Where the range starts; blank for automatic", step=0.5, label="From"),
        Real("high", None, "Where the range ends; blank for automatic", step=0.5, label="to"),
        Choice(
            "curve",
            "pdf",
            "What to draw",
            {"pdf": "Density", "cdf": "CDF", "qq": "Q–Q"},
            label="Show",
        ),
        Flag("log", False, "A logarithmic scale shows the tails", label="Log scale", when=_NOT_QQ),
        Flag(
            "overlay", True, "Draw the layers of a ziggurat sampler", label="Ziggurat", when=_NOT_QQ
        ),
    ),
    relevant=_relevant,
    tracks=_tracks,
    reframing=("log",),
    draw=_draw,
    suits=always,
)

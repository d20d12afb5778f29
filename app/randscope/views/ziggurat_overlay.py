"""A ziggurat's own table of sections, drawn in the units of its samples."""

import math
from dataclasses import replace

import numpy as np

from randscope.core.types import Array, Floats
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Area, Axis, Label, Line, Mark, segments
from randscope.figure.points import scatter
from randscope.samplers.ziggurat import CORE, ZigguratSampler

_COLORS = {"core": "blue", "wedge": "pink", "rejected": "muted", "cap": "green", "tail": "red"}
_THINNEST_BAND = 7  # pixels


def core_share(sampler: ZigguratSampler) -> tuple[float, float]:
    """Measured, and predicted."""
    return float(sampler.tallies[CORE] / sampler.attempts), float(sampler.sections.shares[CORE])


def placed(sampler: ZigguratSampler, z: Floats, height: Floats) -> tuple[Floats, Floats]:
    """From the table's units, where the curve is exp(−z²/2), to x and density."""
    normal = sampler.normal
    return normal.mean + normal.sd * z, height / (normal.sd * math.sqrt(2 * math.pi))


def ziggurat_marks(
    sampler: ZigguratSampler, x: Axis, y: Axis, page: Page, area: Rect, trace: Array | None = None
) -> list[Mark]:
    """Layers too thin to tell apart are outlined in groups. Where none is, `trace` is drawn too."""
    s = sampler.sections
    tops, bottoms = s.levels[:-1], s.levels[1:]
    edges = np.minimum(s.widths, s.r)  # the base's width stands for its tail as well
    every = group_size(sampler, y, page, area)
    shown = np.arange(len(tops))[::-1][::every]  # from the base up
    sides = segments(
        np.append(-edges, edges), np.tile(bottoms, 2), np.append(-edges, edges), np.tile(tops, 2)
    )
    lids = segments(-edges[shown], tops[shown], edges[shown], tops[shown])
    name = f"{len(tops)} layers" + (f", {every} to a band" if every > 1 else "")
    marks = [
        *_wedges_and_tails(sampler),
        Line(
            *placed(sampler, *np.hstack([np.array(sides), np.array(lids)])),
            1.1,
            color="text",
            opacity=0.7,
            label=name,
        ),
    ]
    if every == 1:
        cores = np.append(s.cores, -s.cores)
        pieces = segments(cores, np.tile(bottoms, 2), cores, np.tile(tops, 2))
        marks.append(Line(*placed(sampler, *pieces), 1.9, color="green", label="core edges"))
    if every == 1 and trace is not None:
        marks = [replace(mark, label="") if isinstance(mark, Area) else mark for mark in marks]
        marks += point_marks(sampler, trace, (x, y), page, area)
    named = shown[np.diff(edges[shown], append=0) != 0]  # the base is as wide as the next layer
    return marks + _edge_values(sampler, edges[named], tops[named], (x, y), page, area)


def point_marks(
    sampler: ZigguratSampler, trace: Array, axes: tuple[Axis, Axis], page: Page, area: Rect
) -> list[Mark]:
    """The attempts that are in view, coloured and counted by what became of them."""
    x, y = placed(sampler, trace["x"], trace["height"])
    seen = (np.abs(axes[0].share(x) - 0.5) <= 0.5) & (np.abs(axes[1].share(y) - 0.5) <= 0.5)
    marks: list[Mark] = []
    for outcome, name in enumerate(sampler.outcomes):
        chosen = seen & (trace["outcome"] == outcome)
        if chosen.any():
            label, crowd = f"{name} {chosen.sum():,}", int(seen.sum())
            marks.append(
                scatter(x[chosen], y[chosen], axes, page, area, _COLORS[name], label, crowd)
            )
    return marks


def group_size(sampler: ZigguratSampler, y: Axis, page: Page, area: Rect) -> int:
    """How many layers it takes to make a band that can be seen."""
    levels = y.share(placed(sampler, sampler.sections.levels, sampler.sections.levels)[1])
    in_view = (levels[:-1] > 0) & (levels[1:] < 1)
    if not in_view.any():
        return 1
    thin = np.quantile(-np.diff(levels)[in_view], 0.25) * area.height
    return 2 ** max(math.ceil(math.log2(_THINNEST_BAND * page.weight / max(thin, 1e-3))), 0)


def _wedges_and_tails(sampler: ZigguratSampler) -> list[Mark]:
    s = sampler.sections
    edges = np.minimum(s.widths, s.r)
    wedged = np.flatnonzero(s.cores < edges)  # between two neighbouring edges lies one wedge
    across = np.column_stack([s.cores[wedged], edges[wedged]]).ravel()
    low, high = np.repeat(s.levels[wedged + 1], 2), np.repeat(s.levels[wedged], 2)
    beyond = np.linspace(s.r, 12, 400)
    marks: list[Mark] = []
    for sign, wedges, tail in ((1, "wedges", "tail"), (-1, "", "")):
        wedge_x, (wedge_low, wedge_high) = placed(sampler, sign * across, np.array([low, high]))
        tail_x, tail_high = placed(sampler, sign * beyond, np.exp(-(beyond**2) / 2))
        marks += [
            Area(wedge_x, wedge_low, wedge_high, color="pink", opacity=0.3, label=wedges),
            Area(tail_x, 0, tail_high, color="red", opacity=0.45, label=tail),
        ]
    return marks


def _edge_values(
    sampler: ZigguratSampler,
    edges: Floats,
    tops: Floats,
    axes: tuple[Axis, Axis],
    page: Page,
    area: Rect,
) -> list[Mark]:
    """As many edges as have room, from the outermost up, on the side that is in view."""
    x, y = axes
    sign = 1 if x.high - sampler.normal.mean >= 0.5 * (sampler.normal.mean - x.low) else -1
    places, heights = placed(sampler, sign * edges, tops)
    decimals = min(max(0, 3 - math.floor(math.log10(x.high - x.low) + 0.01)), 12)
    words: list[Mark] = []
    last = -math.inf
    for edge, place, top, pixels in zip(
        edges, places, heights, y.share(heights) * area.height, strict=True
    ):
        if pixels - last >= page.em and x.low <= place <= x.high and 0 <= pixels <= area.height:
            is_r = edge == sampler.sections.r and sign > 0
            text = "r = " * bool(is_r) + f"{place:.{decimals}f}".replace("-", "−")
            words.append(Label(place, top, text, (sign < 0, 0.85), 0.85, color="text"))
            last = pixels
    return words

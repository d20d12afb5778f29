"""A ziggurat's own table of sections, drawn in the units of its samples."""

import math

import numpy as np

from randscope.core.types import Floats
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Area, Axis, Label, Line, Mark, segments
from randscope.samplers.ziggurat import CORE, ZigguratSampler


def core_share(sampler: ZigguratSampler) -> tuple[float, float]:
    """Measured, and predicted."""
    return float(sampler.tallies[CORE] / sampler.attempts), float(sampler.sections.shares[CORE])


def placed(sampler: ZigguratSampler, z: Floats, height: Floats) -> tuple[Floats, Floats]:
    """From the table's units, where the curve is exp(−z²/2), to x and density."""
    normal = sampler.normal
    return normal.mean + normal.sd * z, height / (normal.sd * math.sqrt(2 * math.pi))


def ziggurat_marks(
    sampler: ZigguratSampler, x: Axis, y: Axis, page: Page, area: Rect
) -> list[Mark]:
    s = sampler.sections
    tops, bottoms = s.levels[:-1], s.levels[1:]
    edges = np.minimum(s.widths, s.r)  # the base's width stands for its tail as well
    thin = 1.2 if len(tops) <= 32 else 0.6

    # Between two neighbouring edges lies exactly one wedge.
    wedged = np.flatnonzero(s.cores < edges)
    across = np.column_stack([s.cores[wedged], edges[wedged]]).ravel()
    low, high = np.repeat(bottoms[wedged], 2), np.repeat(tops[wedged], 2)
    beyond = np.linspace(s.r, 12, 120)
    marks: list[Mark] = []
    for sign in (1, -1):
        wedge_x, wedge_low = placed(sampler, sign * across, low)
        tail_x, tail_high = placed(sampler, sign * beyond, np.exp(-(beyond**2) / 2))
        marks += [
            Area(
                wedge_x,
                wedge_low,
                placed(sampler, across, high)[1],
                color="pink",
                opacity=0.55,
                label="wedges" * (sign > 0),
            ),
            Area(tail_x, 0, tail_high, color="red", opacity=0.8, label="tail" * (sign > 0)),
        ]
    shown = slice(None, None, max(1, len(tops) // 128))
    boxes = placed(sampler, *_sides_and_tops(edges[shown], bottoms[shown], tops[shown]))
    cores = placed(
        sampler,
        *segments(
            np.append(s.cores, -s.cores),
            np.tile(bottoms, 2),
            np.append(s.cores, -s.cores),
            np.tile(tops, 2),
        ),
    )
    marks += [
        Line(
            *boxes,
            thin,
            color="text",
            opacity=0.75 if thin > 1 else 0.45,
            label=f"{len(tops)} layers",
        ),
        Line(*cores, 1.6 * thin, color="green", label="core edges"),
    ]
    return marks + _edge_values(*placed(sampler, edges[wedged], tops[wedged]), y, page, area, x)


def _sides_and_tops(edges: Floats, bottoms: Floats, tops: Floats) -> tuple[Floats, Floats]:
    return segments(
        np.concatenate([-edges, edges, -edges]),
        np.concatenate([bottoms, bottoms, tops]),
        np.concatenate([-edges, edges, edges]),
        np.tile(tops, 3),
    )


def _edge_values(xs: Floats, tops: Floats, y: Axis, page: Page, area: Rect, x: Axis) -> list[Mark]:
    """As many edges as have room, from the outermost up."""
    scale = np.log if y.log else np.asarray
    heights = scale(tops) * area.height / (scale(y.high) - scale(y.low))
    decimals = max(0, 3 - math.floor(math.log10(x.high - x.low) + 0.01))
    words: list[Mark] = []
    last = -math.inf
    for edge, top, height in zip(xs[::-1], tops[::-1], heights[::-1], strict=True):
        if height - last >= 0.92 * page.em:
            text = "r = " * (not words) + f"{edge:.{min(decimals, 12)}f}".replace("-", "−")
            words.append(Label(edge, top, text, (0, 0.85), 0.85, color="text"))
            last = height
    return words

"""The ziggurat: the section that a draw chose, and what became of each point."""

from dataclasses import replace

import numpy as np

from randscope.core.text import counted, number, percent
from randscope.core.types import Array
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Area, Axis, Dots, Line, Mark, Panel
from randscope.samplers.ziggurat import ZigguratSampler
from randscope.views.method.draws import (
    ATTEMPTS_SHOWN,
    DrawsTrack,
    Explanation,
    after_rejections,
    latest_run,
)
from randscope.views.ziggurat_overlay import core_share, placed, point_marks, ziggurat_marks
from randscope.views.ziggurat_probe import ziggurat_probe

_FATES = {
    "core": "is inside the core, which reaches {core}: kept at once",
    "wedge": "{missed}, but is under the curve: kept",
    "rejected": "{missed}, and is above the curve: rejected",
    "cap": "comes from a point above the curve, turned into the cap",
    "tail": "comes from the tail method, beyond r = {r}",
}


def explain(
    sampler: ZigguratSampler,
    track: DrawsTrack,
    page: Page,
    cell: Rect,
    in_zoom: Array | None = None,
) -> Explanation:
    """`in_zoom` holds all the attempts in a zoom's range, to draw in place of the latest."""
    s = sampler.sections
    trace = sampler.explain(track.uniforms)[-ATTEMPTS_SHOWN:]
    if not len(trace):
        return Explanation([_panel(sampler, trace, trace, page, page.plot(cell))], "")
    section, fate = int(trace["section"][-1]), sampler.outcomes[trace["outcome"][-1]]
    x, _ = placed(sampler, trace["x"], trace["height"])
    kept = _kept(sampler, trace)
    points = trace if in_zoom is None else in_zoom
    core = f"±{number(s.cores[section])}"
    missed = f"is beyond the core, {core}" if s.cores[section] else "has no core to fall in"
    story = _FATES[fate].format(core=core, missed=missed, r=number(s.r))
    symbol = "x" if x[-1] == trace["x"][-1] else "z"  # the table is that of a standard normal
    latest = (
        f"{after_rejections(kept)}layer {section + 1} of {len(s.cores)} from the top; {symbol} = "
        f"{number(trace['x'][-1])} {story}"
    )
    if symbol == "z":
        latest += f"  →\xa0\xa0x\xa0=\xa0{number(x[-1])}"
    shares = dict(zip(sampler.outcomes, (sampler.tallies / sampler.attempts).tolist(), strict=True))
    tallies = ", ".join(
        f"{name} {percent(share)} ({percent(theory)})"
        for (name, share), theory in zip(shares.items(), s.shares, strict=True)
    )
    return Explanation(
        [_panel(sampler, trace, points, page, page.plot(cell))],
        latest[0].upper() + latest[1:],
        f"Of {counted(sampler.attempts, 'point')}, with theory in brackets: {tallies}. Beside a "
        "layer is the x of its edge.",
        f"{percent(core_share(sampler)[0], 1)} in the core",
        shares,
    )


def _kept(sampler: ZigguratSampler, trace: Array) -> Array:
    return np.array(sampler.outcomes)[trace["outcome"]] != "rejected"


def _panel(sampler: ZigguratSampler, latest: Array, points: Array, page: Page, area: Rect) -> Panel:
    """`latest` ends with the last draw's attempts, and `points` are those to scatter."""
    reach = max(4.0, sampler.sections.r + 0.8)
    (left, right), (_, top) = placed(sampler, np.array([-reach, reach]), np.array([0, 1.05]))
    under, over = _last_draw(sampler, latest)

    def marks(x: Axis, y: Axis) -> list[Mark]:
        table = [
            replace(mark, label="") if isinstance(mark, Area) or mark.color == "green" else mark
            for mark in ziggurat_marks(sampler, x, y, page, area)
        ]
        across = np.linspace(x.low, x.high, 300)
        curve = Line(across, sampler.normal.pdf(across), color="orange")
        return [*under, *point_marks(sampler, points, (x, y), page, area), *table, curve, *over]

    axes = Axis("x", left, right), Axis("density", 0, top, least=0)
    return Panel(area, *axes, marks(*axes), probe=ziggurat_probe(sampler, points), redraw=marks)


def _last_draw(sampler: ZigguratSampler, trace: Array) -> tuple[list[Mark], list[Mark]]:
    """Its layer, to go under the rest, and rings round its attempts."""
    if not len(trace):
        return [], []
    s, section = sampler.sections, int(trace["section"][-1])
    edge = min(s.widths[section], s.r)
    across, (floor, ceiling) = placed(
        sampler, np.array([-edge, edge]), s.levels[[section + 1, section]]
    )
    run = trace[latest_run(_kept(sampler, trace))]
    return (
        [Area(across, floor, ceiling, color="text", opacity=0.2, label="this layer")],
        [Dots(*placed(sampler, run["x"], run["height"]), 16, hollow=True, color="text")],
    )

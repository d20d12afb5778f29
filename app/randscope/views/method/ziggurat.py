"""The ziggurat: the section that a draw chose, and what became of each point."""

from dataclasses import replace

import numpy as np

from randscope.core.text import counted, number, percent
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Area, Axis, Dots, Line, Mark, Panel
from randscope.figure.points import scatter
from randscope.samplers.ziggurat import ZigguratSampler
from randscope.views.method.draws import (
    ATTEMPTS_SHOWN,
    DrawsTrack,
    Explanation,
    after_rejections,
    latest_run,
)
from randscope.views.ziggurat_overlay import core_share, placed, ziggurat_marks

_COLORS = {"core": "blue", "wedge": "pink", "rejected": "muted", "cap": "green", "tail": "red"}
_FATES = {
    "core": "is inside the core, which reaches {core}: kept at once",
    "wedge": "{missed}, but is under the curve: kept",
    "rejected": "{missed}, and is above the curve: rejected",
    "cap": "comes from a point above the curve, turned into the cap",
    "tail": "comes from the tail method, beyond r = {r}",
}


def explain(sampler: ZigguratSampler, track: DrawsTrack, page: Page, cell: Rect) -> Explanation:
    s, area = sampler.sections, page.plot(cell)
    trace = sampler.explain(track.uniforms)[-ATTEMPTS_SHOWN:]
    reach = max(4.0, s.r + 0.8)
    (left, right), (_, top) = placed(sampler, np.array([-reach, reach]), np.array([0, 1.05]))
    axes = Axis("x", left, right), Axis("density", 0, top)
    z = np.linspace(-reach, reach, 300)
    table = [
        replace(mark, label="", opacity=mark.opacity * (0.35 if isinstance(mark, Area) else 1))
        for mark in ziggurat_marks(sampler, *axes, page, area)
    ]
    marks: list[Mark] = [*table, Line(*placed(sampler, z, np.exp(-z * z / 2)), color="orange")]
    x, y = placed(sampler, trace["x"], trace["height"])
    for outcome, name in enumerate(sampler.outcomes):
        chosen = trace["outcome"] == outcome
        marks.append(scatter(x[chosen], y[chosen], axes, page, area, _COLORS[name], name, len(x)))
    if not len(trace):
        return Explanation([Panel(area, *axes, marks)], "")
    section, fate = int(trace["section"][-1]), sampler.outcomes[trace["outcome"][-1]]
    edge = min(s.widths[section], s.r)
    across, (floor, ceiling) = placed(
        sampler, np.array([-edge, edge]), s.levels[[section + 1, section]]
    )
    kept = np.array(sampler.outcomes)[trace["outcome"]] != "rejected"
    run = latest_run(kept)
    marks.insert(0, Area(across, floor, ceiling, color="text", opacity=0.2, label="this layer"))
    marks.append(Dots(x[run], y[run], 16, hollow=True, color="text"))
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
        [Panel(area, *axes, marks)],
        latest[0].upper() + latest[1:],
        f"Of {counted(sampler.attempts, 'point')}, with theory in brackets: {tallies}. Each "
        "layer is marked with the x of its edge.",
        f"{percent(core_share(sampler)[0], 1)} in the core",
        shares,
    )

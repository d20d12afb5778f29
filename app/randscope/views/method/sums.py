"""A sum of uniforms: its exact density beside the normal that it stands in for."""

import math

import numpy as np

from randscope.core.text import number
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Line, Mark, Panel
from randscope.samplers.normal_sum import NormalSum
from randscope.views.method.draws import DrawsTrack, Explanation


def explain(sampler: NormalSum, track: DrawsTrack, page: Page, cell: Rect) -> Explanation:
    normal, terms = sampler.normal, sampler.width
    x = normal.mean + normal.sd * np.linspace(-7, 7, 561)
    far = np.array([normal.mean - 4 * normal.sd])
    exact, beyond = track.remembered(
        None, lambda: (sampler.actual().pdf(x), 2 * float(sampler.actual().cdf(far)[0]))
    )
    ideal, (u, values, _) = normal.pdf(x), track.attempts(sampler)
    top = float(ideal.max())
    marks: list[Mark] = [
        Line(x, exact, 3.2, label=f"sum of {terms} (Irwin–Hall)"),
        Line(x, ideal, 1.6, color="orange", label="normal"),
    ]
    latest = ""
    if len(u):
        marks.append(Line([values[-1]] * 2, [0, 2 * top], 1.2, dashed=True, color="text"))
        shown = [f"{term:.3f}" for term in u[-1]]
        addends = " + ".join(shown if terms <= 12 else [*shown[:8], "…", shown[-1]])
        latest = f"{addends} = {u[-1].sum():.3f}  →\xa0\xa0x\xa0=\xa0{number(values[-1])}"
    upper, lower = (page.plot(row) for row in cell.rows(1, 1))
    axis = Axis("x", x[0], x[-1])
    normal_beyond = 2 * float(normal.cdf(far)[0])
    return Explanation(
        [
            Panel(upper, axis, Axis("density", 0, 1.12 * top), marks),
            Panel(lower, axis, Axis("density", top * 1e-12, 2 * top, log=True), marks),
        ],
        latest,
        f"The sum never goes beyond ±{number(math.sqrt(3 * terms), 3)}σ. It passes 4σ with "
        f"probability {number(beyond, 2)}; a normal does with {number(normal_beyond, 2)}.",
        f"never beyond ±{number(math.sqrt(3 * terms), 3)}σ",
        {"beyond_4": beyond, "normal_beyond_4": normal_beyond},
    )

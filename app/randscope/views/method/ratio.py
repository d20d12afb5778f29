"""The ratio of uniforms: a point of the region is kept, and its slope is the sample."""

import numpy as np

from randscope.core.text import number
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Line, Panel
from randscope.samplers.native.ratio_of_uniforms import BOX_WIDTH, RatioOfUniforms
from randscope.views.method.draws import (
    DrawsTrack,
    Explanation,
    acceptance,
    after_rejections,
    point,
    spelled,
)
from randscope.views.method.rejection import judged_points


def explain(sampler: RatioOfUniforms, track: DrawsTrack, page: Page, cell: Rect) -> Explanation:
    u, values, kept = track.attempts(sampler)
    a, b = sampler.points(u)
    axes, area = (Axis("a", -BOX_WIDTH / 2, BOX_WIDTH / 2), Axis("b", 0, 1)), page.plot(cell)
    z = np.linspace(-7, 7, 400)
    edge = np.exp(-z * z / 4)
    marks = judged_points(a, b, kept, axes, page, area)
    marks.append(Line(z * edge, edge, 2.4, color="orange", label="b² = exp(−z²/2)"))
    latest = ""
    if len(u):
        marks.append(Line([0, a[-1]], [0, b[-1]], 1.4, color="text"))
        latest = (
            f"{after_rejections(kept)}{spelled(u[-1])}  →  (a, b) = "
            f"{point(np.array([a[-1], b[-1]]))} is inside the curve  →  z = a/b = "
            f"{number(a[-1] / b[-1])}: keep {number(values[-1])}"
        )
    return Explanation([Panel(area, *axes, marks)], latest, *acceptance(sampler))

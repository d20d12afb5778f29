"""The lognormal: a normal's evenly spread values, crowded and stretched by the exponential."""

import numpy as np

from randscope.core.text import number
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Line, Mark, Panel
from randscope.samplers.named import Lognormal
from randscope.views.method.draws import DrawsTrack, Explanation
from randscope.views.method.trails import trails


def explain(sampler: Lognormal, track: DrawsTrack, page: Page, cell: Rect) -> Explanation:
    normals, z = sampler.logarithms(track.uniforms), np.linspace(-3.5, 3.5, 400)
    along = sampler.mu + sampler.sigma * z
    x = Axis("x", *sampler.target.distribution.window())
    y = Axis("normal y = mu + sigma·z", along[0], along[-1])
    bell = x.low + 0.2 * (x.high - x.low) * np.exp(-z * z / 2)
    marks: list[Mark] = [
        Line(bell, along, 1.4, dashed=True, color="muted", label="density of y"),
        Line(np.exp(along), along, 2.4, color="orange", label="x = exp y"),
        *trails(normals, np.exp(normals), x, y),
    ]
    latest = ""
    if len(normals):
        latest = f"Normal y = {number(normals[-1])}  →  x = exp y = {number(np.exp(normals[-1]))}"
    moral = "The curve crowds the lower half of the normal and stretches the upper."
    return Explanation([Panel(page.plot(cell), x, y, marks)], latest, moral=moral)

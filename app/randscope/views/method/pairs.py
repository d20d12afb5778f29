"""Polar and Box–Muller: each point of the square, and where it goes."""

import math

import numpy as np

from randscope.core.text import number
from randscope.distributions.round_shapes import great_circles
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Dots, Line, Mark, Panel, joined
from randscope.figure.points import scatter
from randscope.samplers.normal_pairs import BoxMuller, NormalPairs, Polar
from randscope.views.method.draws import (
    DrawsTrack,
    Explanation,
    acceptance,
    after_rejections,
    point,
    spelled,
)
from randscope.views.method.rejection import judged_points

_SHARES = (0.25, 0.5, 0.75)  # the guide lines part the points into quarters, before and after


def explain(sampler: NormalPairs, track: DrawsTrack, page: Page, cell: Rect) -> Explanation:
    u, values, kept = track.attempts(sampler)
    polar, normal, circle = isinstance(sampler, Polar), sampler.normal, great_circles(2)[0]
    before, after = (page.plot(half, aspect=1) for half in cell.halves())
    radius_at = sampler.radius_at if isinstance(sampler, BoxMuller) else 0
    if polar:
        source, axes = 2 * u - 1, (Axis("v₁", -1, 1), Axis("v₂", -1, 1))
        guides = [circle * math.sqrt(share) for share in (*_SHARES, 1)]
    else:
        radius, angle = ("u₂", "u₁") if radius_at else ("u₁", "u₂")
        source = u[:, [radius_at, 1 - radius_at]]
        axes = Axis(f"{radius} (radius)", 0, 1), Axis(f"{angle} (angle)", 0, 1)
        guides = [np.array([[share, 0], [share, 1]]) for share in _SHARES]
    marks = judged_points(source[:, 0], source[:, 1], kept, axes, page, before)
    marks.append(Line(*joined(guides), 1.4, color="orange"))
    reach = normal.mean - 4 * normal.sd, normal.mean + 4 * normal.sd
    names = "first sample", "second sample"
    if isinstance(sampler, Polar) and sampler.batch == 1:
        names, values = (
            ("thrown away", "sample"),
            np.column_stack([sampler.propose(u[:, ::-1])[0], values]),
        )
    image_axes = Axis(names[0], *reach), Axis(names[1], *reach)
    rings = [
        normal.mean + normal.sd * circle * math.sqrt(-2 * math.log(share)) for share in _SHARES
    ]
    x, y = values[kept].T
    image: list[Mark] = [
        scatter(x, y, image_axes, page, after, crowd=len(u)),
        Line(*joined(rings), 1.4, color="orange", label="where the guide lines go"),
        Dots(x[-1:], y[-1:], 16, hollow=True, color="text"),
    ]
    latest = ""
    if len(u) and kept[-1]:
        if polar:
            s = float(np.sum(source[-1] ** 2))
            working = (
                f"v = {point(source[-1])}, s = {number(s)}, w = "
                f"{number(math.sqrt(-2 * math.log(s) / s))}"
            )
        else:
            working = (
                f"radius {number(math.sqrt(-2 * math.log1p(-source[-1, 0])))}, angle "
                f"{number(360 * source[-1, 1])}°"
            )
        latest = f"{after_rejections(kept)}{spelled(u[-1])}  →  {working}  →  {point(values[-1])}"
        if sampler.batch == 1:
            latest += "; only the second is used"
        elif track.count % 2:
            latest += "; the second waits its turn"
    return Explanation(
        [Panel(before, *axes, marks), Panel(after, *image_axes, image)],
        latest,
        *acceptance(sampler),
    )

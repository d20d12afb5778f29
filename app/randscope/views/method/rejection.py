"""Rejection: the envelope, the curve, and the points kept and thrown away."""

import numpy as np

from randscope.core.text import number
from randscope.core.types import Array, Floats
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Dots, Line, Mark, Panel, joined
from randscope.figure.points import scatter
from randscope.samplers.rejection import BoxRejection, Rejection
from randscope.views.method.draws import (
    DrawsTrack,
    Explanation,
    acceptance,
    after_rejections,
    latest_run,
    point,
    spelled,
)


def judged_points(
    x: Floats, y: Floats, kept: Array, axes: tuple[Axis, Axis], page: Page, area: Rect
) -> list[Mark]:
    """Accepted and rejected points, with rings round the latest draw's."""
    marks: list[Mark] = [scatter(x[kept], y[kept], axes, page, area, "blue", "accepted", len(x))]
    if not kept.all():
        marks.insert(0, scatter(x[~kept], y[~kept], axes, page, area, "red", "rejected", len(x)))
    run = latest_run(kept)
    return [
        *marks,
        Dots(x[run][:-1], y[run][:-1], 14, hollow=True, color="red"),
        Dots(x[-1:], y[-1:], 16, hollow=True, color="text", label="this draw"),
    ]


def explain(sampler: Rejection, track: DrawsTrack, page: Page, cell: Rect) -> Explanation:
    envelope, curve = track.remembered(
        sampler.warning, lambda: (sampler.envelope(), sampler.curve())
    )
    (left, bottom), (right, top) = (
        np.minimum(
            envelope.min(axis=0), [np.inf, 0 if sampler.height_label == "height" else np.inf]
        ),
        envelope.max(axis=0),
    )
    across, up = 0.03 * (right - left), 0.04 * (top - bottom)
    axes = (
        Axis("x", left - across, right + across),
        Axis(sampler.height_label, bottom - up, top + up),
    )
    planar = sampler.height_label == "y"
    area = page.plot(
        cell, aspect=float(np.clip((right - left) / (top - bottom), 0.25, 4)) if planar else None
    )
    u, values, kept = track.attempts(sampler)
    x, y = sampler.points(u)
    marks = [
        *judged_points(x, y, kept, axes, page, area),
        Line(*joined([envelope]), 1.4, color="muted"),
        Line(
            *joined([curve]),
            1.4 if sampler.target.dimension > 1 else 2.4,
            color="orange",
            label=sampler.curve_label,
        ),
    ]
    latest = ""
    if len(u):
        latest = f"{after_rejections(kept)}{spelled(u[-1])}  →  "
        if isinstance(sampler, BoxRejection):
            density = number(sampler.density(x[-1:])[0])
            latest += (
                f"x = {number(x[-1])}, height {number(y[-1])} {'≤' if kept[-1] else '>'} density "
                f"= {density}"
            )
        else:
            latest += point(np.array([x[-1], y[-1]]))
        value = point(values[-1]) if values.ndim > 1 else number(values[-1])
        latest += f": keep {value}" if kept[-1] else ": rejected"
    return Explanation([Panel(area, *axes, marks)], latest, *acceptance(sampler))

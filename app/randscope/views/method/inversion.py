"""Inversion: from u on the vertical axis, across to the curve, and down to x."""

import numpy as np

from randscope.core.text import number
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Line, Mark, Panel
from randscope.samplers.base import AttemptSampler
from randscope.samplers.inversion import Inversion
from randscope.views.method.draws import (
    DrawsTrack,
    Explanation,
    acceptance,
    after_rejections,
    spelled,
)
from randscope.views.method.trails import trails


def explain(sampler: AttemptSampler, track: DrawsTrack, page: Page, cell: Rect) -> Explanation:
    distribution = sampler.target.distribution
    low, high = distribution.window()
    room = max(0.03 * (high - low), 0.5 * distribution.discrete)
    x_axis, y_axis = (
        Axis("x", low - room, high + room, whole=distribution.discrete),
        Axis("u", 0, 1),
    )
    marks: list[Mark] = list(track.remembered(None, lambda: _curves(sampler, x_axis)))
    attempts = track.attempts(sampler) if track.count else None
    if attempts is None or not attempts.kept.any():
        return Explanation([Panel(page.plot(cell), x_axis, y_axis, marks)], "")
    u, x = attempts.u[attempts.kept, 0], attempts.values[attempts.kept]
    marks += trails(u, x, x_axis, y_axis)
    rule, moral = (
        (f"{sampler.rule} = ", sampler.moral) if isinstance(sampler, Inversion) else ("", "")
    )
    latest = (
        f"{after_rejections(attempts.kept)}{spelled(attempts.u[-1])}  →\xa0\xa0x\xa0=\xa0"
        f"{rule}{number(x[-1], 15 if distribution.discrete else 4)}"
    )
    sentence, headline, facts = acceptance(sampler)
    facts |= {"u": float(u[-1]), "x": float(x[-1])}
    headline = headline or f"{number(u[-1], 3)} → {number(x[-1], 3)}"
    return Explanation(
        [Panel(page.plot(cell), x_axis, y_axis, marks)], latest, sentence, headline, facts, moral
    )


def _curves(sampler: AttemptSampler, axis: Axis) -> list[Mark]:
    """The sampler's own map from u to x, and the exact CDF where that is something else."""
    distribution = sampler.target.distribution
    u = (np.arange(1500) + 0.5) / 1500
    x, _ = sampler.propose(np.repeat(u[:, None], sampler.width, axis=1))
    exact = distribution.ppf(u)
    span = axis.high - axis.low
    if np.abs(x - exact).max() <= 1e-3 * span:
        return [
            Line(
                [axis.low, x[0], *x, x[-1], axis.high],
                [0, 0, *u, 1, 1],
                2.4,
                color="orange",
                label="CDF",
            )
        ]
    marks: list[Mark] = [Line(exact, u, 1.4, dashed=True, color="text", label="exact CDF")]
    if np.abs(np.diff(x)).sum() < 100 * span:  # else the map is a scramble, with no curve to draw
        marks.append(Line(x, u, 2.4, color="orange", label="the map from u to x"))
    return marks

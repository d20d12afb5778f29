"""A gamma from the cube of a normal, a beta as a share of two gammas, and t as a ratio."""

import math

import numpy as np

from randscope.core.text import number
from randscope.core.types import Floats
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Dots, Line, Mark, Panel, segments
from randscope.figure.points import scatter
from randscope.samplers.gamma_family import Beta, Cube, Gamma, Parts, StudentT
from randscope.views.method.draws import (
    ATTEMPTS_SHOWN,
    DrawsTrack,
    Explanation,
    acceptance,
    after_rejections,
)
from randscope.views.method.rejection import judged_points
from randscope.views.method.trails import trails

_Z = Axis("normal z", -4, 4)
_GUIDES = np.array([0.1, 0.3, 0.5, 0.7, 0.9])  # quantiles, at which lines of equal x are drawn


def explain_gamma(sampler: Gamma, track: DrawsTrack, page: Page, cell: Rect) -> Explanation:
    cube, (left, right) = sampler.cubes[0], (page.plot(half) for half in cell.halves())
    draws, cubes, kept = track.attempts(sampler)
    z, u = draws.T
    along, axes = np.linspace(_Z.low, _Z.high, 400), (_Z, Axis("u", 0, 1.02))
    test = judged_points(z, u, kept, axes, page, left)
    test.append(Line(along, cube.chance(along), 2.4, color="orange"))
    name = "x" if sampler.scale == 1 and not cube.power else "g"
    curve = cube.d * np.maximum(1 + cube.c * along, 0) ** 3
    value = Axis(f"{name} = d(1 + z/√(9d))³", curve[0], curve[-1])
    bend = [Line(curve, along, 2.4, color="orange"), *trails(z[kept], cubes[kept], value, _Z)]
    latest = ""
    if len(z):
        latest = (
            f"{after_rejections(kept)}z = {number(z[-1])} is kept, as u = {number(u[-1])} is under "
            f"the curve  →  {name} = {number(cubes[-1])}{_scaling(sampler, track)}"
        )
    return Explanation(
        [Panel(left, *axes, test), Panel(right, value, _Z, bend)],
        latest,
        *acceptance(sampler),
        moral=f"With d = {number(cube.d)}, the cube of a normal is nearly a gamma already, and "
        "rejection trims the difference.",
    )


def _scaling(sampler: Gamma, track: DrawsTrack) -> str:
    parts = sampler.parts(track.last_run)
    factors = [number(sampler.scale)] * (sampler.scale != 1)
    if power := sampler.cubes[0].power:
        factors.append(f"{number(math.exp(parts.exponents[0, -1] / power))}^{number(power)}")
    sample = number(sampler.combine(parts)[-1])
    return f"  →  x = {' × '.join(['g', *factors])} = {sample}" if factors else ""


def _recent(sampler: Beta | StudentT, track: DrawsTrack) -> Parts:
    return Parts(*(rows[:, -ATTEMPTS_SHOWN:] for rows in sampler.parts(track.uniforms)))


def _gamma_axis(label: str, cube: Cube) -> Axis:
    """From 0, unless a large shape has gathered the values far from there."""
    low, high = (cube.d * (1 + cube.c * z) ** 3 for z in (-3.5, 2 if cube.power else 3.2))
    return Axis(label, low if low > high / 2 else 0, high)


def _ratios(
    x: Floats, y: Floats, axes: tuple[Axis, Axis], guides: Floats, page: Page, area: Rect
) -> list[Mark]:
    """Points, and lines from the origin. `guides` holds a point of each line, in rows."""
    far = max(abs(end) for axis in axes for end in (axis.low, axis.high))
    ends = far * guides / np.abs(guides).max(axis=1, keepdims=True)
    return [
        scatter(x, y, axes, page, area, crowd=len(x)),
        Line(*segments(0, 0, *ends.T), 1.4, color="orange", label="lines of equal x"),
        Line(*segments(0, 0, x[-1:], y[-1:]), 2.2, color="text"),
        Dots(x[-1:], y[-1:], 16, hollow=True, color="text", label="this draw"),
    ]


def explain_beta(sampler: Beta, track: DrawsTrack, page: Page, cell: Rect) -> Explanation:
    parts, area = _recent(sampler, track), page.plot(cell)
    first, second = parts.values * np.exp(parts.exponents)
    axes = _gamma_axis("G₁", sampler.cubes[0]), _gamma_axis("G₂", sampler.cubes[1])
    shares = track.remembered(None, lambda: sampler.target.distribution.ppf(_GUIDES))
    marks = _ratios(first, second, axes, np.column_stack([shares, 1 - shares]), page, area)
    latest = ""
    if len(first):
        latest = (
            f"Gammas G₁ = {number(first[-1])} and G₂ = {number(second[-1])}  →  "
            f"x = G₁/(G₁ + G₂) = {number(sampler.combine(parts)[-1])}"
        )
    moral = "Only a point's direction from the origin matters: x is the first gamma's share."
    return Explanation([Panel(area, *axes, marks)], latest, moral=moral)


def explain_t(sampler: StudentT, track: DrawsTrack, page: Page, cell: Rect) -> Explanation:
    parts, area = _recent(sampler, track), page.plot(cell)
    z, spread = parts.values[0], sampler.spreads(parts)
    top = math.sqrt(_gamma_axis("", sampler.cubes[1]).high * 2 / sampler.df)
    axes = _Z, Axis("s = √(χ²/df)", 0, max(top, 1.25))
    slopes = track.remembered(None, lambda: sampler.target.distribution.ppf(_GUIDES))
    marks = _ratios(z, spread, axes, np.column_stack([slopes, np.ones(len(slopes))]), page, area)
    latest = ""
    if len(z):
        latest = (
            f"Normal z = {number(z[-1])} and s = {number(spread[-1])}  →  "
            f"x = z/s = {number(sampler.combine(parts)[-1])}"
        )
    moral = "A low point divides by a small s, and lands in a tail."
    return Explanation([Panel(area, *axes, marks)], latest, moral=moral)

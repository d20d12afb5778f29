"""Samplers of several dimensions: a round cloud and its image, or the right way and the mistake."""

from dataclasses import replace

import numpy as np

from randscope.analysis.correlation import correlation
from randscope.core.text import number, percent
from randscope.core.types import Floats
from randscope.distributions.round_shapes import great_circles
from randscope.figure.camera import HOME, Camera
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Dots, Line, Mark, Panel, joined
from randscope.figure.points import scatter
from randscope.samplers.correlated import CorrelatedNormals
from randscope.samplers.round_shapes import METHODS, RoundShape
from randscope.views.method.draws import (
    DrawsTrack,
    Explanation,
    acceptance,
    after_rejections,
    point,
    spelled,
)
from randscope.views.refusals import NotApplicable


def _flat_panel(
    points: Floats,
    axes: tuple[Axis, Axis],
    lines: list[Floats],
    title: str,
    page: Page,
    cell: Rect,
    color: str = "blue",
) -> Panel:
    area, (x, y) = page.plot(cell, aspect=1), points.T[:2]
    marks: list[Mark] = [
        scatter(x, y, axes, page, area, color),
        Line(*joined(lines), 1.4, color="orange"),
        Dots(x[-1:], y[-1:], 16, hollow=True, color="text"),
    ]
    return Panel(area, *axes, marks, title)


def explain_correlated(
    sampler: CorrelatedNormals, track: DrawsTrack, page: Page, cell: Rect
) -> Explanation:
    if sampler.width < 2:
        raise NotApplicable("With one dimension there is no cloud to shear; L is just σ.")
    u, x, _ = track.attempts(sampler)
    z, factor, mean = sampler.independent(u), sampler.factor[:2, :2], sampler.mean[:2]
    grid = [great_circles(2, radius)[0] for radius in (1, 2, 3)]
    grid += [np.array([[-3.0, 0], [3, 0]]), np.array([[0, -3.0], [0, 3]])]
    sds = np.hypot(*factor.T)
    half = 4 * float(sds.max()) or 1.0
    image_axes = (
        Axis("x₁", mean[0] - half, mean[0] + half),
        Axis("x₂", mean[1] - half, mean[1] + half),
    )
    before, after = cell.halves()
    panels = [
        _flat_panel(z, (Axis("z₁", -4, 4), Axis("z₂", -4, 4)), grid, "Independent z", page, before),
        _flat_panel(
            x, image_axes, [mean + line @ factor.T for line in grid], "x = μ + Lz", page, after
        ),
    ]
    r = correlation(x[:, 0], x[:, 1])
    rho = float(factor[0] @ factor[1] / sds.prod()) if sds.all() else np.nan
    return Explanation(
        panels,
        f"z = {point(z[-1])}  →\xa0\xa0x\xa0=\xa0{point(x[-1])}" if len(u) else "",
        f"L begins with the rows {point(factor[0])} and {point(factor[1])}. In the last "
        f"{len(u):,} points, x₁ and x₂ have correlation {number(r, 3)} (true "
        f"{number(rho, 3)}).",
        f"correlation {number(r, 2)}",
        {"correlation": r},
    )


def _round_panel(shape: RoundShape, points: Floats, title: str, page: Page, cell: Rect) -> Panel:
    color, radius = "red" if shape.mistaken else "blue", shape.radius
    if shape.target.dimension == 2:
        axes = Axis("x", -1.05 * radius, 1.05 * radius), Axis("y", -1.05 * radius, 1.05 * radius)
        return _flat_panel(points, axes, great_circles(2, radius), title, page, cell, color)
    camera = Camera(HOME["azimuth"], HOME["elevation"], 1.45, page, page.bare(cell))
    placed = points / (2 * radius) + 0.5
    circles = joined(camera.project(circle + 0.5) for circle in great_circles(3, 0.5))
    marks: list[Mark] = [
        replace(camera.picture(placed.T.astype(np.float32), 1 / 3), color=color),
        Line(*circles, 1, color="orange", opacity=0.8),
        Dots(*joined([camera.project(placed[-1:])]), 16, hollow=True, color="text"),
    ]
    return Panel(camera.area, *camera.axes(), marks, title, bare=True)


def explain_round(sampler: RoundShape, track: DrawsTrack, page: Page, cell: Rect) -> Explanation:
    u, values, kept = track.attempts(sampler)
    dimension, radius, points = sampler.target.dimension, sampler.radius, values[kept]
    other = track.remembered(
        None,
        lambda: RoundShape(
            dimension, sampler.solid, radius, "inverse" if sampler.mistaken else "naive"
        ),
    )
    others = other.explain(u.ravel()).values[: len(points)]
    own_cell, other_cell = cell.halves()
    panels = [
        _round_panel(sampler, points, METHODS[sampler.method], page, own_cell),
        _round_panel(other, others, f"{METHODS[other.method]}, same uniforms", page, other_cell),
    ]
    if not len(points):
        return Explanation(panels, "")

    def crowding(cloud: Floats) -> float:
        if sampler.solid:
            return float(np.mean(np.square(cloud).sum(axis=1) < radius**2 / 4))
        return float(np.mean(np.abs(cloud[:, 2]) > 0.9 * radius))

    place, true = (
        ("within R/2 of the centre", 0.5**dimension)
        if sampler.solid
        else ("in the caps |z| > 0.9R", 0.1)
    )
    sentence = (
        f"Of the last {len(points):,} points, {percent(crowding(points), 1)} lie {place}, and "
        f"{percent(crowding(others), 1)} by the other method; {percent(true, 1)} should."
    )
    latest = f"{after_rejections(kept)}{spelled(u[-1])}  →  {point(values[-1])}"
    facts = {"crowding": crowding(points), "other_crowding": crowding(others)}
    return Explanation(panels, latest, f"{sentence} {acceptance(sampler)[0]}".strip(), "", facts)

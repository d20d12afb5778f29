"""Successive samples as points of a plane."""

from dataclasses import replace

import numpy as np

from randscope.analysis.accumulators.cloud import Tuples
from randscope.analysis.correlation import correlation
from randscope.analysis.significance import Z_95
from randscope.core.params import Flag, Vector
from randscope.core.text import counted, lagged, number
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Figure, Framing, Line, Mark, Panel, Picture, joined
from randscope.figure.points import flat_raster
from randscope.views.base import View
from randscope.views.cells import MOST_SQUARE_CELLS, shaded_cells, whole_numbers
from randscope.views.cloud_probes import cell_probe, point_probe
from randscope.views.refusals import BadSetting
from randscope.views.settings import UNIFORMS
from randscope.views.tracks.channel import Channel
from randscope.views.tracks.cloud import (
    OVERLAP,
    Box,
    CloudTrack,
    Plan,
    axis_params,
    lag_param,
    plan_cloud,
    relevant,
)

_CORRELATED_POINTS = 500_000
_WHOLE = {"window": None, "normal": None, "fold": False}


def _plan(channel: Channel) -> Plan:
    settings = channel.settings("cloud2d")
    normal = settings["normal"]
    if normal is None:
        return plan_cloud(channel, settings, (0, settings["lag"]))
    if not any(normal):
        raise BadSetting("The normal to project along cannot be all zeros.")
    if not channel.has_uniforms:
        raise BadSetting("These data have no uniforms to project. Press Reset.")
    plan = plan_cloud(channel, {**settings, "uniforms": True}, (0, 1))
    reach = sum(min(h, 0) for h in normal), sum(max(h, 0) for h in normal)
    terms = f"h·({lagged(0, 'u')}, …, {lagged(len(normal) - 1, 'u')})"
    return replace(
        plan,
        tuples=Tuples((0, 0), 1, normal, settings["fold"]),
        names=(plan.names[0], terms + (" mod 1" if settings["fold"] else "")),
        box=((0.0, 1.0), (-0.55, 0.55) if settings["fold"] else reach),
    )


def _window(channel: Channel, plan: Plan) -> Box:
    window = channel.settings("cloud2d")["window"]
    if window is None:
        return plan.box
    box = (window[0], window[1]), (window[2], window[3])
    if not all(high - low > 1e-13 * max(abs(low), abs(high), 1e-100) for low, high in box):
        raise BadSetting("This window is too narrow to draw. Press Reset.")
    return box


def _track(channel: Channel) -> CloudTrack:
    plan = _plan(channel)
    box = _window(channel, plan)
    pairs = list(zip(box, plan.box, strict=True))
    crops = any(low > first or high < last for (low, high), (first, last) in pairs)
    touches = all(low < last and high > first for (low, high), (first, last) in pairs)
    return channel.track(CloudTrack, plan.tuples, box, plan.uniforms, crops and touches, slot="2-D")


def _draw(channel: Channel, page: Page, cell: Rect) -> Figure:
    plan, track = _plan(channel), _track(channel)
    area, points = page.plot(cell, aspect=1), track.points
    box = _window(channel, plan)
    values = whole_numbers(box) if plan.whole else ()
    in_cells = values and all(0 < side.stop - side.start <= MOST_SQUARE_CELLS for side in values)

    def ink() -> list[Mark]:
        if in_cells:
            return shaded_cells(track.cell_counts(values), values, page, area)
        return [Picture(flat_raster(points, page, area))]

    drawn, r = track.remembered(
        (points.shape, page, area),
        lambda: (ink(), correlation(*points[:, :_CORRELATED_POINTS].astype(float))),
    )
    marks = list(drawn)
    if outline := plan.target.outline(plan.tuples.offsets):
        marks.append(Line(*joined(outline), 1.6, color="orange", label=plan.target.outline_label))
    axis = channel.axis if plan.whole else Axis
    x, y = (axis(name, *side) for name, side in zip(plan.names, box, strict=True))
    sentence = track.describe(plan.noun)
    if plan.tuples.normal:
        h = ", ".join(number(entry, 16) for entry in plan.tuples.normal)
        sentence += f", projected along h = ({h}). A line here is a whole plane, seen edge-on"
    elif x.names:
        sentence += ", counted in their cells"
    elif r == r and not track.deep:
        used = min(points.shape[1], _CORRELATED_POINTS)
        among = f" among the first {used:,}" if used < points.shape[1] else ""
        whose = (
            "The correlation of those inside"
            if track.cloud.seen > points.shape[1]
            else "Their correlation"
        )
        sentence += f". {whose}{among} is {number(r, 3)}"
        if plan.target.dimension == 1 and not channel.quasi_random:
            sentence += f"; chance stays 95% of the time within ±{number(Z_95 / used**0.5, 2)}"
    low, high = np.array(box).T[..., None]
    probe = (
        cell_probe(track.cell_counts(values), values, plan, channel.name_of)
        if in_cells
        else point_probe(track, plan, box, lambda p: low + p * (high - low), channel.name_of)
    )
    across = box[0] if box != plan.box or plan.tuples.normal else None
    framing = Framing("cloud2d", "xy", lambda x, y: {"window": (*x, *y)}, _WHOLE, across)
    return Figure(
        [Panel(area, x, y, marks, probe=probe, framing=framing)],
        sentence + ".",
        counted(points.shape[1], plan.noun),
        {"points": points.shape[1], "drawn": track.cloud.seen, "correlation": r},
    )


CLOUD_2D = View(
    id="cloud2d",
    title="2-D",
    help="Successive samples as points. Drag to pan, scroll to zoom, double-click to reset.",
    params=(
        lag_param("lag", 1, "Lag"),
        *axis_params(2),
        OVERLAP,
        UNIFORMS,
        Vector("window", None, "Left, right, bottom and top", 4, 4, hidden=True),
        Vector("normal", None, "Project successive uniforms along this vector", 2, 8, hidden=True),
        Flag("fold", False, "Stack all the planes on one", hidden=True),
    ),
    presets={"Reset": _WHOLE},
    relevant=relevant,
    tracks=lambda channel: [_track(channel)],
    draw=_draw,
    finds_patterns=True,
)

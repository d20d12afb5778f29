"""Triples of samples in a cube."""

import numpy as np

from randscope.core.params import Choice, Real, Values, Vector
from randscope.core.text import counted, number
from randscope.core.types import Array, Floats
from randscope.figure.camera import CAMERA_PARAMS, HOME, Camera
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Figure, Line, Mark, Panel, joined
from randscope.views.base import View
from randscope.views.cells import MOST_CUBE_CELLS, sized_dots, whole_numbers
from randscope.views.cloud_probes import cell_probe, point_probe
from randscope.views.probes import seen_by
from randscope.views.refusals import BadSetting
from randscope.views.settings import UNIFORMS, is_ordered
from randscope.views.tracks.channel import Channel
from randscope.views.tracks.cloud import (
    OVERLAP,
    Box,
    CloudTrack,
    Plan,
    axis_params,
    is_too_narrow,
    lag_param,
    plan_cloud,
    relevant,
)

_PART = ("region", ("box", "slab"))


def _plan(channel: Channel) -> Plan:
    settings = channel.settings("cloud3d")
    return plan_cloud(channel, settings, (0, settings["lag"], settings["lag2"]))


def _region(settings: Values) -> tuple[Floats, Floats]:
    """The corners of the part that is kept, as shares of the cube."""
    size = settings["size"]
    sizes = np.array(
        {"all": [1.0] * 3, "box": [size] * 3, "slab": [1, 1, size]}[settings["region"]]
    )
    low = np.clip(np.array(settings["centre"]) - sizes / 2, 0, 1 - sizes)
    return low, low + sizes


def _kept_box(plan: Plan, settings: Values) -> Box:
    box = tuple(
        (float(first + low * (last - first)), float(first + high * (last - first)))
        for (first, last), low, high in zip(plan.box, *_region(settings), strict=True)
    )
    if is_too_narrow(box):
        raise BadSetting("The part that is kept is too narrow to draw. Raise its size.")
    return box


def _track(channel: Channel) -> CloudTrack:
    plan, settings = _plan(channel), channel.settings("cloud3d")
    deep = settings["region"] != "all" and settings["size"] < 1
    box = _kept_box(plan, settings)
    return channel.track(CloudTrack, plan.tuples, box, plan.uniforms, deep, slot="3-D")


def _draw(channel: Channel, page: Page, cell: Rect) -> Figure:
    plan, track, settings = _plan(channel), _track(channel), channel.settings("cloud3d")
    camera, points = Camera.of(settings, page, page.bare(cell)), track.points
    low, high = _region(settings)
    slab = settings["region"] == "slab"  # drawn in its place; a box is magnified instead

    box = plan.box if slab else _kept_box(plan, settings)
    values = whole_numbers(_kept_box(plan, settings)) if plan.whole else ()
    in_cells = values and all(0 < side.stop - side.start <= MOST_CUBE_CELLS for side in values)

    def in_cube(kept: Array) -> Array:
        return (kept * (high - low)[:, None] + low[:, None]).astype("f") if slab else kept

    def ink() -> list[Mark]:
        if in_cells:
            return sized_dots(track.cell_counts(values), values, box, camera)
        return [camera.picture(in_cube(points))]

    behind, in_front = camera.cube_edges()
    marks: list[Mark] = [behind, *track.remembered((points.shape, camera, slab), ink)]
    if slab:
        marks += camera.cube_edges(low, high)
    first, last = np.array(box).T
    if outline := plan.target.outline(plan.tuples.offsets) if settings["region"] != "box" else []:
        lines = joined(camera.project((line - first) / (last - first)) for line in outline)
        marks.append(Line(*lines, 1.4, color="orange", label=plan.target.outline_label))
    marks += [
        in_front,
        *camera.cube_labels(plan.names, box, channel.name_of if plan.whole else None),
    ]
    angles = f"azimuth {number(camera.azimuth)}°, elevation {number(camera.elevation)}°"
    project, name_of = seen_by(camera), channel.name_of
    if in_cells:
        counts = track.cell_counts(values)
        probe = cell_probe(
            counts, values, plan, name_of, lambda at: project(((at.T - first) / (last - first)).T)
        )
    else:
        kept_box = _kept_box(plan, settings)
        probe = point_probe(track, plan, kept_box, lambda at: project(in_cube(at)), name_of)
    return Figure(
        [Panel(camera.area, *camera.axes(), marks, bare=True, camera="cloud3d", probe=probe)],
        f"{track.describe(plan.noun)}, seen from {angles}.",
        counted(points.shape[1], plan.noun),
        {"points": points.shape[1], "drawn": track.cloud.seen},
    )


CLOUD_3D = View(
    id="cloud3d",
    title="3-D",
    help="Triples in a cube. Drag to orbit and scroll to zoom; with Shift, move or resize a box.",
    params=(
        lag_param("lag", 1, "Lags"),
        lag_param("lag2", 2, "and"),
        *axis_params(3),
        OVERLAP,
        UNIFORMS,
        *CAMERA_PARAMS,
        Choice(
            "region",
            "all",
            "Keep only a part of the cube, and run the generator on to fill it",
            {"all": "All", "box": "Box", "slab": "Slab"},
            label="Keep",
        ),
        Real(
            "size",
            0.1,
            "As a share of the side",
            1e-4,
            1,
            step=0.01,
            label="Size",
            when=_PART,
            slider=(0.001, 1),
        ),
        Vector("centre", (0.5,) * 3, "As shares of the sides", 3, 3, label="Centre", when=_PART),
    ),
    presets={
        "Front": {"azimuth": -90.0, "elevation": 0.0, "spin": False},
        "Side": {"azimuth": 0.0, "elevation": 0.0, "spin": False},
        "Top": {"azimuth": -90.0, "elevation": 90.0, "spin": False},
        "Reset": {**HOME, "region": "all"},
    },
    relevant=relevant,
    tracks=lambda channel: [_track(channel)],
    draw=_draw,
    finds_patterns=True,
    suits=lambda channel: (
        is_ordered(channel) and not (channel.holds_samples and channel.target.dimension == 2)
    ),
)

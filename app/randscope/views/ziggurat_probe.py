"""What a ziggurat's layer, or a point in it, says of itself."""

import math

import numpy as np

from randscope.core.text import number, percent
from randscope.core.types import Array
from randscope.figure.marks import CloseUp, Pointer, Probe, Tip
from randscope.samplers.ziggurat import ZigguratSampler
from randscope.views.probes import nearest, spot
from randscope.views.ziggurat_overlay import placed

_FATES = {
    "core": "in the core: kept at once",
    "wedge": "in the wedge, under the curve: kept",
    "rejected": "in the wedge, above the curve: rejected",
    "cap": "turned into the cap: kept",
    "tail": "from the tail method: kept",
}
# A point is told of only where the pointer's reach is less than this share of its layer's height.
_NEAR = 0.25
# A close-up runs on until its wedge should hold this many points, or to this count.
_WEDGE_POINTS, _MOST_COUNT = 25, 10**7


def ziggurat_probe(
    sampler: ZigguratSampler, trace: Array | None, otherwise: Probe = lambda pointer: None
) -> Probe:
    s = sampler.sections
    _, levels = placed(sampler, s.levels, s.levels)

    def probe(pointer: Pointer) -> Tip | None:
        layer = int(np.searchsorted(-levels, -pointer.y)) - 1
        if not 0 <= layer < len(s.cores):
            return otherwise(pointer)
        if trace is not None and pointer.reach_y < _NEAR * (levels[layer] - levels[layer + 1]):
            points = np.array(placed(sampler, trace["x"], trace["height"]))
            if (at := nearest(points, pointer)) is not None:
                fate = _FATES[sampler.outcomes[trace["outcome"][at]]]
                title = f"A point of layer {trace['section'][at] + 1}"
                return Tip(title, (f"x = {number(points[0, at], 7)}", fate), *spot(*points[:, at]))
        tip = _layer_tip(sampler, layer, 1 if pointer.x >= sampler.normal.mean else -1)
        return tip if tip.x[0] <= pointer.x <= tip.x[1] else otherwise(pointer)

    return probe


def _layer_tip(sampler: ZigguratSampler, layer: int, side: int) -> Tip:
    """`side` is 1 for the wedge on the right, and −1 for that on the left."""
    s, normal = sampler.sections, sampler.normal
    edge, core = min(s.widths[layer], s.r), s.cores[layer]
    (left, right), (bottom, top) = placed(
        sampler, np.array([-edge, edge]), s.levels[[layer + 1, layer]]
    )

    def either_side(z: float) -> str:
        return (f"{number(normal.mean)} ± " if normal.mean else "±") + number(normal.sd * z, 5)

    with_tail = ", with the tails" if s.widths[layer] > s.r else ""
    lines = (
        f"edges at {either_side(edge)}",
        f"core to {either_side(core)}" if core else "no core",
        f"height {number(bottom)} to {number(top)}",
        f"area {number(2 * s.area / math.sqrt(2 * math.pi))}{with_tail}, as every layer has",
        f"kept at once: {percent(core / s.widths[layer])}",
    )
    # The base has a tail in place of a wedge.
    inner, outer = (edge - 0.2, edge + 1) if with_tail else (core, edge)
    room = 0.6 * (outer - inner) * (not with_tail), 0.3 * (top - bottom)
    across = sorted(normal.mean + side * normal.sd * z for z in (inner - room[0], outer + room[0]))
    share = (1 - core / s.widths[layer]) / len(s.cores) / 2  # of all attempts, in that one wedge
    count = 10 ** math.ceil(math.log10(_WEDGE_POINTS / max(share, _WEDGE_POINTS / _MOST_COUNT)))
    return Tip(
        f"Layer {layer + 1} of {len(s.cores)}",
        lines,
        (left, right),
        (bottom, top),
        close_up=CloseUp((across[0], across[1]), (max(bottom - room[1], 0), top + room[1]), count),
        hint=f"Click to zoom in on its {'tail' if with_tail else 'wedge'}",
    )

"""A map of the multipliers for the user's own LCG, with the chosen one's lattice beside it."""

import functools
from dataclasses import replace

import numpy as np

from randscope.analysis.theory import multipliers
from randscope.analysis.theory.corner import corner
from randscope.analysis.theory.lcg_theory import analyze
from randscope.analysis.theory.multipliers import MOST_LISTED, Multipliers
from randscope.core.params import Choice
from randscope.core.text import lagged, number, whole
from randscope.core.types import Floats
from randscope.figure.camera import CAMERA_PARAMS, HOME, Camera
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Data, Dots, Figure, Link, Mark, Panel, Pointer, Probe, Tip
from randscope.figure.points import scatter
from randscope.generators.famous_lcgs import LCG
from randscope.generators.lcg import Lcg
from randscope.views.base import View
from randscope.views.probes import nearest, spot
from randscope.views.refusals import NotApplicable
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel

_MERITS = {"both": "The worse of both", "pairs": "Pairs", "triples": "Triples"}
_LABELS = {
    "both": "merit, the worse of both",
    "pairs": "merit of pairs",
    "triples": "merit of triples",
}
_MOST_DOTS = 300  # more are rasterised
_CORNER_POINTS = {2: 512, 3: 1024}

_theory = functools.lru_cache(maxsize=8)(analyze)
_corner = functools.lru_cache(maxsize=8)(corner)


class MapTrack(Track):
    """It counts batches."""

    paced = False
    activity = "Judging multipliers"

    def __init__(self, channel: Channel, c: int, m: int) -> None:
        self._c, self._m, self.limit = c, m, multipliers.batches(m)
        self._batches: list[Multipliers] = []

    def advance(self, goal: int) -> None:
        self._batches.append(multipliers.batch(self._c, self._m, self.count))
        self.count += 1

    @property
    def judged(self) -> Multipliers:
        empty = np.empty(0, np.uint64), np.empty(0), np.empty(0), np.empty(0, bool)
        return Multipliers(*map(np.concatenate, zip(empty, *self._batches, strict=True)))


def _is_own_lcg(channel: Channel) -> bool:
    return not channel.subject.external and channel.subject.kinds.generator == LCG.id


def _lcg(channel: Channel) -> Lcg:
    if not (_is_own_lcg(channel) and isinstance(channel.generator, Lcg)):
        raise NotApplicable(f"Only “{LCG.title}” has a multiplier to choose.")
    return channel.generator


def _track(channel: Channel) -> MapTrack:
    return channel.track(MapTrack, _lcg(channel).c, _lcg(channel).m)


def _merit(judged_by: str, pairs: Floats, triples: Floats) -> Floats:
    return {"pairs": pairs, "triples": triples, "both": np.minimum(pairs, triples)}[judged_by]


def _probe(judged: Multipliers, heights: Floats, lcg: Lcg, seed: int | None) -> Probe:
    points, c, m = np.array([judged.a, heights]), lcg.c, lcg.m

    def probe(pointer: Pointer) -> Tip | None:
        # Among crowded points, the hand is after those with a full period.
        full = np.flatnonzero(judged.full)
        among_full = nearest(points[:, full], pointer)
        at = nearest(points, pointer)
        if among_full is not None and len(heights) > _MOST_DOTS:
            at = int(full[among_full])
        if at is None:
            return None
        a = int(judged.a[at])
        lines = (
            f"merit {judged.pairs[at]:.3f} for pairs, {judged.triples[at]:.3f} for triples",
            "full period" if judged.full[at] else "short period",
        )
        link = Link("multipliers", generator=LCG.spec({"a": a, "c": c, "m": m}), seed=seed)
        return Tip(f"a = {a}", lines, *spot(*points[:, at]), link, hint="Click to take it")

    return probe


def _map_panel(channel: Channel, own_merit: float, page: Page, area: Rect) -> Panel:
    lcg, judged = _lcg(channel), _track(channel).judged
    judged_by = channel.settings("multipliers")["merit"]
    heights, across = _merit(judged_by, judged.pairs, judged.triples), judged.a.astype(float)
    axes = Axis("multiplier a", 0, float(lcg.m), whole=True), Axis(_LABELS[judged_by], 0, 1.04)

    def marks(x: Axis, y: Axis) -> list[Mark]:
        seen = (across >= x.low) & (across <= x.high) & (heights >= y.low) & (heights <= y.high)
        drawn: list[Mark] = []
        for full, color, label in ((False, "muted", "short period"), (True, "blue", "full period")):
            chosen, crowd = seen & (judged.full == full), int(seen.sum())
            group: Mark = Dots(across[chosen], heights[chosen], 8, color=color, label=label)
            if crowd > _MOST_DOTS:
                group = scatter(
                    across[chosen], heights[chosen], (x, y), page, area, color, label, crowd
                )
            drawn.append(replace(group, opacity=1 if full else 0.4))
        ring = Dots([float(lcg.a)], [own_merit], 17, hollow=True, color="orange", label="yours")
        return [*drawn, ring]

    probe = _probe(judged, heights, lcg, channel.subject.seed)
    return Panel(area, *axes, marks(*axes), probe=probe, redraw=marks)


def _corner_title(noun: str, side: float) -> str:
    return f"All {noun}" if side == 1 else f"{noun.capitalize()} near the origin"


def _square_panel(lcg: Lcg, page: Page, cell: Rect) -> Panel:
    (x, y), side = _corner(lcg.a, lcg.c, lcg.m, 2, _CORNER_POINTS[2])
    ends, area = (-0.02 * side, 1.02 * side), page.plot(cell, aspect=1)
    axes = Axis(lagged(0, "u"), *ends), Axis(lagged(1, "u"), *ends)
    return Panel(area, *axes, [scatter(x, y, axes, page, area)], _corner_title("pairs", side))


def _cube_panel(lcg: Lcg, camera: Camera) -> Panel:
    points, side = _corner(lcg.a, lcg.c, lcg.m, 3, _CORNER_POINTS[3])
    behind, in_front = camera.cube_edges()
    labels = camera.cube_labels([lagged(lag, "u") for lag in range(3)], [(0, side)] * 3)
    marks = [behind, camera.picture((points / side).astype(np.float32)), in_front, *labels]
    title = _corner_title("triples", side)
    return Panel(camera.area, *camera.axes(), marks, title, bare=True, camera="multipliers")


def _draw(channel: Channel, page: Page, cell: Rect) -> Figure:
    lcg, settings, judged = _lcg(channel), channel.settings("multipliers"), _track(channel).judged
    theory, judged_by = _theory(lcg.a, lcg.c, lcg.m, lcg.x), settings["merit"]
    own = float(_merit(judged_by, *np.array([theory.merit[2], theory.merit[3]])))
    wide, both = cell.width > 1.3 * cell.height, judged_by == "both"
    chart, beside = cell.columns(2 if both else 1.2, 1) if wide else cell.rows(1, 1)
    first, second = (beside.rows(1, 1) if wide else beside.columns(1, 1)) if both else [beside] * 2
    panels = [_map_panel(channel, own, page, page.plot(chart))]
    if judged_by != "triples":
        panels.append(_square_panel(lcg, page, first))
    if judged_by != "pairs":
        panels.append(_cube_panel(lcg, Camera.of(settings, page, page.bare(second))))
    sentence = (
        f"a = {lcg.a} has merit {theory.merit[2]:.2f} for pairs and {theory.merit[3]:.2f} for "
        f"triples, where 1 is the most even lattice, and period {whole(theory.period)} of a "
        f"possible {whole(theory.longest_period)}."
    )
    merits = np.where(judged.full, _merit(judged_by, judged.pairs, judged.triples), 0)
    best = int(judged.a[merits.argmax()]) if judged.full.any() else None
    if count := len(merits):
        among = f"all {count:,}" if count == lcg.m - 1 else f"{count:,}"
        among = f"a sample of {among}" if lcg.m > MOST_LISTED else among
        sentence += f" Of {among} multipliers, {judged.full.sum():,} have a full period"
        sentence += "." if best is None else f"; the best is {best}, with {merits.max():.2f}."
    return Figure(
        panels,
        sentence,
        f"merit {number(own, 2)}",
        {"merit": own, "best": best, "judged": count, "full": int(judged.full.sum())},
        Data(
            ("a", "pairs", "triples", "full period"),
            lambda: zip(*(c.tolist() for c in judged), strict=True),
        ),
    )


MULTIPLIERS = View(
    id="multipliers",
    title="Multipliers",
    help="Every multiplier of your LCG's modulus, by spectral merit. Click one to take it.",
    params=(
        Choice("merit", "both", "Whose lattice the map judges", _MERITS, label="Judge by"),
        *(replace(param, when=("merit", ("both", "triples"))) for param in CAMERA_PARAMS),
    ),
    presets={"Reset": HOME},
    tracks=lambda channel: [_track(channel)],
    draw=_draw,
    has_table=True,
    uses_sampler=False,
    suits=_is_own_lcg,
)

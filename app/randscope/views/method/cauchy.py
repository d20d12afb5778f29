"""The Cauchy: a lighthouse flashes at a random angle, and the beam meets a straight shore."""

import numpy as np

from randscope.core.text import number
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Dots, Line, Mark, Panel, segments
from randscope.samplers.named import Cauchy
from randscope.views.method.draws import DrawsTrack, Explanation

_BEAMS = 60
_REACH = 4  # scales, to either side


def explain(sampler: Cauchy, track: DrawsTrack, page: Page, cell: Rect) -> Explanation:
    u, shore, _ = (part[-_BEAMS:] for part in track.attempts(sampler))
    middle, height = sampler.location, sampler.scale
    x = Axis("x, along the shore", middle - _REACH * height, middle + _REACH * height)
    y = Axis("distance from the shore", 0, 1.25 * height)
    # A beam that leaves the picture is cut at its side.
    ends = shore.clip(x.low, x.high)
    lifts = height * (1 - _REACH * height / np.maximum(np.abs(shore - middle), _REACH * height))
    marks: list[Mark] = [
        Line(*segments(middle, height, ends[:-1], lifts[:-1]), 1, opacity=0.4),
        Line(*segments(middle, height, ends[-1:], lifts[-1:]), 3, label="this draw"),
        Dots(shore, np.zeros(len(shore)), 8, opacity=0.6),
        Dots([middle], [height], 15, color="orange", label="lighthouse"),
    ]
    latest = ""
    if len(u):
        latest = (
            f"u = {number(u[-1, 0])}  →  angle 180°·(u − ½) = {number(180 * (u[-1, 0] - 0.5))}°"
            f"  →  the beam lands at x = {number(shore[-1])}"
        )
    moral = "Every angle is as likely as another, and a nearly level beam lands very far away."
    return Explanation([Panel(page.plot(cell), x, y, marks)], latest, moral=moral)

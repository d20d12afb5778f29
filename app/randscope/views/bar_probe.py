"""What a histogram's bar says of itself."""

import math

import numpy as np

from randscope.core.text import number
from randscope.core.types import Floats
from randscope.figure.marks import Pointer, Probe, Tip
from randscope.views.tracks.histogram import HistogramTrack


def bar_probe(track: HistogramTrack, heights: Floats, has_theory: bool = True) -> Probe:
    """`heights` are those of the bars as they are drawn."""
    edges, counts = track.histogram.edges, track.histogram.cells[1:-1].copy()
    masses, total = track.theory()[0][1:-1], track.count
    name_of = track.name_of if track.marginal.distribution.discrete else None

    def title(low: float, high: float) -> str:
        if name_of:
            return " to ".join(dict.fromkeys([name_of(low + 0.5), name_of(high - 0.5)]))
        decimals = 2 - math.floor(math.log10(high - low))
        return " to ".join(number(round(edge, decimals), 15) for edge in (low, high))

    def probe(pointer: Pointer) -> Tip | None:
        at = int(np.searchsorted(edges, pointer.x)) - 1
        if not 0 <= at < len(counts):
            return None
        low, high = edges[at : at + 2].tolist()
        lines, expected = [f"count {counts[at]:,}"], float(masses[at]) * total
        if has_theory:
            lines.append(f"expected {number(expected, 5 if expected > 1 else 2)}")
        if has_theory and (spread := math.sqrt(max(expected * (1 - masses[at]), 0))):
            lines.append(f"residual {(counts[at] - expected) / spread:+,.2f}σ".replace("-", "−"))
        return Tip(title(low, high), tuple(lines), (low, high), (0, float(heights[at])))

    return probe

"""The Q–Q plot: where the samples' quantiles lie, against where they should."""

import numpy as np

from randscope.analysis.significance import Z_95
from randscope.figure.layout import Rect
from randscope.figure.marks import Area, Axis, Dots, Line, Mark, Panel
from randscope.views.tracks.histogram import HistogramTrack

_BAND_POINTS = 200


def quantile_panel(track: HistogramTrack, area: Rect, x: Axis, theory: str) -> Panel:
    """It is made from the bins, so it holds any count. Each edge is the quantile of those below."""
    histogram, distribution, count = (
        track.histogram,
        track.marginal.distribution,
        max(track.count, 1),
    )
    edges, below = histogram.edges, np.cumsum(histogram.cells)[:-1]
    # The edge that closes a bin with samples in it. Hazen's half keeps the last one finite.
    closing = np.flatnonzero(histogram.cells[1:-1]) + 1
    samples = edges[closing] - (0.5 if distribution.discrete else 0)
    due = distribution.ppf((below[closing] - 0.5) / count)
    line = np.linspace(edges[0], edges[-1], _BAND_POINTS)
    shares = distribution.cdf(line)
    margin = Z_95 * np.sqrt(shares * (1 - shares) / count)
    judged = (
        (shares - margin > 0) & (shares + margin < 1) & (np.minimum(shares, 1 - shares) * count > 5)
    )
    low, high = (distribution.ppf((shares + sign * margin)[judged]) for sign in (-1, 1))
    marks: list[Mark] = [
        Line(line, line, 1.6, color="orange", label="a perfect fit"),
        Dots(due, samples, 6, label="samples"),
    ]
    if not track.stream.generator.point_dimension:
        marks.insert(
            0, Area(line[judged], low, high, color="orange", opacity=0.25, label="95% band")
        )
    across = Axis(f"{theory} quantile of {x.label}", x.low, x.high, whole=x.whole, names=x.names)
    return Panel(
        area,
        across,
        Axis("quantile of the samples", x.low, x.high, whole=x.whole, names=x.names),
        marks,
    )

"""Item against place, as shuffles or draws come in."""

import numpy as np

from randscope.analysis.chi_square import LEAST_EXPECTED
from randscope.analysis.evidence import Grid
from randscope.analysis.goodness_of_fit import REJECTED_BELOW
from randscope.analysis.places import places_grid
from randscope.analysis.reference import equally_likely
from randscope.analysis.significance import UNUSUAL_BELOW
from randscope.core.text import counted, number, p_value
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Data, Figure
from randscope.views.evidence.charts import grid_panel
from randscope.views.tracks.channel import Channel
from randscope.views.tracks.places import PlacesTrack


def places_figure(channel: Channel, page: Page, cell: Rect) -> Figure:
    """A sampler's shuffles get words too. The user's draws are judged by the report."""
    track = channel.track(PlacesTrack)
    counts, size = track.counts.copy(), len(track.counts)
    grid = places_grid(counts, channel.reference or equally_likely(0, size - 1))
    panel = grid_panel(grid, page, cell)
    if channel.reference:
        return Figure([panel])
    test = _chi_square(grid, size)
    sentence, headline = f"{counted(track.count, 'shuffle')}; too few for a χ² test.", ""
    if test:
        statistic, freedom, p = test
        headline = f"χ² test: {p_value(p)}"
        sentence = (
            f"{counted(track.count, 'shuffle')}; item against place has χ² = {number(statistic)} "
            f"on {freedom:,} d.f., {p_value(p)}: {_verdict(p)}."
        )
    data = Data(
        ("place", "item", "count"),
        lambda: ((place + 1, item, int(count)) for (place, item), count in np.ndenumerate(counts)),
    )
    facts = {"samples": track.count, "p_value": test[2] if test else None}
    return Figure([panel], sentence, headline, facts, data)


def _chi_square(grid: Grid, size: int) -> tuple[float, int, float] | None:
    """The statistic, its degrees of freedom and its p-value, if there are enough shuffles."""
    from scipy.special import chdtrc

    if grid.expected.min() < LEAST_EXPECTED or grid.counts.sum() < LEAST_EXPECTED * size:
        return None
    # No item can take two places, which widens the scatter by size/(size − 1).
    pearson = float(np.sum((grid.counts - grid.expected) ** 2 / grid.expected))
    statistic, freedom = pearson * (size - 1) / size, (len(grid.counts) - 1) ** 2
    return statistic, freedom, float(chdtrc(freedom, statistic))


def _verdict(p: float) -> str:
    if p >= UNUSUAL_BELOW:
        return "no bias shows"
    return "doubtful, and more would settle it" if p >= REJECTED_BELOW else "the shuffle is biased"

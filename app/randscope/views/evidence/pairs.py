"""One number against another: two columns, two lags, or a relation against its first value."""

import numpy as np

from randscope.analysis.correlation import correlation
from randscope.analysis.evidence import Pairs, Relation
from randscope.analysis.searches.planes import Planes
from randscope.core.types import Floats
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Dots, Line, Mark, Panel
from randscope.figure.points import scatter
from randscope.views.cells import shaded_cells

_FEW_POINTS = 400
_MOST_CELLS = 32  # along a side
_MOST_LINES = 40


def value_axis(label: str, values: Floats, names: tuple[str, ...] = ()) -> Axis:
    """Wide enough for all of them, but for a few that are very far out."""
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    if len(values) > 100:
        inner_low, inner_high = np.quantile(values, [0.01, 0.99]).tolist()
        reach = 2 * (inner_high - inner_low) or np.inf
        low, high = max(low, inner_low - reach), min(high, inner_high + reach)
    whole = bool((values == np.floor(values)).all()) and high - low < 1e15 and high < 1e15
    room = max(0.05 * (high - low), 0.5 * whole, 1e-9 * abs(high)) or 0.5
    return Axis(label, low - room, high + room, whole=whole, names=names)


def points_mark(
    x: Floats,
    y: Floats,
    axes: tuple[Axis, Axis],
    page: Page,
    area: Rect,
    color: str = "blue",
    label: str = "",
    crowd: int = 0,
) -> Mark:
    """`crowd` is the number in the whole picture, where these are only some."""
    if max(len(x), crowd) <= _FEW_POINTS:
        return Dots(x, y, 5, color=color, label=label)
    return scatter(x, y, axes, page, area, color, label, crowd)


def pairs_panel(pairs: Pairs, page: Page, cell: Rect) -> Panel:
    area = page.plot(cell, aspect=1.25)
    x, y = (
        value_axis(pairs.x_label, pairs.x, pairs.names),
        value_axis(pairs.y_label, pairs.y, pairs.names),
    )
    if not (x.whole and y.whole and max(np.ptp(pairs.x), np.ptp(pairs.y)) < _MOST_CELLS):
        return Panel(
            area, x, y, [points_mark(pairs.x, pairs.y, (x, y), page, area), *_trend(pairs)]
        )
    values = [range(int(side.min()), int(side.max()) + 1) for side in (pairs.x, pairs.y)]
    counts = np.zeros([len(side) for side in values], np.int64)
    np.add.at(
        counts, ((pairs.x - values[0][0]).astype(int), (pairs.y - values[1][0]).astype(int)), 1
    )
    x, y = (
        Axis(axis.label, side[0] - 0.5, side[-1] + 0.5, whole=True, names=axis.names)
        for axis, side in zip((x, y), values, strict=True)
    )
    return Panel(area, x, y, shaded_cells(counts, values, page, area))


def _trend(pairs: Pairs) -> list[Mark]:
    """A weak tie is lost in the cloud, and shows in its running median."""
    if not pairs.trend or len(pairs.x) < 200 or abs(correlation(pairs.x, pairs.y)) > 0.9:
        return []
    groups = np.array_split(np.argsort(pairs.x), 8)
    x, y = ([float(np.median(side[group])) for group in groups] for side in (pairs.x, pairs.y))
    level = [float(np.median(pairs.y))] * 2
    return [
        Line([x[0], x[-1]], level, 2, True, color="text", label="if unrelated"),
        Line(x, y, 3, color="orange", label="running median"),
    ]


def relation_panel(relation: Relation, page: Page, cell: Rect) -> Panel:
    """Chance would fill it. A few planes are drawn apart, and many on top of each other."""
    pattern, u, area = relation.pattern, relation.uniforms, page.plot(cell)
    if isinstance(pattern, Planes):
        terms = list(enumerate(pattern.normal))
    else:
        terms = list(zip((0, *pattern.lags), pattern.signs, strict=True))
    count = len(u) - terms[-1][0]
    total = np.sum([h * u[lag : lag + count] for lag, h in terms], axis=0)
    low, high = sum(min(h, 0) for _, h in terms), sum(max(h, 0) for _, h in terms)
    y = Axis("the relation", low - 0.2, high + 0.2, whole=True)
    if high - low > _MOST_LINES:
        total, y = (total + 0.5) % 1 - 0.5, Axis("the relation, mod 1", -0.55, 0.55)
    axes = Axis("uₙ", 0, 1), y
    points = points_mark(u[:count], total, axes, page, area, label="chance would leave no lines")
    return Panel(area, *axes, [points])

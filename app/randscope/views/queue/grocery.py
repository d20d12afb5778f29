"""A grocery with and without an express lane, on common and on independent random numbers."""

import math

import numpy as np

from randscope.analysis.accumulators import queues
from randscope.analysis.accumulators.queues import DAY_CUSTOMERS, estimate
from randscope.core.text import counted, number
from randscope.distributions.base import Interval
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Area, Axis, Data, Figure, Line, Mark, Panel
from randscope.figure.points import scatter
from randscope.streams.substreams import substreams
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel, widest

MOST_DAYS = 100_000


class Grocery(Track):
    """Its count is of customers; a day is simulated once all of its customers are due."""

    limit = MOST_DAYS * DAY_CUSTOMERS

    def __init__(self, channel: Channel, load: float, items: int) -> None:
        self._streams, self._load, self._items = (
            substreams(channel.subject, 0, 1, 2, 3),
            load,
            items,
        )
        self._waits = np.empty((MOST_DAYS, 3))

    @property
    def waits(self) -> np.ndarray:
        """A row a day: without the express lane; with it on the same numbers; with it on others."""
        return self._waits[: self.count // DAY_CUSTOMERS]

    @property
    def differences(self) -> dict[str, np.ndarray]:
        """What the express lane adds to each day's wait, by the kind of numbers."""
        without, common, independent = self.waits.T
        return {"independent": independent - without, "common": common - without}

    def advance(self, goal: int) -> None:
        reached = min(goal, self.count + self.chunk)
        for day in range(self.count // DAY_CUSTOMERS, reached // DAY_CUSTOMERS):
            u = [stream.uniforms(DAY_CUSTOMERS) for stream in self._streams]
            self._waits[day] = [
                queues.grocery_wait(u[first], u[first + 1], self._load, items)
                for first, items in ((0, 0), (0, self._items), (2, self._items))
            ]
        self.count = reached


def _ranges(sides: list[Grocery]) -> tuple[float, Interval]:
    """How far one day's difference strays, and the range for the mean difference."""
    spreads, ranges = [1e-3], []
    for side in sides:
        independent, common = side.differences.values()
        spreads.append(float(np.quantile(np.abs(independent), 0.995)) if len(common) else 1)
        centre, reach = 0.0, spreads[-1]
        if len(common) >= 2:
            centre = estimate(common).mean
            reach = max(4 * estimate(independent).margin, 1.3 * abs(centre))
        ranges.append((centre - max(reach, 1e-3), centre + max(reach, 1e-3)))
    return max(spreads), widest(ranges)


def draw_grocery(track: Grocery, sides: list[Grocery], page: Page, cell: Rect) -> Figure:
    waits, differences = track.waits, track.differences
    days = len(waits)
    results = {name: estimate(values) for name, values in differences.items()}
    spread, mean_range = _ranges(sides)
    x = Axis(f"days of {DAY_CUSTOMERS} customers", 0, max(days, 10) + 1, whole=True)
    each = Axis("one day's difference, min", -1.2 * spread, 1.2 * spread)
    upper, lower = (page.plot(row) for row in cell.rows(1, 1))
    dots: list[Mark] = []
    bands: list[Mark] = [Line([x.low, x.high], [0, 0], 1, color="muted")]
    marked = np.unique(np.linspace(2, days, 100).astype(int)) if days >= 2 else np.empty(0, int)
    for (name, values), color in zip(differences.items(), ("orange", "blue"), strict=True):
        dots.append(
            scatter(
                np.arange(1, days + 1),
                values,
                (x, each),
                page,
                upper,
                color,
                f"{name} random numbers",
            )
        )
        mean, margin = np.array([estimate(values[:day]) for day in marked]).reshape(-1, 2).T
        bands += [
            Area(marked, mean - margin, mean + margin, color=color, opacity=0.25),
            Line(marked, mean, color=color, label=f"{name}, with its 95% interval"),
        ]
    sentence, headline, ratio = (
        f"{counted(days, 'day')} so far; an interval takes two.",
        "",
        math.nan,
    )
    if days >= 2:
        ratio = (
            (results["independent"].margin / results["common"].margin) ** 2
            if results["common"].margin
            else math.nan
        )
        headline = f"variance ÷ {number(ratio, 3)}"
        sentence = (
            f"Over {counted(days, 'day')}, the express lane changes the mean wait by "
            f"{results['independent']} minutes on independent numbers,"
            f" and by {results['common']} on common ones (95%). Common numbers "
            f"divide the variance by {number(ratio, 3)}."
        )
    panels = [
        Panel(upper, x, each, dots),
        Panel(lower, x, Axis("mean difference, min", *mean_range), bands),
    ]
    facts = {
        "days": days,
        **{name: r._asdict() for name, r in results.items()},
        "variance_ratio": ratio,
    }
    data = Data(
        ("no express lane", "express, common numbers", "express, independent numbers"), waits.tolist
    )
    return Figure(panels, sentence, headline, facts, data)

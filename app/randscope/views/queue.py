"""Why seeds matter in a simulation: two queue models on common or independent random numbers."""

import math

import numpy as np

from randscope.analysis import queues
from randscope.analysis.queues import DAY_CUSTOMERS, Estimate, SingleServer, estimate, mm1_wait
from randscope.core.errors import InputError
from randscope.core.params import Choice, Real, Whole
from randscope.core.text import counted, number
from randscope.generators.base import Generator
from randscope.streams.substreams import substream
from randscope.views.base import Bench, NotApplicable, Track, View
from randscope.views.figure import Area, Axis, Data, Figure, Line, Mark, Panel
from randscope.views.layout import Page, Rect
from randscope.views.points import scatter

MOST_DAYS = 100_000

# Which of the four streams the second queue takes for its arrivals and for its service.
_SECOND_QUEUE = {"same": (0, 1), "different": (2, 3), "cloned": (0, 3)}


def _streams(bench: Bench, *indices: int) -> list[Generator]:
    try:
        return [substream(bench.subject, index) for index in indices]
    except InputError as error:
        raise NotApplicable(str(error)) from None


class TwinQueues(Track):
    def __init__(self, bench: Bench, arrival: float, service: float, seeds: str) -> None:
        self._streams = _streams(bench, 0, 1), _streams(bench, *_SECOND_QUEUE[seeds])
        self.queues = SingleServer(arrival, service), SingleServer(arrival, service)

    def advance(self, goal: int) -> None:
        customers = min(goal - self.count, self.chunk)
        for queue, streams in zip(self.queues, self._streams, strict=True):
            queue.add(*(stream.uniforms(customers) for stream in streams))
        self.count += customers


class Grocery(Track):
    """Its count is of customers; a day is simulated once all of its customers are due."""

    limit = MOST_DAYS * DAY_CUSTOMERS

    def __init__(self, bench: Bench, load: float, items: int) -> None:
        self._streams, self._load, self._items = _streams(bench, 0, 1, 2, 3), load, items
        self._waits = np.empty((MOST_DAYS, 3))

    @property
    def waits(self) -> np.ndarray:
        """A row a day: without the express lane; with it on the same numbers; with it on others."""
        return self._waits[: self.count // DAY_CUSTOMERS]

    def advance(self, goal: int) -> None:
        reached = min(goal, self.count + self.chunk)
        for day in range(self.count // DAY_CUSTOMERS, reached // DAY_CUSTOMERS):
            u = [stream.uniforms(DAY_CUSTOMERS) for stream in self._streams]
            self._waits[day] = [
                queues.grocery_wait(u[first], u[first + 1], self._load, items)
                for first, items in ((0, 0), (0, self._items), (2, self._items))
            ]
        self.count = reached


def _track(bench: Bench) -> TwinQueues | Grocery:
    s = bench.settings("queue")
    if s["model"] == "grocery":
        return bench.track(Grocery, s["load"], s["items"])
    return bench.track(TwinQueues, s["arrival"], s["service"], s["seeds"])


def _interval(value: Estimate) -> str:
    return number(value.mean, 3) + (
        "" if math.isnan(value.margin) else f" ± {number(value.margin, 2)}"
    )


def _draw_twins(bench: Bench, track: TwinQueues, page: Page, cell: Rect) -> Figure:
    arrival, service = (bench.settings("queue")[name] for name in ("arrival", "service"))
    theory, count = mm1_wait(arrival, service), track.count
    recent: list[Mark] = []
    running: list[Mark] = []
    longest, highest = 1 / service, 0.0
    for queue, color, width, label in zip(
        track.queues, ("blue", "orange"), (4.5, 2.2), ("first queue", "second queue"), strict=True
    ):
        n, means = queue.running_mean()
        recent.append(
            Line(
                np.arange(len(queue.recent)) + 1,
                queue.recent,
                width,
                color=color,
                label=label,
            )
        )
        running.append(Line(n, means, width, color=color, label=label))
        longest, highest = (
            max(longest, queue.recent.max(initial=0)),
            max(highest, means.max(initial=0)),
        )
    stable = math.isfinite(theory)
    if stable:
        running.append(
            Line([0, max(count, 10)], [theory] * 2, 1.4, True, color="text", label="λ/(μ(μ − λ))")
        )
    upper, lower = (page.plot(row) for row in cell.rows(1, 1))
    panels = [
        Panel(
            upper,
            Axis("the latest customers", 0, queues.RECENT_CUSTOMERS, whole=True),
            Axis("wait", 0, 2 ** math.ceil(math.log2(longest * 1.05))),
            recent,
        ),
        Panel(
            lower,
            Axis("customers served", 0, max(count, 10), whole=True),
            Axis("mean wait", 0, max(1.1 * highest, 1.6 * theory if stable else 1 / service)),
            running,
        ),
    ]
    waits = [queue.mean_wait() for queue in track.queues]
    identical = (
        count > 1
        and waits[0].mean == waits[1].mean
        and np.array_equal(track.queues[0].recent, track.queues[1].recent)
    )
    if stable:
        sentence = (
            f"After {counted(count, 'customer')} the mean waits are {_interval(waits[0])} and "
            f"{_interval(waits[1])} (95%); theory gives {number(theory)}."
        )
    else:
        waits = [Estimate(wait.mean, math.nan) for wait in waits]
        sentence = (
            f"The load λ/μ = {number(arrival / service, 3)} is unstable: waits grow without "
            f"limit. After {counted(count, 'customer')} they average {_interval(waits[0])} and "
            f"{_interval(waits[1])}."
        )
    facts = {
        "customers": count,
        "stable": stable,
        "theory": theory,
        "identical": identical,
        "waits": [w._asdict() for w in waits],
    }
    sentence += " The two queues act identically." * identical
    return Figure(
        panels,
        sentence,
        f"{number(waits[0].mean, 3)} and {number(waits[1].mean, 3)}" if count else "",
        facts,
    )


def _draw_grocery(track: Grocery, page: Page, cell: Rect) -> Figure:
    waits = track.waits
    days = len(waits)
    differences = {"independent": waits[:, 2] - waits[:, 0], "common": waits[:, 1] - waits[:, 0]}
    results = {name: estimate(values) for name, values in differences.items()}
    spread = max(float(np.quantile(np.abs(differences["independent"]), 0.995)) if days else 1, 1e-3)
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
    centre, reach = 0.0, spread
    sentence, headline, ratio = (
        f"{counted(days, 'day')} so far; an interval takes two.",
        "",
        math.nan,
    )
    if days >= 2:
        centre = results["common"].mean
        reach = max(4 * results["independent"].margin, 1.3 * abs(centre), 1e-3)
        ratio = (
            (results["independent"].margin / results["common"].margin) ** 2
            if results["common"].margin
            else math.nan
        )
        headline = f"variance ÷ {number(ratio, 3)}"
        sentence = (
            f"Over {counted(days, 'day')}, the express lane changes the mean wait by "
            f"{_interval(results['independent'])} minutes on independent numbers,"
            f" and by {_interval(results['common'])} on common ones (95%). Common numbers "
            f"divide the variance by {number(ratio, 3)}."
        )
    panels = [
        Panel(upper, x, each, dots),
        Panel(lower, x, Axis("mean difference, min", centre - reach, centre + reach), bands),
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


def _draw(bench: Bench, page: Page, cell: Rect) -> Figure:
    track = _track(bench)
    if isinstance(track, Grocery):
        return _draw_grocery(track, page, cell)
    return _draw_twins(bench, track, page, cell)


_MM1, _GROCERY = ("model", ("mm1",)), ("model", ("grocery",))

QUEUE = View(
    id="queue",
    title="Queue",
    help="Queues driven by the chosen generator, with separate streams for arrivals and service.",
    params=(
        Choice(
            "model",
            "mm1",
            "Which experiment",
            {"mm1": "Two M/M/1 queues", "grocery": "Grocery with an express lane"},
            label="Model",
        ),
        Choice(
            "seeds",
            "same",
            "What the second queue shares with the first",
            {"same": "Same", "different": "Different", "cloned": "Arrivals cloned"},
            label="Seeds",
            when=_MM1,
        ),
        Real("arrival", 0.8, "The arrival rate λ", 1e-3, 1e3, step=0.05, label="λ", when=_MM1),
        Real("service", 1.0, "The service rate μ", 1e-3, 1e3, step=0.05, label="μ", when=_MM1),
        Real(
            "load",
            0.7,
            "The share of the four lanes' time that customers need",
            0.05,
            0.99,
            step=0.05,
            label="Load",
            when=_GROCERY,
        ),
        Whole(
            "items",
            20,
            "The express lane's limit; baskets average 20",
            1,
            200,
            label="Express items",
            when=_GROCERY,
        ),
    ),
    tracks=lambda bench: [_track(bench)],
    draw=_draw,
)

"""Two M/M/1 queues that share both of their streams, one, or neither."""

import math

import numpy as np

from randscope.analysis import queues
from randscope.analysis.queues import Estimate, SingleServer, mm1_wait
from randscope.core.text import counted, number
from randscope.streams.substreams import substreams
from randscope.views.base import Bench, Track
from randscope.views.figure import Axis, Figure, Line, Mark, Panel
from randscope.views.layout import Page, Rect

# Which of the four streams the second queue takes for its arrivals and for its service.
_SECOND_QUEUE = {"same": (0, 1), "different": (2, 3), "cloned": (0, 3)}


class TwinQueues(Track):
    def __init__(self, bench: Bench, arrival: float, service: float, seeds: str) -> None:
        self._streams = (
            substreams(bench.subject, 0, 1),
            substreams(bench.subject, *_SECOND_QUEUE[seeds]),
        )
        self.queues = SingleServer(arrival, service), SingleServer(arrival, service)

    def advance(self, goal: int) -> None:
        customers = min(goal - self.count, self.chunk)
        for queue, streams in zip(self.queues, self._streams, strict=True):
            queue.add(*(stream.uniforms(customers) for stream in streams))
        self.count += customers


def draw_twins(bench: Bench, track: TwinQueues, page: Page, cell: Rect) -> Figure:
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
            f"After {counted(count, 'customer')} the mean waits are {waits[0]} and "
            f"{waits[1]} (95%); theory gives {number(theory)}."
        )
    else:
        waits = [Estimate(wait.mean, math.nan) for wait in waits]
        sentence = (
            f"The load λ/μ = {number(arrival / service, 3)} is unstable: waits grow without "
            f"limit. After {counted(count, 'customer')} they average {waits[0]} and "
            f"{waits[1]}."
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

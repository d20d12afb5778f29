"""Two M/M/1 queues that share both of their streams, one, or neither."""

import math

import numpy as np

from randscope.analysis.accumulators import queues
from randscope.analysis.accumulators.queues import SingleServer, mm1_wait
from randscope.core.text import counted, number
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Area, Axis, Figure, Line, Panel
from randscope.streams.substreams import substreams
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel

# Which of the four streams the second queue takes for its arrivals and for its service.
_SECOND_QUEUE = {"same": (0, 1), "different": (2, 3), "cloned": (0, 3)}


class TwinQueues(Track):
    def __init__(self, channel: Channel, arrival: float, service: float, seeds: str) -> None:
        self._streams = (
            substreams(channel.subject, 0, 1),
            substreams(channel.subject, *_SECOND_QUEUE[seeds]),
        )
        self.queues = SingleServer(arrival, service), SingleServer(arrival, service)

    def advance(self, goal: int) -> None:
        customers = min(goal - self.count, self.chunk)
        for queue, streams in zip(self.queues, self._streams, strict=True):
            queue.add(*(stream.uniforms(customers) for stream in streams))
        self.count += customers


def draw_twins(
    channel: Channel, track: TwinQueues, sides: list[TwinQueues], page: Page, cell: Rect
) -> Figure:
    arrival, service = (channel.settings("queue")[name] for name in ("arrival", "service"))
    theory, count = mm1_wait(arrival, service), track.count
    first, second = track.queues
    # A line on a filled shape: both stay visible where the queues agree exactly.
    order = np.arange(len(first.recent)) + 1
    recent = [
        Area(order, 0, first.recent, opacity=0.55, label="first queue"),
        Line(order, second.recent, 1.8, color="orange", label="second queue"),
    ]
    running = [
        Line(*first.running_mean(), 6.5, label="first queue"),
        Line(*second.running_mean(), 2.4, color="orange", label="second queue"),
    ]
    compared = [queue for side in sides for queue in side.queues]
    longest = max(queue.recent.max(initial=1 / service) for queue in compared)
    highest = max(queue.running_mean()[1].max(initial=0) for queue in compared)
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
        needed = queues.customers_for_interval(arrival, service)
        level = " (95%)" * (count >= needed)
        sentence = (
            f"After {counted(count, 'customer')} the mean waits are {waits[0]} and "
            f"{waits[1]}{level}; theory gives {number(theory)}."
        )
        if count < needed:
            sentence += f" A trustworthy interval takes {number(math.ceil(needed))} customers."
    else:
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

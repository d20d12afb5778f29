"""Why seeds matter in a simulation: two queue models on common or independent random numbers."""

from typing import Any

from randscope.core.params import Choice, Real, Whole
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Figure
from randscope.views.base import View
from randscope.views.queue.grocery import Grocery, draw_grocery
from randscope.views.queue.twins import TwinQueues, draw_twins
from randscope.views.refusals import NotApplicable
from randscope.views.settings import is_generator
from randscope.views.tracks.channel import Channel


def _seeded(channel: Channel) -> bool:
    return channel.generator.repeatable and not (channel.subject.external or channel.quasi_random)


def _track(channel: Channel) -> TwinQueues | Grocery:
    s = channel.settings("queue")
    if not _seeded(channel):
        raise NotApplicable("The queues need several seeded streams, and this source has no seed.")
    if s["model"] == "grocery":
        return channel.track(Grocery, s["load"], s["items"])
    return channel.track(TwinQueues, s["arrival"], s["service"], s["seeds"])


def _draw(channel: Channel, page: Page, cell: Rect) -> Figure:
    track = _track(channel)
    sides: list[Any] = [_track(side) for side in channel.sides() if _seeded(side)]  # share the axes
    if isinstance(track, Grocery):
        return draw_grocery(track, sides, page, cell)
    return draw_twins(channel, track, sides, page, cell)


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
        Real(
            "arrival",
            0.8,
            "The arrival rate λ",
            1e-3,
            1e3,
            step=0.05,
            label="λ",
            when=_MM1,
            slider=(0.1, 2),
        ),
        Real(
            "service",
            1.0,
            "The service rate μ",
            1e-3,
            1e3,
            step=0.05,
            label="μ",
            when=_MM1,
            slider=(0.1, 2),
        ),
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
    tracks=lambda channel: [_track(channel)],
    draw=_draw,
    uses_sampler=False,
    suits=is_generator,
)

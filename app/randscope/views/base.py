"""What a view is: the tracks that it needs fed, and a function from those to a figure."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from randscope.core.params import Choice, Flag, Values
from randscope.core.registry import Entry
from randscope.core.types import Progress
from randscope.distributions.base import Interval, Target
from randscope.generators.base import Generator
from randscope.samplers.base import Sampler
from randscope.samplers.given import GivenSamples
from randscope.streams.sources import Sources
from randscope.streams.stream import Stream
from randscope.streams.subject import Subject
from randscope.views.figure import Figure
from randscope.views.layout import Page, Rect

T = TypeVar("T")
TrackT = TypeVar("TrackT", bound="Track")

# A search or a test makes do with what a slow pipe or function gives in this time.
LIVE_PATIENCE_SECONDS = 5

DATA_ENDED = "The data have ended."

UNIFORMS = Flag(
    "uniforms", False, "Show the generator's uniforms instead of the samples", label="Uniforms"
)


class NotApplicable(Exception):
    """The view has nothing true to show for this source and sampler; the message says why."""


class BadSetting(NotApplicable):
    """The user's own setting is why the view has nothing to show."""


class Track:
    """Reads its own copy of the stream from the seed, and accumulates what a view draws."""

    count = 0
    limit = math.inf
    # A paced track follows the transport's count; any other works straight through to its limit.
    paced = True
    # A deep track reads far more of the stream than it counts.
    deep = False
    # Why no more can come: the data ended, or the stream failed.
    ended = ""
    # True after an advance that found a live source with nothing to give.
    starved = False
    # What the status line calls its work while it is behind.
    activity = "Catching up"
    # The most samples to ask of it at once. The run adjusts this to the time they take.
    chunk = 16
    _memo: tuple[Hashable, Any] | None = None

    def goal(self, position: int) -> int:
        return int(min(position, self.limit) if self.paced else self.limit)

    def advance(self, goal: int) -> None:
        """Move towards `goal`, by about `chunk` samples' work."""
        raise NotImplementedError

    def warning(self) -> str:
        return ""

    def remembered(self, key: Hashable, compute: Callable[[], T]) -> T:
        """compute(), or its last result if `key` is as it was then."""
        if self._memo is None or self._memo[0] != key:
            self._memo = key, compute()
        return self._memo[1]


class StreamTrack(Track):
    """A track that takes samples in order."""

    def __init__(self, stream: Stream) -> None:
        self.stream = stream
        self._room = stream.read(0)

    def advance(self, goal: int) -> None:
        samples = self.read(min(goal - self.count, self.chunk))
        self.add(samples)
        self.count += len(samples)

    def add(self, samples: Any) -> None:
        raise NotImplementedError

    def read(self, count: int) -> Any:
        """Up to `count` samples, valid until the next call, which reuses their memory."""
        if len(self._room) < count:
            self._room = np.empty((count, *self._room.shape[1:]))
        samples = self._room[: self.stream.read_into(self._room[:count])]
        self.starved = not len(samples)
        if self.stream.ended:
            self.ended = DATA_ENDED
        return samples

    def warning(self) -> str:
        return self.stream.sampler.warning


@dataclass(eq=False)
class Bench:
    """One source and sampler, with the tracks kept for it. It belongs to the run's thread."""

    subject: Subject
    sources: Sources
    progress: Progress  # for work too long to do between two frames
    settings: Callable[[str], Values]  # of a view, by its id
    partner: "Bench | None" = None  # the other side of a comparison
    tracks: dict[Hashable, tuple[Hashable, Track]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.sample_stream = self.stream()  # never read: it answers questions about the stream

    @property
    def target(self) -> Target:
        return self.sample_stream.sampler.target

    @property
    def generator(self) -> Generator:
        return self.sample_stream.generator

    @property
    def holds_samples(self) -> bool:
        """Whether the source's values are samples already, only held against the distribution."""
        return isinstance(self.sample_stream.sampler, GivenSamples)

    def stream(self, uniforms: bool = False) -> Stream:
        return self.sources.open(self.subject, uniforms, self.progress)

    def track(self, kind: Callable[..., TrackT], *arguments: Hashable, slot: str = "") -> TrackT:
        """The track kind(self, *arguments), made anew only when the arguments change."""
        key = kind, slot
        if key not in self.tracks or self.tracks[key][0] != arguments:
            self.tracks.pop(key, None)
            self.tracks[key] = arguments, kind(self, *arguments)
        return self.tracks[key][1]  # type: ignore[return-value]

    def drop(self, track: Track) -> None:
        self.tracks = {key: held for key, held in self.tracks.items() if held[1] is not track}

    def sides(self) -> list["Bench"]:
        return [self, self.partner] if self.partner else [self]


def has_use(name: str, sampler: Sampler) -> bool:
    """The Uniforms switch changes nothing while the samples are the uniforms."""
    return name != "uniforms" or isinstance(sampler, GivenSamples) or not sampler.passes_through


def widest(intervals: Sequence[Interval]) -> Interval:
    return float(min(low for low, _ in intervals)), float(max(high for _, high in intervals))


@dataclass(frozen=True, kw_only=True, eq=False)
class View(Entry):
    tracks: Callable[[Bench], Sequence[Track]]
    draw: Callable[[Bench, Page, Rect], Figure]
    help: str
    # Buttons that set several settings at once, by title.
    presets: Mapping[str, Values] = field(default_factory=dict)
    # Whether a setting, or one option of it ("name=option"), matters for a sampler.
    relevant: Callable[[str, Sampler], bool] = has_use
    finds_patterns: bool = False
    has_table: bool = False
    # True if it draws both sides of a comparison itself, rather than being drawn twice.
    overlays: bool = False
    # The views whose settings it shows, besides its own.
    includes: tuple[str, ...] = ()
    # False if it reads only the uniforms, whatever the sampler.
    uses_sampler: bool = True

    def irrelevant(self, sampler: Sampler) -> frozenset[str]:
        """The settings, and the options of them, that `sampler` has no use for."""
        choices = [param for param in self.params if isinstance(param, Choice)]
        names = [param.name for param in self.params]
        names += [f"{choice.name}={option}" for choice in choices for option in choice.options]
        return frozenset(name for name in names if not self.relevant(name, sampler))

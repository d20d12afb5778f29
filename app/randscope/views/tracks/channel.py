"""One source and sampler on screen, with its tracks."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from randscope.core.params import Values
from randscope.core.types import Progress
from randscope.distributions.base import Interval, Target
from randscope.generators.base import Generator
from randscope.samplers.given import GivenSamples
from randscope.streams.sources import Sources
from randscope.streams.stream import Stream
from randscope.streams.subject import Subject
from randscope.views.tracks.base import Track

TrackT = TypeVar("TrackT", bound=Track)


@dataclass(eq=False)
class Channel:
    """One source and sampler, with the tracks kept for it. It belongs to the run's thread."""

    subject: Subject
    sources: Sources
    progress: Progress  # for work too long to do between two frames
    settings: Callable[[str], Values]  # of a view, by its id
    partner: "Channel | None" = None  # the other side of a comparison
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

    def sides(self) -> list["Channel"]:
        return [self, self.partner] if self.partner else [self]


def widest(intervals: Sequence[Interval]) -> Interval:
    return float(min(low for low, _ in intervals)), float(max(high for _, high in intervals))

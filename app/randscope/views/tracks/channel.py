"""One source and sampler on screen, with its tracks."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from randscope.analysis.reference import Reference
from randscope.core.params import Values
from randscope.core.text import whole
from randscope.core.types import Progress
from randscope.distributions.base import Interval, Target
from randscope.figure.marks import Axis
from randscope.generators.base import Generator
from randscope.samplers.given import GivenSamples
from randscope.streams.quasi_random import uniforms_behind, with_dimension
from randscope.streams.sources import Sources, Unordered
from randscope.streams.stream import Stream
from randscope.streams.subject import Subject
from randscope.views.refusals import NotApplicable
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
    end: int = 0  # the count that the run is heading for
    tracks: dict[Hashable, tuple[Hashable, Track]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        # Never read: it answers questions about the stream.
        self.sample_stream = self.sources.open(self.subject, False, self.progress)
        self.dataset = self.sources.dataset(self.subject)
        self.reference: Reference | None = self.sources.reference(self.subject)
        self._kept_frame: Target | None = None

    @property
    def kind(self) -> str:
        """Of the user's data; blank for a generator."""
        return self.dataset.kind if self.dataset else ""

    @property
    def target(self) -> Target:
        return self.sample_stream.sampler.target

    @property
    def frame(self) -> Target:
        """The target whose ranges the axes show: its own, except while a slider is dragged."""
        return self._kept_frame or self.target

    def keep_frame_of(self, other: "Channel | None") -> None:
        alike = other and other.frame.dimension == self.target.dimension
        self._kept_frame = other.frame if other and alike else None

    @property
    def generator(self) -> Generator:
        return self.sample_stream.generator

    @property
    def holds_samples(self) -> bool:
        """Whether the source's values are samples already, only held against the distribution."""
        return isinstance(self.sample_stream.sampler, GivenSamples)

    @property
    def quasi_random(self) -> bool:
        """Whether the source is even by design, so that no band of chance belongs round it."""
        return self.generator.point_dimension > 0

    def subject_for(self, together: int, uniforms: bool = False) -> Subject:
        """The subject for a picture that makes each point of `together` successive samples."""
        if not (together and self.quasi_random):
            return self.subject
        needed = together if uniforms else uniforms_behind(together, self.sample_stream.sampler)
        return with_dimension(self.subject, needed)

    def stream(self, uniforms: bool = False, together: int = 0) -> Stream:
        if self.kind == "tally":
            raise NotApplicable("A tally has no order, so only Histogram and Tests can show it.")
        try:
            return self.sources.open(self.subject_for(together, uniforms), uniforms, self.progress)
        except Unordered as error:
            raise NotApplicable(error.message.text + ".") from None

    @property
    def has_uniforms(self) -> bool:
        """Whether a stream of uniforms stands behind the samples."""
        return not self.holds_samples or (self.target.dimension == 1 and self.kind != "tally")

    @property
    def has_other_uniforms(self) -> bool:
        """Whether the uniforms are worth seeing apart from the samples."""
        if self.holds_samples:
            return self.kind == "samples"
        return not self.sample_stream.sampler.passes_through

    @property
    def name_of(self) -> Callable[[float], str]:
        """Writes a whole number, or the symbol that it stands for. A track may keep it."""
        return self.reference.label if self.reference else lambda value: whole(round(value))

    def axis(self, label: str, low: float, high: float) -> Axis:
        """For the samples' own values, which may be whole numbers or symbols."""
        names = self.reference.labels if self.reference else ()
        return Axis(label, low, high, whole=self.target.distribution.discrete, names=names)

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

"""What a view is: the tracks that it needs fed, and a function from those to a figure."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from randscope.core.params import Choice, Flag, Values
from randscope.core.registry import Entry
from randscope.distributions.base import Interval
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Figure
from randscope.samplers.base import Sampler
from randscope.samplers.given import GivenSamples
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel

UNIFORMS = Flag(
    "uniforms", False, "Show the generator's uniforms instead of the samples", label="Uniforms"
)


class NotApplicable(Exception):
    """The view has nothing true to show for this source and sampler; the message says why."""


class BadSetting(NotApplicable):
    """The user's own setting is why the view has nothing to show."""


def has_use(name: str, sampler: Sampler) -> bool:
    """The Uniforms switch changes nothing while the samples are the uniforms."""
    return name != "uniforms" or isinstance(sampler, GivenSamples) or not sampler.passes_through


def widest(intervals: Sequence[Interval]) -> Interval:
    return float(min(low for low, _ in intervals)), float(max(high for _, high in intervals))


@dataclass(frozen=True, kw_only=True, eq=False)
class View(Entry):
    tracks: Callable[[Channel], Sequence[Track]]
    draw: Callable[[Channel, Page, Rect], Figure]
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

"""What a view is: the tracks that it needs fed, and a function from those to a figure."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from randscope.core.params import Choice, Ranges, Values
from randscope.core.registry import Entry
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Figure
from randscope.views.settings import has_use, is_ordered
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel

RANGES = Ranges(
    "ranges", None, "Zoomed axes, such as [x1 0 1;y2 -5 5]; 1 is the first plot", hidden=True
)


@dataclass(frozen=True, kw_only=True, eq=False)
class View(Entry):
    tracks: Callable[[Channel], Sequence[Track]]
    draw: Callable[[Channel, Page, Rect], Figure]
    help: str
    # Buttons that set several settings at once, by title.
    presets: Mapping[str, Values] = field(default_factory=dict)
    # Whether a setting, or one option of it ("name=option"), matters for a channel.
    relevant: Callable[[str, Channel], bool] = has_use
    finds_patterns: bool = False  # it shows what Find pattern said
    has_table: bool = False
    # True if it draws both sides of a comparison itself, rather than being drawn twice.
    overlays: bool = False
    # The views whose settings it shows, besides its own.
    includes: tuple[str, ...] = ()
    # False if it reads only the uniforms, whatever the sampler.
    uses_sampler: bool = True
    # Settings that make another picture, which a zoom would not suit. Every Choice does so too.
    reframing: tuple[str, ...] = ()
    # For a view that is watched a value at a time: the count at which it opens, paused.
    opens_at: int | None = None

    # Whether its tab is offered for a source. A stored scene may ask for it all the same.
    suits: Callable[[Channel], bool] = is_ordered

    def __post_init__(self) -> None:
        object.__setattr__(self, "params", (*self.params, RANGES))  # every plot can be zoomed

    def reframes(self, name: str) -> bool:
        choices = (param.name for param in self.params if isinstance(param, Choice))
        return name in self.reframing or name in choices

    def irrelevant(self, channel: Channel) -> frozenset[str]:
        """The settings, and the options of them, that the channel has no use for."""
        choices = [param for param in self.params if isinstance(param, Choice)]
        names = [param.name for param in self.params]
        names += [f"{choice.name}={option}" for choice in choices for option in choice.options]
        return frozenset(name for name in names if not self.relevant(name, channel))

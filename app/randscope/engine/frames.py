"""What the player and the window hand each other."""

from dataclasses import dataclass

from randscope.engine.description import Description
from randscope.figure.layout import Page
from randscope.figure.marks import Figure
from randscope.scenes.scene import Scene


@dataclass(frozen=True)
class Status:
    position: int = 0
    playing: bool = False
    finished: bool = False  # Play would have nothing left to do
    working: bool = False  # the picture is not yet that of the position
    counting: bool = True  # False in a view that takes no notice of the count
    activity: str = ""
    share_done: float | None = None  # of that activity


@dataclass(frozen=True, eq=False)
class Frame:
    scene: Scene
    page: Page
    figure: Figure
    status: Status
    descriptions: tuple[Description, ...]
    irrelevant: frozenset[str]  # the view's settings and options that this sampler has no use for
    unsuited: frozenset[str]  # the views that have nothing to show of this source


@dataclass(frozen=True)
class PageSetup:
    page: Page
    caption: str = ""
    presenting: bool = False

"""Feeds a scene's tracks up to a position, and draws them. One thread owns a run."""

import time
from collections.abc import Sequence

from randscope.core.errors import Cancelled, InputError
from randscope.core.params import Values
from randscope.core.types import Progress, no_progress
from randscope.engine.page import compose
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Figure, Panel
from randscope.figure.zoom import zoomed
from randscope.scenes.scene import MOST_COUNT, Scene
from randscope.streams.sources import Sources
from randscope.views import VIEWS
from randscope.views.refusals import NotApplicable
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel

_LARGEST_CHUNK = 2**18
_CHUNK_SECONDS = 0.004


class Run:
    def __init__(
        self, scene: Scene, sources: Sources, progress: Progress = no_progress, live: bool = False
    ) -> None:
        """Only a `live` run, which someone watches, may test without end."""
        self._sources, self._progress, self._live = sources, progress, live
        self.channels: list[Channel] = []
        self.position = 0
        self._drawn: Sequence[Panel] = ()
        self._held: Sequence[Panel] = ()
        self.show(scene)

    def show(self, scene: Scene) -> None:
        """Change to `scene`, keeping the tracks that still apply. On InputError nothing changes."""
        channels = []
        for side, subject in enumerate(scene.subjects):
            if side < len(self.channels) and self.channels[side].subject == subject:
                channels.append(self.channels[side])
                continue
            try:
                channels.append(Channel(subject, self._sources, self._progress, self._settings))
            except InputError as error:
                raise SideError.of(error, side) from None
        for channel, old in zip(channels, self.channels if self._held else (), strict=False):
            channel.keep_frame_of(old)
        for channel in self.channels:
            channel.partner = None  # a dropped pair must not wait for the cycle collector
        for channel, partner in zip(channels, channels[::-1], strict=True):
            channel.partner = None if partner is channel else partner
        self.scene, self.channels = scene, channels
        for channel in channels:
            channel.end = self.end if self._live else scene.still_position
        self._view_settings: dict[str, Values] = {}
        self.irrelevant = VIEWS[scene.view].irrelevant(channels[0])
        self.unsuited = frozenset(v.id for v in VIEWS if not any(map(v.suits, channels)))
        self.seek(self.position)

    @property
    def holds_axes(self) -> bool:
        return bool(self._held)

    def hold_axes(self, held: bool) -> None:
        """Keep the axes as they were last drawn, so that a changing parameter is seen to move."""
        self._held = self._drawn if held else ()
        if not held:
            for channel in self.channels:
                channel.keep_frame_of(None)
            self._gather()

    def seek(self, position: int) -> None:
        """Tracks that are past `position` start again from the seed."""
        self.position = min(position, self.end)
        for channel in self.channels:
            for _, track in list(channel.tracks.values()):
                if track.paced and track.count > self.position:
                    channel.drop(track)
        self._gather()

    def restart(self) -> None:
        for channel in self.channels:
            channel.tracks.clear()
        self.seek(0)

    @property
    def end(self) -> int:
        return self.scene.count or MOST_COUNT

    @property
    def reached(self) -> int:
        """The position, or where the data ended if that was sooner."""
        if own := [track.reached for track in self.tracks if track.reached is not None]:
            return min(own)
        paced = [track for track in self.tracks if track.paced]
        if paced and all(track.ended and not track.deep for track in paced):
            return min(self.position, max(track.count for track in paced))
        lengths = [c.dataset.count if c.dataset else None for c in self.channels]
        return min(self.position, max(length or MOST_COUNT for length in lengths))

    @property
    def finished(self) -> bool:
        return not self.behind() and (self.position >= self.end or not self.open_tracks())

    def behind(self) -> list[Track]:
        return [t for t in self.tracks if not t.ended and t.count < t.goal(self.position)]

    def open_tracks(self) -> list[Track]:
        """The tracks that have room for more samples, if the position moves on."""
        return [t for t in self.tracks if t.paced and not t.ended and t.count < t.limit]

    def feed(self, track: Track) -> None:
        """One piece of work, a few milliseconds long if the track allows."""
        goal, start = track.goal(self.position), time.perf_counter()
        whole_chunk = goal - track.count >= track.chunk or track.deep
        try:
            track.advance(goal)
        except InputError as error:
            track.ended = error.message
        except Cancelled:
            for channel in self.channels:
                channel.drop(track)
            self._gather()
            raise
        earliest = max((other.earliest for other in self.tracks), default=0)
        self.position = max(self.position, min(earliest, self.end))
        elapsed = time.perf_counter() - start
        if elapsed > 3 * _CHUNK_SECONDS:
            track.chunk = max(track.chunk // 2, 1)
        elif elapsed < _CHUNK_SECONDS and whole_chunk:
            track.chunk = min(2 * track.chunk, _LARGEST_CHUNK)

    def complete(self, progress: Progress = no_progress) -> None:
        """Work until the scene is as a still picture shows it."""
        self.seek(self.scene.still_position)
        while behind := self.behind():
            self.feed(min(behind, key=self.share_done))
            progress(min(map(self.share_done, behind)))

    def share_done(self, track: Track) -> float:
        return track.count / max(track.goal(self.position), 1)

    def figure(self, page: Page, caption: str = "", presenting: bool = False) -> Figure:
        figure = compose(
            self.scene, self.channels, self._by_side, page, caption, presenting, self._held
        )
        # Only the axes: the marks would keep dropped tracks alive.
        self._drawn = [Panel(p.area, p.x, p.y, (), side=p.side) for p in figure.panels]
        return figure

    def bare_figure(self, page: Page) -> Figure:
        """The first side alone, with no title or sentence."""
        view, whole = VIEWS[self.scene.view], Rect(0, 0, page.width, page.height)
        ranges = self._settings(view.id)["ranges"] or {}
        return zoomed(view.draw(self.channels[0], page, whole), ranges, page)

    def _settings(self, view: str) -> Values:
        if view not in self._view_settings:
            self._view_settings[view] = self.scene.view_settings(view)
        return self._view_settings[view]

    def _gather(self) -> None:
        self._by_side: list[list[Track]] = []
        for channel in self.channels:
            try:
                self._by_side.append(list(VIEWS[self.scene.view].tracks(channel)))
            except NotApplicable:
                self._by_side.append([])
        self.tracks = [track for side in self._by_side for track in side]


class SideError(InputError):
    """An InputError from the first (0) or the second (1) subject of a scene."""

    side = 0

    @classmethod
    def of(cls, error: InputError, side: int) -> "SideError":
        sided = cls(str(error), error.field, error.choices)
        sided.message, sided.side = error.message, side
        return sided


def still(scene: Scene, sources: Sources, progress: Progress = no_progress) -> Run:
    """A run that has reached the scene's position."""
    run = Run(scene, sources, progress)
    run.complete(progress)
    return run

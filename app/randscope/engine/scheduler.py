"""Decides which track to feed next, and how far the run may go by now. One thread owns it."""

import math
from collections.abc import Callable
from dataclasses import replace
from enum import Enum, auto

from randscope.engine.frames import Status
from randscope.engine.pacing import SampleClock
from randscope.engine.run import Run
from randscope.scenes.scene import Scene
from randscope.streams.subject import Subject
from randscope.views import VIEWS
from randscope.views.tracks.base import Track

SLICE_SECONDS = 0.006  # of work between looks at the commands
_NOTICEABLE_SECONDS = 0.25
_RETRY_SECONDS = 0.1
_CATCH_UP_SECONDS = 0.1


class Playback(Enum):
    PLAYING = auto()  # the position moves on
    PAUSED = auto()  # the position stays, and tracks that are behind it catch up
    STOPPED = auto()  # nothing is fed: after a failure, or a Pause during long work


class Scheduler:
    """`clock` gives the time in seconds."""

    def __init__(self, run: Run, clock: Callable[[], float]) -> None:
        self.run, self.playback = run, Playback.PLAYING
        self.pieces_fed = 0
        self._clock, self._samples = clock, SampleClock()
        self._caught_up_at = self._retried_at = -math.inf
        self._retries = 0
        self._set_aside: tuple[tuple[Subject, ...], int, Playback] | None = None

    @property
    def playing(self) -> bool:
        return self.playback is Playback.PLAYING

    def play(self) -> None:
        if self.run.finished:
            self.run.restart()
        self.playback = Playback.PLAYING
        self._samples.start(self._clock())

    def pause(self) -> None:
        """Tracks that are a moment behind may finish; longer work stops."""
        behind = self.run.behind()
        long_work = behind and (self._long_behind() or not all(t.paced for t in behind))
        self.playback = Playback.STOPPED if long_work else Playback.PAUSED

    def stop(self) -> None:
        self.playback = Playback.STOPPED

    def resume_feeding(self) -> None:
        if self.playback is Playback.STOPPED:
            self.playback = Playback.PAUSED

    def open_at(self, position: int | None) -> None:
        """Paused at `position`; or with None, as the view opens: most play from the start."""
        position = VIEWS[self.run.scene.view].opens_at if position is None else position
        self._set_aside = None
        self.run.seek(position or 0)
        self.playback = Playback.PLAYING if position is None else Playback.PAUSED

    def turn_from(self, before: Scene) -> None:
        """A view with a count of its own sets the run aside, and gives it back as it was."""
        scene, aside = self.run.scene, self._set_aside
        if VIEWS[scene.view].opens_at is not None:
            aside = before.subjects, self.run.position, self.playback
            self.open_at(None)
            self._set_aside = aside
        elif VIEWS[before.view].opens_at is not None:
            self.open_at(None)
            self._samples.start(self._clock())
            if aside and aside[0] == scene.subjects:
                self.run.seek(aside[1])
                self.playback = aside[2]

    def start_new_subject(self, asked_at: float) -> None:
        """From its seed, unless paused: then it is drawn to the same count."""
        if self.playing:
            self.run.seek(0)
        self._samples.start(asked_at)

    def catch_up(self) -> None:
        """Bring new tracks to the position, if that is quick, so that no frame shows them empty."""
        run, deadline = self.run, self._clock() + _CATCH_UP_SECONDS
        new = [track for track in run.behind() if not (track.count or track.deep)]
        while self.playback is not Playback.STOPPED and self._clock() < deadline:
            behind = [track for track in run.behind() if track in new and not track.waiting]
            if not behind:
                return
            self.pieces_fed += 1
            run.feed(min(behind, key=run.share_done))

    def step(self) -> None:
        self.playback = Playback.PAUSED
        self.run.seek(self.run.position + 1)

    def reach(self, position: int) -> None:
        self.resume_feeding()
        self.run.seek(max(self.run.position, position))

    def restart(self) -> None:
        self.resume_feeding()
        self.run.restart()

    def work(self) -> float:
        """Work for one slice. Returns for how long there is then nothing to do."""
        if self.playback is Playback.STOPPED:
            return math.inf
        run, deadline, ticked = self.run, self._clock() + SLICE_SECONDS, False
        while self._clock() < deadline:
            if track := self._next_track():
                self.pieces_fed += 1
                run.feed(track)
                continue
            self._caught_up_at = self._clock()
            if not self.playing or run.finished:
                return math.inf
            speed = run.scene.speed
            if speed is None:
                run.position = min(run.position + min(t.chunk for t in run.open_tracks()), run.end)
                continue
            due = 0 if ticked else self._samples.take_due(self._caught_up_at, speed)
            if not due:
                return self._samples.until_next(speed)
            run.position, ticked = min(run.position + due, run.end), True
        return 0

    def status(self) -> Status:
        run, stopped = self.run, self.playback is Playback.STOPPED
        behind, finished = run.behind(), run.finished
        status = Status(
            position=run.reached,
            playing=self.playing and not finished,
            finished=finished,
            working=bool(behind) and not stopped,
            counting=any(track.paced or track.reached is not None for track in run.tracks),
        )
        if not behind:
            return status
        slowest = min(behind, key=run.share_done)
        if slowest.waiting and not stopped:
            return replace(status, activity="Waiting for data")
        if slowest.paced and not (stopped or self._long_behind()):
            return status
        activity = "Stopped; Play continues" if stopped else slowest.activity
        return replace(status, activity=activity, share_done=run.share_done(slowest))

    def _long_behind(self) -> bool:
        return self._clock() - self._caught_up_at > _NOTICEABLE_SECONDS

    def _next_track(self) -> Track | None:
        """The one furthest behind. Those that wait on a live source are retried in turn.

        A waiting track holds the position back only if all the others wait too.
        """
        run, now = self.run, self._clock()
        behind = run.behind()
        if ready := [track for track in behind if not track.waiting]:
            return min(ready, key=run.share_done)
        others_go_on = (
            self.playing
            and run.position < run.end
            and not all(t.waiting for t in run.open_tracks())
        )
        if not behind or (others_go_on and now < self._retried_at + _RETRY_SECONDS):
            return None
        self._retried_at = now
        self._retries += 1
        return behind[self._retries % len(behind)]

"""Runs a scene on a worker thread, under a transport, and hands over frames.

The public methods may be called from any thread and return at once. The listener is called on
the worker, with the next frame held back until frame_shown() is called.
"""

import math
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from typing import Protocol

from randscope.core.errors import Cancelled, InputError
from randscope.core.kernel import seconds_since_compiling
from randscope.core.libraries import load_basics
from randscope.engine.description import Description, describe
from randscope.engine.frames import Frame, PageSetup, Status
from randscope.engine.pacing import FrameClock, SampleClock
from randscope.engine.run import Run
from randscope.figure.marks import Figure
from randscope.scenes.scene import Scene
from randscope.streams.sources import Sources
from randscope.views import VIEWS
from randscope.views.tracks.base import Track

_SLICE_SECONDS = 0.006  # work between looks at the commands
_NOTICEABLE_SECONDS = 0.25
_RETRY_SECONDS = 0.1
_STUCK_SECONDS = 4


class Listener(Protocol):
    def frame_ready(self, frame: Frame) -> None: ...

    def scene_refused(self, scene: Scene, error: InputError) -> None: ...

    def progressed(self, share_done: float) -> None: ...

    def failed(self, error: Exception) -> None: ...


class Player:
    def __init__(self, listener: Listener, sources: Sources) -> None:
        self._listener, self._sources = listener, sources
        self._wake = threading.Condition()
        self._commands: deque[Callable[[], object]] = deque()
        self._wanted: Scene | None = None
        self._page_setup: PageSetup | None = None
        self._closing = self._cancelling = self._awaiting_gui = False
        # The rest belongs to the worker.
        self._run: Run | None = None
        self._shown: Scene | None = None
        self._descriptions: tuple[Description, ...] = ()
        self._playing, self._halted, self._stale, self._urgent = True, False, False, False
        self._irrelevant: frozenset[str] = frozenset()
        self._clock, self._frames = SampleClock(), FrameClock()
        self._reported = self._caught_up = self._retried = 0.0
        self._turns, self._turn_began = 0, time.perf_counter()
        self._thread = threading.Thread(target=self._work, name="randscope-player", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def close(self, timeout: float) -> bool:
        """Whether the worker stopped in time. It cannot while a kernel is compiling."""
        self._closing = True
        self._post(lambda: None)
        if self._thread.is_alive():
            self._thread.join(timeout)
        return not self._thread.is_alive()

    @property
    def stuck(self) -> bool:
        """Whether a library call has kept the worker for seconds on a subject no longer wanted."""
        wanted, shown = self._wanted, self._shown
        outdated = wanted and shown and wanted.subjects != shown.subjects
        held = min(time.perf_counter() - self._turn_began, seconds_since_compiling())
        return bool(outdated) and held > _STUCK_SECONDS

    def show(self, scene: Scene) -> None:
        """A new subject starts from its seed, unless paused: then it is drawn to the same count."""
        self._wanted = scene
        self._post(lambda: self._apply(scene) if scene is self._wanted else None)

    def open(self, scene: Scene) -> None:
        """Paused at the scene's position if it has one, and else running from the start."""
        position, scene = scene.position, replace(scene, position=None)
        self._wanted = scene

        def begin() -> None:
            if self._apply(self._wanted or scene) and self._run:
                self._run.seek(position or 0)
                self._playing = position is None

        self._post(begin)

    def lay_out(self, setup: PageSetup) -> None:
        self._page_setup = setup
        self._post(lambda: None)

    def play(self) -> None:
        self._post_to_run(self._play)

    def pause(self) -> None:
        """Also stops whatever is catching up, loading or testing."""
        self._cancelling = True
        self._post(self._pause)

    def step(self) -> None:
        self._post_to_run(lambda run: self._seek(run, run.position + 1, playing=False))

    def reach(self, position: int) -> None:
        """Jump forward to `position`, if the run is not there yet."""
        self._post_to_run(lambda run: self._seek(run, max(run.position, position), self._playing))

    def restart(self) -> None:
        self._post_to_run(Run.restart)

    def figure(self, setup: PageSetup) -> Future[Figure]:
        """The picture as it stands, drawn for another page."""
        future: Future[Figure] = Future()

        def draw() -> None:
            try:
                if not self._run:
                    raise InputError("there is no picture yet")
                future.set_result(self._run.figure(setup.page, setup.caption))
            except Exception as error:
                future.set_exception(error)

        self._post(draw)
        return future

    def frame_shown(self) -> None:
        with self._wake:
            self._awaiting_gui = False
            self._wake.notify()

    def _post(self, command: Callable[[], object]) -> None:
        with self._wake:
            self._commands.append(command)
            self._wake.notify()

    def _post_to_run(self, command: Callable[[Run], None]) -> None:
        def resume() -> None:
            self._halted = False
            if self._run:
                command(self._run)

        self._post(resume)

    def _work(self) -> None:
        while not self._closing:
            try:
                self._turn()
            except Cancelled:
                self._stale = True
            except Exception as error:
                self._playing, self._halted, self._stale = False, True, False
                self._listener.failed(error)

    def _turn(self) -> None:
        self._turn_began = time.perf_counter()
        while self._commands and not self._closing:
            self._stale = self._urgent = True
            self._commands.popleft()()
        delay = self._advance(self._run) if self._run and not self._halted else math.inf
        # A first frame drawn between two kernels' loading would only delay the one with points.
        warming_up = (
            not self._frames.begun and delay == 0 and seconds_since_compiling() < _SLICE_SECONDS
        )
        if self._run and self._page_setup and self._until_frame() <= 0 and not warming_up:
            self._draw(self._run, self._page_setup)
        with self._wake:
            delay = min(delay, self._until_frame())
            if delay > 0 and not (self._commands or self._closing):
                self._wake.wait(None if delay == math.inf else delay)
                self._turn_began = time.perf_counter()

    def _until_frame(self) -> float:
        if not (self._run and self._page_setup and self._stale) or self._awaiting_gui:
            return math.inf
        return 0 if self._urgent else self._frames.next_due - time.perf_counter()

    def _apply(self, scene: Scene) -> bool:
        asked = time.perf_counter()
        load_basics()
        before, self._shown = self._run.scene if self._run else None, scene
        self._halted = False
        try:
            if self._run:
                self._run.show(scene)
            else:
                self._run = Run(scene, self._sources, self._checkpoint)
        except InputError as error:
            self._listener.scene_refused(scene, error)
            return False
        except Cancelled:
            if scene is self._wanted and not self._closing:
                self._listener.scene_refused(scene, InputError("Reading was cancelled."))
            raise
        if self._closing:  # its replacement may be reading the other feeds by now
            raise Cancelled
        if before is None or before.subjects != scene.subjects:
            self._sources.keep_only(scene.subjects)
            self._descriptions = tuple(map(describe, self._run.channels))
            if self._playing:
                self._run.seek(0)
            self._clock.start(time.perf_counter() if before else asked)
        self._irrelevant = VIEWS[scene.view].irrelevant(self._run.channels[0].sample_stream.sampler)
        return True

    def _checkpoint(self, share_done: float) -> None:
        """Called from inside long work, to report it or to abandon it."""
        wanted, shown = self._wanted, self._shown
        outdated = (
            wanted and shown and (wanted.subjects, wanted.view) != (shown.subjects, shown.view)
        )
        if self._closing or self._cancelling or outdated:
            raise Cancelled
        loading = shown and (not self._run or self._run.scene.subjects != shown.subjects)
        if loading and time.perf_counter() - self._reported > 0.1:
            self._reported = time.perf_counter()
            self._listener.progressed(share_done)

    def _play(self, run: Run) -> None:
        if run.finished:
            run.restart()
        self._playing = True
        self._clock.start(time.perf_counter())

    def _pause(self) -> None:
        self._playing = self._cancelling = False
        behind = self._run.behind() if self._run else []
        slow = time.perf_counter() - self._caught_up > _NOTICEABLE_SECONDS
        self._halted = bool(behind) and (slow or not all(track.paced for track in behind))

    def _seek(self, run: Run, position: int, playing: bool) -> None:
        self._playing = playing
        run.seek(position)

    def _neediest(self, run: Run) -> Track | None:
        """A track that waits on a live source holds the clock back only if all the others do."""
        behind, now = run.behind(), time.perf_counter()
        others_go_on = (
            self._playing
            and run.position < run.end
            and not all(t.waiting for t in run.open_tracks())
        )
        eager = [track for track in behind if not track.waiting]
        if eager or not behind or (others_go_on and now < self._retried + _RETRY_SECONDS):
            return min(eager, key=run.share_done, default=None)
        self._retried = now
        self._turns += 1
        return behind[self._turns % len(behind)]

    def _advance(self, run: Run) -> float:
        """Work for one slice. Returns how long there is then nothing to do."""
        deadline = time.perf_counter() + _SLICE_SECONDS
        ticked = False
        while time.perf_counter() < deadline:
            if track := self._neediest(run):
                run.feed(track)
                self._stale = True
                continue
            self._caught_up = time.perf_counter()
            if not self._playing or run.finished:
                return math.inf
            speed = run.scene.speed
            if speed is None:
                run.position = min(run.position + min(t.chunk for t in run.open_tracks()), run.end)
                continue
            due = 0 if ticked else self._clock.take_due(self._caught_up, speed)
            if not due:
                return self._clock.until_next(speed)
            run.position, ticked = min(run.position + due, run.end), True
        return 0

    def _draw(self, run: Run, setup: PageSetup) -> None:
        start = time.perf_counter()
        self._stale = self._urgent = False
        figure = run.figure(setup.page, setup.caption, setup.presenting)
        self._frames.drawn(start, time.perf_counter(), run.scene.speed is None, run.position)
        self._awaiting_gui = True
        frame = Frame(
            run.scene, setup.page, figure, self._status(run), self._descriptions, self._irrelevant
        )
        self._listener.frame_ready(frame)

    def _status(self, run: Run) -> Status:
        behind, finished, position = run.behind(), run.finished, run.reached
        working, counting = bool(behind) and not self._halted, any(t.paced for t in run.tracks)
        status = Status(position, self._playing and not finished, finished, working, counting)
        if not behind:
            return status
        slowest = min(behind, key=run.share_done)
        if self._halted:
            return replace(
                status, activity="Stopped; Play continues", share_done=run.share_done(slowest)
            )
        if slowest.waiting:
            return replace(status, activity="Waiting for data")
        if slowest.paced and time.perf_counter() - self._caught_up < _NOTICEABLE_SECONDS:
            return status
        return replace(status, activity=slowest.activity, share_done=run.share_done(slowest))

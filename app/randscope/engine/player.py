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
from enum import Enum, auto
from typing import Protocol

from randscope.core.errors import Cancelled, InputError
from randscope.core.kernel import seconds_since_compiling
from randscope.core.libraries import load_basics
from randscope.engine.description import Description, describe
from randscope.engine.frames import Frame, PageSetup
from randscope.engine.pacing import FrameClock
from randscope.engine.run import Run
from randscope.engine.scheduler import SLICE_SECONDS, Scheduler
from randscope.figure.marks import Figure
from randscope.scenes.scene import Scene
from randscope.streams.sources import Sources

_REPORT_SECONDS = 0.1
_DESCRIBE_SECONDS = 0.25
_STUCK_SECONDS = 4


class Listener(Protocol):
    def frame_ready(self, frame: Frame) -> None: ...

    def scene_refused(self, scene: Scene, error: InputError) -> None: ...

    def progressed(self, share_done: float) -> None: ...

    def failed(self, error: Exception) -> None: ...


class _Interrupt(Enum):
    """What long work on the worker is told when it next reports its progress."""

    NONE = auto()
    PAUSE = auto()
    CLOSE = auto()


class _Picture(Enum):
    """How the last frame stands against the run."""

    CURRENT = auto()
    STALE = auto()  # more samples have come; redraw when the next frame is due
    OVERRULED = auto()  # a command has come; redraw at once


class Player:
    def __init__(self, listener: Listener, sources: Sources) -> None:
        self._listener, self._sources = listener, sources
        self._wake = threading.Condition()
        self._commands: deque[Callable[[], object]] = deque()
        self._wanted: Scene | None = None
        self._page_setup: PageSetup | None = None
        self._interrupt = _Interrupt.NONE
        self._frame_in_flight = False
        # The rest belongs to the worker.
        self._scheduler: Scheduler | None = None
        self._applied: Scene | None = None
        self._descriptions: tuple[Description, ...] = ()
        self._descriptions_are_stale, self._described_at = False, -math.inf
        self._picture, self._frames = _Picture.CURRENT, FrameClock()
        self._reported_at, self._turn_began_at = 0.0, time.perf_counter()
        self._thread = threading.Thread(target=self._work, name="randscope-player", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def close(self, timeout: float) -> bool:
        """Whether the worker stopped in time. It cannot while a kernel is compiling."""
        with self._wake:
            self._interrupt = _Interrupt.CLOSE
        self._post(lambda: None)
        if self._thread.is_alive():
            self._thread.join(timeout)
        return not self._thread.is_alive()

    @property
    def stuck(self) -> bool:
        """Whether a library call has kept the worker for seconds on a subject no longer wanted."""
        wanted, applied = self._wanted, self._applied
        outdated = wanted and applied and wanted.subjects != applied.subjects
        held = min(time.perf_counter() - self._turn_began_at, seconds_since_compiling())
        return bool(outdated) and held > _STUCK_SECONDS

    def show(self, scene: Scene) -> None:
        """A new source or sampler starts from its seed, unless paused.

        Then, or if only their parameters have changed, it is drawn to the same count.
        """
        self._wanted = scene
        self._post(lambda: self._apply(scene) if scene is self._wanted else None)

    def hold_axes(self, held: bool) -> None:
        self._schedule(lambda scheduler: scheduler.run.hold_axes(held))

    def open(self, scene: Scene) -> None:
        """Paused at the scene's position if it has one, and else running from the start."""
        position, scene = scene.position, replace(scene, position=None)
        self._wanted = scene

        def begin() -> None:
            if scheduler := self._apply(self._wanted or scene):
                scheduler.open_at(position)

        self._post(begin)

    def lay_out(self, setup: PageSetup) -> None:
        self._page_setup = setup
        self._post(lambda: None)

    def play(self) -> None:
        self._schedule(Scheduler.play)

    def pause(self) -> None:
        """Also stops whatever is catching up, loading or testing."""
        self._change_interrupt(_Interrupt.NONE, _Interrupt.PAUSE)
        self._post(lambda: self._change_interrupt(_Interrupt.PAUSE, _Interrupt.NONE))
        self._schedule(Scheduler.pause)

    def step(self) -> None:
        self._schedule(Scheduler.step)

    def reach(self, position: int) -> None:
        """Jump forward to `position`, if the run is not there yet."""
        self._schedule(lambda scheduler: scheduler.reach(position))

    def restart(self) -> None:
        self._schedule(Scheduler.restart)

    def figure(self, setup: PageSetup) -> Future[Figure]:
        """The picture as it stands, drawn for another page."""
        future: Future[Figure] = Future()

        def draw() -> None:
            try:
                if not self._scheduler:
                    raise InputError("there is no picture yet")
                future.set_result(self._scheduler.run.figure(setup.page, setup.caption))
            except Exception as error:
                future.set_exception(error)

        self._post(draw)
        return future

    def frame_shown(self) -> None:
        with self._wake:
            self._frame_in_flight = False
            self._wake.notify()

    @property
    def _closing(self) -> bool:
        return self._interrupt is _Interrupt.CLOSE

    def _change_interrupt(self, old: _Interrupt, new: _Interrupt) -> None:
        with self._wake:
            if self._interrupt is old:
                self._interrupt = new

    def _post(self, command: Callable[[], object]) -> None:
        with self._wake:
            self._commands.append(command)
            self._wake.notify()

    def _schedule(self, command: Callable[[Scheduler], None]) -> None:
        self._post(lambda: command(self._scheduler) if self._scheduler else None)

    def _work(self) -> None:
        while not self._closing:
            try:
                self._sleep(self._take_turn())
            except Cancelled:
                self._picture = _Picture.OVERRULED
            except Exception as error:
                self._picture = _Picture.CURRENT
                if self._scheduler:
                    self._scheduler.stop()
                self._listener.failed(error)
                self._sleep(math.inf)  # only a new command could turn out differently

    def _take_turn(self) -> float:
        """Obey, feed and draw. Returns for how long there is then nothing to feed."""
        self._turn_began_at = time.perf_counter()
        while self._commands and not self._closing:
            self._picture = _Picture.OVERRULED
            self._commands.popleft()()
        if not (scheduler := self._scheduler):
            return math.inf
        fed_before = scheduler.pieces_fed
        if self._picture is _Picture.OVERRULED:
            scheduler.catch_up()
        idle = scheduler.work()
        if scheduler.pieces_fed > fed_before and self._picture is _Picture.CURRENT:
            self._picture = _Picture.STALE
        # A first frame drawn between two kernels' loading would only delay the one with points.
        loading = not self._frames.begun and idle == 0 and seconds_since_compiling() < SLICE_SECONDS
        if self._page_setup and self._until_frame() <= 0 and not loading:
            self._draw(scheduler, self._page_setup)
        return idle

    def _sleep(self, seconds: float) -> None:
        """For that long at most: until a frame is due, or a command comes."""
        with self._wake:
            seconds = min(seconds, self._until_frame())
            if seconds > 0 and not (self._commands or self._closing):
                self._wake.wait(None if seconds == math.inf else seconds)

    def _until_frame(self) -> float:
        drawable = self._scheduler and self._page_setup and not self._frame_in_flight
        if not drawable or self._picture is _Picture.CURRENT:
            return math.inf
        urgent = self._picture is _Picture.OVERRULED
        return 0 if urgent else self._frames.next_due - time.perf_counter()

    def _apply(self, scene: Scene) -> Scheduler | None:
        """None if the scene is refused."""
        asked_at = time.perf_counter()
        load_basics()
        before = self._scheduler.run.scene if self._scheduler else None
        self._applied = scene
        try:
            if self._scheduler:
                self._scheduler.resume_feeding()
                self._scheduler.run.show(scene)
            else:
                run = Run(scene, self._sources, self._checkpoint, live=True)
                self._scheduler = Scheduler(run, time.perf_counter)
        except InputError as error:
            self._listener.scene_refused(scene, error)
            return None
        except Cancelled:
            if scene is self._wanted and not self._closing:
                self._listener.scene_refused(scene, InputError("Reading was cancelled."))
            raise
        if self._closing:  # its replacement may be reading the other sources by now
            raise Cancelled
        if before is None or before.subjects != scene.subjects:
            self._sources.keep_only(scene.subjects)
            self._descriptions_are_stale = True
            if not (retuned := before and scene.is_retuned(before)):
                self._described_at = -math.inf  # those of another source would not do meanwhile
            self._describe(self._scheduler.run)
            if not retuned:
                self._scheduler.start_new_subject(time.perf_counter() if before else asked_at)
        if before and before.view != scene.view:
            self._scheduler.turn_from(before)
        return self._scheduler

    def _describe(self, run: Run) -> None:
        """An LCG's spectral test costs as much as a frame, so a slider's drag gets only a few."""
        too_soon = run.holds_axes and time.perf_counter() - self._described_at < _DESCRIBE_SECONDS
        if self._descriptions_are_stale and not too_soon:
            self._descriptions = tuple(map(describe, run.channels))
            self._descriptions_are_stale, self._described_at = False, time.perf_counter()

    def _checkpoint(self, share_done: float) -> None:
        """Called from inside long work, to report it or to abandon it."""
        wanted, applied = self._wanted, self._applied
        outdated = (
            wanted
            and applied
            and (wanted.subjects, wanted.view) != (applied.subjects, applied.view)
        )
        if self._interrupt is not _Interrupt.NONE or outdated:
            raise Cancelled
        running = self._scheduler and self._scheduler.run.scene.subjects
        loading = applied and applied.subjects != running
        if loading and time.perf_counter() - self._reported_at > _REPORT_SECONDS:
            self._reported_at = time.perf_counter()
            self._listener.progressed(share_done)

    def _draw(self, scheduler: Scheduler, setup: PageSetup) -> None:
        run, start = scheduler.run, time.perf_counter()
        self._picture = _Picture.CURRENT
        self._describe(run)
        figure = run.figure(setup.page, setup.caption, setup.presenting)
        self._frames.drawn(start, time.perf_counter(), run.scene.speed is None, run.position)
        self._frame_in_flight = True
        self._listener.frame_ready(
            Frame(
                run.scene,
                setup.page,
                figure,
                scheduler.status(),
                self._descriptions,
                run.irrelevant,
                run.unsuited,
            )
        )

"""The window's model: the current scene, and the player that runs it.

Controls change the scene through this object and follow its signals; they never talk to each other.
"""

import time
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from randscope.core.errors import InputError
from randscope.core.params import Values
from randscope.engine.find_pattern import PATTERN_POINTS, with_pattern_shown
from randscope.engine.frames import Frame, PageSetup, Status
from randscope.engine.history import History, LessonStep, Moment
from randscope.engine.player import Player
from randscope.figure.marks import Link
from randscope.gui import log
from randscope.gui.jobs import GuiDispatcher, Jobs
from randscope.gui.motion import Motion
from randscope.gui.widgets import sentence
from randscope.scenes.scene import DEFAULT_COUNT, Scene
from randscope.streams.sources import Sources
from randscope.streams.subject import STDIN

_CLOSING_SECONDS = 0.3
_PATIENCE_MS = 250


class Session(QObject):
    scene_changed = Signal()
    scene_opened = Signal()  # a whole new scene: drafts in the forms no longer matter
    step_changed = Signal()  # of a lesson
    frame_arrived = Signal(object)
    refused = Signal(object, object)  # the scene, and its InputError
    reading_wanted = Signal(int)  # the user wants to correct how that side's data are read
    question_raised = Signal(object, int)  # a subject, and its side, that an option must settle
    announced = Signal(str, bool)  # a message, and whether it is a problem
    kept_waiting = Signal(object)  # how much is loaded, or None if that is not known

    def __init__(self) -> None:
        super().__init__()
        self.scene = self.last_good = Scene()
        self.frame: Frame | None = None
        self.history = History()
        self.lesson_step: LessonStep | None = None
        self.sources, self.dispatcher = Sources(), GuiDispatcher()
        self.player = Player(_Listener(self), self.sources)
        self._motion = Motion(self, lambda: self.scene, self._show)
        self.jobs = Jobs(self.dispatcher, self.report)
        self._waiting = QTimer(self, interval=_PATIENCE_MS)
        self._waiting.timeout.connect(self._wait_on)
        self._revision = 0
        self._page_setup: PageSetup | None = None
        self._abandoned: list[Player] = []
        self._opening = self._holding_axes = False
        self._on_next_frame: list[Callable[[], None]] = []
        self._loaded: float | None = None

    @property
    def status(self) -> Status:
        return self.frame.status if self.frame else Status(playing=True)

    @property
    def opening(self) -> bool:
        """Whether the scene came whole, from a file or a lesson, and has yet to be shown."""
        return self._opening

    @property
    def paused_at(self) -> int | None:
        """None while the run is playing, and once it has finished."""
        return None if self.status.playing or self.status.finished else self.status.position

    def snapshot(self) -> Scene:
        """The scene as it stands on screen, with its position."""
        return replace(self.scene, position=self.status.position)

    def open(self, scene: Scene, step: LessonStep | None = None) -> None:
        """`step` is the lesson's step whose scene it is."""
        if self.frame:  # before the first picture there is nothing to go back to
            self.history.record(self._moment())
        self._open(scene)
        if step:
            self.set_lesson_step(step)

    def set_lesson_step(self, step: LessonStep | None) -> None:
        self.lesson_step = step
        self.step_changed.emit()

    def set_scene(self, scene: Scene) -> None:
        self._motion.stop_gliding()
        if scene != self.scene:
            self.history.record_edit(self._moment(), scene)
        self._show(scene)

    def change(self, view: str, settings: Values) -> None:
        self.set_scene(self.scene.adjusted(view, settings))

    def apply_preset(self, view: str, settings: Values) -> None:
        self._glide_to(self.scene.adjusted(view, settings))

    def follow(self, link: Link) -> None:
        self._glide_to(self.scene.following(link))
        if link.count:
            self.player.reach(link.count)

    def reach(self, count: int) -> None:
        """Run on to at least that count, as part of the change just made."""
        self._show(replace(self.scene, count=self.scene.count and max(self.scene.count, count)))
        self.player.reach(count)

    def open_recovered(self) -> None:
        """The generator that was found behind the numbers takes their place, and goes on."""
        if link := self.frame and self.frame.figure.recovered:
            scene = self.scene.following(link)
            count = scene.count and max(scene.count, 2 * link.count, DEFAULT_COUNT)
            speed = Scene.speed if self.scene.subject.external else scene.speed
            self.open(replace(scene, count=count, speed=speed, position=link.count))

    def set_dragging(self, dragging: bool, hold_axes: bool = False) -> None:
        """A drag is one step to undo."""
        self.history.set_dragging(dragging)
        if hold_axes != self._holding_axes:
            self._holding_axes = hold_axes
            self._opening &= not hold_axes  # or no frame would be taken until the hand rests
            self.player.hold_axes(hold_axes)

    def undo(self) -> None:
        self._return_to(self.history.undo(self._moment()), "There is nothing to undo.")

    def redo(self) -> None:
        self._return_to(self.history.redo(self._moment()), "There is nothing to redo.")

    def new_revision(self) -> int:
        self._revision += 1
        return self._revision

    def when_paused(self, call: Callable[[], None]) -> None:
        """Pause, and call it once the frame on screen is the paused one."""
        self._on_next_frame.append(call)
        self.player.pause()

    def reload(self) -> None:
        """Read the scene's files and functions again."""
        revision = self.new_revision()
        first, *second = (
            replace(s, revision=revision) if s.external and s.input != STDIN else s
            for s in self.scene.subjects
        )
        scene = replace(self.scene, subject=first, finding="")
        self.set_scene(scene.with_compared(next(iter(second), None)))

    def lay_out(self, setup: PageSetup) -> None:
        self._page_setup = setup
        self.player.lay_out(setup)

    def step(self) -> None:
        self.player.step()

    def restart(self) -> None:
        self.player.restart()

    def toggle_play(self) -> None:
        if self.status.playing or self.status.working or self._loaded is not None:
            self.player.pause()
        else:
            self.player.play()

    def find_pattern(self) -> None:
        asked = self.scene

        def show(result: tuple[Scene, bool]) -> None:
            found, is_cloud = result
            if self.scene.subjects != asked.subjects:
                return
            scene = replace(
                self.scene, finding=found.finding, compare_finding=found.compare_finding
            )
            if is_cloud or found.view == "tests":
                scene = replace(scene, view=found.view, count=found.count)
                scene = scene.with_settings(found.view, found.view_settings(found.view))
            self._glide_to(scene)
            if is_cloud:
                self.player.reach(PATTERN_POINTS)

        self.jobs.start_foreground(
            "Running every test",
            lambda job: with_pattern_shown(asked, self.sources, job.progress),
            show,
        )

    def report(self, error: BaseException) -> None:
        expected = isinstance(error, InputError)
        self.announced.emit(sentence(error) if expected else log.record(error), True)

    def close(self) -> bool:
        """Whether every thread has stopped."""
        self.dispatcher.close()
        self._motion.stop()
        self._waiting.stop()
        self.jobs.cancel_all()
        deadline = time.monotonic() + _CLOSING_SECONDS
        stopped = [self.player.close(_CLOSING_SECONDS), self.jobs.join(deadline)]
        stopped += [player.close(0) for player in self._abandoned]
        self.sources.close()
        return all(stopped)

    def _moment(self) -> Moment:
        scene = self._motion.destination or self.scene
        shown = self.frame and self.frame.scene.is_retuned(scene)
        return Moment(replace(scene, position=self.paused_at if shown else None), self.lesson_step)

    def _return_to(self, moment: Moment | None, if_none: str) -> None:
        if moment is None:
            self.announced.emit(if_none, False)
        elif moment.scene.is_retuned(self.scene) and moment.step == self.lesson_step:
            self._motion.stop_gliding()
            self._show(replace(moment.scene, position=None))  # the run goes on
        else:
            self._open(moment.scene)
            self.set_lesson_step(moment.step)

    def _open(self, scene: Scene) -> None:
        self._motion.stop_gliding()
        self.scene = replace(scene, position=None)
        self._opening = True
        self.player.open(scene)
        self.scene_opened.emit()
        self._changed()

    def _glide_to(self, scene: Scene) -> None:
        if scene != self.scene:
            self.history.record(self._moment())
        self._motion.glide_to(scene)

    def _show(self, scene: Scene) -> None:
        if scene != self.scene:
            self.scene = scene
            self.player.show(scene)
            self._changed()

    def _wait_on(self) -> None:
        self.kept_waiting.emit(self._loaded)
        if self.player.stuck:  # a thread cannot be killed, but it can be left behind
            self._abandoned.append(self.player)
            self.player.close(0)
            self.player = Player(_Listener(self), self.sources)
            if self._page_setup:
                self.player.lay_out(self._page_setup)
            self.player.open(self.scene)
            self.player.start()

    def _changed(self) -> None:
        if not self._waiting.isActive():
            self._waiting.start()
        self.scene_changed.emit()

    def _take_frame(self, frame: Frame) -> None:
        try:
            if (frame.scene.subjects, frame.scene.view) == (self.scene.subjects, self.scene.view):
                self.frame, self.last_good, self._loaded = frame, frame.scene, None
                self._opening = False
                self._waiting.stop()
                if frame.status.working:
                    self._waiting.start()
                self.frame_arrived.emit(frame)
                self._motion.spin_if_wanted()
                while self._on_next_frame and not frame.status.playing:
                    self._on_next_frame.pop()()
            elif self._is_a_moment_behind(frame.scene):
                self.frame = frame
                self.frame_arrived.emit(frame)
        finally:
            self.player.frame_shown()

    def _is_a_moment_behind(self, scene: Scene) -> bool:
        """A slider moves on before any frame is ready, so none would ever be current."""
        return scene.view == self.scene.view and scene.is_retuned(self.scene) and not self._opening

    def _take_refusal(self, scene: Scene, error: InputError) -> None:
        if scene.subjects == self.scene.subjects:
            self._loaded = None
            self.refused.emit(scene, error)
            good = self.last_good if self.last_good.subjects != scene.subjects else Scene()
            kept = good if self._opening else self.scene  # a file that fails changes nothing
            self._opening = False
            self._show(replace(kept, subject=good.subject, compare=good.compare))

    def _take_failure(self, error: Exception) -> None:
        self._waiting.stop()
        self.report(error)


class _Listener:
    """Called on the player's thread."""

    def __init__(self, session: Session) -> None:
        self._session = session

    def frame_ready(self, frame: Frame) -> None:
        self._session.dispatcher.post(lambda: self._session._take_frame(frame))

    def scene_refused(self, scene: Scene, error: InputError) -> None:
        self._session.dispatcher.post(lambda: self._session._take_refusal(scene, error))

    def progressed(self, share_done: float) -> None:
        self._session.dispatcher.post(lambda: setattr(self._session, "_loaded", share_done))

    def failed(self, error: Exception) -> None:
        self._session.dispatcher.post(lambda: self._session._take_failure(error))

"""Slow work on a thread of its own, with progress and cancelling."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from randscope.core.errors import Cancelled
from randscope.core.libraries import load_basics

T = TypeVar("T")


class GuiDispatcher(QObject):
    """Carries calls from any thread to the GUI thread, until it is closed."""

    _posted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._open = True
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def post(self, call: Callable[[], object]) -> None:
        if self._open:
            self._posted.emit(call)

    def close(self) -> None:
        self._open = False

    def _deliver(self, call: Callable[[], object]) -> None:
        if self._open:
            call()


class Job:
    """Runs work(job). Unless it is cancelled, `done` or `failed` then runs on the GUI thread."""

    def __init__(
        self,
        dispatcher: GuiDispatcher,
        work: Callable[["Job"], Any],
        done: Callable[[Any], None],
        failed: Callable[[Exception], None],
        progressed: Callable[[float], None] = lambda share: None,
    ) -> None:
        self._dispatcher, self._progressed = dispatcher, progressed
        self._cancelled, self._reported = False, 0.0
        self._thread = threading.Thread(
            target=self._run, args=(work, done, failed), name="randscope-job", daemon=True
        )
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def cancel(self) -> None:
        self._cancelled = True

    def join(self, timeout: float) -> bool:
        self._thread.join(timeout)
        return not self.running

    def progress(self, share_done: float) -> None:
        """For the work to call. Raises Cancelled once the job is."""
        if self._cancelled:
            raise Cancelled
        if time.monotonic() - self._reported > 0.05:
            self._reported = time.monotonic()
            self.post(lambda: self._progressed(share_done))

    def post(self, call: Callable[[], object]) -> None:
        self._dispatcher.post(lambda: None if self._cancelled else call())

    def on_gui_thread(self, call: Callable[[], T]) -> T:
        """For the work to call: waits for the result of what only the GUI thread may do."""
        future: Future[T] = Future()

        def fulfil() -> None:
            try:
                future.set_result(call())
            except Exception as error:
                future.set_exception(error)

        self.post(fulfil)
        return self.wait_for(future)

    def wait_for(self, future: Future[T]) -> T:
        while not wait([future], timeout=0.02).done:
            if self._cancelled:
                raise Cancelled
        return future.result()

    def _run(
        self,
        work: Callable[["Job"], Any],
        done: Callable[[Any], None],
        failed: Callable[[Exception], None],
    ) -> None:
        try:
            load_basics()
            result = work(self)
        except Cancelled:
            return
        except Exception as error:
            self.post(lambda error=error: failed(error))  # type: ignore[misc]
        else:
            self.post(lambda: done(result))


class Jobs(QObject):
    """The window's jobs. `report` is given the errors of those that handle none themselves."""

    progressed = Signal(str, float)  # of the foreground job; an empty title: there is none now
    turned_away = Signal()

    def __init__(self, dispatcher: GuiDispatcher, report: Callable[[Exception], None]) -> None:
        super().__init__()
        self._dispatcher, self._report = dispatcher, report
        self._started: list[Job] = []
        self._foreground: Job | None = None

    def start(
        self,
        work: Callable[[Job], Any],
        done: Callable[[Any], None],
        failed: Callable[[Exception], None] | None = None,
        progressed: Callable[[float], None] = lambda share: None,
    ) -> Job:
        """A job that its owner shows and cancels."""
        job = Job(self._dispatcher, work, done, failed or self._report, progressed)
        self._started = [*(other for other in self._started if other.running), job]
        return job

    def start_foreground(
        self,
        title: str,
        work: Callable[[Job], Any],
        done: Callable[[Any], None],
        failed: Callable[[Exception], None] | None = None,
    ) -> None:
        """A job with a progress bar and Cancel under the picture. One runs at a time."""
        if self._foreground:
            self.turned_away.emit()
            return

        def ending(then: Callable[[Any], None]) -> Callable[[Any], None]:
            def end(outcome: Any) -> None:
                self.cancel_foreground()
                then(outcome)

            return end

        self.progressed.emit(title, 0.0)
        self._foreground = self.start(
            work,
            ending(done),
            ending(failed or self._report),
            lambda share: self.progressed.emit(title, share),
        )

    def cancel_foreground(self) -> None:
        if self._foreground:
            self._foreground.cancel()
            self._foreground = None
            self.progressed.emit("", 0.0)

    def cancel_all(self) -> None:
        for job in self._started:
            job.cancel()

    def join(self, deadline: float) -> bool:
        """Whether all have stopped by that time.monotonic()."""
        return all(job.join(max(deadline - time.monotonic(), 0.01)) for job in self._started)

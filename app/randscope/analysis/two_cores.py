"""Shares independent jobs between this thread and a second one."""

import threading
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Generic, TypeVar

from randscope.core.errors import Cancelled
from randscope.core.libraries import load_basics
from randscope.core.types import Progress

T = TypeVar("T")

WORTH_SHARING = 2**17  # values; with fewer, the time goes to Python, which runs on one core


class SharedJobs(Generic[T]):
    """The second thread starts at once, from the first job. Close it, to call that thread off."""

    def __init__(self, jobs: Sequence[Callable[[Progress], T]], share: bool) -> None:
        self._results: list[Future[T]] = [Future() for _ in jobs]
        self._waiting = deque(zip(jobs, self._results, strict=True))
        self._closed = False
        if share:
            load_basics()
            with suppress(RuntimeError):  # no thread to be had: this one then does it all
                threading.Thread(target=self._help, name="randscope-checks").start()

    def result(self, index: int, progress: Progress) -> T:
        """Ask in order. While the other thread has the job, this one takes the next."""
        wanted = self._results[index]
        while not wanted.done():
            if not self._do_next(progress):
                wait([wanted], 0.02)
                progress(0)
        return wanted.result()

    def close(self) -> None:
        self._closed = True
        self._waiting.clear()

    def _help(self) -> None:
        with suppress(Exception):  # it reaches the other thread, as that job's result
            while self._do_next(self._stop_if_closed):
                pass

    def _stop_if_closed(self, share_done: float) -> None:
        if self._closed:
            raise Cancelled

    def _do_next(self, progress: Progress) -> bool:
        """False if no job is waiting."""
        try:
            job, result = self._waiting.popleft()
        except IndexError:
            return False
        try:
            result.set_result(job(progress))
        except BaseException as error:
            result.set_exception(error)
            raise
        return True

"""Reads a pipe on a thread of its own, so that nobody else ever blocks on it."""

import os
import select
import threading
from collections import deque
from collections.abc import Callable

from randscope.core.errors import InputError

_CHUNK_BYTES = 1 << 16


class PipeReader:
    """Numbered chunks of a pipe's bytes, read a little ahead of the latest one asked for.

    The thread is a daemon, and reads the descriptor without a buffer or a lock, so a stalled pipe
    cannot hold up the interpreter's exit. It closes the descriptor that `open_pipe` gives it.
    """

    def __init__(self, open_pipe: Callable[[], int], ahead: int, kept: int = 0) -> None:
        """It reads up to `ahead` bytes that nobody has asked for, and keeps the first `kept`."""
        self._ahead = ahead
        self._kept = kept
        self._changed = threading.Condition()
        self._chunks: deque[bytes] = deque()
        self._first = 0  # the number of the oldest chunk still held
        self._next = 0  # the number of the first chunk that nobody has had
        self._unread_bytes = 0
        self._given_bytes = 0
        self._ended = False
        self._failure = ""
        threading.Thread(target=self._run, args=(open_pipe,), name="pipe", daemon=True).start()

    def chunk(self, number: int, timeout: float) -> bytes | None:
        """Empty once the pipe has ended; None if the chunk does not come in time."""
        with self._changed:
            if not self._changed.wait_for(lambda: self._ended or self._holds(number), timeout):
                return None
            if number < self._first:
                raise InputError("it has moved on and cannot be read again; run its program anew")
            if not self._holds(number):
                if self._failure:
                    raise InputError(f"it cannot be read: {self._failure}")
                return b""
            data = self._chunks[number - self._first]
            if number == self._next:
                self._next += 1
                self._unread_bytes -= len(data)
                self._given_bytes += len(data)
                self._changed.notify_all()
            while self._given_bytes > self._kept and self._first < self._next:
                self._chunks.popleft()
                self._first += 1
            return data

    def stop(self) -> None:
        with self._changed:
            self._ended = True
            self._changed.notify_all()

    def _holds(self, number: int) -> bool:
        return number < self._first + len(self._chunks)

    def _run(self, open_pipe: Callable[[], int]) -> None:
        try:
            descriptor = open_pipe()
            try:
                self._copy(descriptor)
            finally:
                os.close(descriptor)
        except OSError as error:
            self._failure = error.strerror or str(error)
        finally:
            self.stop()

    def _copy(self, descriptor: int) -> None:
        while not self._ended:
            try:
                data = os.read(descriptor, _CHUNK_BYTES)
            except BlockingIOError:  # the program that made the pipe left it non-blocking
                select.select([descriptor], [], [], 0.1)
                continue
            if not data:
                return
            with self._changed:
                self._chunks.append(data)
                self._unread_bytes += len(data)
                self._changed.notify_all()
                self._changed.wait_for(lambda: self._ended or self._unread_bytes < self._ahead)

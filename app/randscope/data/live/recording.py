"""Values that arrive as they are made: fetched on demand, and recorded for other readers."""

import tempfile
import threading
import time
import weakref
from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from randscope.core.errors import InputError, NoDataYet
from randscope.core.messages import Message, note
from randscope.core.types import Array
from randscope.data.block import Block
from randscope.data.feed import Feed, Origin
from randscope.data.scales import Scale
from randscope.data.stores import PIECE, FileStore, Store
from randscope.data.survey import Interpretation

MAX_RECORDED = 250_000_000  # eight bytes each, in a temporary file
WAIT = 0.02  # seconds that a reader waits before it is told NoDataYet

# A source is judged by its first values. These are the seconds to wait for more of them, once
# there are a fair number, and once there are any.
SHORT_LOOK = 0.5
LONG_LOOK = 2.0


class Producer(ABC):
    """The producing end of a live feed. One thread at a time calls `poll`; any may `close`."""

    ended = False

    @abstractmethod
    def poll(self, timeout: float) -> Block | None:
        """The next values, which may be none at all; None if nothing came within `timeout`."""

    def notes(self) -> tuple[Message, ...]:
        return ()

    @abstractmethod
    def close(self) -> None: ...


def live_feed(
    name: str,
    producer: Producer,
    head: Sequence[Block],
    interpretation: Interpretation,
    origin: Origin,
    replay: bool,
) -> Feed:
    """`head` is what was taken from `producer` to judge it by."""
    store = _LiveStore(name, producer, interpretation.scale, replay)
    store.take(head)
    if store.failure and not store.count:
        raise store.failure
    if store.length == 0:
        raise InputError("it ended without giving a number")
    return Feed(name, store, interpretation, origin)


class _Latest(Store):
    """Stands in for a recording where there is one reader: it keeps only what is recent."""

    def __init__(self, dtype: type) -> None:
        self._values: Array = np.empty(0, dtype)
        self._start = 0

    def append(self, values: Array) -> None:
        self._start += len(self._values)
        self._values = values

    def read(self, start: int, count: int) -> Array:
        if start < self._start:
            raise InputError("this stream is not being recorded, so it cannot go back")
        return self._values[start - self._start :][:count]


class _LiveStore(Store):
    def __init__(self, name: str, producer: Producer, scale: Scale, replay: bool) -> None:
        self._name = name
        self._producer = producer
        self._scale = scale
        self._limit = MAX_RECORDED if replay else None
        self._record = _recording(scale.dtype) if replay else _Latest(scale.dtype)
        self._fetching = threading.Lock()
        self._release = weakref.finalize(self, producer.close)
        self._notes: tuple[Message, ...] = ()
        self.count = 0
        self.failure: InputError | None = None

    def read(self, start: int, count: int) -> Array:
        deadline = time.monotonic() + WAIT
        while start >= self.count and self.length is None and not self.failure:
            if time.monotonic() >= deadline or not self._fetching.acquire(timeout=WAIT):
                raise NoDataYet
            try:
                if start >= self.count and self.length is None and not self.failure:
                    self._fetch(count, deadline)
            finally:
                self._fetching.release()
        if start < self.count:
            return self._record.read(start, count)
        if self.failure:
            raise self.failure.within(self._name)
        return np.empty(0, self._scale.dtype)

    def _fetch(self, wanted: int, deadline: float) -> None:
        """Wait for one block, then take what else is there already."""
        blocks: list[Block] = []
        wanted, timeout = min(wanted, PIECE), max(0.0, deadline - time.monotonic())
        try:
            while (block := self._producer.poll(timeout)) is not None:
                blocks.append(block)
                wanted, timeout = wanted - len(block.values), 0.0
                over = block.failure or self._producer.ended
                if over or wanted <= 0 or time.monotonic() >= deadline:
                    break
        except InputError as failure:
            blocks.append(Block(np.empty(0), str, failure))
        if self._release.alive:
            self.take(blocks)

    def take(self, blocks: Sequence[Block]) -> None:
        parts: list[Array] = [np.empty(0, self._scale.dtype)]
        failure = None
        for block in blocks:
            kept, failure = self._scale.accept(block)
            parts.append(kept)
            if failure:
                break
        values = np.concatenate(parts)
        full = self._limit is not None and self.count + len(values) > self._limit
        if full and self._limit is not None:
            values, failure = values[: self._limit - self.count], None
            self._notes = (
                note(f"the recording is full, so the stream ends at {self._limit:,} values"),
            )
        try:
            self._record.append(values)
            self.count += len(values)
        except OSError as error:
            failure = InputError(f"its recording cannot be written: {error.strerror}")
        self.failure = failure
        if failure or full or self._producer.ended:
            self.length = None if failure else self.count
            self._release()

    def notes(self) -> tuple[Message, ...]:
        return self._producer.notes() + self._notes

    def close(self) -> None:
        self._release()
        self._record.close()
        self.length = self.count


def _recording(dtype: type) -> FileStore:
    try:
        return FileStore(tempfile.TemporaryFile(buffering=0), np.dtype(dtype), 0, 0)
    except OSError as error:
        raise InputError(f"there is nowhere to record it: {error.strerror}") from None

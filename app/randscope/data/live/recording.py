"""Values that arrive as they are made: fetched on demand, and recorded for other readers."""

import math
import tempfile
import threading
import time
import weakref
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from randscope.core.errors import InputError, NoDataYet
from randscope.core.messages import Message, note
from randscope.core.types import Array, Progress
from randscope.data.block import EXACT_IN_FLOAT, Block, joined
from randscope.data.dataset import Dataset
from randscope.data.interpretation import interpret
from randscope.data.kinds import settle
from randscope.data.options import Options
from randscope.data.scales import Integers, Scale
from randscope.data.stores import PIECE, ArrayStore, FileStore, Store
from randscope.data.survey import Survey
from randscope.data.table import Origin, Table

MAX_RECORDED = 250_000_000  # eight bytes each, in a temporary file
WAIT = 0.02  # seconds that a reader waits before it is told NoDataYet

# A source is judged by its first values. These are the seconds to wait for more of them, once
# there are a fair number, and once there are any.
SHORT_LOOK = 0.5
LONG_LOOK = 2.0


class Producer(ABC):
    """The producing end of a live source. One thread at a time calls `poll`; any may `close`."""

    ended = False

    @abstractmethod
    def poll(self, timeout: float) -> Block | None:
        """The next values, which may be none at all; None if nothing came within `timeout`."""

    def notes(self) -> tuple[Message, ...]:
        return ()

    @abstractmethod
    def close(self) -> None: ...


def live_dataset(
    name: str,
    producer: Producer,
    head: Sequence[Block],
    origin: Origin,
    options: Options,
    replay: bool,
    judged: int | None = None,
) -> Dataset:
    """`head` is what was taken from `producer`. Its first `judged` values settle the kind."""
    if options.values == "tally" or (options.values == "symbols" and not origin.labels):
        cause = f"a running source cannot be read as {options.values}; save it to a file"
        raise InputError(cause, "values")
    values = joined([block.values for block in head])[:judged]
    meaning = interpret(Survey([values], len(values)), values, origin, options)
    store = _LiveStore(name, producer, meaning.scale, replay)
    store.take(head)
    if store.failure and not store.count:
        raise store.failure
    if store.length == 0:
        raise InputError("it ended without giving a number")
    return Dataset(
        name,
        Table(store, origin, store.place),
        meaning,
        options,
        judged=min(len(values), store.count),
    )


class Gathering:
    """Takes a live source's first `count` values, or those that come in `patience` seconds."""

    def __init__(self, live: Dataset, count: int, patience: float = math.inf) -> None:
        self._live, self._count, self._deadline = live, count, time.monotonic() + patience
        self._parts: list[Array] = []
        self.done = 0

    def step(self) -> bool:
        """Waits only a moment. True once all is gathered."""
        with suppress(NoDataYet):
            part = self._live.table.store.read(self.done, min(self._count - self.done, PIECE))
            self._parts.append(part)
            self.done += len(part)
            if not len(part):
                return True
        return self.done == self._count or (self.done > 0 and time.monotonic() > self._deadline)

    def dataset(self) -> Dataset:
        """They are settled afresh, since they show more than the first few did."""
        live, origin = self._live, self._live.table.origin
        origin = replace(origin, notes=tuple(dict.fromkeys(origin.notes + live.later_notes)))
        table = Table(ArrayStore(joined(self._parts)), origin, live.table.place)
        return settle(live.name, table, live.options)


def gathered(live: Dataset, count: int, progress: Progress) -> Dataset:
    gathering = Gathering(live, count)
    while not gathering.step():
        progress(gathering.done / count)
    return gathering.dataset()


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
        self._dtype: type = np.float64
        if isinstance(scale, Integers) and max(scale.high, -scale.low) >= EXACT_IN_FLOAT:
            self._dtype = np.int64 if scale.low < 0 else np.uint64
        self._record = _recording(self._dtype) if replay else _Latest(self._dtype)
        self._first_misfit: dict[int, str] = {}  # its index, and where it stood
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
        return np.empty(0, self._dtype)

    def place(self, index: int) -> str:
        return self._first_misfit.get(index, f"value {index + 1:,}")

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
            blocks.append(Block(np.empty(0), None, failure))
        if self._release.alive:
            self.take(blocks)

    def take(self, blocks: Sequence[Block]) -> None:
        parts: list[Array] = [np.empty(0, self._dtype)]
        failure = None
        for block in blocks:
            kept, failure = self._kept(block, self.count + sum(map(len, parts)))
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

    def _kept(self, block: Block, start: int) -> tuple[Array, InputError | None]:
        """The values as they were given, as far as the recording's type can hold them."""
        values, good = block.values, self._scale.belongs(block.values)
        if not (self._first_misfit or good.all()):
            index = int(good.argmin())
            place = block.place(index) if block.place else self.place(start + index)
            self._first_misfit[start + index] = place
            if self._dtype is not np.float64:
                complaint = self._scale.complaint(place, values[index].item())
                return values[:index].astype(self._dtype), complaint
        with np.errstate(invalid="ignore"):  # signalling NaNs
            return values.astype(self._dtype), block.failure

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

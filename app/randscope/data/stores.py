"""Where a source's values are kept, to be read from any position by several threads."""

import threading
import weakref
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from typing import IO, Any

import numpy as np

from randscope.core.errors import InputError, NoDataYet
from randscope.core.messages import Message
from randscope.core.types import Array
from randscope.data.block import native

# No read is larger, so memory stays flat and no call keeps the GIL for long.
PIECE = 1 << 18


class Store(ABC):
    length: int | None = None

    @abstractmethod
    def read(self, start: int, count: int) -> Array:
        """Up to `count` values from position `start`; none once past the end."""

    def head(self, count: int) -> Array:
        """The first `count` values, or as many as there are so far."""
        parts, done = [self.read(0, 0)], 0
        with suppress(NoDataYet):
            while done < count and len(part := self.read(done, min(count - done, PIECE))):
                parts.append(part)
                done += len(part)
        return np.concatenate(parts[1:] or parts)

    def notes(self) -> tuple[Message, ...]:
        """Warnings that have arisen since the source was opened."""
        return ()

    def close(self) -> None:
        """Let go of files and processes."""


class ArrayStore(Store):
    def __init__(self, values: Array) -> None:
        self._values = values
        self.length = len(values)

    def read(self, start: int, count: int) -> Array:
        return self._values[start : start + count]

    def head(self, count: int) -> Array:
        return self._values[:count]


class TallyStore(Store):
    """Each value as often as it was counted."""

    length: int

    def __init__(self, values: Array, counts: Array) -> None:
        self._values, self._ends = values, np.cumsum(counts)
        self.length = int(self._ends[-1])

    def read(self, start: int, count: int) -> Array:
        places = np.arange(start, min(start + count, self.length))
        return self._values[np.searchsorted(self._ends, places, side="right")]


class FileStore(Store):
    """Fixed-size values in a file, which it owns.

    It reads rather than maps: a mapped file that its program rewrites kills the process.
    """

    length: int

    def __init__(self, file: IO[bytes], dtype: np.dtype[Any], offset: int, length: int) -> None:
        self._file = file
        self._dtype = dtype
        self._offset = offset
        self._lock = threading.Lock()
        self._release = weakref.finalize(self, file.close)
        self.length = length

    def read(self, start: int, count: int) -> Array:
        size = min(count, self.length - start) * self._dtype.itemsize
        with self._lock:
            if size <= 0 or self._file.closed:
                return np.empty(0, self._dtype)
            try:
                self._file.seek(self._offset + start * self._dtype.itemsize)
                data = self._file.read(size)
            except OSError as error:
                raise InputError(f"the file can no longer be read: {error.strerror}") from None
        if len(data) < size:
            raise InputError("the file has become shorter since it was opened; open it again")
        return native(np.frombuffer(data, self._dtype))

    def append(self, values: Array) -> None:
        with self._lock:
            if not self._file.closed:
                self._file.seek(self._offset + self.length * self._dtype.itemsize)
                rest = memoryview(values.tobytes())
                while rest:
                    rest = rest[self._file.write(rest) :]
                self.length += len(values)

    def close(self) -> None:
        with self._lock:
            self._release()


class TableStore(Store):
    """Chosen columns of a table, in either order, whichever way the table is stored."""

    length: int

    def __init__(
        self,
        cells: Store,
        shape: tuple[int, int],
        columns: Sequence[int],
        *,
        stored_by_rows: bool,
        read_by_rows: bool,
    ) -> None:
        self._cells = cells
        self._height, self._width = shape
        self._columns = list(columns)
        self._stored_by_rows = stored_by_rows
        self._read_by_rows = read_by_rows
        self.length = self._height * len(columns)

    def read(self, start: int, count: int) -> Array:
        if start >= self.length:
            return np.empty(0)
        if self._read_by_rows:
            row, skipped = divmod(start, len(self._columns))
            rows = -(-(skipped + count) // len(self._columns))
            return self._rows(row, rows, self._columns).ravel()[skipped : skipped + count]
        column, row = divmod(start, self._height)
        return self._rows(row, count, [self._columns[column]]).ravel()

    def _rows(self, first: int, count: int, columns: list[int]) -> Array:
        count = min(count, self._height - first, max(1, PIECE // self._width))
        if self._stored_by_rows:
            cells = self._cells.read(first * self._width, count * self._width)
            return cells.reshape(-1, self._width)[:, columns]
        strips = [self._cells.read(column * self._height + first, count) for column in columns]
        rows = min(map(len, strips))  # they differ if the file was closed meanwhile
        return np.stack([strip[:rows] for strip in strips], axis=1)

    def close(self) -> None:
        self._cells.close()

"""The bytes that a format reads: a file on disk, or what came out of an archive or a pipe."""

import io
import tempfile
import threading
import weakref
from abc import ABC, abstractmethod
from functools import cached_property
from pathlib import Path, PurePath
from typing import IO, Any

from randscope.core.errors import InputError

HEAD_BYTES = 1 << 16
# Up to this size bytes are held in memory. A program is then free to write its file again.
LOADED_BYTES = 1 << 24


class File(ABC):
    name: str
    size: int

    @abstractmethod
    def open(self) -> IO[bytes]:
        """A new stream from the start, with a position of its own."""

    @cached_property
    def head(self) -> bytes:
        with self.open() as stream:
            return stream.read(HEAD_BYTES)

    @property
    def extension(self) -> str:
        return PurePath(self.name).suffix.lower().lstrip(".")


class DiskFile(File):
    def __init__(self, path: Path) -> None:
        self._path = path
        self.name, self.size = path.name, path.stat().st_size

    def open(self) -> IO[bytes]:
        return self._path.open("rb")


class SpooledFile(File):
    """Written once, then read. If it is large it goes to a temporary file that has no name."""

    def __init__(self, name: str, content: bytes = b"") -> None:
        self.name, self.size = name, 0
        self._spool = tempfile.SpooledTemporaryFile(LOADED_BYTES)  # noqa: SIM115
        self._lock = threading.Lock()
        weakref.finalize(self, self._spool.close)
        self.append(content)

    def append(self, data: bytes) -> None:
        with self._lock:
            try:
                self._spool.seek(self.size)
                self.size += self._spool.write(data)
            except OSError as error:  # or a full disk would pass for a damaged archive
                raise InputError(f"there is nowhere to unpack it: {error.strerror}") from None

    def read_at(self, position: int, count: int) -> bytes:
        with self._lock:
            self._spool.seek(position)
            return self._spool.read(count)

    def open(self) -> IO[bytes]:
        return io.BufferedReader(_SpoolStream(self))


class _SpoolStream(io.RawIOBase):
    def __init__(self, file: SpooledFile) -> None:
        self._file, self._position = file, 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        position = offset + (0, self._position, self._file.size)[whence]
        if position < 0:
            raise OSError("a position before the start of the file")
        self._position = position
        return position

    def readinto(self, buffer: Any) -> int:
        data = self._file.read_at(self._position, len(buffer))
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)

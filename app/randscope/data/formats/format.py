"""What a format is, and what the readers of formats share."""

import importlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from randscope.core.errors import Cancelled, InputError
from randscope.core.messages import Message, Remedy
from randscope.core.types import Progress
from randscope.data.formats.file import File
from randscope.data.options import READ_AS_BYTES, Options
from randscope.data.table import Table

MAX_UNPACKED_BYTES = 500_000_000
PREVIEW_LINES = 12

RAW_TYPES = {
    f"{letter}{bits}{suffix}": np.dtype(f"{order}{letter}{bits // 8}")
    for letter, widths in (("u", (8, 16, 32, 64)), ("i", (8, 16, 32, 64)), ("f", (32, 64)))
    for suffix, order in (("", "<"), ("be", ">"))
    for bits in widths
    if bits > 8 or not suffix
}


class Unpacked(NamedTuple):
    """What an archive gives in place of values: a file to read in its turn."""

    file: File
    options: Options  # without those that the archive has used
    phrase: str  # "unpacked from gzip"
    notes: tuple[Message, ...] = ()
    other_readings: tuple[Message, ...] = ()


class Reader(NamedTuple):
    read: Callable[[File, Options, Progress], Table | Unpacked]
    recognises: Callable[[File], bool] = lambda file: False
    # Its first lines. Without this, a preview shows the first values that `read` gives.
    preview: Callable[[File], list[str]] | None = None


class Format(NamedTuple):
    id: str
    title: str
    module: str  # of this package. Its READERS holds a Reader under the id.
    options: tuple[str, ...] = ()  # those that it takes, of the ones that not all formats do

    @property
    def reader(self) -> Reader:
        """Imported on first use: the window lists the formats as it starts, and must not wait."""
        return importlib.import_module(f"{__package__}.{self.module}").READERS[self.id]


def hexadecimal_lines(file: File) -> list[str]:
    starts = range(0, min(len(file.head), 16 * PREVIEW_LINES), 16)
    return [file.head[start : start + 16].hex(" ") for start in starts]


def starts_with(*signatures: bytes) -> Callable[[File], bool]:
    return lambda file: file.head.startswith(signatures)


@contextmanager
def reporting_damage(what: str) -> Iterator[None]:
    """For calls into a library, which may raise anything at a damaged file."""
    try:
        yield
    except (InputError, Cancelled, MemoryError):
        raise
    except Exception:
        raise InputError(
            f"it is not {what}, or is a damaged one",
            remedies=[Remedy("save it again"), READ_AS_BYTES],
        ) from None


def check_unpacked_size(size: float, remedy: str = "unpack it first") -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"it unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB", remedies=[Remedy(remedy)]
        )

"""What a format is, and what the readers of formats share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from randscope.core.errors import Cancelled, InputError
from randscope.core.messages import Message, Remedy
from randscope.core.types import Progress
from randscope.data.formats.file import File
from randscope.data.options import READ_AS_BYTES, Options
from randscope.data.table import Table

MAX_UNPACKED_BYTES = 500_000_000
PREVIEW_LINES = 12

# The reading options that only some formats take.
TABLE_OPTIONS = ("column", "order", "missing")
CELL_OPTIONS = (*TABLE_OPTIONS, "decimal", "skip")
TEXT_OPTIONS = (*CELL_OPTIONS, "separator", "encoding")


class Unpacked(NamedTuple):
    """What an archive gives in place of values: a file to read in its turn."""

    file: File
    options: Options  # without those that the archive has used
    phrase: str  # "unpacked from gzip"
    notes: tuple[Message, ...] = ()
    other_readings: tuple[Message, ...] = ()


@dataclass(frozen=True)
class Format:
    id: str
    title: str
    read: Callable[[File, Options, Progress], Table | Unpacked]
    recognises: Callable[[File], bool] = lambda file: False
    options: tuple[str, ...] = ()
    # Its first lines. Without this, a preview shows the first values that `read` gives.
    preview: Callable[[File], list[str]] | None = None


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

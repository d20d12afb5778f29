"""What a format's reader gives: the values as they stand, and what it learnt of their form."""

from collections.abc import Callable
from dataclasses import dataclass

from randscope.core.errors import InputError
from randscope.core.messages import Message
from randscope.data.stores import Store


@dataclass(frozen=True)
class Origin:
    phrase: str  # "text, column “u”"
    notes: tuple[Message, ...] = ()
    columns: tuple[str, ...] = ()  # what the `column` option could choose
    width: int = 1  # values to a row; 1 where rows mean nothing
    names: tuple[str, ...] = ()  # of those values, where there is a header
    labels: tuple[str, ...] = ()  # of symbols; the values then count from 0 among these
    bits: int | None = None  # the width that the source claims for its integers
    bounds: tuple[int, int] | None = None  # the range that its notation implies
    kind: str | None = None  # the kind that its form implies
    # Asked unless the rows turn out to be points or draws, whose columns may well differ.
    question: InputError | None = None
    unrounded: bool = False  # floats straight from a function, never rounded for print
    other_readings: tuple[Message, ...] = ()


def _by_number(index: int) -> str:
    return f"value {index + 1:,}"


@dataclass(frozen=True, eq=False)
class Table:
    store: Store  # row by row
    origin: Origin
    place: Callable[[int], str] = _by_number  # an index into the store → "line 12"

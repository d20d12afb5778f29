"""The user's values as they were given, with what they are and what was assumed."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Message, Spelling, as_keyword
from randscope.core.types import Array
from randscope.data.block import is_whole
from randscope.data.integers import Bounds
from randscope.data.options import Options
from randscope.data.readers import Reader
from randscope.data.scales import Scale
from randscope.data.table import Table

# Integers of a wider range are drawn as fractions of it.
LARGEST_OWN_SCALE = 2**20


@dataclass(frozen=True, eq=False)
class Interpretation:
    kind: str
    scale: Scale  # which values belong, and how a stream gives them
    phrase: str  # "integers from 1 to 6"
    notes: tuple[Message, ...] = ()
    other_readings: tuple[Message, ...] = ()
    bounds: Bounds | None = None  # of values that should be equally likely
    sorted_places: int = 0  # how many of a draw's first places are in rising order
    proviso: str = ""  # a fault that another reading would show, to be said beside a pass


class Invalid(NamedTuple):
    """The values that do not belong: NaN, infinite, or outside the range."""

    values: int
    first: InputError


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """Your numbers, as randscope.read() understood them.

    values       an array of them as they were given; one row for each point, draw or count
    kind         uniforms, integers, samples, symbols, points, draws or tally
    description  a sentence that says what was read and assumed
    warnings     sentences on all that was left out or is in doubt

    The other attributes are private.
    """

    name: str
    table: Table
    meaning: Interpretation
    options: Options
    invalid: Invalid | None = None
    judged: int | None = None  # for a live source, how many values had come when it was settled
    path: str | None = None  # of its file, where Python was given one
    tally: Array | None = None  # rows of a value and its count

    @property
    def kind(self) -> str:
        return self.meaning.kind

    @property
    def length(self) -> int | None:
        """How many single values there are. A live source knows only once it has ended."""
        return self.table.store.length

    @property
    def width(self) -> int:
        """Values to a point or a draw; 1 for the other kinds."""
        return self.table.origin.width if self.kind in ("points", "draws") else 1

    @property
    def count(self) -> int | None:
        """Of values, or of rows for points, draws and a tally."""
        if self.tally is not None:
            return len(self.tally)
        return self.length and self.length // self.width

    def values_for(self, count: int) -> int:
        """How many to take from a live source. A count is of rows, but of a function's values."""
        if self.table.origin.unrounded and self.width > 1:
            count = max(2, -(-count // self.width))
        return count * self.width

    @property
    def labels(self) -> tuple[str, ...]:
        return self.table.origin.labels

    @property
    def columns(self) -> tuple[str, ...]:
        return self.table.origin.columns

    @property
    def stands_for_uniforms(self) -> bool:
        """Whether these are a generator's output, best seen as fractions from 0 to 1."""
        wide = self.meaning.scale.raw_range > LARGEST_OWN_SCALE
        return self.kind == "uniforms" or (self.kind == "integers" and wide)

    @cached_property
    def values(self) -> Array:
        return self.first(self.count or 0)

    def first(self, count: int) -> Array:
        """The first values or rows, as they were given."""
        labels = np.array(self.labels, object)
        if self.tally is not None:
            rows = self.tally[:count]
            return np.column_stack([labels[rows[:, 0]], rows[:, 1]]) if self.labels else rows
        values = self.table.store.head(count * self.width)
        if self.labels:
            values = labels[values.astype(np.intp)]
        elif self.meaning.bounds and values.dtype.kind == "f":
            exact = is_whole(values) and bool((np.abs(values) < 2**63).all())
            values = values.astype(np.int64) if exact else values
        whole_rows = values[: len(values) - len(values) % self.width]
        return whole_rows.reshape(-1, self.width) if self.width > 1 else values

    @property
    def description(self) -> str:
        amount = "A stream of" if self.count is None else f"{self.count:,}"
        if self.count == 1:
            amount = "1 value, taken as" if self.width == 1 else "1 row, taken as"
        if self.tally is not None:
            amount = f"A tally of {self.length:,}"
        return f"{amount} {self.meaning.phrase}, read from {self.table.origin.phrase}."

    @property
    def notes(self) -> tuple[Message, ...]:
        return (*self.table.origin.notes, *self.meaning.notes, *self.later_notes)

    @property
    def later_notes(self) -> tuple[Message, ...]:
        """Those that a live source has given since it was opened."""
        return self.table.store.notes()

    @property
    def other_readings(self) -> tuple[Message, ...]:
        """What else the data could be. Each remedy is a reading option that would read them so."""
        return self.table.origin.other_readings + self.meaning.other_readings

    @property
    def warnings(self) -> list[str]:
        return self.worded_warnings(as_keyword)

    def worded_warnings(self, spell: Spelling) -> list[str]:
        return [note.sentence(spell) for note in (*self.notes, *self.other_readings)]

    def reader(self, as_given: bool = False) -> Reader:
        """A new cursor over uniforms, or samples. It refuses data with an invalid value."""
        if self.invalid:
            raise self.invalid.first.within(self.name)
        return Reader(self.name, self.table, self.meaning.scale, as_given)

    def tolerant_reader(self, as_given: bool = False) -> Reader:
        """For pictures: it passes over the invalid values that the notes have reported."""
        skipping = self.width if self.invalid else 0
        return Reader(self.name, self.table, self.meaning.scale, as_given, skipping)

    def close(self) -> None:
        """Let go of the file, pipe or process. Never blocks; readers soon come to an end."""
        self.table.store.close()

    def __repr__(self) -> str:
        return " ".join([self.description, *self.warnings])

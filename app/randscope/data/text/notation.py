"""What a notation is: one way to write values as text, recognised from the text's start."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Message, note
from randscope.core.text import counted, quoted
from randscope.core.types import Array
from randscope.data.block import Block
from randscope.data.columns import HEAD_ROWS
from randscope.data.options import CORRECT, OMIT, Options
from randscope.data.table import Origin
from randscope.data.text.remarks import is_comment, is_remark, refuse_misprint

# What is left out. {} is where the count and the unit go.
BAD_VALUES = "bad values"
BAD_LINES = "{} with a bad value"
OTHER_TEXT = "{} of other text"

_LONGEST_SAMPLE = 20_000  # characters of one line


class LeftOut:
    """Counts what a reader passes over, so that nothing is lost silently."""

    def __init__(self, unit: str = "line") -> None:
        self.unit = unit
        self.comments = self.headings = 0
        self._counts: dict[str, int] = {}
        self._firsts: dict[str, tuple[int, str]] = {}

    def add(self, what: str, line: int, content: str = "", count: int = 1) -> None:
        self._counts[what] = self._counts.get(what, 0) + count
        if what not in self._firsts or line < self._firsts[what][0]:
            self._firsts[what] = line, content.strip()[:40]

    def notes(self) -> tuple[Message, ...]:
        notes = []
        for what, count in list(self._counts.items()):  # a pipe's thread may be adding to them
            line, content = self._firsts.get(what, (0, ""))
            first = f"{self.unit} {line:,}" + (f", {quoted(content, 30)}" if content else "")
            if what == BAD_VALUES:
                notes.append(f"bad cells cost {counted(count, 'value')}, the first in {first}")
            else:
                where = first if count == 1 else f"the first is {first}"
                notes.append(f"left out: {what.format(counted(count, self.unit))} ({where})")
        return tuple(map(note, notes))


@dataclass(frozen=True)
class Head:
    """The start of a text, to judge it by."""

    text: str
    complete: bool  # the text ends here
    options: Options
    left_out: LeftOut
    cells: bool = False  # a sheet's or an object's cells between tabs: nothing is a comment
    names: tuple[str, ...] | None = None  # of the columns, if they are known from elsewhere
    live: bool = False  # values are used before the end is known
    rewritten: bool = False  # its blank lines stand for lines that have been counted already

    @property
    def first_line(self) -> int:
        return self.options.skip + 1

    @cached_property
    def numbered_lines(self) -> list[tuple[int, str]]:
        """The first lines that are neither blank nor comments, with their numbers."""
        lines, room = [], 4 * _LONGEST_SAMPLE
        for number, line in enumerate(self.text.split("\n"), self.first_line):
            if line.strip() and (self.cells or not is_comment(line.strip())):
                lines.append((number, line[:_LONGEST_SAMPLE]))
                room -= len(lines[-1][1])
                if len(lines) == HEAD_ROWS or room < 0:
                    break
        return lines

    @cached_property
    def lines(self) -> list[str]:
        return [line.strip() for _, line in self.numbered_lines]

    def matching(self, pattern: re.Pattern[str]) -> list[str]:
        """The lines that match, if all but a few banners do."""
        good = [line for line in self.lines if pattern.fullmatch(line)]
        rest = [line for line in self.lines if not pattern.fullmatch(line)]
        banners = all(map(is_remark, rest)) and len(rest) <= max(len(good), 8)
        small = len(rest) <= 8 and sum(map(len, rest)) < 0.5 * sum(map(len, good))
        return good if len(rest) <= 0.1 * len(good) or small or banners else []


class Notation(ABC):
    """Parses the pieces of one text, in order."""

    # Whether a line can be cut anywhere between its values, as an endless one has to be.
    takes_parts_of_lines = False

    def __init__(self, head: Head) -> None:
        self.options, self.left_out = head.options, head.left_out
        self._has_comments = not head.cells

    @abstractmethod
    def parse(self, text: str, first_line: int) -> Block: ...

    @abstractmethod
    def origin(self, form: str) -> Origin:
        """What has been understood so far."""

    def rest(self) -> Array:
        """The values that it has held back, once the text has ended."""
        return np.empty(0, np.uint8)

    def finish(self, values: Array) -> Array:
        """Told all the values of a file; gives them as they are to be kept."""
        return values

    def place(self, line: int) -> str:
        return f"{self.left_out.unit} {line:,}"

    def data_lines(
        self, text: str, first_line: int, pattern: re.Pattern[str]
    ) -> Iterator[tuple[int, str]]:
        """The lines that match, with their numbers. Banners are counted, and the rest refused."""
        for number, line in enumerate(text.split("\n"), first_line):
            if not (line := line.strip()):
                continue
            if pattern.fullmatch(line):
                yield number, line
            elif self._has_comments and is_comment(line):
                self.left_out.comments += 1
            elif self.is_banner(line):
                self.left_out.add(OTHER_TEXT, number, line)
            else:
                self.refuse(line, number)
                self.left_out.add(BAD_LINES, number, line)

    def is_banner(self, line: str) -> bool:
        """Whether a line that is not data is words or a rule, rather than data gone wrong."""
        return is_remark(line) or bool(
            re.fullmatch(r"[^\W\d]{1,20}[0-9]?", line) and re.search("[g-zG-Z]", line)
        )

    def refuse(self, line: str, number: int) -> None:
        """Raises, unless bad lines are to be left out."""
        if line in ("*", "...", "…"):
            refuse_misprint(line, self.place(number))
        if self.options.missing != "omit":
            cause = f"{quoted(line, 40)} is not written as the other values are"
            raise InputError(cause, remedies=[CORRECT, OMIT], place=self.place(number))


class LineNotation(Notation):
    """A notation whose data lines all match one pattern."""

    pattern: re.Pattern[str]
    # Where any text of only these characters is data, it needs no look at each line.
    plain_characters = b""

    @abstractmethod
    def convert(self, text: str) -> Array:
        """The values of lines that match."""

    def parse(self, text: str, first_line: int) -> Block:
        failure = None
        if text.encode(errors="replace").translate(None, self.plain_characters):
            lines: list[str] = []
            try:
                for _, line in self.data_lines(text, first_line, self.pattern):
                    lines.append(line)
            except InputError as error:
                failure = error
            text = "\n".join(lines) + "\n" * text.endswith("\n")
        return Block(self.convert(text), None, failure)


class Rewriter(ABC):
    """Takes away what stands round the values, so that another notation shows."""

    phrase = ""
    names: tuple[str, ...] | None = None  # of the columns that it gives, where it knows them
    gives_cells = False  # between tabs

    @abstractmethod
    def rewrite_line(self, line: str, number: int, left_out: LeftOut) -> str:
        """The values of a line that is not blank. If it has none, it is counted."""

    def rewrite(self, text: str, first_line: int, left_out: LeftOut) -> str:
        """The same lines with only their values left."""
        lines = enumerate(text.split("\n"), first_line)
        return "\n".join(self.rewrite_line(s, n, left_out) if s.strip() else "" for n, s in lines)

    def described(self, origin: Origin) -> Origin:
        """With what only the rewriter knows."""
        return origin


def pass_over(line: str, number: int, left_out: LeftOut) -> str:
    """Counts a line that holds no values, and gives what stands for it."""
    if is_comment(line.strip()):
        left_out.comments += 1
    else:
        left_out.add(OTHER_TEXT, number, line)
    return ""

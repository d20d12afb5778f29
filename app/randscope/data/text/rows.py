"""Turns rows of text into values: by NumPy where they are plain, and cell by cell where not."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Remedy
from randscope.core.text import counted, quoted
from randscope.core.types import Array
from randscope.data.block import Block, exact_array, is_wide
from randscope.data.options import CORRECT, EVERY_NUMBER, OMIT
from randscope.data.text.cells import BARE_HEXADECIMAL
from randscope.data.text.layout import TextLayout

_LOOSE_COMMA = re.compile(r",(?:(?![0-9])|(?<![0-9],))")


class RowParser:
    """Parses the pieces of one text, in order. `unit` is what its lines are called."""

    def __init__(self, layout: TextLayout, first_line: int, unit: str) -> None:
        self._layout = layout
        self._dialect = layout.dialect
        self._unit = unit
        self._line = self._first_line = first_line
        columns = layout.columns
        # Between spaces a missing cell shifts the others, so every number has to be there.
        spaced = layout.dialect.separator == " "
        self._required = set(columns.numeric if spaced else columns.used + columns.indexes)
        self._wide_type: type | None = None  # once integers too large for a float have been seen
        self.omitted, self.first_omitted = 0, ""
        # Missing cells are forgiven at the very end, so this is raised only if values follow.
        self.gap: InputError | None = None

    def parse(self, text: str) -> Block:
        text = self._layout.markup.strip(text)
        first = self._line
        self._line += text.count("\n")

        def place(index: int) -> str:
            again = RowParser(self._layout, first, self._unit)
            lines = (line for line, values in again._rows(text, first) for _ in values)
            return f"{self._unit} {next(islice(lines, index, None)):,}"

        values = None if self.gap else self._quickly(text)
        if values is not None:
            return Block(values, place)
        numbers: list[float] = []
        try:
            for _, row in self._rows(text, first):
                numbers += row
        except InputError as failure:
            return Block(exact_array(numbers), place, failure)
        return Block(exact_array(numbers), place)

    def _quickly(self, text: str) -> Array | None:
        """The values, if NumPy reads the text just as `_rows` would."""
        separator = self._dialect.separator
        if self._dialect.decimal == ",":
            if "." in text or "," in separator or _LOOSE_COMMA.search(text):
                return None
            text = text.replace(",", ".")
        if len(separator) > 1 or not text.strip():
            return None
        text = text.replace("D", "e").replace("d", "e")
        try:
            plain_integers = not any(sign in text for sign in ".eE")
            if plain_integers and self._wide_type:
                with suppress(ValueError, OverflowError):
                    return self._load(text, self._wide_type)
            values = self._load(text, np.float64)
            if "." in text or not is_wide(values):
                return values
            self._wide_type = np.int64 if values.min() < 0 else np.uint64
            return self._load(text, self._wide_type) if plain_integers else None
        except (ValueError, OverflowError):
            return None

    def _load(self, text: str, dtype: type) -> Array:
        layout, separator = self._layout, self._dialect.separator
        if layout.flowing:
            if separator != " ":
                text = text.replace(separator + "\n", "\n")
            line = text.strip("\n ").replace("\n", separator).rstrip(separator + " ")
            return _finite(_loadtxt([line], separator, dtype))
        if layout.width == 1 and "," not in text and '"' not in text:
            # One long row is quicker than many short ones; a second cell on a line still fails.
            line = ",".join(filter(None, text.strip().split("\n")))
            return _finite(_loadtxt([line], ",", dtype))
        lines = text.split("\n")
        fields = [(f"c{at}", dtype if at in self._required else "U1") for at in range(layout.width)]
        table = _loadtxt(lines, separator, np.dtype(fields))
        if '"' in text and (text.count('"') % 2 or len(table) != len(lines) - lines.count("")):
            raise ValueError("a stray quote has joined some lines")
        for at in self._required:
            _finite(table[f"c{at}"])
        return np.stack([table[f"c{at}"] for at in layout.columns.used], axis=1).ravel()

    def _rows(self, text: str, first: int) -> Iterator[tuple[int, list[float]]]:
        for line, content in enumerate(text.split("\n"), first):
            cells = self._dialect.split(content.strip() if self._layout.width == 1 else content)
            while cells and not cells[-1]:
                cells.pop()
            if not cells:
                continue
            if self._layout.omits_bad:
                yield line, self._good_values(cells, line)
            elif self._layout.flowing:
                yield line, [self._number(cell, line) for cell in cells]
            else:
                yield line, self._table_row(cells, line)

    def _good_values(self, cells: list[str], line: int) -> list[float]:
        layout, width = self._layout, len(cells)
        wanted = range(width) if layout.flowing else layout.columns.used
        numbers = [self._dialect.number(cells[at]) if at < width else None for at in wanted]
        good = [number for number in numbers if number is not None]
        # Between spaces a missing cell shifts the others, as an extra one does anywhere.
        shifted = width > layout.width or (self._dialect.separator == " " and width < layout.width)
        if not layout.flowing and (shifted or len(good) < len(numbers)):
            good = []
        if len(good) < len(numbers):
            for at, cell in enumerate(cells):
                if (at in wanted or shifted) and self._dialect.number(cell) is None:
                    self._refuse_misprint(cell, line)
            self.omitted += len(numbers) - len(good)
            self.first_omitted = self.first_omitted or f"{self._unit} {line:,}"
        return good

    def _table_row(self, cells: list[str], line: int) -> list[float]:
        width, used = self._layout.width, self._layout.columns.used
        present = [at for at, cell in enumerate(cells) if cell and at in self._required]
        numbers = {at: self._number(cells[at], line) for at in present}
        if len(cells) > width:
            for cell in cells[width:]:
                if cell and self._dialect.separator == " ":
                    self._number(cell, line)
            raise self._wrong_width(len(cells), line)
        values = [numbers[at] for at in used if at in numbers]
        if self.gap and values:
            raise self.gap
        if len(numbers) < len(self._required):
            missing = min(self._required - numbers.keys())
            gap = self._wrong_width(len(cells), line)
            if self._dialect.separator != " ":
                label = quoted(self._layout.columns.labels[missing])
                gap = InputError(
                    f"column {label} is empty",
                    remedies=[Remedy("fill it in"), OMIT],
                    place=f"{self._unit} {line:,}",
                )
            if values and (missing not in used or missing < max(numbers)):
                raise gap
            self.gap = self.gap or gap
        return values

    def _wrong_width(self, count: int, line: int) -> InputError:
        return InputError(
            f"{self._unit} {line:,} has {counted(count, 'cell')} where the others have "
            f"{self._layout.width}",
            "column",
            remedies=[*self._remedies(line), EVERY_NUMBER],
        )

    def _number(self, cell: str, line: int) -> float:
        value = self._dialect.number(cell)
        if value is not None:
            return value
        self._refuse_misprint(cell, line)
        where = self._where(cell, line)
        other = "," if self._dialect.decimal == "." else "."
        if self._dialect.number(cell.replace(other, self._dialect.decimal)) is not None:
            raise InputError(
                f"{where} has another decimal mark than the rest",
                remedies=[CORRECT, Remedy("give {}", "decimal")],
            )
        raise InputError(f"{where} is not a finite number", remedies=self._remedies(line))

    def _where(self, cell: str, line: int) -> str:
        return f"{self._unit} {line:,}: {quoted(cell, 40) if cell else 'an empty cell'}"

    def _refuse_misprint(self, cell: str, line: int) -> None:
        """Such a cell shows that the numbers round it are not the whole truth either."""
        where = self._where(cell, line)
        if cell in ("...", "…"):
            raise InputError(f"{where} stands for values that were not printed; save them all")
        if cell in ("*", "Columns", "Column"):
            raise InputError(
                f"{where} belongs to MATLAB's display, which scales and wraps the values; "
                "save them with writematrix"
            )
        if BARE_HEXADECIMAL.fullmatch(cell):
            raise InputError(f"{where} is not a decimal number; write hexadecimal ones with 0x")

    def _remedies(self, line: int) -> list[Remedy]:
        if line < self._first_line + 4:
            return [CORRECT, OMIT, Remedy("pass over a heading with {}", "skip", str(line))]
        return [CORRECT, OMIT]


def _loadtxt(lines: list[str], separator: str, dtype: type | np.dtype) -> Array:
    if not any(lines):
        raise ValueError("only separators")
    delimiter = None if separator == " " else separator
    # In a single row, a quote could reach from one of the text's lines into the next.
    quote = '"' if len(lines) > 1 else None
    return np.loadtxt(lines, dtype, None, delimiter, ndmin=1, quotechar=quote)


def _finite(values: Array) -> Array:
    if not np.isfinite(values).all():
        raise ValueError("not finite")
    return values

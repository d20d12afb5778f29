"""Turns rows of text into values: by NumPy where they are plain, and cell by cell where not."""

import copy
import math
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Message, Remedy, note
from randscope.core.text import counted, quoted
from randscope.core.types import Array
from randscope.data.block import Block, exact_array, fits_64_bits, is_wide
from randscope.data.columns import listed_labels
from randscope.data.options import CORRECT, EVERY_NUMBER, OMIT
from randscope.data.points import INDEPENDENT_COLUMNS
from randscope.data.table import Origin
from randscope.data.text.cells import MISSING
from randscope.data.text.digits import AS_DIGITS
from randscope.data.text.layout import UNEVEN_ROWS, find_layout
from randscope.data.text.notation import BAD_VALUES, OTHER_TEXT, Head, LeftOut, Notation
from randscope.data.text.remarks import is_remark, refuse_hexadecimal, refuse_misprint, words_in
from randscope.data.text.short_columns import ShortColumns

_LOOSE_COMMA = re.compile(r",(?:(?![0-9])|(?<![0-9],))")
_SUMMARY = re.compile(r'^"?(?:total|sum|mean|average)\b.*', re.I | re.M)
_EMPTY_ROW = re.compile(r'^(?:\t*|"")\n', re.M)
_QUOTED_NOTHING = re.compile(r'^""\n', re.M)
_PADDED = re.compile(r"0[0-9]+(?:[ \t]+[0-9]+)*")


class NumberTable(Notation):
    """Decimal numbers, in a list or a table."""

    def __init__(self, head: Head) -> None:
        super().__init__(head)
        self._layout = layout = find_layout(head)
        self._dialect, self._live = layout.dialect, head.live
        self._first_line = head.first_line + layout.first_line
        self._omits_bad = head.options.missing == "omit"
        # A blank line is layout. An empty row of a sheet, or a line of "", is a missing value.
        self._empty_row = _EMPTY_ROW if head.cells and not head.rewritten else _QUOTED_NOTHING
        self._padded = any(map(_PADDED.fullmatch, head.lines)) and layout.dialect.separator == " "
        self.takes_parts_of_lines = layout.flowing
        self.left_out.headings += len(layout.headings)
        columns = layout.columns
        # Between spaces a missing cell shifts the others, so every number has to be there.
        spaced = layout.dialect.separator == " "
        self._required = set(columns.numeric if spaced else columns.used + columns.indexes)
        # Missing cells are forgiven at the very end, so this is raised only if values follow.
        self._gap: InputError | None = None
        self._footer: InputError | None = None  # and so is a line that may be a footer
        self._short_row = self._uneven = False
        self._notes: tuple[Message, ...] = ()
        self._short = ShortColumns(len(columns.used))
        rigid = spaced or layout.flowing or layout.in_rows or (head.live and not head.complete)
        self._columns_may_end = len(columns.used) > 1 and not rigid
        self._total_line = (
            None if layout.total_line is None else head.first_line + layout.total_line
        )

    @property
    def _is_ragged(self) -> bool:
        cut = self._short.is_last_row_cut and self.options.order == "rows"
        return bool(self._short.rows) and not cut

    def origin(self, form: str) -> Origin:
        layout = self._layout
        form += " with decimal commas" * (layout.dialect.decimal == ",")
        origin = layout.columns.origin(
            form, not (layout.flowing or self._uneven or self._is_ragged)
        )
        notes = layout.notes + self._notes + (UNEVEN_ROWS,) * self._uneven
        if self._gap and len(layout.columns.used) < len(layout.columns.numeric):
            notes += (note(f"the values end early: {replace(self._gap.message, remedies=())}"),)
        if self._is_ragged or (self._short.rows and layout.columns.names):
            short = [
                layout.columns.labels[layout.columns.used[at]]
                for at in sorted(self._short.empty_since)
            ]
            which = "column {} ends" if len(short) == 1 else "columns {} end"
            notes += (note(f"{which.format(listed_labels(short))} early; every value is read"),)
        others = (note("each group of digits is read as one number", AS_DIGITS),) * self._padded
        if layout.may_be_points and self.options.values == "auto":
            others += (INDEPENDENT_COLUMNS,)
        if layout.rounded_to:
            rounded = (
                f"printing has rounded these whole numbers to {layout.rounded_to} digits, "
                "so their last digits and low bits are lost"
            )
            notes += (note(rounded, Remedy("print them in full, as with %d, to test those")),)
            origin = replace(origin, kind="samples")
        return replace(
            origin,
            phrase=(form if self._uneven else origin.phrase)
            + ", leaving out bad cells" * self._omits_bad,
            notes=notes,
            other_readings=origin.other_readings + others,
        )

    def rest(self) -> Array:
        return self._short.values()

    def finish(self, values: Array) -> Array:
        if self._is_ragged and self.options.order == "columns":
            return self._short.by_columns(values)
        if len(values) > 100 and values[0] == len(values) - 1 > values[1:].max():
            skip = Remedy("use {} if it is their count", "skip", str(self._first_line))
            self._notes = (note(f"the first number, {len(values) - 1}, is read as a value", skip),)
        return values

    def parse(self, text: str, first_line: int) -> Block:
        self.left_out.comments += self._layout.markup.comment_lines(text)
        text = self._layout.markup.strip(text)
        if (heading := self._first_line - first_line) > 0:
            lines = text.split("\n", heading)
            text, first_line = lines[-1] if len(lines) > heading else "", self._first_line
        text = self._without_totals(text, first_line)
        text = self._without_summaries(text, first_line)
        self._count_empty_rows(text, first_line)

        def place(index: int) -> str:
            again = copy.copy(self)
            again.left_out, again._gap, again._footer = LeftOut(self.left_out.unit), None, None
            again._short = ShortColumns(len(self._layout.columns.used))
            lines = (line for line, values in again._rows(text, first_line) for _ in values)
            return self.place(next(islice(lines, index, None)))

        pending = self._gap or self._footer or (self._short_row and not self._uneven)
        values = None if pending or self._short.rows else self._quickly(text)
        if values is not None:
            return Block(values, place)
        numbers: list[float] = []
        try:
            for _, row in self._rows(text, first_line):
                numbers += row
        except InputError as failure:
            # With unlike columns, the choice among them comes first.
            return Block(exact_array(numbers), place, self._layout.question or failure)
        return Block(exact_array(numbers), place)

    def _without_totals(self, text: str, first_line: int) -> str:
        if self._total_line is None:
            return text
        lines, at = text.split("\n"), self._total_line - first_line
        if 0 <= at < len(lines):
            self.left_out.add("{} of totals", self._total_line, lines[at])
            lines[at] = " "
        return "\n".join(lines)

    def _without_summaries(self, text: str, first_line: int) -> str:
        """Where rows start with a label, a row of totals would pass for values."""
        if self._layout.flowing or 0 in self._required:
            return text
        rows = list(islice(_SUMMARY.finditer(text), 4))
        if len(rows) > 3:  # then they are labels like any other
            return text
        for row in rows:
            self.left_out.add(OTHER_TEXT, first_line + text.count("\n", 0, row.start()), row[0])
        return _SUMMARY.sub("", text) if rows else text

    def _count_empty_rows(self, text: str, first_line: int) -> None:
        if self._empty_row is _EMPTY_ROW or '""' in text:
            rows = list(self._empty_row.finditer(text))
            if rows:
                line = first_line + text.count("\n", 0, rows[0].start())
                self.left_out.add("{} with no value", line, count=len(rows))

    def _quickly(self, text: str) -> Array | None:
        """The values, if NumPy reads the text just as `_rows` would."""
        separator = self._dialect.separator
        if self._layout.flowing or self._layout.columns.labels == ("1",):
            between = (
                separator if self._layout.flowing and separator != self._dialect.decimal else "\n"
            )
            if (digits := _single_digits(text, between)) is not None:
                return digits
        if self._dialect.decimal == ",":
            if "." in text or "," in separator or _LOOSE_COMMA.search(text):
                return None
            text = text.replace(",", ".")
        if len(separator) > 1 or not text.strip():
            return None
        text = text.replace("D", "e").replace("d", "e")
        try:
            values = self._load(text, np.float64)
            if not is_wide(values):
                return values
            # NumPy before 2.3 forces any number into an integer type, so they must surely fit.
            low, high = float(values.min()) * (1 + 2**-52), float(values.max())
            if any(sign in text for sign in ".eE") or not fits_64_bits(low, high):
                return None
            return self._load(text, np.int64 if low < 0 else np.uint64)
        except (ValueError, OverflowError):
            return None

    def _load(self, text: str, dtype: type) -> Array:
        layout, separator = self._layout, self._dialect.separator
        if layout.flowing or self._uneven:
            if separator != " ":
                text = text.replace(separator + "\n", "\n")
            line = text.strip("\n ").replace("\n", separator).rstrip(separator + " ")
            return self._checked(_loadtxt([line], separator, dtype))
        if layout.width == 1 and "," not in text and '"' not in text:
            # One long row is quicker than many short ones; a second cell on a line still fails.
            line = ",".join(filter(None, text.strip().split("\n")))
            return self._checked(_loadtxt([line], ",", dtype))
        lines = text.split("\n")
        fields = [(f"c{at}", dtype if at in self._required else "U1") for at in range(layout.width)]
        table = _loadtxt(lines, separator, np.dtype(fields))
        if '"' in text and (text.count('"') % 2 or len(table) != len(lines) - lines.count("")):
            raise ValueError("a stray quote has joined some lines")
        for at in self._required:
            self._checked(table[f"c{at}"])
        return np.stack([table[f"c{at}"] for at in layout.columns.used], axis=1).ravel()

    def _checked(self, values: Array) -> Array:
        if self._omits_bad and not np.isfinite(values).all():
            raise ValueError("there are values to leave out")
        return values

    def _rows(self, text: str, first: int) -> Iterator[tuple[int, list[float]]]:
        layout = self._layout
        for line, content in enumerate(text.split("\n"), first):
            cells = self._dialect.split(content.strip() if layout.width == 1 else content)
            while cells and not cells[-1]:
                cells.pop()
            if not cells:
                continue
            if not self._is_short_row(cells) and self._is_other_text(cells, content.strip(), line):
                continue
            if self._footer:
                raise self._footer
            if self._columns_may_end and self._holds_back(cells, line):
                continue
            if layout.may_flow and not self._omits_bad and all(cells):
                # Only the last row of a regular table may be short.
                self._uneven |= self._short_row or len(cells) > len(layout.columns.used) > 1
                self._short_row = len(cells) < len(layout.columns.used)
                flows = self._uneven or self._short_row
            else:
                flows = layout.flowing
            if self._omits_bad:
                yield line, self._good_values(cells, line)
            elif flows:
                yield line, [self._number(cell, line) for cell in cells]
            else:
                yield line, self._table_row(cells, line)

    def _is_short_row(self, cells: list[str]) -> bool:
        """Whether it has the words of a name, such as “Ann Lee”, and then several values."""
        used = self._layout.columns.used
        if not (self._columns_may_end and used[0] and len(cells) <= used[-1]):
            return False
        values = [self._dialect.number(cells[at]) for at in used if at < len(cells) and cells[at]]
        enough = len(values) > (0 if self._short.rows else 1)
        return enough and None not in values and not _SUMMARY.match(cells[0])

    def _holds_back(self, cells: list[str], line: int) -> bool:
        """Keeps a row whose empty cells may be the ends of their columns."""
        layout, short = self._layout, self._short
        wanted = [cells[at] if at < len(cells) else "" for at in layout.columns.used]
        filled = list(map(bool, wanted))
        while hole := short.hole(filled):
            first, at = hole
            if not self._omits_bad:
                raise self._empty_cell(layout.columns.used[at], first)
            self.left_out.add(BAD_VALUES, first, count=len(wanted) * short.drop_from(first))
        if all(filled) or len(cells) > layout.width or self._gap:
            return False
        flows = layout.may_flow and all(cells) and not self._omits_bad
        if not short.rows and (flows or not any(filled)):
            return False
        if self._omits_bad:
            numbers = [self._dialect.number(cell) for cell in wanted if cell]
            if not all(number is not None and math.isfinite(number) for number in numbers):
                return False
        short.hold(line, [self._number(cell, line) if cell else None for cell in wanted])
        return True

    def _is_other_text(self, cells: list[str], content: str, line: int) -> bool:
        """Counts a banner, a footer or a repeated header. False for data, even if gone wrong."""
        layout, number = self._layout, self._dialect.number
        wanted = range(len(cells)) if layout.flowing else self._required
        numbers = sum(at < len(cells) and number(cells[at]) is not None for at in wanted)
        if numbers == len(wanted) and (layout.flowing or len(cells) <= layout.width):
            return False
        for cell in cells[:3]:
            refuse_misprint(cell, self.place(line))
        words = words_in(content[:500])
        starts_as_data = number(cells[0]) is not None
        # A row of the table's shape, with its words only where words belong, has a bad cell.
        in_shape = not layout.flowing and len(cells) == layout.width > 1
        in_shape = in_shape and (numbers > 0 or all(MISSING.fullmatch(cells[at]) for at in wanted))
        is_row = in_shape and (self._dialect.separator != " " or 2 * numbers >= len(wanted))
        known = content in layout.headings or (_SUMMARY.match(content) and 0 in wanted)
        if not known and (is_row or (starts_as_data and len(words) < max(2, numbers))):
            return False
        if not known and not is_remark(content):
            # One capitalised word is a footer if no values follow it.
            if self._live or self._omits_bad or not (words and words[0] == content.title()):
                return False
            cause = f"{quoted(content, 40)} is not a number"
            self._footer = self._footer or self._error(cause, line, self._remedies(line))
        self.left_out.add(OTHER_TEXT, line, content)
        return True

    def _good_values(self, cells: list[str], line: int) -> list[float]:
        layout, width = self._layout, len(cells)
        wanted = range(width) if layout.flowing else layout.columns.used
        numbers = [self._dialect.number(cells[at]) if at < width else None for at in wanted]
        good = [number for number in numbers if number is not None and math.isfinite(number)]
        # Between spaces a missing cell shifts the others, as an extra one does anywhere.
        shifted = width > layout.width or (self._dialect.separator == " " and width < layout.width)
        if not layout.flowing and (shifted or len(good) < len(numbers)):
            good = []
        if len(good) < len(numbers):
            for at, cell in enumerate(cells):
                if (at in wanted or shifted) and self._dialect.number(cell) is None:
                    refuse_misprint(cell, self.place(line))
                    refuse_hexadecimal(cell, self.place(line))
            self.left_out.add(BAD_VALUES, line, count=len(numbers) - len(good))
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
        if self._gap and values:
            raise self._gap
        if len(numbers) < len(self._required):
            missing = min(self._required - numbers.keys())
            gap = self._wrong_width(len(cells), line)
            if self._dialect.separator != " ":
                gap = self._empty_cell(missing, line)
            if values and (missing not in used or missing < max(numbers)):
                raise gap
            self._gap = self._gap or gap
        return values

    def _empty_cell(self, column: int, line: int) -> InputError:
        label = quoted(self._layout.columns.labels[column])
        return self._error(f"column {label} is empty", line, [Remedy("fill it in"), OMIT])

    def _wrong_width(self, count: int, line: int) -> InputError:
        return InputError(
            f"{self.place(line)} has {counted(count, 'cell')} where the others have "
            f"{self._layout.width}",
            "column",
            remedies=[*self._remedies(line), EVERY_NUMBER],
        )

    def _number(self, cell: str, line: int) -> float:
        value = self._dialect.number(cell)
        if value is not None:
            return value
        refuse_misprint(cell, self.place(line))
        refuse_hexadecimal(cell, self.place(line))
        shown = quoted(cell, 40) if cell else "an empty cell"
        other = "," if self._dialect.decimal == "." else "."
        if self._dialect.number(cell.replace(other, self._dialect.decimal)) is not None:
            remedies = [CORRECT, Remedy("give {}", "decimal")]
            raise self._error(f"{shown} has another decimal mark than the rest", line, remedies)
        raise self._error(f"{shown} is not a number", line, self._remedies(line))

    def _error(self, cause: str, line: int, remedies: list[Remedy]) -> InputError:
        return InputError(cause, remedies=remedies, place=self.place(line))

    def _remedies(self, line: int) -> list[Remedy]:
        if line < self._first_line + 4:
            return [CORRECT, OMIT, Remedy("pass over a heading with {}", "skip", str(line))]
        return [CORRECT, OMIT]


def _single_digits(text: str, separator: str) -> Array | None:
    """Bits or dice, each followed by one separator, need no parsing."""
    if len(text) % 2 or text[1:2] not in (separator, "\n") or not text.isascii():
        return None
    digits = np.frombuffer(text.encode(), np.uint8)[::2] - ord("0")
    between = text[1::2]
    plain = between.count("\n") + between.count(separator) * (separator != "\n") == len(between)
    return digits if plain and digits.max() < 10 else None


def _loadtxt(lines: list[str], separator: str, dtype: type | np.dtype) -> Array:
    if not any(lines):
        raise ValueError("only separators")
    delimiter = None if separator == " " else separator
    # In a single row, a quote could reach from one of the text's lines into the next.
    quote = '"' if len(lines) > 1 else None
    return np.loadtxt(lines, dtype, None, delimiter, ndmin=1, quotechar=quote)

"""Works out from the start of a text where its titles end and how its table is laid out."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Message, Remedy, note
from randscope.core.text import counted, quoted
from randscope.data.columns import MAX_SURVEYED_WIDTH, Columns, choose_columns
from randscope.data.options import CHECK_FORMAT, CORRECT, EVERY_NUMBER, Options, names_columns
from randscope.data.text.cells import BARE_HEXADECIMAL, Dialect
from randscope.data.text.dialects import find_dialect
from randscope.data.text.markup import SHEET_ERROR, Markup

HEAD_ROWS = 400

_SPOILT_NUMBER = re.compile(
    rf"(?i:[-+]?(?:nan|inf(?:inity)?)|n/?a|null|none)|{SHEET_ERROR}"
    r"|[^\w\[]?[0-9]*[.,][0-9]+(?:[eE][-+]?[0-9]+)?\S{0,3}|[0-9]{3,}[^\W\d][0-9]*"
)
_DIEHARDER = re.compile(r"^type: *(\w)\s+count: *([0-9]{1,20})\s+numbit: *([0-9]{1,2}) *$", re.M)


class NoNumbers(InputError):
    """The text has no numbers so far."""


@dataclass(frozen=True)
class TextLayout:
    markup: Markup
    dialect: Dialect
    first_line: int  # of the data, counting from 0
    width: int
    columns: Columns
    omits_bad: bool  # a row with a bad cell is left out; where the text flows, that cell alone
    flowing: bool  # every cell is a value, and rows may differ in length
    phrases: tuple[str, ...]
    notes: tuple[Message, ...]
    declared_count: int | None
    declared_bits: int | None


class _Row:
    def __init__(self, line: int, cells: list[str], dialect: Dialect) -> None:
        self.line = line
        self.cells = cells
        self.values = [dialect.number(cell) for cell in cells]
        self.numbers = frozenset(at for at, value in enumerate(self.values) if value is not None)
        self.words = frozenset(at for at, cell in enumerate(cells) if cell) - self.numbers

    @property
    def has_fraction(self) -> bool:
        return any(value is not None and value % 1 for value in self.values)


def find_layout(head: str, options: Options) -> TextLayout:
    markup = Markup.of(head)
    stripped = enumerate(markup.strip(head).split("\n"))
    lines = dict(islice(((at, line) for at, line in stripped if line.strip()), HEAD_ROWS))
    dialect = find_dialect(list(lines.values()), options)
    rows = [_Row(at, dialect.split(line), dialect) for at, line in lines.items()]
    rows = [row for row in rows if row.numbers or row.words]
    _refuse_bare_hexadecimal(rows, options)
    if not any(row.numbers for row in rows):
        raise _no_numbers([lines[row.line] for row in rows])
    count, bits = _dieharder_header(head, options)
    start = _first_data_row(rows, dialect)
    titles, body = rows[:start], rows[start:]
    widths = Counter(len(row.cells) for row in body[:-1] or body if row.numbers)
    width, regular = (widths or Counter([len(body[0].cells)])).most_common(1)[0]
    notes = []

    wordless = 2 * sum(bool(row.words) for row in body) < len(body) or not body[0].words
    uneven = regular < 0.8 * widths.total()
    free = options.order == "rows" and not names_columns(options.column)
    listed = markup.brackets or markup.r_labels
    # In a lone row without names, a word is a bad value rather than a column of text.
    lone = len(body) == 1 and (wordless or len(body[0].numbers) > 2 or not titles)
    flowing = free and 0 in body[0].numbers and (lone or (wordless and uneven))
    if flowing and uneven and not listed and not options.column:
        _refuse_uneven_table(body, width, options)
        notes.append(note("the rows differ in length; every number is read, in order"))
    if flowing or (free and width > MAX_SURVEYED_WIDTH):
        flowing, columns = True, Columns(used=())
    else:
        above = head.split("\n", body[0].line)[: body[0].line]
        names = _names(titles, above, body[0], width, dialect)
        columns = choose_columns(_table(body, width), names, options)
        filled = {at for row in body for at in row.numbers | row.words}
        every = filled <= set(columns.used) and columns.used == tuple(range(len(columns.used)))
        flowing = free and every and (listed or options.column.lower() == "all")
    if body[0].cells == ["0"] and not titles and body[1:] and body[1].has_fraction:
        notes.append(
            note(
                "the first line, “0”, is read as a value",
                Remedy("if it is a heading, use {}", "skip", "1"),
            )
        )

    phrases = ["with decimal commas" if dialect.decimal == "," else "", columns.phrase]
    if titles and bits is None:
        phrases.append(f"below {counted(len(titles), 'line')} of heading")
    if options.missing == "omit":
        phrases.append("leaving out bad cells")
    return TextLayout(
        markup=markup,
        dialect=dialect,
        first_line=body[0].line,
        width=width,
        columns=columns,
        omits_bad=options.missing == "omit",
        flowing=flowing,
        phrases=tuple(filter(None, phrases)),
        notes=(*notes, *columns.notes),
        declared_count=count,
        declared_bits=bits,
    )


def _refuse_bare_hexadecimal(rows: Sequence[_Row], options: Options) -> None:
    """A few such words are also decimal numbers, and the rest would pass for their heading."""
    words = [
        (row.line, cell)
        for row in rows
        for at, cell in enumerate(row.cells)
        if at in row.words and BARE_HEXADECIMAL.fullmatch(cell)
    ]
    numbers = [row.cells[at] for row in rows for at in row.numbers]
    if len(words) > 1 and all(map(BARE_HEXADECIMAL.fullmatch, numbers)) and not options.column:
        line, cell = words[0]
        raise InputError(
            f"line {line + options.skip + 1:,}: {quoted(cell)} is not a decimal number; "
            "write hexadecimal ones with 0x"
        )


def _no_numbers(lines: Sequence[str]) -> NoNumbers:
    if not lines:
        return NoNumbers("there are no numbers in it")
    return NoNumbers(
        f"no numbers were found in lines such as {quoted(lines[-1].strip(), 40)}",
        remedies=[CHECK_FORMAT, Remedy("give {}", "separator")],
    )


def _dieharder_header(head: str, options: Options) -> tuple[int | None, int | None]:
    """The count and the bits that the header of a dieharder file declares."""
    header = _DIEHARDER.search(head[:4000])
    if header is None and options.format == "dieharder":
        raise InputError(
            "it lacks dieharder's type:, count: and numbit: lines",
            remedies=[Remedy("try {}", "format", "text")],
        )
    if header is None:
        return None, None
    if header[1] not in "duifeEg":
        raise InputError(f"dieharder's type {header[1]} is not decimal; write the file as type d")
    return int(header[2]), min(int(header[3]), 64)


def _first_data_row(rows: Sequence[_Row], dialect: Dialect) -> int:
    """Where the titles end. A spoilt first row counts as data, so that it is reported."""
    numeric = [row for row in rows if row.numbers]
    shapes = Counter((row.numbers, row.words) for row in numeric[len(numeric) // 2 :])
    numbers, words = shapes.most_common(1)[0][0]
    if len(numeric) < 4 and any(not row.words for row in numeric):
        numbers, words = next((row.numbers, row.words) for row in numeric if not row.words)

    def is_data(row: _Row) -> bool:
        complete = row.numbers >= numbers and dialect.separator != " "
        return bool(row.numbers) and (row.words <= words or complete)

    def is_spoilt(row: _Row) -> bool:
        if any(at in numbers and _SPOILT_NUMBER.fullmatch(row.cells[at]) for at in row.words):
            return True
        if 0 in row.numbers & numbers and 1 < len(row.cells) == len(numbers | words):
            return True
        return len(row.numbers) >= len(row.words) and (0 in row.numbers or row.has_fraction)

    start = next(at for at, row in enumerate(rows) if is_data(row))
    if rows[start + 1 :] and _is_numbered_header(rows[start], rows[start + 1]):
        return start + 1
    while start and is_spoilt(rows[start - 1]):
        start -= 1
    return start


def _is_numbered_header(row: _Row, below: _Row) -> bool:
    """pandas calls unnamed columns 0, 1, 2, and leaves the index without a name."""
    names = [cell for cell in row.cells if cell]
    if names != [str(at) for at in range(len(names))]:
        return False
    above_index = len(below.cells) == len(names) + 1 and below.cells[0] == "0"
    return above_index or (len(names) == len(below.cells) > 1 and below.has_fraction)


def _refuse_uneven_table(body: Sequence[_Row], width: int, options: Options) -> None:
    """Rows that start 1, 2, 3 are a table with holes, and their index is no value."""
    firsts = [row.values[0] for row in body]
    if width > 1 and any(firsts == list(range(one, one + len(body))) for one in (0, 1)):
        odd = next(row for row in body if len(row.cells) != width)
        raise InputError(
            f"line {odd.line + options.skip + 1:,} has {counted(len(odd.cells), 'cell')} where "
            f"others have {width}",
            remedies=[CORRECT, EVERY_NUMBER],
        )


def _names(
    titles: Sequence[_Row], above: Sequence[str], first: _Row, width: int, dialect: Dialect
) -> list[str]:
    """The columns' names, from the fullest heading of the right width, or from a comment."""
    headings = [row.cells for row in reversed(titles[-3:])]
    if not headings and width > 1:
        comments = [line.strip().lstrip("#%") for line in above[-1:]]
        headings = [dialect.split(comment) for comment in comments]
    fitting = []
    for cells in headings:
        # R and pandas print no name above the row names.
        if len(cells) == width - 1 and cells and not (first.values[0] or 0) % 1:
            cells = ["", *cells] if first.cells[-1] else [*cells, ""]
        if len(cells) >= width and not any(cells[width:]):
            fitting.append(cells[:width])
    return max(fitting, key=lambda cells: sum(c[:1].isalnum() for c in cells), default=[])


def _table(body: Sequence[_Row], width: int) -> np.ndarray:
    rows = [row for row in body if row.numbers] or body
    table = np.full((len(rows), width), np.nan)
    for cells, row in zip(table, rows, strict=True):
        values = row.values[:width]
        cells[: len(values)] = [np.nan if value is None else value for value in values]
    return table

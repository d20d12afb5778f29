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
from randscope.core.types import Floats
from randscope.data.block import EXACT_IN_FLOAT
from randscope.data.columns import HEAD_ROWS, MAX_SURVEYED_WIDTH, Columns, NoNumbers, choose_columns
from randscope.data.options import CHECK_FORMAT, CORRECT, EVERY_NUMBER, Options, names_columns
from randscope.data.points import are_points
from randscope.data.shapes import are_draws
from randscope.data.text.cells import Dialect
from randscope.data.text.dialects import find_dialect
from randscope.data.text.markup import SHEET_ERROR, Markup
from randscope.data.text.notation import Head
from randscope.data.text.remarks import is_remark, words_in
from randscope.data.totals import is_total_row

_WITH_EXPONENT = re.compile(r"[-+]?[0-9]*[.,]?[0-9]*[eEdD]\+?[0-9]+")
_SPOILT_NUMBER = re.compile(
    rf"(?i:[-+]?(?:nan|inf(?:inity)?)|n/?a|null|none)|{SHEET_ERROR}"
    r"|[^\w\[]?[0-9]*[.,][0-9]+(?:[eE][-+]?[0-9]+)?\S{0,3}|[0-9]{3,}[^\W\d][0-9]*"
)


UNEVEN_ROWS = note("the rows differ in length; every number is read, in order")


@dataclass(frozen=True)
class TextLayout:
    markup: Markup
    dialect: Dialect
    first_line: int  # of the data, counting from 0
    headings: tuple[str, ...]  # the lines above it
    width: int
    columns: Columns
    flowing: bool  # every cell is a value, and rows may differ in length
    may_flow: bool  # the rows have been even so far, but nothing hangs on that
    question: InputError | None  # where the columns are unlike, and the rows mean nothing
    notes: tuple[Message, ...]
    rounded_to: int | None  # significant digits, where printing has cost whole numbers the rest
    in_rows: bool  # they are points, draws or a tally
    may_be_points: bool  # a printed list of real pairs or triples
    total_line: int | None  # of a last row that adds up the others, counting from 0


class _Row:
    def __init__(self, line: int, text: str, dialect: Dialect) -> None:
        self.line, self.text = line, text.strip()
        self.cells = dialect.split(text)
        self.values = [dialect.number(cell) for cell in self.cells]
        self.numbers = frozenset(at for at, value in enumerate(self.values) if value is not None)
        self.words = frozenset(at for at, cell in enumerate(self.cells) if cell) - self.numbers

    @property
    def has_fraction(self) -> bool:
        return any(value is not None and value % 1 > 0 for value in self.values)


def find_layout(head: Head) -> TextLayout:
    markup = Markup.of(head.text, head.cells)
    stripped = enumerate(markup.strip(head.text).split("\n"))
    lines = dict(islice(((at, line) for at, line in stripped if line.strip()), HEAD_ROWS))
    dialect = find_dialect(list(lines.values()), head.options)
    rows = [_Row(at, line, dialect) for at, line in lines.items()]
    rows = [row for row in rows if row.numbers or row.words]
    numeric = [row for row in rows if row.numbers]
    # A banner or a footer with a number in it does not make symbols a heading.
    mere_remarks = len(numeric) <= min(3, len(rows) / 4) and all(is_remark(r.text) for r in numeric)
    if mere_remarks or (len(rows) > 50 and 10 * len(numeric) <= len(rows)):
        raise _no_numbers(rows)
    start = _first_data_row(rows, dialect) if head.names is None else 0
    titles, body = rows[:start], _without_remarks(rows[start:])
    if len(body) > 4 and 2 * sum(bool(row.numbers) for row in body) < len(body):
        raise _no_numbers([row for row in body if not row.numbers])
    whole = head.complete and len(lines) < HEAD_ROWS
    total = body.pop() if whole and _ends_with_totals(body) else None
    widths = Counter(len(row.cells) for row in body[:-1] or body if row.numbers)
    width, regular = (widths or Counter([len(body[0].cells)])).most_common(1)[0]
    uneven = regular < 0.8 * widths.total()
    listed = markup.brackets or markup.r_labels
    notes = _doubts_of_first_line(body) if not titles else []

    may_flow, question, in_rows = False, None, False
    if _flows(head, titles, body, width, uneven):
        flowing, columns = True, Columns(used=())
        if uneven and not listed and not head.options.column:
            _refuse_uneven_table(body, width, head.options)
            notes.append(UNEVEN_ROWS)
    else:
        above = head.text.split("\n", body[0].line)[: body[0].line]
        names = list(head.names or ()) or _names(titles, above, body[0], width, dialect)
        names = names if len(names) == width else []
        # In a log, a number must mean the same column with and without the labels.
        if head.rewritten and not names and width > 1:
            names = [f"value{at + 1}" for at in range(width)]
        table = _table(body, width)
        columns = choose_columns(table, names, head.options)
        in_rows = _are_rows(head.options, columns, table[:, columns.used])
        plain = not in_rows and _uses_every_cell(head.options, body, columns)
        question = None if in_rows else columns.question
        # A printed list keeps its rows if they may yet turn out to be points.
        listed = listed and not are_points((), table[:, columns.used], by_chance=0.1)
        flowing = plain and (listed or head.options.column.lower() == "all")
        may_flow = plain and not question and (head.rewritten or not names)
    headings = tuple(row.text for row in titles)
    notes += columns.notes
    return TextLayout(
        markup,
        dialect,
        rows[start].line,
        headings,
        width,
        columns,
        flowing,
        may_flow,
        question,
        tuple(notes),
        None if in_rows else _rounded_to(body, columns.used),
        in_rows,
        flowing
        and len(columns.used) in (2, 3)
        and body[0].has_fraction
        and not head.options.column,
        total.line if total else None,
    )


def _ends_with_totals(body: Sequence[_Row]) -> bool:
    """Under an index, such a row is blank or has a word."""
    if len(body) < 4 or not body[-1].numbers:
        return False
    table = _table(body, len(body[-1].cells))[:, sorted(body[-1].numbers)]
    return is_total_row(table[-1], table[:-1])


def _rounded_to(body: Sequence[_Row], used: Sequence[int]) -> int | None:
    """The digits that are left of whole numbers printed as 1.09913e+09; None if all are."""
    cells = [
        (row.cells[at], abs(row.values[at] or 0))
        for row in body
        for at in row.numbers
        if at in used or not used
    ]
    large = {value for cell, value in cells if _WITH_EXPONENT.fullmatch(cell)}
    if not large or any(value % 1 > 0 for _, value in cells):
        return None
    # The fullest cell shows the precision, since %g drops final zeros and R writes 100000 as 1e+05.
    mantissas = (re.split("[eEdD]", cell)[0] for cell, _ in cells)
    digits = max(len(re.sub("[^0-9]", "", mantissa).lstrip("0")) for mantissa in mantissas)
    # Whatever is printed with an exponent has been a float, which holds about 16 digits.
    exact_below = min(10**digits, EXACT_IN_FLOAT)
    rounded = sum(value > exact_below for value in large)
    return min(digits, 16) if digits > 1 and rounded >= 3 else None


def _without_remarks(rows: list[_Row]) -> list[_Row]:
    """Without banners and footers, unless words are what its rows usually have."""
    numeric = [row for row in rows if row.numbers] or rows
    usual = Counter(row.words for row in numeric).most_common(1)[0][0]
    kept = [row for row in rows if (row.numbers and row.words <= usual) or not is_remark(row.text)]
    return kept if 4 * len(kept) >= len(rows) else rows


def _flows(head: Head, titles: list[_Row], body: list[_Row], width: int, uneven: bool) -> bool:
    """Whether the text is a run of numbers in which rows mean nothing."""
    if head.options.order != "rows" or names_columns(head.options.column):
        return False
    first = body[0]
    wordless = 2 * sum(bool(row.words) for row in body) < len(body) or not first.words
    # In a lone row without names, a word is a bad value rather than a column of text.
    lone = (
        head.names is None and len(body) == 1 and (wordless or len(first.numbers) > 2 or not titles)
    )
    return width > MAX_SURVEYED_WIDTH or (0 in first.numbers and (lone or (wordless and uneven)))


def _are_rows(options: Options, columns: Columns, table: Floats) -> bool:
    """Whether they are points, draws or a tally."""
    rows = table[np.isfinite(table).all(axis=1)]
    asked = options.values in ("points", "draws", "tally") or columns.is_tally
    return asked or are_draws(rows) or are_points(columns.names, rows)


def _uses_every_cell(options: Options, body: list[_Row], columns: Columns) -> bool:
    if options.order != "rows" or names_columns(options.column):
        return False
    rows = [row for row in body if len(row.cells) <= len(columns.labels)]
    filled = {at for row in rows for at in row.numbers}
    return (
        filled <= set(columns.used)
        and columns.used == tuple(range(len(columns.used)))
        and (2 * sum(bool(row.words) for row in body) < len(body))
    )


def _doubts_of_first_line(body: list[_Row]) -> list[Message]:
    """pandas heads a column that has no name with 0."""
    if body[0].cells != ["0"] or len(body) < 2:
        return []
    below = {row.values[0] for row in body[1:]}
    never_again = 0 not in below and len(body) > 7 * len(below)
    skip = Remedy("use {} if it is a heading", "skip", "1")
    doubt = note("the first line, “0”, is read as a value", skip)
    return [doubt] if body[1].has_fraction or never_again else []


def _no_numbers(rows: Sequence[_Row]) -> NoNumbers:
    if not rows:
        return NoNumbers("there are no numbers in it")
    return NoNumbers(
        f"no numbers were found in lines such as {quoted(rows[-1].text, 40)}",
        remedies=[CHECK_FORMAT, Remedy("give {}", "separator")],
    )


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
        if not words and is_remark(row.text) and len(words_in(row.text)) >= len(row.numbers):
            return False
        if any(at in numbers and _SPOILT_NUMBER.fullmatch(row.cells[at]) for at in row.words):
            return True
        if 0 in row.numbers & numbers and 1 < len(row.cells) == len(numbers | words):
            return True
        return len(row.numbers) >= len(row.words) and (0 in row.numbers or row.has_fraction)

    start = next(at for at, row in enumerate(rows) if is_data(row))
    if rows[start + 1 :] and _is_numbered_header(rows[start], rows[start + 1 :]):
        return start + 1
    while start and is_spoilt(rows[start - 1]):
        start -= 1
    return start


def _is_numbered_header(row: _Row, rest: Sequence[_Row]) -> bool:
    """pandas calls unnamed columns 0, 1, 2, and leaves the index without a name."""
    if _numbers_its_columns(row, rest):
        return True
    names = [cell for cell in row.cells if cell]
    if names != [str(at) for at in range(len(names))]:
        return False
    below = rest[0]
    if len(below.cells) == len(names) + 1 and below.cells[0] == "0":
        return True
    if not len(names) == len(below.cells) > 1:
        return False
    # Over whole numbers it is a header if it could hardly be one more row of them.
    seen = {value for other in rest for value in other.values}
    unlike = 0 not in seen and len(rest) * len(names) > 15 * len(seen)
    rare = len(names) > 3 and len(rest) > 10 and not _is_shuffled_in(row, rest)
    counting_on = below.values[0] in (1, len(names)) and rest[-1].values[0] not in range(len(rest))
    return below.has_fraction or unlike or (rare and not counting_on)


def _numbers_its_columns(row: _Row, rest: Sequence[_Row]) -> bool:
    """Such as “Student, 1, 2, 3, 4”. A shuffle or a counter may start so too."""
    numbers = [row.values[at] for at in sorted(row.numbers)]
    if 0 in row.numbers or len(numbers) < 4 or any(map(str.isdigit, row.cells[0])):
        return False
    below = [[other.values[at] for at in sorted(other.numbers)] for other in rest[:20]]
    in_turn = list(range(1, len(numbers) + 1))
    alike = sum(set(values) == set(in_turn) for values in below) > len(below) / 2
    return numbers == in_turn and not alike and below[0] != [k + len(in_turn) for k in in_turn]


def _is_shuffled_in(row: _Row, rest: Sequence[_Row]) -> bool:
    return any(sorted(other.cells) == sorted(row.cells) for other in rest)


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


def _table(body: Sequence[_Row], width: int) -> Floats:
    rows = [row for row in body if row.numbers] or body
    table = np.full((len(rows), width), np.nan)
    for cells, row in zip(table, rows, strict=True):
        values = row.values[:width]
        cells[: len(values)] = [np.nan if value is None else value for value in values]
    return table

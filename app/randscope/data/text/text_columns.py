"""The columns of a table that hold the values, where those are not plain numbers."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from unicodedata import category

import numpy as np

from randscope.core.errors import InputError
from randscope.data.columns import asked_for, column_labels, is_index, listed_labels
from randscope.data.options import CHOOSE_COLUMN, EVERY_NUMBER, SEPARATORS, names_columns
from randscope.data.shapes import names_counter
from randscope.data.table import Origin
from randscope.data.text.cells import WHEN, Dialect
from randscope.data.text.notation import Head, LeftOut, Rewriter, pass_over
from randscope.data.text.remarks import is_remark

_NUMBER = r"[-+]?[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?"
_LIST = re.compile(rf"[\[(]? *{_NUMBER}(?>(?:(?:, ?|[;|] ?| +| ?[-–] ?){_NUMBER})+) *[\])]?")
_GROUPED_NUMBER = re.compile(r"-?[0-9]{1,3}(?:[, ][0-9]{3})+(?:[.,][0-9]+)?|-?[0-9]+,[0-9]+")
_DASHED = re.compile(r"[0-9]{1,3}(?: ?[-–+] ?[0-9]{1,3}){2,}|[0-9][-+][0-9]")
_DASH = re.compile(r"(?<=[0-9]) ?[-–+] ?(?=[0-9])")
_COUNTER = re.compile(r"\D{0,20}([0-9]{1,18}(?:\.[0-9]+)?)\D{0,3}")
_HEXADECIMAL = re.compile(r"[0-9a-fA-F]{4,}")
_MOST_HEADINGS = 10


@dataclass(frozen=True)
class Grid:
    """The first rows of a table, as text."""

    dialect: Dialect
    first_line: int  # of the data
    header: Sequence[str]  # empty if there is none in the text
    names: Sequence[str]
    columns: Sequence[Sequence[str]]

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return column_labels(self.names)

    @cached_property
    def counters(self) -> list[int]:
        """The columns that number or date the rows, or are empty."""
        rising = [
            at for at, cells in enumerate(self.columns) if _counts_rows(cells, self.names[at])
        ]
        # Sorted values, several to a row, rise in every column.
        sorted_values = len(rising) == len(self.columns) > 2 and not any(self.names)
        return [] if sorted_values or (self._is_uniform and rising != [0]) else rising

    @cached_property
    def _is_uniform(self) -> bool:
        """Without names and with cells of one length, it is one stream, however faulty."""
        lengths = {len(cell) for cells in self.columns for cell in cells}
        return len(self.columns) > 2 and len(lengths) == 1 and not any(self.names)

    @cached_property
    def valued(self) -> list[int]:
        """The columns that do not number, date or group the rows."""
        others = [at for at in range(len(self.columns)) if at not in self.counters]
        seen = Counter(cell for at in others for cell in set(self.columns[at]))
        # A column that is stuck at a value which the others have too is a fault, and no label.
        shared = [at for at in others if self._is_uniform or seen[self.columns[at][-1]] > 1]
        valued = [
            at
            for at in others
            if at in shared or not _groups_rows(self.columns[at], self.names[at])
        ]
        # Stuck or sorted values look like a label too.
        undated = [
            at for at, cells in enumerate(self.columns) if any(cells) and not _is_when(cells)
        ]
        return valued or (others or undated or [0])[-1:]

    @property
    def has_labels(self) -> bool:
        """Whether it has a header, or columns to leave out. “Ace of clubs” is no such row."""
        phrases = self.dialect.separator == " " and not self.counters and len(self.valued) > 1
        return any(self.names) or (len(self.valued) < len(self.columns) and not phrases)

    def asked_for(self, column: str) -> list[int]:
        return asked_for(column, list(self.names), self.labels)


class TextColumns(Rewriter):
    """Rewrites each row as its chosen cells alone."""

    def __init__(self, grid: Grid, used: list[int], as_lists: bool) -> None:
        self._grid, self._used = grid, used
        # A cell that holds several values is a row of its own.
        self.gives_cells = not as_lists
        self._between = " " if as_lists else "\t"
        if len(grid.labels) > len(used):
            chosen = listed_labels([grid.labels[at] for at in used])
            self.phrase = f"column{'s' * (len(used) > 1)} {chosen} of {len(grid.labels)}"

    def rewrite_line(self, line: str, number: int, left_out: LeftOut) -> str:
        grid = self._grid
        if number < grid.first_line:
            left_out.headings += 1
            return ""
        cells = grid.dialect.split(line)
        width = len(grid.names)
        # Only a run of values can end early, in its last row.
        short = min(self._used) < len(cells) < width and self._used[-1] == width - 1
        fits = len(cells) >= width and not any(cells[width:])
        if 0 in grid.counters and not re.search("[0-9]", cells[0]) and is_remark(line):
            return pass_over(line, number, left_out)
        if (
            not (fits or (short and (cells[0].isdecimal() or not is_remark(line))))
            or cells == grid.header
        ):
            return pass_over(line, number, left_out)
        chosen = [cells[at] for at in self._used if at < len(cells)]
        if not all(chosen):
            left_out.add("the empty cells of {}", number)
        return self._between.join(chosen)

    def described(self, origin: Origin) -> Origin:
        labels = self._grid.labels
        return replace(origin, columns=labels if len(labels) > 1 else ())


class DashedRows(Rewriter):
    """Rewrites draws such as 3-14-22-31, or dice such as 2+5, with spaces."""

    def rewrite_line(self, line: str, number: int, left_out: LeftOut) -> str:
        return _DASH.sub(" ", line)


def dashed_rows(head: Head) -> DashedRows | None:
    return DashedRows() if head.matching(_DASHED) else None


def find_grid(head: Head) -> Grid | None:
    """None unless the text is a table of regular rows."""
    lines, given = head.numbered_lines, head.options.separator
    for separator in [SEPARATORS[given]] if given != "auto" else ["\t", ";", "|", ",", " "]:
        if not head.cells and 2 * sum(separator in line for line in head.lines) < len(lines):
            continue
        dialect = Dialect(separator, ".")
        rows = [(number, dialect.split(line)) for number, line in lines if "|--" not in line]
        widths = Counter(len(cells) for _, cells in rows[len(rows) // 2 :])
        width = widths.most_common(1)[0][0] if rows else 0
        rows = [(number, cells) for number, cells in rows if len(cells) == width]
        rows = _without_footers(rows)
        if len(rows) < max(2, 0.8 * len(lines) - 3) or not (width > 1 or head.cells):
            continue
        if head.names is not None and len(head.names) != width:
            return None
        start = 0 if head.names is not None else _heading_rows([cells for _, cells in rows])
        header = rows[start - 1][1] if start else []
        # pandas and R print no name above the index.
        above = [dialect.split(line) for number, line in lines if number < rows[start][0]]
        if not header and above and separator == " " and len(above[-1]) == width - 1:
            header = ["", *above[-1]]
        columns = list(zip(*(cells for _, cells in rows[start:]), strict=True))
        return Grid(dialect, rows[start][0], header, head.names or header or [""] * width, columns)
    return None


def _without_footers(rows: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
    """Below rows that start with a number, a phrase may have as many words as they have cells."""
    numbered = [at for at, (_, cells) in enumerate(rows) if cells[0].isdecimal()]
    return rows[: numbered[-1] + 1] if len(numbered) > max(0.9 * len(rows) - 3, 5) else rows


def _heading_rows(rows: list[list[str]]) -> int:
    """How many of the first rows have cells unlike all that stand below them."""
    start = min(_MOST_HEADINGS, len(rows) // 2)
    columns = [Counter(column) for column in zip(*rows[start:], strict=True)]

    def is_foreign(cell: str, below: Counter[str]) -> bool:
        if cell in below or not re.search(r"[^\W\d_]|#", cell):
            return False
        # A device that sticks makes its earlier values look foreign, but they keep their form.
        usual = below.most_common(1)[0][0]
        stuck = len(below) == 1 and category(cell[0]) == category(usual[:1] or " ")
        if len(cell) == len(usual) and (stuck or _HEXADECIMAL.fullmatch(cell + usual)):
            return False
        closed = sum(count == 1 for count in below.values()) <= 0.02 * below.total()
        numeric = all(re.search("[0-9]", other) for other in below if other)
        wordy = len(cell) < 20 and re.search("[g-zG-Z]", cell) and cell[1:].islower()
        return (
            closed
            or len(cell) not in map(len, below)
            or bool(numeric and (wordy or len(cell) == 1))
        )

    def is_heading(row: list[str]) -> bool:
        pairs = [(cell, below) for cell, below in zip(row, columns, strict=True) if cell]
        unseen = all(cell not in below for cell, below in pairs)
        # Words above an index settle it, whatever stands beside them.
        above_index = (
            len(row) > 1 and is_foreign(row[0], columns[0]) and all(map(str.isdecimal, columns[0]))
        )
        return (unseen and above_index) or all(is_foreign(cell, below) for cell, below in pairs)

    return max((at + 1 for at in range(start) if is_heading(rows[at])), default=0)


def _is_when(cells: Sequence[str]) -> bool:
    return sum(bool(WHEN.fullmatch(cell)) for cell in cells) > 0.8 * len(cells)


def _counts_rows(cells: Sequence[str], name: str) -> bool:
    if _is_when(cells) or not any(cells):
        return True
    plain = Dialect(" ", ".")
    found = [match[1] if (match := _COUNTER.fullmatch(cell)) else cell for cell in cells]
    numbers = np.array([x for x in map(plain.number, found) if x is not None], float)
    if len(numbers := numbers[np.isfinite(numbers)]) < 0.95 * len(cells):
        return False
    return is_index(numbers, bool(name) and names_counter(name), bool(name))


def _groups_rows(cells: Sequence[str], name: str) -> bool:
    """Whether it names the player or the run: in blocks, in turns, or by its heading."""
    named = bool(name) and (names_counter(name) or name.lower() in ("name", "label"))
    if len(cells) < 8:
        return named
    distinct = len(set(cells))
    in_blocks = sum(a != b for a, b in pairwise(cells)) == distinct - 1 < len(cells) / 5
    in_turns = distinct < len(cells) / 10 and cells[distinct:] == cells[:-distinct]
    return in_blocks or in_turns or (named and not cells[0].isdecimal())


def holds_lists(cells: Sequence[str], named: bool) -> bool:
    """Whether each cell holds several numbers. Without a header, two may be a decimal comma's."""
    lists = [cell for cell in cells if _LIST.fullmatch(cell) and not WHEN.fullmatch(cell)]
    if len(lists) < 0.8 * len(cells) or all(map(_GROUPED_NUMBER.fullmatch, lists)):
        return False
    return len(re.findall("[0-9][0-9.e]*", lists[0])) >= (2 if named else 3)


def columns_of_values(grid: Grid, column: str) -> list[int]:
    """Those asked for, or else those that are no labels, provided that they are alike."""
    if names_columns(column):
        return grid.asked_for(column)
    used = grid.valued
    first, *others = (grid.columns[at] for at in used)
    if column.lower() == "all" or len(first) < 10 or all(_are_alike(first, c) for c in others):
        return used
    choices = [grid.labels[at] for at in used]
    cause = f"columns {listed_labels(choices)} hold different kinds of value"
    raise InputError(cause, choices=choices, remedies=[CHOOSE_COLUMN, EVERY_NUMBER])


def _are_alike(one: Sequence[str], other: Sequence[str]) -> bool:
    """Whether two columns share their symbols or, if those seldom recur, their characters."""
    first, second = set(one), set(other)
    if len(first & second) > 0.3 * min(len(first), len(second)):
        return True
    letters = set("".join(first)), set("".join(second))
    sizes = len("".join(one)), len("".join(other))
    varied = min(len(first), len(second)) > 0.3 * len(one)
    similar = len(letters[0] & letters[1]) > 0.6 * len(letters[0] | letters[1])
    return varied and similar and min(sizes) > 0.7 * max(sizes)

"""Finds the notation of a text. The stricter ones are tried first."""

import copy
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from randscope.core.errors import InputError
from randscope.core.messages import note
from randscope.core.types import Array
from randscope.data.block import Block
from randscope.data.columns import NoNumbers
from randscope.data.options import names_columns
from randscope.data.table import Origin
from randscope.data.text import dieharder
from randscope.data.text.base64_text import base64_text
from randscope.data.text.digits import constant, digit_string
from randscope.data.text.dumps import dump
from randscope.data.text.json_lines import json_lines
from randscope.data.text.logs import find_log, find_prefix, find_sentences
from randscope.data.text.markup import commented_hexadecimal, printed_array
from randscope.data.text.notation import Head, LeftOut, Notation, Rewriter
from randscope.data.text.radix import (
    RadixWords,
    binary_numbers,
    bytes_literals,
    hexadecimal,
    octal_numbers,
)
from randscope.data.text.rows import NumberTable
from randscope.data.text.symbols import passwords, symbols, symbols_with_numerals
from randscope.data.text.tally import tally
from randscope.data.text.tally_across import tally_across
from randscope.data.text.text_columns import (
    Grid,
    TextColumns,
    columns_of_values,
    dashed_rows,
    find_grid,
    holds_lists,
)

Recogniser = Callable[[Head], Notation | None]

_TALLIES: tuple[Recogniser, ...] = (tally_across, tally)
# These are read as they stand, whatever punctuation they hold.
_VERBATIM: tuple[Recogniser, ...] = (dump, constant, bytes_literals, passwords, *_TALLIES)
# These could pass for decimal numbers, in whole or in part.
_STRINGS: tuple[Recogniser, ...] = (
    octal_numbers,
    digit_string,
    binary_numbers,
    base64_text,
    hexadecimal,
    symbols_with_numerals,
)
# The values of the `format` option that name a notation.
_NAMED: dict[str, Recogniser] = {
    "digits": lambda head: constant(head) or digit_string(head),
    "base2": binary_numbers,
    "hex": hexadecimal,
    "hex-bytes": hexadecimal,
    "base64": base64_text,
    "characters": symbols,
    "words": symbols,
}


class _Rewritten(Notation):
    """A notation that shows once the text has been rewritten."""

    def __init__(
        self, head: Head, rewriter: Rewriter, find: Callable[[Head], Notation], **options: Any
    ) -> None:
        super().__init__(head)
        text = copy.copy(rewriter).rewrite(head.text, head.first_line, LeftOut())
        tabbed = rewriter.gives_cells or rewriter.names is not None
        if tabbed:
            options["separator"] = "tab"
        settings = replace(head.options, **options)
        inner = replace(head, text=text, options=settings, names=rewriter.names, rewritten=True)
        self._rewriter, self._inner = rewriter, find(replace(inner, cells=rewriter.gives_cells))

    def parse(self, text: str, first_line: int) -> Block:
        text = self._rewriter.rewrite(text, first_line, self.left_out)
        return self._inner.parse(text, first_line)

    def rest(self) -> Array:
        return self._inner.rest()

    def finish(self, values: Array) -> Array:
        return self._inner.finish(values)

    def origin(self, form: str) -> Origin:
        form = ", ".join(filter(None, [form, self._rewriter.phrase]))
        return self._rewriter.described(self._inner.origin(form))


class _Dieharder(Notation):
    def __init__(self, head: Head, header: dieharder.Header) -> None:
        super().__init__(head)
        body = replace(head, text=dieharder.without_header(head.text))
        self._header, self._count = header, header.values
        self._inner = (
            NumberTable(body) if header.base == 10 else RadixWords(body, header.base, None)
        )

    def parse(self, text: str, first_line: int) -> Block:
        return self._inner.parse(dieharder.without_header(text), first_line)

    def finish(self, values: Array) -> Array:
        self._count = len(values)
        return self._inner.finish(values)

    def origin(self, form: str) -> Origin:
        origin, declared = self._inner.origin(f"{form} in dieharder's format"), self._header.values
        notes = origin.notes
        if self._count != declared:
            notes += (note(f"the header declares {declared:,} values, not {self._count:,}"),)
        return replace(origin, notes=notes, bits=self._header.bits)


def find_notation(head: Head) -> Notation:
    options = head.options
    if header := dieharder.find_header(head.text, options.format == "dieharder"):
        return _Dieharder(head, header)
    if records := json_lines(head):
        return _Rewritten(head, records, _table)
    hinted = options.format in (*_NAMED, "decimal") or names_columns(options.column)
    if not hinted and (notation := _first(head, _TALLIES if head.cells else _VERBATIM)):
        return notation
    if options.format == "characters" and (notation := passwords(head)):
        return notation
    if comments := commented_hexadecimal(head):
        return _Rewritten(head, comments, _table)
    # A column refers first to the cells as they stand, with their labels.
    if not head.cells and names_columns(options.column):
        try:
            return _table(head, in_sentences=False)
        except InputError:
            if not (find_log(head) or find_prefix(head) or find_sentences(head)):
                raise
    if log := find_log(head):
        return _Rewritten(head, log, _table, column="" if log.chosen_by_label else options.column)
    if (prefix := find_prefix(head)) and not _strings(head):
        return _Rewritten(head, prefix, _table)
    return _table(head)


def _first(head: Head, recognisers: Sequence[Recogniser]) -> Notation | None:
    return next(filter(None, (recognise(head) for recognise in recognisers)), None)


def _strings(head: Head) -> Notation | None:
    """The notation of values that are not decimal numbers, though they may have digits."""
    options = head.options
    if options.format in _NAMED:
        return _NAMED[options.format](head)
    numbers = options.values in ("samples", "uniforms", "points") or options.decimal == "comma"
    if options.format == "decimal":
        return None
    return _first(head, (base64_text, hexadecimal) if numbers else _STRINGS)


def _table(head: Head, in_sentences: bool = True) -> Notation:
    """For text that may have columns to choose among."""
    column, grid = head.options.column, find_grid(head)
    if grid and (notation := _columns_of_strings(head, grid)):
        return notation
    several = head.names is not None and len(head.names) > 1
    if not (names_columns(column) or several) and (notation := _run_of_strings(head)):
        return notation
    if in_sentences and not head.cells and (sentences := find_sentences(head)):
        return _Rewritten(head, sentences, NumberTable)
    try:
        return NumberTable(head)
    except NoNumbers:
        if head.options.format == "decimal":
            raise
        if array := printed_array(head):
            return _Rewritten(head, array, _values)
        if grid and (head.cells or names_columns(column) or grid.has_labels):
            return _of_columns(head, grid, columns_of_values(grid, column))
        if names_columns(column) or not (notation := symbols(head)):
            raise
        if grid and len(set(head.lines)) > 0.9 * len(head.lines):
            columns_of_values(grid, column)  # asks if they are unlike
        return notation


def _run_of_strings(head: Head) -> Notation | None:
    if head.options.format != "decimal" and (dashed := dashed_rows(head)):
        return _Rewritten(head, dashed, NumberTable, separator="auto")
    return _strings(head)


def _columns_of_strings(head: Head, grid: Grid) -> Notation | None:
    """Columns whose cells are lists or strings, which a table of numbers would misread."""
    column, used = head.options.column, grid.valued
    # Names that the table lacks may be those of the values within a cell.
    inner_column = column
    if names_columns(column):
        with suppress(InputError):
            used, inner_column = grid.asked_for(column), ""
    named = any(grid.names) or head.cells
    lists = [at for at in used if holds_lists(grid.columns[at], named)]
    if len(lists) == 1 and (len(grid.columns) > 1 or head.cells):
        return _of_columns(head, grid, lists, inner_column)
    if names_columns(inner_column) or not (grid.has_labels or names_columns(column)):
        return None
    rows = ["\t".join(row) for row in zip(*(grid.columns[at] for at in used), strict=True)]
    # Seconds that run beside a few symbols are no sorted values.
    timed = grid.counters == [0] and not named and 1 < len(set(rows)) < len(rows) / 10
    if timed and all(map(str.isalpha, rows)):
        return _of_columns(head, grid, used)
    cells = Head("\n".join(rows), False, head.options, LeftOut(), cells=True)
    return _of_columns(head, grid, used) if _strings(cells) else None


def _of_columns(head: Head, grid: Grid, used: list[int], column: str = "") -> Notation:
    cells = grid.columns[used[0]]
    words = sum(bool(re.fullmatch(r"\w{1,3}(?:[ ,] ?\w{1,3}){2,}", cell)) for cell in cells)
    as_lists = holds_lists(cells, True) or words > 0.8 * len(cells)
    return _Rewritten(
        head, TextColumns(grid, used, as_lists), _values, column=column, separator="auto"
    )


def _values(head: Head) -> Notation:
    """For text that is all values."""
    if notation := _run_of_strings(head):
        return notation
    try:
        return NumberTable(head)
    except NoNumbers:
        if sentences := find_sentences(head):
            return _Rewritten(head, sentences, NumberTable)
        if notation := passwords(head) or symbols(head):
            return notation
        raise

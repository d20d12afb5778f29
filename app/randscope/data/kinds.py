"""Settles what data are. The window, every command and Python all come through settle()."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Message, Remedy, note
from randscope.core.text import counted, whole
from randscope.core.types import Array, Progress, no_progress
from randscope.data.block import is_whole
from randscope.data.dataset import Dataset, Interpretation, Invalid
from randscope.data.interpretation import interpret, single_values
from randscope.data.options import Options
from randscope.data.scales import Integers
from randscope.data.stores import PIECE, ArrayStore, TallyStore
from randscope.data.survey import Survey
from randscope.data.table import Table
from randscope.data.totals import is_total_row

# A larger file on disk is judged by this many pieces from all through it.
SURVEYED_PIECES = 32
MOST_TALLIED = 10**15
_MOST_RENAMED = 50_000_000  # values, that are copied to become symbols
_MOST_NUMERALS = 10_000
_MOST_ADDED_UP = 1_000_000  # values; a row of totals is looked for below so many


def settle(name: str, table: Table, options: Options, progress: Progress = no_progress) -> Dataset:
    """The dataset of a table whose length is known. It takes over the table's store."""
    try:
        if not table.store.length:
            raise InputError("there are no numbers in it")
        if "tally" in (options.values, table.origin.kind):
            return _tally(name, table, options)
        table = _without_total_row(table)
        survey = _survey(table, progress)
        if not table.origin.labels and _are_numerals(survey, table, options):
            table = _as_symbols(table, asked=options.values == "symbols")
            survey = _survey(table, progress)
        meaning = interpret(survey, table.store.head(PIECE), table.origin, options)
        invalid = _invalid(table, meaning, progress)
        notes = _notes_on_losses(table, meaning, invalid)
        return Dataset(name, table, replace(meaning, notes=notes), options, invalid)
    except BaseException:
        table.store.close()
        raise


def as_uniforms(dataset: Dataset) -> Dataset:
    """Samples that were meant to be uniforms, settled again as such; other kinds stay."""
    if dataset.kind != "samples" or dataset.judged is not None:
        return dataset
    return settle(dataset.name, dataset.table, replace(dataset.options, values="uniforms"))


def _without_total_row(table: Table) -> Table:
    width, length = table.origin.width, table.store.length or 0
    if length > _MOST_ADDED_UP or length % width or table.origin.labels or table.origin.unrounded:
        return table
    values = table.store.head(length)
    with np.errstate(invalid="ignore"):  # signalling NaNs
        rows = values.astype(np.float64).reshape(-1, width)
    if not is_total_row(rows[-1], rows[:-1]):
        return table
    store = ArrayStore(values[:-width].copy())
    table.store.close()
    what = "row, which holds the columns' totals" if width > 1 else "value, which is the total"
    notes = (*table.origin.notes, note(f"left out: the last {what}"))
    return Table(store, replace(table.origin, notes=notes), table.place)


def _pieces(table: Table, progress: Progress) -> Iterator[tuple[int, Array]]:
    """All the values that are in memory, or pieces from all through a large file."""
    length = table.store.length or 0
    loaded = isinstance(table.store, ArrayStore)
    for start in range(0, length, PIECE if loaded else max(PIECE, length // SURVEYED_PIECES)):
        end = min(start + PIECE, length)
        while start < end:
            progress(1.0)
            values = table.store.read(start, end - start)
            yield start, values
            start += len(values)


def _survey(table: Table, progress: Progress) -> Survey:
    length = table.store.length or 0
    if not isinstance(table.store, ArrayStore):
        length = min(length, SURVEYED_PIECES * PIECE)
    return Survey((values for _, values in _pieces(table, progress)), length)


def _invalid(table: Table, meaning: Interpretation, progress: Progress) -> Invalid | None:
    count, first = 0, None
    for start, values in _pieces(table, progress):
        bad = np.flatnonzero(~meaning.scale.belongs(values))
        count += len(bad)
        if len(bad) and first is None:
            place = table.place(start + int(bad[0]))
            first = meaning.scale.complaint(place, values[bad[0]].item())
    return Invalid(count, first) if first else None


def _notes_on_losses(
    table: Table, meaning: Interpretation, invalid: Invalid | None
) -> tuple[Message, ...]:
    notes = meaning.notes
    if invalid:
        first = invalid.first.message
        which = "1 value is" if invalid.values == 1 else f"{invalid.values:,} values are"
        where = first.text if invalid.values == 1 else f"the first in {first.text}"
        notes += (note(f"{which} invalid, and left out of pictures ({where})", *first.remedies),)
    spare = (table.store.length or 0) % table.origin.width
    if spare and meaning.kind in ("points", "draws"):
        notes += (note(f"left out: the last row, which has only {counted(spare, 'value')}"),)
    return notes


def _are_numerals(survey: Survey, table: Table, options: Options) -> bool:
    """Whether numbers merely name outcomes, as −1 and 1 do, or 10, 20 and 30."""
    if options.values != "auto":
        return options.values == "symbols"
    origin = table.origin
    if options.bounds() or origin.bounds or origin.bits or origin.kind or not survey.whole:
        return False
    values, counts = np.unique(survey.ordered, return_counts=True)
    if not 2 <= len(values) <= 20 or survey.count != table.store.length:
        return False
    gaps = np.diff(values)
    spaced = gaps.min() == gaps.max() and (gaps[0] % 5 == 0 or values.tolist() == [-1, 1])
    alike = len(values) == 2 or counts.min() > counts.max() / 4
    return bool(spaced and alike and 5 * len(values) <= survey.count <= _MOST_RENAMED)


def _as_symbols(table: Table, asked: bool) -> Table:
    length = table.store.length or 0
    if length > _MOST_RENAMED:
        raise InputError(f"at most {_MOST_RENAMED:,} numbers can be read as symbols", "values")
    values, codes = np.unique(table.store.head(length), return_inverse=True)
    if len(values) > _MOST_NUMERALS:
        cause = f"it has more than {_MOST_NUMERALS:,} different numbers, too many for symbols"
        raise InputError(cause, remedies=[Remedy("use {}", "values", "auto")])
    table.store.close()
    labels = tuple(repr(value).removesuffix(".0") for value in values.tolist())
    other = note(
        "the numbers between them are not expected",
        Remedy("use {} if they are", "values", "integers"),
    )
    others = table.origin.other_readings + (other,) * (not asked)
    origin = replace(table.origin, labels=labels, other_readings=others)
    return Table(ArrayStore(codes.astype(np.uint16)), origin, table.place)


def _tally(name: str, table: Table, options: Options) -> Dataset:
    rows = _counted_rows(table)
    values, counts = rows[:, 0], rows[:, 1].astype(np.int64)
    store = TallyStore(values, counts)
    # Values spread evenly through the tally have its shape, however large it is.
    seen = min(store.length, PIECE)
    spread = values[
        np.searchsorted(np.cumsum(counts), np.arange(seen) * (store.length / seen), "right")
    ]
    origin = replace(table.origin, kind=None, bits=None, width=1)
    plain = replace(options, values="auto")
    meaning = single_values(Survey([spread], seen), origin, plain)
    if meaning.kind == "integers":  # a value that was listed is expected, even with a count of 0
        low, high = options.bounds() or (int(values.min()), int(values.max()))
        if values.min() < low or values.max() > high:
            cause = f"it counts values outside the range {whole(low)} to {whole(high)}"
            raise InputError(cause, "range")
        phrase = f"integers from {whole(low)} to {whole(high)}"
        meaning = Interpretation("integers", Integers(low, high), phrase, bounds=(low, high))
    elif meaning.kind != "symbols":
        meaning = single_values(
            Survey([values], len(values)), origin, replace(plain, values="samples")
        )
    table.store.close()
    meaning = replace(meaning, kind="tally", notes=(), other_readings=())
    return Dataset(name, Table(store, origin), meaning, options, tally=rows)


def _counted_rows(table: Table) -> Array:
    """Rows of a value and its count. Counts alone are those of 1, 2, 3 and so on."""
    width, length = table.origin.width, table.store.length or 0
    advice = [Remedy("choose the two with {}", "column"), Remedy("use {}", "values", "auto")]
    if length > 2 * _MOST_NUMERALS**2 or (width > 2 and length > width) or length % width:
        raise InputError("a tally has two columns: the values and their counts", remedies=advice)
    if table.origin.labels and table.origin.kind != "tally":
        raise InputError("it holds symbols, and no counts of them", remedies=advice[1:])
    cells = table.store.head(length).astype(np.float64)
    rows = cells.reshape(-1, 2) if width == 2 else np.column_stack([1 + np.arange(length), cells])
    counts = rows[:, 1]
    if not (np.abs(rows) < 1e100).all() or not is_whole(counts) or counts.min() < 0:
        raise InputError("a tally's counts must be whole and not negative", remedies=advice)
    if not 0 < math.fsum(counts) <= MOST_TALLIED:
        raise InputError(f"a tally must count from 1 to {whole(MOST_TALLIED)} values")
    return rows.astype(np.int64) if is_whole(rows) and np.abs(rows).max() < 2**62 else rows

"""Arrays, lists and named columns, from any source, as a Table."""

import math
import numbers
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Remedy, note
from randscope.core.text import counted, quoted
from randscope.core.types import Array, Floats, Progress
from randscope.data.block import fits_64_bits, is_whole, joined, native
from randscope.data.columns import (
    HEAD_ROWS,
    MAX_SURVEYED_WIDTH,
    Columns,
    NoNumbers,
    choose_columns,
)
from randscope.data.options import Options, names_columns
from randscope.data.shapes import look_like_counts
from randscope.data.stores import PIECE, ArrayStore, Store, TableStore
from randscope.data.table import Origin, Table
from randscope.data.text.cells import spelled
from randscope.data.text.notation import Head, LeftOut
from randscope.data.text.parser import read_cells
from randscope.data.text.symbols import MOST_SYMBOLS, natural_order
from randscope.data.text.tally_across import MOST_ROWS, tally_across

MAX_REARRANGED_WIDTH = 100_000
_SMALL_TABLE = 100_000  # cells; the reader of text gives a small table the closer look
_ROWS = (list, tuple, np.ndarray, range)


def check_type(dtype: np.dtype[Any]) -> np.dtype[Any]:
    """The type to read such an array as."""
    if dtype.kind not in "biuf":
        raise InputError(f"its array holds {dtype.name}; give an array of floats or integers")
    if dtype.kind == "f" and dtype.itemsize > 8:
        raise InputError("its array holds long doubles; give it as float64")
    return np.dtype("u1") if dtype.kind == "b" else dtype


def as_array(items: Sequence[Any]) -> Array:
    """Numbers, or equal rows of them, in a type that keeps them exact. Anything else as objects."""
    types = set(map(type, items))
    if types and all(issubclass(kind, _ROWS) for kind in types):
        widths = {len(row) if getattr(row, "ndim", 1) else 0 for row in items}
        if len(widths) == 1 and 0 not in widths:
            if types == {np.ndarray} and len({(row.shape, row.dtype) for row in items}) == 1:
                return np.stack(items)
            cells = as_array(list(chain.from_iterable(items)))
            return cells.reshape(len(items), -1, *cells.shape[1:])
    elif types and types <= {bool, np.bool_}:
        return np.array(items, bool)
    elif types and all(issubclass(kind, numbers.Integral) for kind in types):
        low, high = int(min(items)), int(max(items))
        if fits_64_bits(low, high):
            return np.array(items, np.int64 if high < 2**63 else np.uint64)
    elif all(issubclass(kind, numbers.Real) or kind is type(None) for kind in types):
        with suppress(OverflowError):
            return np.array(items, np.float32 if types == {np.float32} else np.float64)
    return np.fromiter(items, object, len(items))


def from_array(array: Array, form: str, options: Options, progress: Progress) -> Table:
    if not array.size:
        raise InputError("there are no numbers in it")
    if array.dtype.names:
        columns = {name: array[name].ravel() for name in array.dtype.names}
        return from_columns(columns, form, options, progress)
    if array.dtype.kind in "OUST":
        return _from_objects(np.atleast_1d(array), form, options, progress)
    if _are_faces_and_counts(array, options):
        return read_cells(array.tolist(), None, form, options, progress, "row")
    values = native(array.astype(check_type(array.dtype), copy=False)).ravel()
    table = from_store(ArrayStore(values), array.shape, True, form, options)
    return _with(table, bounds=(0, 1)) if array.dtype.kind == "b" else table


def _from_objects(array: Array, form: str, options: Options, progress: Progress) -> Table:
    items = array.ravel().tolist()
    types = set(map(type, items))
    if all(issubclass(kind, _ROWS) for kind in types) and array.ndim == 1:
        rows = [np.ravel(row) if isinstance(row, np.ndarray) else row for row in items]
        even = len(set(map(len, rows))) == 1
        flat = as_array(rows if even else list(chain.from_iterable(rows)))
        table = from_array(flat, form, options, progress)
        uneven = note("the rows differ in length; every value is read, in order")
        return table if even else _with(table, notes=(*table.origin.notes, uneven))
    if (numeric := as_array(items)).dtype != object and numeric.size == array.size:
        return from_array(numeric.reshape(array.shape), form, options, progress)
    if all(issubclass(kind, numbers.Integral) for kind in types):
        return _top_bits([int(item) for item in items], form)
    for item in items:
        _check_cell(item)
    cells = array.reshape(len(array), -1).tolist()
    return read_cells(cells, [""] if array.ndim == 1 else None, form, options, progress, "item")


def _check_cell(item: object) -> None:
    if isinstance(item, complex):
        raise InputError("it holds complex numbers; give their real or imaginary parts")
    if isinstance(item, Mapping | set) or type(item).__repr__ is object.__repr__ or callable(item):
        raise InputError(f"it holds a {type(item).__name__}, which is no number or symbol")


def _top_bits(integers: list[int], form: str) -> Table:
    width = max(integers).bit_length()
    if min(integers) < 0:
        raise InputError("it holds signed integers of more than 64 bits; keep 64 of each")
    lost = note(f"left out: all but the top 64 of each integer's {width:,} bits")
    values = np.array([integer >> (width - 64) for integer in integers], np.uint64)
    return Table(ArrayStore(values), Origin(form, (lost,)))


def from_store(
    store: Store,
    shape: tuple[int, ...],
    stored_by_rows: bool,
    form: str,
    options: Options,
    names: Sequence[str] = (),
) -> Table:
    """An array's values in the order asked for. Its last axis is the columns."""
    dtype = store.read(0, 1).dtype
    bits = 8 * dtype.itemsize if dtype.kind == "u" and dtype.itemsize > 1 else None
    sizes = [size for size in shape if size > 1]
    if len(sizes) < 2:
        sizes = [math.prod(sizes), 1]
    height, width = math.prod(sizes[:-1]), sizes[-1]
    by_rows, every = options.order == "rows", not names_columns(options.column)
    awkward = width > MAX_REARRANGED_WIDTH or (len(sizes) > 2 and not stored_by_rows)
    as_stored = every and by_rows == stored_by_rows
    if (every and width == 1) or (as_stored and (awkward or width > MAX_SURVEYED_WIDTH)):
        origin = Origin(form, bits=bits, width=width if by_rows and stored_by_rows else 1)
        return without_missing(Table(store, origin), options)
    if awkward:
        stored = "rows" if stored_by_rows else "columns"
        raise InputError(
            f"an array of shape {shape} can only be read whole, as it is stored",
            remedies=[Remedy("give {} and choose no column", "order", stored)],
        )

    def arranged(columns: Sequence[int], by_rows: bool) -> Store:
        if by_rows == stored_by_rows and list(columns) == list(range(width)):
            return store
        size = height, width
        return TableStore(store, size, columns, stored_by_rows=stored_by_rows, read_by_rows=by_rows)

    head = arranged(range(width), True).head(min(height, HEAD_ROWS) * width).reshape(-1, width)
    columns = _chosen(_as_numbers(head), names, options)
    origin = replace(columns.origin(form, by_rows), bits=None if columns.is_tally else bits)
    return without_missing(Table(arranged(columns.used, by_rows), origin), options)


def from_columns(
    columns: Mapping[str, Array], form: str, options: Options, progress: Progress
) -> Table:
    """Columns of one length. Those that are not numbers count only where no others are values."""
    names, arrays = list(columns), list(columns.values())
    if not (arrays and len(arrays[0])):
        raise InputError("there are no numbers in it")
    if odd := [name for name, array in columns.items() if len(array) != len(arrays[0])]:
        raise InputError(f"columns {quoted(names[0])} and {quoted(odd[0])} differ in length")
    numeric = [array.dtype.kind in "iuf" and array.ndim == 1 for array in arrays]
    if len(arrays) == 1 and arrays[0].dtype.kind in "biuf" and options.column in ("", names[0]):
        return from_array(
            arrays[0], f"{form}, column {quoted(names[0])}", replace(options, column=""), progress
        )
    if any(numeric) and (ended := _with_ends_blank(arrays)):
        return read_cells(zip(*ended, strict=True), names, form, options, progress, "row")
    large = len(arrays[0]) * len(arrays) > _SMALL_TABLE
    if large or (all(numeric) and not _are_counts(columns, options)):
        head = np.full((min(len(arrays[0]), HEAD_ROWS), len(arrays)), np.nan)
        for at in np.flatnonzero(numeric):
            head[:, at] = _as_numbers(arrays[at][:HEAD_ROWS])
        with suppress(NoNumbers):
            chosen = _chosen(head, names, options)
            if all(numeric[at] for at in chosen.used):
                by_rows = options.order == "rows"
                values = joined([native(arrays[at]) for at in chosen.used])
                values = values.reshape(len(chosen.used), -1).T.ravel() if by_rows else values
                table = Table(ArrayStore(values), chosen.origin(form, by_rows))
                return without_missing(table, options)
    cells = [array.astype(str) if array.dtype.kind in "Mm" else array for array in arrays]
    rows = zip(*(array.tolist() for array in cells), strict=True)
    return read_cells(rows, names, form, options, progress, "row")


def _with_ends_blank(arrays: Sequence[Array]) -> list[list[Any]] | None:
    """A DataFrame fills its shorter columns up with NaN. None if it has no such column."""
    padded = [
        array.dtype.kind == "f" and array.ndim == 1 and np.isnan(array[-1]) for array in arrays
    ]
    full = [a.dtype.kind in "iuf" and not pad for a, pad in zip(arrays, padded, strict=True)]
    if not (any(padded) and any(full)) or len(arrays) * len(arrays[0]) > _SMALL_TABLE:
        return None
    columns = [(a.astype(str) if a.dtype.kind in "Mm" else a).tolist() for a in arrays]
    for at in np.flatnonzero(padded).tolist():
        end = np.flatnonzero(~np.isnan(arrays[at])).max(initial=-1) + 1
        columns[at][end:] = [None] * (len(arrays[at]) - end)
    return columns


def _are_counts(columns: Mapping[str, Array], options: Options) -> bool:
    """Whether the reader of text would take these for a tally of their names."""
    arrays = list(columns.values())
    if len(arrays[0]) > MOST_ROWS or not all(map(is_whole, arrays)):
        return False
    rows = zip(*(array.tolist() for array in arrays), strict=True)
    return _is_tally_across(rows, tuple(columns), options)


def _are_faces_and_counts(array: Array, options: Options) -> bool:
    if array.ndim != 2 or array.dtype.kind not in "iu" or array.size > _SMALL_TABLE:
        return False
    with suppress(InputError):  # an array has no headings to ask about
        in_turn = array.shape[1] > 2 and bool((np.diff(array[0]) == 1).all())
        return in_turn and _is_tally_across(array.tolist(), None, options)
    return False


def _is_tally_across(
    rows: Iterable[Sequence[object]], names: tuple[str, ...] | None, options: Options
) -> bool:
    text = "".join("\t".join(map(spelled, row)) + "\n" for row in rows)
    return bool(tally_across(Head(text, True, options, LeftOut("row"), True, names)))


def _chosen(head: Floats, names: Sequence[str], options: Options) -> Columns:
    open_question = options.values == "auto" and not options.column
    if open_question and head.shape[1] == 2 and look_like_counts(head[:, 0], head[:, 1], names):
        options = replace(options, values="tally")
    return choose_columns(head, names, options)


def from_counts(counts: Mapping[Any, Any], form: str) -> Table:
    """A tally, from each value to its count."""
    if not 0 < len(counts) <= MOST_SYMBOLS:
        raise InputError(f"a tally must have from 1 to {MOST_SYMBOLS:,} different values")
    keys, totals = as_array(list(counts)), as_array(list(counts.values()))
    if totals.dtype.kind not in "iuf" or totals.ndim > 1:
        raise InputError("a tally's counts must be whole and not negative")
    labels: tuple[str, ...] = ()
    if keys.dtype.kind in "iuf" and keys.ndim == 1:
        order = np.argsort(keys)
    else:
        names = [str(key) for key in counts]
        order = np.array(sorted(range(len(names)), key=lambda at: natural_order(names[at])))
        labels = tuple(names[at] for at in order)
    rows = np.column_stack([np.arange(len(labels)) if labels else keys[order], totals[order]])
    return Table(ArrayStore(rows.ravel()), Origin(form, width=2, labels=labels, kind="tally"))


def without_missing(table: Table, options: Options) -> Table:
    """On request, without the rows that hold an infinity or a NaN."""
    if options.missing != "omit" or table.store.read(0, 1).dtype.kind != "f":
        return table
    width, length = table.origin.width, table.store.length or 0
    pieces = (table.store.read(start, PIECE) for start in range(0, length, PIECE))
    if isinstance(table.store, TableStore) or not all(np.isfinite(p).all() for p in pieces):
        rows = table.store.head(length).reshape(-1, width)
        good = np.isfinite(rows).all(axis=1)
        if not good.all():
            table.store.close()
            lost, first = counted(width * int(np.sum(~good)), "value"), int(good.argmin()) + 1
            where = f"{'row' if width > 1 else 'value'} {first:,}"
            notes = (*table.origin.notes, note(f"bad cells cost {lost}, the first in {where}"))
            return Table(ArrayStore(rows[good].ravel()), replace(table.origin, notes=notes))
    return table


def _as_numbers(head: Array) -> Floats:
    """NaN is a bad value here, to be reported, and no sign that its column holds text."""
    with np.errstate(all="ignore"):
        columns = np.array(head.reshape(len(head), -1).T, np.float64)
    for column in columns:
        if not (good := np.isfinite(column)).all():
            column[~good] = np.resize(column[good], np.sum(~good))
    return columns.T.reshape(head.shape)


def _with(table: Table, **known: Any) -> Table:
    return replace(table, origin=replace(table.origin, **known))

"""Python's own objects as a Table: arrays, lists, pandas objects, generators and functions."""

import random
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set, Sized
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import numpy as np

from randscope.core.errors import Cancelled, InputError
from randscope.core.messages import note
from randscope.core.text import counted, quoted
from randscope.core.types import Array, Progress, no_progress
from randscope.data.arrays import as_array, from_array, from_columns, from_counts
from randscope.data.columns import MAX_SURVEYED_WIDTH
from randscope.data.formats import raw
from randscope.data.formats.file import SpooledFile
from randscope.data.live.function_host import REQUEST, Unusable, results_of
from randscope.data.options import Options
from randscope.data.records import from_nested
from randscope.data.shapes import are_drawn_afresh, look_like_counts
from randscope.data.table import Table
from randscope.data.text.parser import MAX_VALUES

_JUDGED_RESULTS = 256
_BYTES = bytes | bytearray | memoryview
_NUMPY_GENERATORS = np.random.Generator | np.random.BitGenerator | np.random.RandomState


def table_of(
    source: object, options: Options, count: int, progress: Progress = no_progress
) -> Table:
    """`count` is how many values to take from a generator, a function or an iterator."""
    try:
        return _table(source, options, count, progress)
    except RecursionError:
        raise InputError("it is nested too deeply, or holds itself") from None
    except (InputError, Cancelled, MemoryError):
        raise
    except Unusable as problem:
        raise InputError(str(problem)) from None
    except Exception as error:  # the object's own code has run, and may raise anything
        raise InputError(
            f"reading it raised {type(error).__name__}: {quoted(error, 200)}"
        ) from error


def _table(source: Any, options: Options, count: int, progress: Progress) -> Table:
    form = f"a {type(source).__name__}"
    if isinstance(source, _BYTES):
        reader = raw.READERS.get(options.format, raw.READERS["bytes"])
        table = reader.read(SpooledFile("", bytes(source)), options, progress)
        assert isinstance(table, Table)
        return table
    if isinstance(source, Counter):
        return from_counts(source, form)
    if isinstance(source, Mapping):
        return from_nested(source, form, options, progress)
    if isinstance(source, Set) and not hasattr(source, "mapping"):
        raise InputError("a set has no order and no repeats; give the values as a list")
    if hasattr(source, "to_numpy") and hasattr(source, "__len__"):
        return _from_pandas(source, form, options, progress)
    if isinstance(source, np.ma.MaskedArray):
        source = (
            np.ma.filled(source.astype(np.float64), np.nan) if source.mask.any() else source.data
        )
    if hasattr(source, "__array__") and not isinstance(source, np.generic | type):
        array = np.array(source)  # a copy, so that the dataset stays as it was read
        return from_array(array, f"an array of {array.dtype.name}", options, progress)
    if isinstance(source, Sized) and isinstance(source, Iterable):
        if len(source) > MAX_VALUES:
            raise InputError(f"it has more than {MAX_VALUES:,} items; give them as a NumPy array")
        items = [source] if isinstance(source, str) else list(source)
        return _from_items(items, form, options, progress)
    return _from_endless(source, options, count, progress)


def _from_items(items: Sequence[Any], form: str, options: Options, progress: Progress) -> Table:
    if items and all(isinstance(item, _BYTES) for item in items):
        return _table(b"".join(items), options, 0, progress)
    if items and hasattr(items[0], "_asdict"):  # named tuples
        items = [item._asdict() for item in items]
    if items and isinstance(items[0], Mapping):
        return from_nested(items, form, options, progress)
    array = as_array(items)
    two_rows = array.ndim == 2 and len(array) == 2 and array.dtype.kind in "iu"
    if two_rows and options.values in ("auto", "tally") and look_like_counts(array[0], array[1]):
        array = array.T  # as numpy.unique gives values and counts
    table = from_array(array, form, options, progress)
    # A list says nothing of its integers' width, whatever type now holds them.
    return replace(table, origin=replace(table.origin, bits=None))


def _from_pandas(source: Any, form: str, options: Options, progress: Progress) -> Table:
    """Anything with the same few methods passes too."""
    if hasattr(source, "columns"):
        columns = {}
        for at, name in enumerate(source.columns):
            series = source.iloc[:, at] if hasattr(source, "iloc") else source[name]
            label = str(name) if str(name) not in columns else f"{name} {at + 1}"
            columns[label] = _column(series)
        return from_columns(columns, form, options, progress)
    name, values = getattr(source, "name", None), _column(source)
    index = source.index.tolist() if hasattr(source, "iloc") and values.dtype.kind in "iu" else []
    # value_counts() keeps the values in the index, where a plain column has 0, 1, 2.
    indexed = index != list(range(len(index)))
    named = name == "count" and options.values == "auto"
    if (indexed and (named or options.values == "tally")) or (
        index and named and len(index) <= 20 and look_like_counts(None, values)
    ):
        return from_counts(dict(zip(index, values.tolist(), strict=True)), form)
    form += f" named {quoted(name)}" if name not in (None, "") else ""
    return from_array(values, form, options, progress)


def _column(series: Any) -> Array:
    values = np.array(series.to_numpy())
    if values.dtype != object:
        return values
    missing = np.asarray(series.isna()) if hasattr(series, "isna") else np.zeros(len(values), bool)
    values[missing] = None
    cells = values.tolist()
    column = as_array(cells)
    return column if column.ndim == 1 else np.fromiter(cells, object, len(cells))


def _from_endless(source: Any, options: Options, count: int, progress: Progress) -> Table:
    is_generator = isinstance(source, _NUMPY_GENERATORS | random.Random) or source is random
    if not (callable(source) or isinstance(source, Iterable) or is_generator):
        raise InputError(
            f"{quoted(repr(source))} holds no values; "
            "give an array, a list, a path, a generator or a function"
        )
    if count < 1:
        raise InputError("must be at least 1", "count", place="count")
    if isinstance(source, _NUMPY_GENERATORS):
        rng = np.random.Generator(source) if isinstance(source, np.random.BitGenerator) else source
        table = from_array(rng.random(count), f"NumPy's {type(source).__name__}", options, progress)
        return replace(table, origin=replace(table.origin, unrounded=True))
    form = "an iterator"
    if is_generator:
        form = "Python's random"
    elif callable(source):
        form = f"the function {quoted(getattr(source, '__name__', type(source).__name__))}"
    how: list[str] = []
    results = iter(results_of(source, how.append))
    items, ended = _take(results, count, progress)
    if len(items) == 1 and not ended and _are_long_draws(items, options):
        items += islice(results, 1)  # a single row would be taken for a list of values
    form = ", ".join([form, *how])
    table = _from_results(items, count, form, options, progress)
    notes = table.origin.notes
    if form == "an iterator" and not ended:
        taken = counted(table.store.length or 0, "value")
        notes += (note(f"only its first {taken} were taken, and it may have more"),)
    unrounded = form != "an iterator"
    return replace(table, origin=replace(table.origin, notes=notes, unrounded=unrounded))


def _size(result: Any) -> int:
    if isinstance(result, np.ndarray):
        return result.size
    return len(result) if isinstance(result, list | tuple | _BYTES) else 1


def _take(results: Iterator[Any], count: int, progress: Progress) -> tuple[list[Any], bool]:
    """Results that hold `count` values, and whether there are no more. An empty one is the end."""
    items: list[Any] = []
    taken = 0
    while taken < count:
        progress(taken / count)
        size = _size(items[-1]) if items else count
        batch = list(islice(results, max(1, min(count - taken, 4096) // size)))
        sizes = list(map(_size, batch))
        if 0 in sizes or not batch:
            return items + batch[: (*sizes, 0).index(0)], True
        items += batch
        taken += sum(sizes)
    return items, False


def _are_long_draws(results: list[Any], options: Options) -> bool:
    """Whether results that are long enough to be batches are shuffles or other draws."""
    sizes = set(map(_size, results))
    if options.values not in ("auto", "draws") or len(sizes) > 1 or min(sizes) < MAX_SURVEYED_WIDTH:
        return False
    rows = as_array(results[:_JUDGED_RESULTS])
    numeric = rows.ndim == 2 and rows.dtype.kind in "iuf"
    return numeric and (options.values == "draws" or are_drawn_afresh(rows))


def _from_results(
    results: list[Any], count: int, form: str, options: Options, progress: Progress
) -> Table:
    """A short result is a row, such as a point or a shuffle. A long one is a batch, or a draw."""
    if any(result is None for result in results):
        raise InputError("it gave None, which is not a value")
    if results and all(isinstance(result, _BYTES) for result in results):
        return _table(b"".join(results)[:count], options, 0, progress)
    if not results or _size(results[0]) < min(REQUEST, MAX_SURVEYED_WIDTH):
        return _from_items(results, form, options, progress)
    if _are_long_draws(results, options):
        return from_array(as_array(results), form, options, progress)
    if all(isinstance(result, np.ndarray) for result in results):
        array = np.concatenate(results)
    else:
        array = as_array(list(chain.from_iterable(results)))
    rows = -(-count // array[0].size) if array.ndim > 1 else count
    return from_array(array[:rows], form, options, progress)

"""Raw binary and .npy files, which stay on disk unless they are small."""

import math
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Remedy, note
from randscope.core.text import counted
from randscope.core.types import Progress
from randscope.data.columns import MAX_SURVEYED_WIDTH, choose_columns
from randscope.data.feed import Feed, Origin
from randscope.data.finite import finite_feed
from randscope.data.options import CHECK_FORMAT, RAW_TYPES, Options, names_columns
from randscope.data.stores import ArrayStore, FileStore, Store, TableStore
from randscope.data.text.layout import HEAD_ROWS

# A file up to this size is copied, so that its program is free to write it again.
LOADED_BYTES = 1 << 24
MAX_REARRANGED_WIDTH = 100_000


def raw_origin(format: str, prefix: str = "") -> Origin:
    dtype = np.dtype(RAW_TYPES[format])
    order = "" if dtype.itemsize == 1 else "big-endian " if "be" in format else "little-endian "
    bits = 8 * dtype.itemsize if dtype.kind == "u" else None
    return Origin(f"{prefix}raw {order}{format.removesuffix('be')}", bits=bits)


def raw_feed(path: Path, format: str, options: Options, progress: Progress) -> Feed:
    dtype = np.dtype(RAW_TYPES[format])
    length, spare = divmod(path.stat().st_size, dtype.itemsize)
    origin = raw_origin(format)
    if spare:
        left = f"{counted(spare, 'byte')} left over at the end; is the format really {format}?"
        origin = replace(origin, notes=[note(left)])
    store = _store(path, dtype, 0, length)
    try:
        return finite_feed(path.name, store, origin, options, progress)
    except BaseException:
        store.close()
        raise


def npy_feed(path: Path, options: Options, progress: Progress) -> Feed:
    header = _npy_header(path)
    store = _store(path, header.dtype, header.offset, math.prod(header.shape))
    try:
        arranged, origin = _arranged(store, header, options)
        return finite_feed(path.name, arranged, origin, options, progress)
    except BaseException:
        store.close()
        raise


def npy_lines(path: Path, count: int) -> list[str]:
    header = _npy_header(path)
    order: Any = "C" if header.by_rows else "F"
    array = np.memmap(path, header.dtype, "r", header.offset, header.shape or (1,), order)
    return ["\t".join(map(str, np.asarray(row).flat[:12])) for row in array[:count]]


def _store(path: Path, dtype: np.dtype[Any], offset: int, length: int) -> Store:
    store = FileStore(path.open("rb"), dtype, offset, length)
    if length * dtype.itemsize > LOADED_BYTES:
        return store
    try:
        return ArrayStore(store.read(0, length))
    finally:
        store.close()


class _Header(NamedTuple):
    shape: tuple[int, ...]
    by_rows: bool
    dtype: np.dtype[Any]
    offset: int


def _npy_header(path: Path) -> _Header:
    from numpy.lib import format as npy

    warnings.filterwarnings("ignore", "Reading `.npy` or `.npz` file required additional")
    with path.open("rb") as file:
        try:
            old = npy.read_magic(file) == (1, 0)
            read = npy.read_array_header_1_0 if old else npy.read_array_header_2_0
            shape, by_columns, dtype = read(file)
        except Exception:  # the header is a Python literal, and can be wrong in as many ways
            raise InputError(
                "it is not a .npy file, or a damaged one",
                remedies=[Remedy("save it again"), CHECK_FORMAT],
            ) from None
        offset = file.tell()
    if dtype.kind not in "biuf":
        raise InputError(f"its array holds {dtype.name}; save an array of floats or integers")
    if any(size <= 0 for size in shape):
        raise InputError("there are no numbers in it")
    if offset + math.prod(shape) * dtype.itemsize > path.stat().st_size:
        raise InputError("it is shorter than its header says; save it again")
    if dtype.kind == "f" and dtype.itemsize > 8:
        raise InputError("its array holds long doubles; save it as float64")
    return _Header(shape, not by_columns, np.dtype("u1") if dtype.kind == "b" else dtype, offset)


def _arranged(store: Store, header: _Header, options: Options) -> tuple[Store, Origin]:
    """The array's values in the order asked for. Its last axis is the columns."""
    form = f"a NumPy array of {header.dtype.name}"
    bits = 8 * header.dtype.itemsize if header.dtype.kind == "u" and header.dtype != "u1" else None
    sizes = [size for size in header.shape if size > 1]
    if len(sizes) < 2:
        sizes = [math.prod(sizes), 1]
    shape = height, width = math.prod(sizes[:-1]), sizes[-1]
    by_rows = options.order == "rows"
    every = not names_columns(options.column)
    if every and (width == 1 or (width > MAX_SURVEYED_WIDTH and by_rows == header.by_rows)):
        return store, Origin(form, bits=bits)
    if width > MAX_REARRANGED_WIDTH or (len(sizes) > 2 and not header.by_rows):
        stored = "rows" if header.by_rows else "columns"
        if every and by_rows == header.by_rows:
            return store, Origin(form, bits=bits)
        raise InputError(
            f"an array of shape {header.shape} can only be read whole, as it is stored",
            remedies=[Remedy("give {} and choose no column", "order", stored)],
        )
    whole = TableStore(store, shape, range(width), stored_by_rows=header.by_rows, read_by_rows=True)
    with np.errstate(all="ignore"):
        head = whole.read(0, min(height, HEAD_ROWS) * width).astype(np.float64)
    # NaN is a bad value here, to be reported, not a sign that its column holds text.
    columns = choose_columns(np.nan_to_num(head).reshape(-1, width), [], options)
    table = TableStore(
        store, shape, columns.used, stored_by_rows=header.by_rows, read_by_rows=by_rows
    )
    phrase = ", ".join(filter(None, [form, columns.phrase]))
    return table, Origin(phrase, columns.offered, columns.notes, bits)

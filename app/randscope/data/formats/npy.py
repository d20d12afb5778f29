"""NumPy's .npy files. A large array of numbers stays on disk, and nothing is unpickled."""

import math
import warnings
from typing import IO, Any, NamedTuple

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Remedy
from randscope.core.types import Array, Progress
from randscope.data.arrays import check_type, from_array, from_store
from randscope.data.formats.file import File
from randscope.data.formats.format import Reader, reporting_damage, starts_with
from randscope.data.formats.raw import stored
from randscope.data.options import Options
from randscope.data.table import Table


class Header(NamedTuple):
    shape: tuple[int, ...]
    by_rows: bool
    dtype: np.dtype[Any]
    offset: int


def read_header(stream: IO[bytes]) -> Header:
    from numpy.lib import format as npy

    warnings.filterwarnings("ignore", "Reading `.npy` or `.npz` file required additional")
    with reporting_damage("a .npy file"):
        version, _ = npy.read_magic(stream)
        read = npy.read_array_header_1_0 if version == 1 else npy.read_array_header_2_0
        shape, by_columns, dtype = read(stream)
        if version == 3 and dtype.names:  # its header is UTF-8, and was read as Latin-1
            dtype.names = tuple(name.encode("latin-1").decode() for name in dtype.names)
    return Header(shape, not by_columns, dtype, stream.tell())


def _checked_length(header: Header, size: int) -> int:
    """The number of values, given the size of the whole file."""
    if header.dtype.hasobject:
        raise InputError(
            "its array holds pickled objects, which are not safe to open",
            remedies=[Remedy("save an array of floats or integers")],
        )
    if any(side <= 0 for side in header.shape) or not header.dtype.itemsize:
        raise InputError("there are no numbers in it")
    length = math.prod(header.shape)
    if header.offset + length * header.dtype.itemsize > size:
        raise InputError("it is shorter than its header says; save it again")
    return length


def read_array(stream: IO[bytes], header: Header, size: int) -> Array:
    length = _checked_length(header, size)
    with reporting_damage("a .npy file"):
        array = np.frombuffer(stream.read(length * header.dtype.itemsize), header.dtype)
        return array.reshape(header.shape, order="C" if header.by_rows else "F")


def read(file: File, options: Options, progress: Progress) -> Table:
    with file.open() as stream:
        shape, by_rows, dtype, offset = header = read_header(stream)
        if dtype.names or dtype.kind in "US":
            form = f"a NumPy array of {'records' if dtype.names else 'strings'}"
            with reporting_damage("a .npy file"):
                return from_array(read_array(stream, header, file.size), form, options, progress)
    length = _checked_length(header, file.size)
    store = stored(file, check_type(dtype), offset, length)
    try:
        return from_store(store, shape, by_rows, f"a NumPy array of {dtype.name}", options)
    except BaseException:
        store.close()
        raise


READERS = {"npy": Reader(read, starts_with(b"\x93NUMPY"))}

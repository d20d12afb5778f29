"""Raw binary: values of one size, end to end. A large file stays on disk."""

from dataclasses import replace
from typing import Any

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Message, Remedy, note
from randscope.core.text import counted
from randscope.core.types import Array, Progress
from randscope.data.arrays import without_missing
from randscope.data.formats.file import LOADED_BYTES, File
from randscope.data.formats.format import RAW_TYPES, Reader, hexadecimal_lines
from randscope.data.options import Options
from randscope.data.stores import ArrayStore, FileStore, Store
from randscope.data.table import Origin, Table


def stored(file: File, dtype: np.dtype[Any], offset: int, length: int) -> Store:
    store = FileStore(file.open(), dtype, offset, length)
    if length * dtype.itemsize > LOADED_BYTES:
        return store
    try:
        return ArrayStore(store.read(0, length))
    finally:
        store.close()


def raw_origin(format: str, prefix: str = "") -> Origin:
    dtype = RAW_TYPES[format]
    order = "" if dtype.itemsize == 1 else "big-endian " if "be" in format else "little-endian "
    bits = 8 * dtype.itemsize if dtype.kind == "u" else None
    return Origin(f"{prefix}raw {order}{format.removesuffix('be')}", bits=bits)


def unknown_origin(head: bytes, size: int | None, prefix: str = "") -> Origin:
    """For binary that does not say what it holds. `size` is None for a pipe."""
    fitting = [f"u{8 * width}" for width in (2, 4, 8) if not (size or 0) % width]
    offers = [Remedy(f"use {{}} to read {name[1:]}-bit words", "format", name) for name in fitting]
    notes: tuple[Message, ...] = ()
    if likely := _likely_type(head, size):
        what = _described(likely)
        offer = Remedy(f"use {{}} to read {what}", "format", likely)
        offers = [offer, *(other for other in offers if other.value != likely)]
        notes = (note(f"it is read as bytes, but they look like {what}", offer),)
    others = (note("it is read as bytes", *offers),) if offers else ()
    # Some devices save one bit, digit or roll in each byte.
    one_to_a_byte = len(set(head)) > 1 and max(head) < 16
    bounds = None if one_to_a_byte else (0, 255)
    return Origin(f"{prefix}raw bytes", notes, bounds=bounds, other_readings=others)


def _described(format: str) -> str:
    dtype = RAW_TYPES[format]
    noun = {"u": "words", "i": "signed words", "f": "floats"}[dtype.kind]
    return f"{'big-endian ' * ('be' in format)}{8 * dtype.itemsize}-bit {noun}"


def _likely_type(head: bytes, size: int | None) -> str | None:
    """The type that shows in the bytes, if one does. Random words look like random bytes."""
    if len(head) < 256 or len(set(head)) < 3:
        return None
    head = head[: len(head) // 8 * 8]
    fitting = [name for name, dtype in RAW_TYPES.items() if not (size or 0) % dtype.itemsize]
    floats = (name for name in fitting if name[0] == "f" and _are_floats(head, RAW_TYPES[name]))
    if name := next(floats, None):
        return name
    # In words that do not fill their range, the bytes have fewer bits in use towards one end.
    places = np.frombuffer(head, np.uint8).reshape(-1, 8).T
    in_use = np.array([_bits_in_use(place) for place in places])
    for width in (2, 4, 8):
        words = in_use.reshape(-1, width)
        steps = np.diff(words.max(axis=0))
        if np.ptp(words, axis=0).max() <= 1 and steps.any() and steps.min() * steps.max() >= 0:
            big_endian = steps.max() > 0
            signed = places[0 if big_endian else width - 1].max() > 127
            name = f"{'i' if signed else 'u'}{8 * width}{'be' if big_endian else ''}"
            return name if name in fitting else None
    return None


def _are_floats(head: bytes, dtype: np.dtype[Any]) -> bool:
    """Whether they are of the sizes that people meet, which few random bit patterns are."""
    with np.errstate(all="ignore"):
        sizes = np.abs(np.frombuffer(head, dtype))
        ordinary = np.mean((sizes > 1e-7) & (sizes < 1e12))
    return bool(ordinary > 0.95 and len(set(head)) > 32)


def _bits_in_use(octets: Array) -> int:
    signed = 1 + int(np.abs(octets.view(np.int8).astype(int)).max()).bit_length()
    return min(int(octets.max()).bit_length(), signed)


def read_unknown(file: File, options: Options, progress: Progress) -> Table:
    return Table(stored(file, RAW_TYPES["u8"], 0, file.size), unknown_origin(file.head, file.size))


def _reader(id: str) -> Reader:
    def read(file: File, options: Options, progress: Progress) -> Table:
        length, spare = divmod(file.size, RAW_TYPES[id].itemsize)
        if not length:
            raise InputError("there are no numbers in it")
        origin = raw_origin(id)
        if spare:
            left = f"{counted(spare, 'byte')} left over at the end; is the format really {id}?"
            origin = replace(origin, notes=(note(left),))
        return without_missing(Table(stored(file, RAW_TYPES[id], 0, length), origin), options)

    return Reader(read, preview=hexadecimal_lines)


READERS = {id: _reader(id) for id in RAW_TYPES}
READERS["bytes"] = Reader(read_unknown, preview=hexadecimal_lines)

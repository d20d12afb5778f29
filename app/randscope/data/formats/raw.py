"""Raw binary: values of one size, end to end. A large file stays on disk."""

from dataclasses import replace
from typing import Any

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Message, Remedy, note
from randscope.core.text import counted
from randscope.core.types import Progress
from randscope.data.arrays import without_missing
from randscope.data.formats.file import LOADED_BYTES, File
from randscope.data.formats.format import PREVIEW_LINES, Format
from randscope.data.options import Options
from randscope.data.stores import ArrayStore, FileStore, Store
from randscope.data.table import Origin, Table

RAW_TYPES = {
    f"{letter}{bits}{suffix}": np.dtype(f"{order}{letter}{bits // 8}")
    for letter, widths in (("u", (8, 16, 32, 64)), ("i", (8, 16, 32, 64)), ("f", (32, 64)))
    for suffix, order in (("", "<"), ("be", ">"))
    for bits in widths
    if bits > 8 or not suffix
}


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
    """The type that shows in the bytes: the top byte of a float or of a small word varies little."""
    if len(head) < 256 or len(set(head)) < 3:
        return None
    for name in ("f32", "f64", "f32be", "f64be", "u16", "u16be", "u32", "u32be", "u64", "u64be"):
        dtype = RAW_TYPES[name]
        if (size or 0) % dtype.itemsize:
            continue
        count = len(head) // dtype.itemsize
        if dtype.kind == "f":
            with np.errstate(all="ignore"):
                sizes = np.abs(np.frombuffer(head, dtype, count))
                ordinary = np.mean((sizes > 1e-7) & (sizes < 1e12))
            if ordinary > 0.95 and len(np.unique(sizes)) > 16 and len(set(head)) > 32:
                return name
            continue
        places = np.frombuffer(head, np.uint8, count * dtype.itemsize).reshape(count, -1)
        low, top = places.T[[-1, 0] if "be" in name else [0, -1]]
        signed = top.view(np.int8)
        if top.max() < 128 <= low.max() or (
            top.max() == 0 and low.std() > 0 and dtype.itemsize > 2
        ):
            return name
        if signed.std() < low.view(np.int8).std() / 2 and low.std() > 50:
            return "i" + name[1:]
    return None


def hexadecimal_lines(file: File) -> list[str]:
    starts = range(0, min(len(file.head), 16 * PREVIEW_LINES), 16)
    return [file.head[start : start + 16].hex(" ") for start in starts]


def read_unknown(file: File, options: Options, progress: Progress) -> Table:
    return Table(stored(file, RAW_TYPES["u8"], 0, file.size), unknown_origin(file.head, file.size))


def _raw_format(id: str) -> Format:
    def read(file: File, options: Options, progress: Progress) -> Table:
        length, spare = divmod(file.size, RAW_TYPES[id].itemsize)
        if not length:
            raise InputError("there are no numbers in it")
        origin = raw_origin(id)
        if spare:
            left = f"{counted(spare, 'byte')} left over at the end; is the format really {id}?"
            origin = replace(origin, notes=(note(left),))
        return without_missing(Table(stored(file, RAW_TYPES[id], 0, length), origin), options)

    title = f"Raw {id.removesuffix('be')}" + (", big-endian" if id.endswith("be") else "")
    options = ("missing",) if id.startswith("f") else ()
    return Format(id, title, read, lambda file: file.extension == id, options, hexadecimal_lines)


RAW_FORMATS = tuple(map(_raw_format, RAW_TYPES))
UNKNOWN = Format("bytes", "Raw bytes", read_unknown, preview=hexadecimal_lines)

"""Samples and tables, in forms that other programs read."""

import csv
import io
import os
import shutil
import struct
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from typing import IO

import numpy as np

from randscope.core.errors import InputError
from randscope.core.text import quoted, suggestion
from randscope.core.types import Array

SAMPLE_FORMATS = ("text", "csv", "npy", "u32")

_VALUES_AT_ONCE = 8192
_NPY_HEADER_SIZE = 128
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_samples(
    file: IO[bytes], blocks: Iterable[Array], format: str, columns: Sequence[str] = ("x",)
) -> int:
    """Write blocks of shape (n,) or (n, d), and return the number of samples.

    The header of an npy file holds that number. Where `file` cannot seek back to it, the samples
    wait in a temporary file.
    """
    if format == "text":
        return _write_lines(file, blocks, " ")
    if format == "csv":
        write_table(file, columns, [])
        return _write_lines(file, blocks, ",")
    if format == "u32":
        return _write_words(file, blocks)
    if format != "npy":
        raise InputError(
            f"there is no format {quoted(format)}; {suggestion(format, SAMPLE_FORMATS)}", "format"
        )
    if _can_rewrite(file):
        return _write_npy(file, blocks)
    with tempfile.TemporaryFile() as spool:
        written = _write_npy(spool, blocks)
        spool.seek(0)
        shutil.copyfileobj(spool, file)
    return written


def write_table(file: IO[bytes], header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """CSV in UTF-8. None is an empty cell, and text never runs as a spreadsheet's formula."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in (header, *rows))
    content = text.getvalue()
    # Excel takes UTF-8 for a legacy code page unless a byte-order mark says otherwise.
    file.write(content.encode("ascii" if content.isascii() else "utf-8-sig", "replace"))


def _cell(value: object) -> object:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, str) and value.startswith(_FORMULA_STARTS):
        return f"'{value}"
    return value


def _slices(blocks: Iterable[Array]) -> Iterator[Array]:
    for block in blocks:
        rows = max(1, _VALUES_AT_ONCE // (block.shape[1] if block.ndim == 2 else 1))
        for start in range(0, len(block), rows):
            yield block[start : start + rows]


def _write_lines(file: IO[bytes], blocks: Iterable[Array], separator: str) -> int:
    written = 0
    for part in _slices(blocks):
        line = separator.join(["%r"] * (part.size // len(part))) + "\n"
        file.write((line * len(part) % tuple(part.ravel().tolist())).encode("ascii"))
        written += len(part)
    return written


def _write_words(file: IO[bytes], blocks: Iterable[Array]) -> int:
    written = 0
    for block in blocks:
        inside = (block >= 0) & (block < 1)
        if not inside.all():
            raise InputError(
                f"the format u32 holds uniforms in [0, 1), not {block[~inside][0].item()!r}; "
                "use the uniform sampler, or the format text, csv or npy",
                "format",
            )
        file.write((block * 2.0**32).astype("<u4").tobytes())
        written += len(block)
    return written


def _can_rewrite(file: IO[bytes]) -> bool:
    """False for a pipe, and for a file that appends every write, as after a shell's >>."""
    if not file.seekable() or "a" in str(getattr(file, "mode", "")):
        return False
    try:
        descriptor = file.fileno()
    except OSError:  # it is in memory
        return True
    if sys.platform == "win32":  # an inherited handle does not tell
        return descriptor > 2
    import fcntl

    return not fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_APPEND


def _write_npy(file: IO[bytes], blocks: Iterable[Array]) -> int:
    start, like, written = file.tell(), np.empty(0), 0
    file.write(_npy_header(like, 0))
    for index, block in enumerate(blocks):
        like = like if index else block[:0]
        file.write(block.astype(like.dtype, copy=False).tobytes())
        written += len(block)
    end = file.tell()
    file.seek(start)
    file.write(_npy_header(like, written))
    file.seek(end)
    return written


def _npy_header(like: Array, count: int) -> bytes:
    """A version 1.0 header of a fixed size, so that it can be written again with the count."""
    fields = {"descr": like.dtype.str, "fortran_order": False, "shape": (count, *like.shape[1:])}
    lead = b"\x93NUMPY\x01\x00" + struct.pack("<H", _NPY_HEADER_SIZE - 10)
    return (lead + repr(fields).encode("ascii")).ljust(_NPY_HEADER_SIZE - 1) + b"\n"

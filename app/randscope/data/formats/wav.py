"""Uncompressed WAV files: the samples as they are stored, a column to a channel."""

import struct
from dataclasses import replace
from typing import IO, NamedTuple

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Remedy, note
from randscope.core.text import counted
from randscope.core.types import Array, Progress
from randscope.data.arrays import from_store
from randscope.data.formats.file import File
from randscope.data.formats.format import Reader, reporting_damage
from randscope.data.formats.raw import stored
from randscope.data.options import Options
from randscope.data.stores import Store
from randscope.data.table import Table

_PCM, _FLOAT, _EXTENSIBLE = 1, 3, 0xFFFE
_TYPES = {
    (_PCM, 8): "u1",
    (_PCM, 16): "<i2",
    (_PCM, 24): "u1",  # three at a time
    (_PCM, 32): "<i4",
    (_FLOAT, 32): "<f4",
    (_FLOAT, 64): "<f8",
}
_MOST_CHUNKS = 1000


class _Layout(NamedTuple):
    coding: int
    channels: int
    bits: int
    offset: int
    size: int  # in bytes, as declared


class _ThreeByteStore(Store):
    def __init__(self, octets: Store) -> None:
        self._octets = octets
        self.length = (octets.length or 0) // 3

    def read(self, start: int, count: int) -> Array:
        triples = self._octets.read(3 * start, 3 * count).reshape(-1, 3)
        words = np.zeros((len(triples), 4), np.uint8)
        words[:, 1:] = triples
        return words.view("<i4").ravel() >> 8  # the shift carries the sign

    def close(self) -> None:
        self._octets.close()


def _layout(stream: IO[bytes]) -> _Layout:
    stream.seek(12)
    format = b""
    for _ in range(_MOST_CHUNKS):
        name, size = struct.unpack("<4sI", stream.read(8))
        start = stream.tell()
        if name == b"fmt ":
            format = stream.read(min(size, 40))
        elif name == b"data":
            coding, channels, _, _, _, bits = struct.unpack_from("<HHIIHH", format)
            if coding == _EXTENSIBLE:
                (coding,) = struct.unpack_from("<H", format, 24)
            return _Layout(coding, channels, bits, start, size)
        stream.seek(start + size + size % 2)
    raise ValueError("no data")


def read(file: File, options: Options, progress: Progress) -> Table:
    with file.open() as stream, reporting_damage("a WAV file"):
        coding, channels, bits, offset, size = _layout(stream)
    if (coding, bits) not in _TYPES or not channels:
        raise InputError("its sound is compressed", remedies=[Remedy("save it as PCM")])
    present, frame = file.size - offset, channels * bits // 8
    # A recorder that writes to a pipe cannot go back to fill in the size.
    unknown = size == 0 or size >= 2**31 - 2**16
    frames = (present if unknown else min(size, present)) // frame
    if not frames:
        raise InputError("there are no numbers in it")
    dtype = np.dtype(_TYPES[coding, bits])
    store = stored(file, dtype, offset, frames * frame // dtype.itemsize)
    store = _ThreeByteStore(store) if bits == 24 else store
    form, names = f"a WAV file of {bits}-bit samples", ("left", "right") * (channels == 2)
    try:
        table = from_store(store, (frames, channels), True, form, options, names)
    except BaseException:
        store.close()
        raise
    notes = table.origin.notes
    if size > present and not unknown:
        notes += (note(f"it ends {counted(size - present, 'byte')} sooner than its header says"),)
    return replace(table, origin=replace(table.origin, kind="samples", notes=notes))


def _recognises(file: File) -> bool:
    return file.head[:4] in (b"RIFF", b"RF64") and file.head[8:12] == b"WAVE"


READERS = {"wav": Reader(read, _recognises)}

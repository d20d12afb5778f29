"""MATLAB workspaces of versions 5 to 7.

They are parsed here because SciPy's reader can crash the process on a damaged file, and unpacks
without a limit.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Remedy, note
from randscope.core.types import Array, Progress
from randscope.data.formats.file import File
from randscope.data.formats.format import (
    Reader,
    check_unpacked_size,
    reporting_damage,
    starts_with,
)
from randscope.data.options import Options
from randscope.data.parts import from_parts, left_out, loaded
from randscope.data.table import Table

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
# An element's type → how its values are stored, which may be narrower than the array's class.
_STORED = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
_STORED_TEXT = {16: "u1", 17: "u2", 18: "u4"}
_CLASSES = dict(enumerate(["f8", "f4", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8"], 6))
_STRUCT, _CHARACTERS, _OBJECT = 2, 4, 17
_COMPLEX_FLAG = 0x800
_MOST_NESTED = 8
_SAVE_SMALLER = "save one variable with writematrix"


class _Workspace:
    def __init__(self, content: bytes) -> None:
        self._order = "<" if content[126:128] == b"IM" else ">"
        self._unpacked = 0
        self.arrays: dict[str, Array] = {}
        self.unreadable: list[str] = []
        for type, data in self._elements(memoryview(content)[_HEADER_BYTES:]):
            if type == _COMPRESSED:
                type, data = next(self._elements(self._inflated(data)))
            if type == _MATRIX:
                self._add(data, "", 0)

    def _elements(self, data: memoryview) -> Iterator[tuple[int, memoryview]]:
        at = 0
        while at + 8 <= len(data):
            type, size = struct.unpack_from(f"{self._order}II", data, at)
            if small_size := type >> 16:  # up to four bytes share eight with their tag
                yield type & 0xFFFF, data[at + 4 : at + 4 + small_size]
                at += 8
                continue
            if not type or at + 8 + size > len(data):
                raise ValueError("an element is cut short")
            yield type, data[at + 8 : at + 8 + size]
            at += 8 + size + (0 if type == _COMPRESSED else -size % 8)

    def _inflated(self, data: memoryview) -> memoryview:
        tag = zlib.decompressobj().decompress(data[:1000], 8)
        size = 8 + struct.unpack(f"{self._order}II", tag)[1]
        self._unpacked += size
        check_unpacked_size(self._unpacked, _SAVE_SMALLER)
        return memoryview(zlib.decompressobj().decompress(data, size))

    def _values(self, element: tuple[int, memoryview]) -> Array:
        type, data = element
        return np.frombuffer(data, self._order + (_STORED | _STORED_TEXT)[type])

    def _add(self, matrix: memoryview, name: str, depth: int) -> None:
        if not len(matrix):
            return
        elements = self._elements(matrix)
        flags = int(self._values(next(elements))[0])
        kind = flags & 0xFF
        # An object, such as a table or a string, is stored with no dimensions.
        shape = () if kind == _OBJECT else tuple(self._values(next(elements)).tolist())
        own_name = bytes(next(elements)[1]).decode("latin-1")
        name = name or own_name
        if kind in _CLASSES and not flags & _COMPLEX_FLAG:
            values = self._values(next(elements))
            self._unpacked += values.size * np.dtype(_CLASSES[kind]).itemsize - values.nbytes
            check_unpacked_size(self._unpacked, _SAVE_SMALLER)
            self.arrays[name] = values.astype(_CLASSES[kind]).reshape(shape, order="F")
        elif kind == _CHARACTERS and len(shape) == 2 and math.prod(shape) >= 100:
            rows = self._values(next(elements)).reshape(shape, order="F")
            self.arrays[name] = np.array(["".join(map(chr, row)) for row in rows.tolist()])
        elif kind == _STRUCT and math.prod(shape) == 1 and depth < _MOST_NESTED:
            length, names = int(self._values(next(elements))[0]), bytes(next(elements)[1])
            for at, (_, field) in zip(range(0, len(names), length), elements, strict=False):
                field_name = names[at : at + length].rstrip(b"\0").decode("latin-1")
                self._add(field, f"{name}.{field_name}", depth + 1)
        elif kind != _CHARACTERS:
            self.unreadable.append(name)
        if not name:  # MATLAB's own record of the objects in the file
            self.arrays.pop(name, None)


def read(file: File, options: Options, progress: Progress) -> Table:
    if file.head.startswith(b"MATLAB 7.3"):
        advice = Remedy("save it again with MATLAB's -v7 option")
        raise InputError("it is a MATLAB 7.3 workspace, which is an HDF5 file", remedies=[advice])
    check_unpacked_size(file.size, _SAVE_SMALLER)
    with file.open() as stream, reporting_damage("a MATLAB workspace"), np.errstate(all="ignore"):
        workspace = _Workspace(stream.read())
    if not workspace.arrays:
        raise InputError(
            "it holds no plain array of real numbers",
            remedies=[Remedy("save a table or a cell array with writetable or writecell")],
        )
    parts = {name: loaded(array) for name, array in workspace.arrays.items()}
    table = from_parts(parts, "variable", "a MATLAB workspace", options, progress)
    origin = table.origin
    by_columns = Remedy("use {} for the order in which MATLAB fills it", "order", "columns")
    others = (note("the matrix is read row by row", by_columns),) * (origin.width > 1)
    notes = origin.notes + left_out([name for name in workspace.unreadable if name], "variable")
    origin = replace(origin, notes=notes, other_readings=origin.other_readings + others)
    return replace(table, origin=origin)


READERS = {"mat": Reader(read, starts_with(b"MATLAB 5.0 ", b"MATLAB 7.3 "))}

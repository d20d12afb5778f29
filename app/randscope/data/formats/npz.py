"""What numpy.savez writes: a zip file of arrays."""

import math
from functools import partial
from typing import Any

from randscope.core.types import Array, Progress
from randscope.data.formats.archives import open_zip, zip_names
from randscope.data.formats.file import File
from randscope.data.formats.format import (
    Reader,
    check_unpacked_size,
    reporting_damage,
)
from randscope.data.formats.npy import read_array, read_header
from randscope.data.options import Options
from randscope.data.parts import Part, from_parts
from randscope.data.table import Table


def read(file: File, options: Options, progress: Progress) -> Table:
    with file.open() as stream, reporting_damage("a .npz file"), open_zip(stream) as archive:
        check_unpacked_size(sum(m.file_size for m in archive.infolist()), "save one array as .npy")
        parts = {}
        for name in archive.namelist():
            with archive.open(name) as member:
                shape = read_header(member).shape
            load = partial(_load, archive, name)
            parts[name.removesuffix(".npy")] = Part(shape, math.prod(shape), load)
        return from_parts(parts, "array", "a NumPy archive", options, progress)


def _load(archive: Any, name: str) -> Array:
    with archive.open(name) as member:
        return read_array(member, read_header(member), archive.getinfo(name).file_size)


def _recognises(file: File) -> bool:
    names = zip_names(file)
    return bool(names) and all(name.endswith(".npy") for name in names)


READERS = {"npz": Reader(read, _recognises)}

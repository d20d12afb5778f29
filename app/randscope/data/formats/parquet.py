"""Parquet tables, where pyarrow is installed."""

import importlib.util
import sys
from typing import Any

from randscope.core.errors import InputError
from randscope.core.libraries import load
from randscope.core.messages import Remedy
from randscope.core.types import Array, Progress
from randscope.data.arrays import as_array, from_columns
from randscope.data.formats.file import File
from randscope.data.formats.format import (
    TABLE_OPTIONS,
    Format,
    check_unpacked_size,
    reporting_damage,
    starts_with,
)
from randscope.data.options import Options
from randscope.data.table import Table


def read(file: File, options: Options, progress: Progress) -> Table:
    if importlib.util.find_spec("pyarrow") is None:
        install = Remedy(f"install it with “{sys.executable} -m pip install pyarrow”")
        raise InputError("Parquet needs pyarrow", remedies=[install, Remedy("save it as CSV")])
    parquet = load("pyarrow.parquet")
    with file.open() as stream, reporting_damage("a Parquet file"):
        source = parquet.ParquetFile(stream, pre_buffer=False)
        groups = [source.metadata.row_group(at) for at in range(source.num_row_groups)]
        values = sum(g.column(at).num_values for g in groups for at in range(g.num_columns))
        size = max(8 * values, sum(group.total_byte_size for group in groups))
        check_unpacked_size(size, "save the column as .npy")
        table = source.read(use_threads=False)
        # pandas stores an index that is not 0, 1, 2 as a column of its own.
        names = [name for name in table.column_names if not name.startswith("__index_level_")]
        columns = {name: _as_array(table.column(name)) for name in names}
    return from_columns(columns, "a Parquet table", options, progress)


def _as_array(column: Any) -> Array:
    types = load("pyarrow.types")
    if types.is_integer(column.type) or types.is_floating(column.type):
        return column.to_numpy()
    return as_array(column.to_pylist())


PARQUET = Format("parquet", "Parquet table", read, starts_with(b"PAR1\x15"), TABLE_OPTIONS)

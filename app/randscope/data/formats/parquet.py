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
    Reader,
    check_unpacked_size,
    reporting_damage,
    starts_with,
)
from randscope.data.options import Options
from randscope.data.table import Table

_BATCH_ROWS = 4096
_SAVE_SMALLER = "save the column as .npy"


def read(file: File, options: Options, progress: Progress) -> Table:
    if importlib.util.find_spec("pyarrow") is None:
        install = Remedy(f"install it with “{sys.executable} -m pip install pyarrow”")
        raise InputError("Parquet needs pyarrow", remedies=[install, Remedy("save it as CSV")])
    parquet = load("pyarrow.parquet")
    with file.open() as stream, reporting_damage("a Parquet file"):
        source = parquet.ParquetFile(stream, pre_buffer=False)
        # Asking about a damaged column's metadata aborts the process, so only rows are counted.
        rows = source.metadata.num_rows
        groups = [source.metadata.row_group(at) for at in range(source.num_row_groups)]
        check_unpacked_size(8 * rows * source.metadata.num_columns, _SAVE_SMALLER)
        check_unpacked_size(sum(group.total_byte_size for group in groups), _SAVE_SMALLER)
        batches: list[Any] = []
        size = 0
        for batch in source.iter_batches(_BATCH_ROWS, use_threads=False):
            progress(min(len(batches) * _BATCH_ROWS / max(rows, 1), 1.0))
            check_unpacked_size(size := size + batch.nbytes, _SAVE_SMALLER)
            batches.append(batch)
        table = load("pyarrow").Table.from_batches(batches, source.schema_arrow)
        # pandas stores an index that is not 0, 1, 2 as a column of its own.
        names = [name for name in table.column_names if not name.startswith("__index_level_")]
        columns = {name: _as_array(table.column(name)) for name in names}
    return from_columns(columns, "a Parquet table", options, progress)


def _as_array(column: Any) -> Array:
    types = load("pyarrow.types")
    if types.is_integer(column.type) or types.is_floating(column.type):
        return column.to_numpy()
    return as_array(column.to_pylist())


READERS = {"parquet": Reader(read, starts_with(b"PAR1\x15"))}

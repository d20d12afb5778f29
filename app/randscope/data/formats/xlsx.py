"""Excel workbooks, through openpyxl.

python-calamine is ten times as fast, but gives an error such as #DIV/0! as an empty cell, rounds
large integers, and holds a sheet's whole rectangle in memory. openpyxl reads a row at a time.
"""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from itertools import islice
from typing import Any

from randscope.core.libraries import load
from randscope.data.formats.archives import open_zip, zip_names
from randscope.data.formats.file import File
from randscope.data.formats.format import check_unpacked_size, reporting_damage
from randscope.data.formats.workbook import MAX_ROWS, Sheet, workbook_reader

_WHAT = "an Excel workbook"


@contextmanager
def _opened(file: File) -> Iterator[list[Sheet]]:
    openpyxl = load("openpyxl")
    # Its warnings are about styles and extensions, which are of no interest here.
    warnings.filterwarnings("ignore", module=r"openpyxl\.")
    with file.open() as stream:
        with reporting_damage(_WHAT):
            with open_zip(stream) as archive:
                size = sum(member.file_size for member in archive.infolist())
            check_unpacked_size(size, "save the sheet as CSV")
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
        with closing(book):
            yield [
                Sheet(
                    sheet.title,
                    sheet.sheet_state == "visible",
                    partial(_rows, sheet),
                    sheet.max_row,
                )
                for sheet in book.worksheets
            ]


def _rows(sheet: Any) -> Iterator[Sequence[object]]:
    with reporting_damage(_WHAT):
        # Some programs declare too small a size, which would cut the data short.
        sheet.reset_dimensions()
        yield from islice(sheet.iter_rows(values_only=True), MAX_ROWS)


READERS = {"xlsx": workbook_reader(_opened, lambda file: "[Content_Types].xml" in zip_names(file))}

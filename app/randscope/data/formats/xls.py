"""Workbooks of Excel 97 to 2003, through xlrd."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from randscope.core.errors import InputError
from randscope.core.libraries import load
from randscope.core.messages import Remedy
from randscope.data.formats.file import File
from randscope.data.formats.format import check_unpacked_size, reporting_damage, starts_with
from randscope.data.formats.workbook import Sheet, workbook_reader

_WHAT = "an Excel 97 workbook"
_SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


@contextmanager
def _opened(file: File) -> Iterator[list[Sheet]]:
    xlrd = load("xlrd")
    check_unpacked_size(file.size, "save the sheet as CSV")
    with file.open() as stream, reporting_damage(_WHAT):
        content = stream.read()
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError("it needs a password", remedies=[Remedy("save it without one")])
        _check_chains(load("xlrd.compdoc").CompDoc(content, io.StringIO()))
        book = xlrd.open_workbook(
            file_contents=content, logfile=io.StringIO(), on_demand=True, ragged_rows=True
        )
        sheets = [book.sheet_by_index(at) for at in range(book.nsheets)]
    yield [Sheet(s.name, not s.visibility, partial(_rows, xlrd, s), s.nrows) for s in sheets]


def _check_chains(document: Any) -> None:
    """xlrd follows a short stream's chain of sectors for ever if it runs in a circle."""
    for entry in document.dirlist:
        if entry.etype == 2 and entry.tot_size < document.min_size_std_stream:
            sector, seen = entry.first_SID, set()
            while 0 <= sector < len(document.SSAT):
                if sector in seen:
                    raise ValueError("a circular chain")
                seen.add(sector)
                sector = document.SSAT[sector]


def _rows(xlrd: Any, sheet: Any) -> Iterator[Sequence[object]]:
    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, sheet.book.datemode)
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return None if cell.value == "" else cell.value

    with reporting_damage(_WHAT):
        for row in sheet.get_rows():
            yield [value(cell) for cell in row]


READERS = {"xls": workbook_reader(_opened, starts_with(_SIGNATURE))}

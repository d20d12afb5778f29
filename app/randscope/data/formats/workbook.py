"""Reads a sheet of an Excel workbook, by handing its rows to the reader of text."""

import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from randscope.core.errors import Cancelled, InputError
from randscope.core.messages import Remedy
from randscope.core.text import quoted
from randscope.core.types import Progress
from randscope.data.feed import Feed
from randscope.data.options import Options, position_of
from randscope.data.text.layout import HEAD_ROWS
from randscope.data.text.parser import text_feed

MAX_UNPACKED_BYTES = 500_000_000
_EXCEL_ROWS = 2**20


def workbook_feed(path: Path, options: Options, progress: Progress) -> Feed:
    with _opened(path) as book:
        sheet = _chosen_sheet(book, options.sheet)
        form = f"sheet {quoted(sheet.title)}"
        if len(book.worksheets) > 1:
            form += f" (one of {len(book.worksheets)})"
        height = sheet.max_row or _EXCEL_ROWS
        tabbed = replace(options, separator="tab")
        return text_feed(path.name, lambda: _pieces(sheet, height), tabbed, progress, form, "row")


def workbook_lines(path: Path, count: int) -> list[str]:
    with _opened(path) as book:
        return ["\t".join(cells) for cells in islice(_rows(_chosen_sheet(book, "")), count)]


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    import openpyxl

    # Its warnings are about styles and extensions, which are of no interest here.
    warnings.filterwarnings("ignore", module=r"openpyxl\.")
    with path.open("rb") as file:
        with _reporting_damage():
            with zipfile.ZipFile(file) as archive:
                unpacked = sum(member.file_size for member in archive.infolist())
            if unpacked > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"a workbook can unpack to at most {MAX_UNPACKED_BYTES // 10**6} MB; "
                    "save the sheet as CSV"
                )
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        try:
            yield book
        finally:
            book.close()


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except (InputError, Cancelled):
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML readers raise
        raise InputError(
            "it is not an Excel workbook, or a damaged one; unpack it, or save it as xlsx or CSV",
            "format",
        ) from None


def _chosen_sheet(book: Any, wanted: str) -> Any:
    sheets = book.worksheets
    if not sheets:
        raise InputError("the workbook has no sheet of cells")
    if not wanted:
        visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
        return visible[0] if len(visible) == 1 else max(visible, key=_rows_of_numbers)
    titles = [sheet.title for sheet in sheets]
    position = titles.index(wanted) if wanted in titles else position_of(wanted, titles)
    if position is None:
        raise InputError(
            f"there is no sheet {quoted(wanted)}, only {', '.join(map(quoted, titles))}",
            remedies=[Remedy("choose one with {}", "sheet")],
        )
    return sheets[position]


def _rows_of_numbers(sheet: Any) -> int:
    """Up to a count that tells a sheet of data from a cover sheet."""
    rows = islice(_rows(sheet), 100)
    return min(20, sum(any(cell.lstrip("-")[:1].isdigit() for cell in row) for row in rows))


def _rows(sheet: Any) -> Iterator[list[str]]:
    with _reporting_damage():
        # Some programs declare too small a size, which would cut the data short.
        sheet.reset_dimensions()
        for row in islice(sheet.iter_rows(values_only=True), _EXCEL_ROWS):
            yield [_spelled(value) for value in row]


def _spelled(value: object) -> str:
    return "" if value is None else " ".join(str(value).replace('"', "").split())


def _pieces(sheet: Any, height: int) -> Iterator[tuple[str, float]]:
    rows = _rows(sheet)
    width = done = 0
    while batch := list(islice(rows, HEAD_ROWS)):
        width = width or max(map(len, batch))
        done += len(batch)
        yield "".join(_line(cells, width) for cells in batch), min(1.0, done / height)


def _line(cells: Sequence[str], width: int) -> str:
    return "\t".join(cells) + "\t" * (width - max(1, len(cells))) + "\n"

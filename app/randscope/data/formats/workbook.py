"""What the workbook formats share: choosing a sheet, and handing its rows to the reader of text."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from randscope.core.errors import InputError
from randscope.core.text import quoted
from randscope.core.types import Progress
from randscope.data.formats.file import File
from randscope.data.formats.format import PREVIEW_LINES, Reader
from randscope.data.options import Options
from randscope.data.parts import named_part, offered
from randscope.data.table import Table
from randscope.data.text.cells import spelled
from randscope.data.text.parser import read_cells

MAX_ROWS, MAX_COLUMNS = 2**20, 2**14  # Excel's own
_FULL = 20  # so many rows of values tell a sheet of data from a cover sheet


class Sheet(NamedTuple):
    title: str
    visible: bool
    rows: Callable[[], Iterator[Sequence[object]]]  # an empty cell is None
    height: int | None = None  # as the file declares it, for showing progress


def workbook_reader(
    opened: Callable[[File], AbstractContextManager[list[Sheet]]],
    recognises: Callable[[File], bool],
) -> Reader:
    def read(file: File, options: Options, progress: Progress) -> Table:
        with opened(file) as sheets:
            sheet, others = _chosen(sheets, options.sheet)
            form = f"sheet {quoted(sheet.title)}"
            form += f" (one of {len(sheets)})" if len(sheets) > 1 else ""
            table = read_cells(sheet.rows(), None, form, options, progress, "row", sheet.height)
        readings = table.origin.other_readings + offered(others, "sheet")
        return replace(table, origin=replace(table.origin, other_readings=readings))

    def preview(file: File) -> list[str]:
        with opened(file) as sheets:
            rows = islice(_chosen(sheets, "")[0].rows(), PREVIEW_LINES)
            return ["\t".join(map(spelled, row[:100])) for row in rows]

    return Reader(read, recognises, preview)


def _chosen(sheets: list[Sheet], wanted: str) -> tuple[Sheet, list[str]]:
    """The sheet to read, and the titles of the others that are full of values."""
    if not sheets:
        raise InputError("the workbook has no sheet of cells")
    if wanted:
        return sheets[named_part(wanted, [sheet.title for sheet in sheets], "sheet")], []
    visible = [sheet for sheet in sheets if sheet.visible] or sheets
    if len(visible) == 1:
        return visible[0], []
    fullness = [_fullness(sheet) for sheet in visible]
    best = fullness.index(max(fullness))
    full = [sheet.title for sheet, (rows, _) in zip(visible, fullness, strict=True) if rows > 5]
    return visible[best], [title for title in full if title != visible[best].title]


def _fullness(sheet: Sheet) -> tuple[int, int]:
    """How many rows hold values, and how many hold numbers, both up to _FULL."""
    numeric = short = 0
    for row in islice(sheet.rows(), 100):
        cells = [spelled(cell) for cell in row[:1000] if cell is not None]
        numbers = sum(cell.lstrip("-")[:1].isdigit() for cell in cells)
        numeric += numbers > 0
        short += numbers > 0 or any(" " not in cell for cell in cells)  # symbols, and not prose
        if numeric == _FULL:
            break
    return (_FULL if short >= _FULL else numeric), numeric

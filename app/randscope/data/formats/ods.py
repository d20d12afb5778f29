"""OpenDocument spreadsheets, as LibreOffice saves them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import repeat
from xml.parsers import expat

from randscope.core.errors import InputError
from randscope.core.messages import Remedy
from randscope.data.formats.archives import open_zip, zip_names
from randscope.data.formats.file import File
from randscope.data.formats.format import check_unpacked_size, reporting_damage
from randscope.data.formats.workbook import MAX_COLUMNS, MAX_ROWS, Sheet, workbook_reader
from randscope.data.text.parser import MAX_VALUES

_CELLS = ("table:table-cell", "table:covered-table-cell")
# A row, and how many times it stands. Sheets end with a million empty rows, written once.
_Run = tuple[list[object], int]


class _Content:
    """Collects the sheets from the events of an XML parser."""

    def __init__(self) -> None:
        self.sheets: dict[str, list[_Run]] = {}
        self._runs: list[_Run] = []
        self._row: list[object] = []
        self._attributes: dict[str, str] = {}  # of the cell that is open
        self._text: list[str] = []
        self._in_comment = False
        self._row_times = 1
        self._blanks = self._cells = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._attributes, self._text = attributes, []
        elif tag == "table:table-row":
            self._row, self._blanks = [], 0
            self._row_times = int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "table:table":
            self._runs = self.sheets.setdefault(attributes.get("table:name", ""), [])
        elif tag == "office:annotation":
            self._in_comment = True
        elif tag in ("text:p", "text:s"):
            self.characters(" ")

    def characters(self, text: str) -> None:
        if not self._in_comment:
            self._text.append(text)

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            self._end_cell()
        elif tag == "table:table-row":
            self._runs.append((self._row, self._row_times))
        elif tag == "office:annotation":
            self._in_comment = False

    def _end_cell(self) -> None:
        cell, value = self._attributes, None
        times = int(cell.get("table:number-columns-repeated", 1))
        if cell.get("calcext:value-type") != "error":
            stored = ("office:value", "office:date-value", "office:boolean-value")
            value = next((cell[name] for name in stored if name in cell), None)
        if not (value := value or "".join(self._text).strip()):
            self._blanks += times
            return
        self._cells += (self._blanks + times) * self._row_times
        if self._cells > MAX_VALUES or len(self._row) + self._blanks + times > MAX_COLUMNS:
            raise InputError(f"a workbook can hold at most {MAX_VALUES:,} cells")
        is_number = "office:value" in cell and value == cell["office:value"]
        self._row += [None] * self._blanks + [float(value) if is_number else value] * times
        self._blanks = 0


def _refuse_entities(*declaration: object) -> None:
    raise ValueError("entities can expand without limit, and no spreadsheet has them")


@contextmanager
def _opened(file: File) -> Iterator[list[Sheet]]:
    content, parser = _Content(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = content.start, content.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = content.characters, _refuse_entities
    with (
        file.open() as stream,
        reporting_damage("an OpenDocument spreadsheet"),
        open_zip(stream) as archive,
    ):
        check_unpacked_size(archive.getinfo("content.xml").file_size, "save the sheet as CSV")
        with archive.open("content.xml") as member:
            while data := member.read(1 << 20):
                parser.Parse(data)
        parser.Parse(b"", True)
    yield [Sheet(title, True, partial(_rows, runs)) for title, runs in content.sheets.items()]


def _rows(runs: list[_Run]) -> Iterator[Sequence[object]]:
    last = max((at for at, (row, _) in enumerate(runs) if row), default=-1)
    if sum(max(times, 0) for _, times in runs[: last + 1]) > 16 * MAX_ROWS:
        raise InputError("the sheet has too many rows", remedies=[Remedy("save it as CSV")])
    for row, times in runs[: last + 1]:
        yield from repeat(row, max(times, 0))


READERS = {"ods": workbook_reader(_opened, lambda file: "content.xml" in zip_names(file))}

"""How a line splits into cells, and which cells are numbers."""

import csv
import math
import re
from contextlib import suppress
from dataclasses import dataclass

_QUOTED_OR_WORD = re.compile(r'"[^"]*"(?!\S)|\S+')
_FULL_WIDTH = {code + 0xFEE0: code for code in map(ord, "0123456789.,+-eE")}
_SPELLINGS = {**_FULL_WIDTH, ord("−"): ord("-"), 0x200B: None, 0x200E: None}
_EXPONENT = r"(?:[eEdD][-+]?[0-9]+)?"
_WHOLE = re.compile(r"[-+]?[0-9]{1,30}")
_HEXADECIMAL = re.compile(r"0[xX][0-9a-fA-F]{1,16}")
BARE_HEXADECIMAL = re.compile(r"(?:[0-9a-fA-F]{8}){1,2}")  # never read, but recognised
_HEXADECIMAL_FLOAT = re.compile(r"[-+]?0[xX][01](?:\.[0-9a-fA-F]*)?[pP][-+]?[0-9]{1,3}")
_REAL = {
    ".": re.compile(rf"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+){_EXPONENT}"),
    ",": re.compile(rf"[-+]?(?:[0-9]+(?:,[0-9]+)?|,[0-9]+(?=[eEdD])){_EXPONENT}"),
}
_GROUPED = {
    mark: re.compile(
        rf"[-+]?[1-9][0-9]{{0,2}}([{other} '’\xa0\u202f\u2009])[0-9]{{3}}(?:\1[0-9]{{3}})*"
        rf"(?:[{mark}][0-9]+)?"
    )
    for mark, other in (".,", ",.")
}
_TO_PYTHON = str.maketrans(",dD", ".ee")


@dataclass(frozen=True)
class Dialect:
    separator: str  # " " stands for any run of white space
    decimal: str

    def split(self, line: str) -> list[str]:
        if self.separator == " ":
            cells = _QUOTED_OR_WORD.findall(line) if '"' in line else line.split()
        else:
            cells = line.split(self.separator)
            if '"' in line and len(self.separator) == 1:
                with suppress(csv.Error):
                    rows = csv.reader([line], delimiter=self.separator, skipinitialspace=True)
                    cells = next(rows)
        return [cell.strip().strip("\"'").strip() for cell in cells]

    def number(self, cell: str) -> float | None:
        """The finite number in `cell`, as an exact int where it is written as one."""
        if not cell.isascii():
            cell = cell.translate(_SPELLINGS)
        if _WHOLE.fullmatch(cell):
            return int(cell)
        if _REAL[self.decimal].fullmatch(cell):
            value = float(cell.translate(_TO_PYTHON))
            return value if math.isfinite(value) else None
        if grouped := _GROUPED[self.decimal].fullmatch(cell):
            return self.number(cell.replace(grouped[1], ""))
        if _HEXADECIMAL.fullmatch(cell):
            return int(cell, 16)
        return float.fromhex(cell) if _HEXADECIMAL_FLOAT.fullmatch(cell) else None

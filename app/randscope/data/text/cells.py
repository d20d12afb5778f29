"""How a line splits into cells, and which cells are numbers."""

import csv
import math
import re
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

_QUOTED_OR_WORD = re.compile(r'"[^"]*"(?!\S)|\S+')
_FULL_WIDTH = {code + 0xFEE0: code for code in map(ord, "0123456789.,+-eE")}
_SPELLINGS = {**_FULL_WIDTH, ord("−"): ord("-"), 0x200B: None, 0x200E: None}
_EXPONENT = r"(?:[eEdD][-+]?[0-9]+)?"
_WHOLE = re.compile(r"[-+]?[0-9]{1,30}")
_HEXADECIMAL = re.compile(r"-?0[xX][0-9a-fA-F]{1,16}")
# A date or a time of day.
WHEN = re.compile(
    r"[0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}(?:[ T].*)?"  # 2024-05-01
    r"|[0-9]{1,2}[-/. ]\w{1,9}[-/. ][0-9]{4}(?: .*)?"  # 1.5.2024, 1 May 2024
    r"|[0-9]{1,2}/[0-9]{1,2}/[0-9]{2}|[0-9]{1,2}-[A-Z][a-z]{2}-[0-9]{2}"  # 5/1/24, 1-May-24
    r"|(?:\w{3,9},? )?[A-Z][a-z]{2,8}\.? [0-9]{1,2},? [0-9]{4}"  # Wed, May 1, 2024
    r"|[0-9]{1,2}:[0-9]{2}(?![0-9]).{0,16}"
)
# #DIV/0! and its kin are cells that went wrong, in any language.
ERROR_NAME = r"(?:[¡¿]?[A-ZÀ-ÞА-Я/0]{3,}[!?]|N/[ADB]\b|NV\b)"
MISSING = re.compile(rf"(?i:n/?a|<na>|nat|null|none|nil|missing|undefined|[-–—?.])|#{ERROR_NAME}")
# As C, Python, R, Java and old Microsoft libraries print them.
_INFINITE = re.compile(r"[-+]?(?:inf(?:inity)?|∞|1\.#inf0*)", re.I)
_NOT_A_NUMBER = re.compile(r"[-+]?(?:nan(?:\(\w*\))?|1\.#(?:ind|qnan|snan)0*)", re.I)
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
        if '"' not in line and "'" not in line:
            return cells if self.separator == " " else list(map(str.strip, cells))
        return [cell.strip().strip("\"'").strip() for cell in cells]

    def number(self, cell: str) -> float | None:
        """The number in `cell`, as an exact int where it is written as one."""
        if not cell.isascii():
            cell = cell.translate(_SPELLINGS)
        if _WHOLE.fullmatch(cell):
            return int(cell)
        if _REAL[self.decimal].fullmatch(cell):
            return float(cell.translate(_TO_PYTHON))
        if grouped := _GROUPED[self.decimal].fullmatch(cell):
            return self.number(cell.replace(grouped[1], ""))
        if _HEXADECIMAL.fullmatch(cell):
            return int(cell, 16)
        if _INFINITE.fullmatch(cell):
            return -math.inf if cell[0] == "-" else math.inf
        if _NOT_A_NUMBER.fullmatch(cell):
            return math.nan
        return float.fromhex(cell) if _HEXADECIMAL_FLOAT.fullmatch(cell) else None


def spelled(value: object, missing: str = "") -> str:
    """A value from a sheet or from Python, as the text of one cell."""
    if type(value) is float:
        return repr(value).removesuffix(".0")
    if isinstance(value, list | tuple | np.ndarray):
        return " ".join(spelled(item, "null") for item in value)
    if isinstance(value, bytes):
        value = value.decode(errors="replace")
    return missing if value is None else " ".join(str(value).replace('"', "").split())

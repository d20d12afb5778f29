"""The options that settle how a source is read, and the remedies that name them."""

from dataclasses import dataclass

from randscope.core.errors import InputError, bad_value
from randscope.core.messages import Remedy
from randscope.core.numbers import parse_whole
from randscope.core.text import quoted
from randscope.data.block import fits_64_bits

SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
DECIMAL_MARKS = {"point": ".", "comma": ","}

CORRECT = Remedy("correct it")
OMIT = Remedy("use {}", "missing", "omit")
READ_AS_BYTES = Remedy("use {} to test its bytes as they are", "format", "u8")
CHECK_FORMAT = Remedy("check {}", "format")
CHOOSE_COLUMN = Remedy("choose one with {}", "column")
EVERY_NUMBER = Remedy("read every number with {}", "column", "all")
GIVE_RANGE = Remedy("give the true one with {}", "range")


@dataclass(frozen=True)
class Options:
    format: str = "auto"
    column: str = ""
    order: str = "rows"
    values: str = "auto"
    range: str = ""
    separator: str = "auto"
    decimal: str = "auto"
    skip: int = 0
    missing: str = "stop"
    encoding: str = ""
    sheet: str = ""
    patience: float = 10.0

    def bounds(self) -> tuple[int, int] | None:
        """The least and the greatest integer that can occur, where the user has said."""
        if self.range.lower() in ("", "auto"):
            return None
        first, dots, last = self.range.partition("..")
        try:
            low, high = (
                (parse_whole(first), parse_whole(last)) if dots else (0, parse_whole(first) - 1)
            )
        except InputError as error:
            raise bad_value("range", str(error), Remedy("write it as 2^31 or 1..6")) from None
        if not (low < high and fits_64_bits(low, high)):
            raise bad_value(
                "range", f"{quoted(self.range)} must hold at least two integers, of up to 64 bits"
            )
        return low, high


def names_columns(column: str) -> bool:
    """Whether the `column` option picks some out, rather than leaving all that hold values."""
    return column.lower() not in ("", "auto", "all")


def selectable(name: str) -> str:
    """A column's or sheet's name without the characters that a text option cannot hold."""
    return " ".join(name.translate(dict.fromkeys(map(ord, ",()[]"), " ")).split())


def position_of(wanted: str, names: list[str]) -> int | None:
    """Which of `names` is meant by a name, in any letter case, or by a number from 1."""
    if wanted.isascii() and wanted.isdigit() and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    if wanted in names:
        return names.index(wanted)
    plain = [selectable(name).casefold() for name in names]
    key = selectable(wanted).casefold()
    return plain.index(key) if key and key in plain else None

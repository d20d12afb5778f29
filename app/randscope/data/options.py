"""The options that settle how a source is read. Forms, flags and scenes come from these."""

from dataclasses import dataclass

from randscope.core.errors import InputError, bad_value
from randscope.core.messages import Remedy, as_flag
from randscope.core.numbers import parse_whole
from randscope.core.params import Choice, Param, Real, Text, Values, Whole, resolve
from randscope.core.text import quoted
from randscope.data.block import fits_64_bits

RAW_TYPES = {
    "u8": "u1",
    **{
        f"{letter}{bits}{suffix}": f"{order}{letter}{bits // 8}"
        for suffix, order in (("", "<"), ("be", ">"))
        for letter, bits in (("u", 16), ("u", 32), ("u", 64), ("f", 32), ("f", 64))
    },
}
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
DECIMAL_MARKS = {"point": ".", "comma": ","}

_AUTO = {"auto": "Automatic"}
_FORMATS = {
    **_AUTO,
    "text": "Text or CSV",
    "xlsx": "Excel workbook",
    "npy": "NumPy array",
    "dieharder": "dieharder ASCII",
    **{
        name: f"Raw {name.removesuffix('be')}" + (", big-endian" if name.endswith("be") else "")
        for name in RAW_TYPES
    },
}
_TEXT = ("format", ("auto", "text", "dieharder"))
_CELLS = ("format", ("auto", "text", "xlsx"))
_TABLES = ("format", ("auto", "text", "xlsx", "npy"))

READ_OPTIONS: tuple[Param, ...] = (
    Choice("format", "auto", "How the numbers are stored", _FORMATS, label="Format"),
    Text(
        "column",
        "",
        "A column's name or number, counting from 1; several, split by spaces; or “all”",
        label="Column",
        when=_TABLES,
    ),
    Choice(
        "order",
        "rows",
        "The order in which a table's values were made",
        {"rows": "Row by row", "columns": "Column by column"},
        label="Order",
        when=_TABLES,
    ),
    Choice(
        "values",
        "auto",
        "What the numbers are",
        {
            **_AUTO,
            "uniforms": "Uniforms from 0 to 1",
            "integers": "Integers",
            "samples": "Samples of a distribution",
        },
        label="Values",
    ),
    Text(
        "range",
        "",
        "The integers that can occur: 2^31 for 0 to 2^31-1, or both ends, as in 1..6",
        longest=200,
        label="Range",
        when=("values", ("auto", "integers")),
    ),
    Choice(
        "separator",
        "auto",
        "What stands between the cells of a row",
        {**_AUTO, **{name: name.capitalize() for name in SEPARATORS}},
        label="Separator",
        when=_TEXT,
    ),
    Choice(
        "decimal",
        "auto",
        "The decimal mark",
        {**_AUTO, "point": "Point (0.5)", "comma": "Comma (0,5)"},
        label="Decimal mark",
        when=_CELLS,
    ),
    Whole("skip", 0, "Lines to pass over at the top", 0, 10**9, label="Skip lines", when=_CELLS),
    Choice(
        "missing",
        "stop",
        "What to do at a cell that is empty or not a number",
        {"stop": "Stop and report", "omit": "Leave out"},
        label="Bad cells",
        when=_CELLS,
    ),
    Text(
        "encoding",
        "",
        "The text's encoding, such as utf-8, utf-16, cp1252 or shift-jis",
        longest=40,
        label="Encoding",
        when=_TEXT,
    ),
    Text(
        "sheet",
        "",
        "A workbook's sheet, by name or number",
        label="Sheet",
        when=("format", ("auto", "xlsx")),
    ),
    Real(
        "patience",
        10.0,
        "Seconds that a Python function may take over one call",
        high=1e6,
        positive=True,
        hidden=True,
    ),
)


CORRECT = Remedy("correct it")
OMIT = Remedy("use {}", "missing", "omit")
CHECK_FORMAT = Remedy("check {}", "format")
CHOOSE_COLUMN = Remedy("choose one with {}", "column")
EVERY_NUMBER = Remedy("read every number with {}", "column", "all")
GIVE_RANGE = Remedy("give the true one with {}", "range")


def as_field(option: str, value: str) -> str:
    """A reading option as the window names it, such as “Column: all”."""
    param = next(param for param in READ_OPTIONS if param.name == option)
    if param.hidden:
        return as_flag(option, value)
    shown = param.options.get(value, value) if isinstance(param, Choice) else value
    return f"“{param.title}: {shown}”" if value else f"“{param.title}”"


@dataclass(frozen=True)
class Options:
    format: str
    column: str
    order: str
    values: str
    range: str
    separator: str
    decimal: str
    skip: int
    missing: str
    encoding: str
    sheet: str
    patience: float

    @classmethod
    def checked(cls, given: Values) -> "Options":
        present = {name: value for name, value in given.items() if value is not None}
        options = cls(**resolve(READ_OPTIONS, present, "a source"))
        options.bounds()
        return options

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

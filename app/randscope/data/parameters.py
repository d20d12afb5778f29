"""The reading options as declared parameters. Forms, flags and scenes come from these."""

from randscope.core.messages import as_flag
from randscope.core.params import Choice, Param, Real, Text, Values, Whole, resolve
from randscope.data.formats import FORMATS
from randscope.data.options import SEPARATORS, Options

KINDS = {
    "uniforms": "Uniforms from 0 to 1",
    "integers": "Equally likely integers",
    "samples": "Samples of a distribution",
    "symbols": "Equally likely symbols",
    "points": "Points, one to a row",
    "draws": "Draws, one to a row",
    "tally": "Values with their counts",
}
_AUTO = {"auto": "Automatic"}
_FORMATS = {**_AUTO, **{format.id: format.title for format in FORMATS}}


def _taken_by(option: str) -> tuple[str, tuple[str, ...]]:
    return "format", ("auto", *(format.id for format in FORMATS if option in format.options))


_TEXT, _CELLS, _TABLES = _taken_by("encoding"), _taken_by("skip"), _taken_by("column")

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
        {**_AUTO, **KINDS},
        label="Values",
    ),
    Text(
        "range",
        "",
        "The integers that can occur: 2^31 for 0 to 2^31-1, or both ends, as in 1..6",
        longest=200,
        label="Range",
        when=("values", ("auto", "integers", "draws", "tally")),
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
        when=_taken_by("missing"),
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
        "A workbook's sheet, or one of a file's arrays or members, by name or number",
        label="Sheet or part",
        when=_taken_by("sheet"),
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


def checked_options(given: Values) -> Options:
    present = {name: value for name, value in given.items() if value is not None}
    options = Options(**resolve(READ_OPTIONS, present, "a source"))
    options.bounds()
    return options


def as_field(option: str, value: str) -> str:
    """A reading option as the window names it, such as “Column: all”."""
    param = next(param for param in READ_OPTIONS if param.name == option)
    if param.hidden:
        return as_flag(option, value)
    shown = param.options.get(value, value) if isinstance(param, Choice) else value
    return f"“{param.title}: {shown}”" if value else f"“{param.title}”"

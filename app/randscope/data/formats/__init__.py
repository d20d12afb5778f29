"""The file formats. A format is one file here and one line of FORMATS."""

from dataclasses import replace
from pathlib import Path

from randscope.core.errors import InputError
from randscope.core.messages import Remedy
from randscope.core.types import Progress, no_progress
from randscope.data.formats.file import DiskFile, File
from randscope.data.formats.format import (
    PREVIEW_LINES,
    RAW_TYPES,
    Format,
    Unpacked,
    hexadecimal_lines,
)
from randscope.data.options import READ_AS_BYTES, Options
from randscope.data.table import Table

MAX_NESTING = 3  # archives within archives
PREVIEW_WIDTH = 200

_TABLE = ("column", "order", "missing")
_PARTS = (*_TABLE, "sheet")
_SHEETS = (*_PARTS, "decimal", "skip")
_TEXT = (*_TABLE, "decimal", "skip", "separator", "encoding")
_ANY = (*_TEXT, "sheet")

TEXT = Format("text", "Text or CSV", "plain_text", _TEXT)
UNKNOWN = Format("bytes", "Raw bytes", "raw")  # no choice of the user's, who has u8


def _raw(id: str) -> Format:
    title = f"Raw {id.removesuffix('be')}" + (", big-endian" if id.endswith("be") else "")
    return Format(id, title, "raw", ("missing",) if id.startswith("f") else ())


FORMATS = (
    TEXT,
    Format("xlsx", "Excel workbook", "xlsx", _SHEETS),
    Format("xls", "Excel 97 workbook", "xls", _SHEETS),
    Format("ods", "OpenDocument spreadsheet", "ods", _SHEETS),
    Format("json", "JSON", "json_file", _PARTS),
    Format("npy", "NumPy array", "npy", _TABLE),
    Format("npz", "NumPy archive", "npz", _PARTS),
    Format("mat", "MATLAB workspace", "mat", _PARTS),
    Format("octave", "Octave workspace", "octave", _ANY),
    Format("wav", "WAV sound", "wav", _TABLE),
    Format("parquet", "Parquet table", "parquet", _TABLE),
    Format("gzip", "Compressed with gzip", "archives", _ANY),
    Format("bzip2", "Compressed with bzip2", "archives", _ANY),
    Format("xz", "Compressed with xz", "archives", _ANY),
    Format("zip", "Zip archive", "archives", _ANY),  # after the formats that are zip files inside
    Format("tar", "Tar archive", "archives", _ANY),
    # These name a notation of text, which is otherwise recognised.
    Format("decimal", "Text: decimal numbers", "plain_text", _TEXT),
    Format("digits", "Text: each digit a value", "plain_text", _TEXT),
    Format("base2", "Text: binary numbers", "plain_text", _TEXT),
    Format("hex", "Text: hexadecimal numbers", "plain_text", _TEXT),
    Format("hex-bytes", "Text: hexadecimal bytes", "plain_text", _TEXT),
    Format("base64", "Text: base64", "plain_text", _TEXT),
    Format("characters", "Text: each character a symbol", "plain_text", _TEXT),
    Format("words", "Text: each word a symbol", "plain_text", _TEXT),
    Format("dieharder", "dieharder ASCII", "plain_text", _TEXT),
    *map(_raw, RAW_TYPES),
)

_UNREADABLE = {
    b"%PDF-": ("a PDF document", "copy the numbers out of it and paste them"),
    b"{\\rtf": ("rich text", "save it as plain text"),
    b"\x89PNG\r\n": ("a picture", "save its pixels as .npy"),
    b"\xff\xd8\xff\xe0\0\x10JFIF": ("a picture", "save its pixels as .npy"),
    b"\x89HDF\r\n": ("an HDF5 file", "save the array as .npy"),
    b"SQLite format 3": ("a database", "export the table as CSV"),
    b"ARROW1": ("an Arrow or Feather file", "save it as Parquet or CSV"),
    b"RDX2\n": ("an R workspace", "save the values with write.csv"),
    b"RDX3\n": ("an R workspace", "save the values with write.csv"),
    b"X\n\0\0\0": ("an R object", "save the values with write.csv"),
    b"7z\xbc\xaf\x27\x1c": ("a 7-Zip archive", "unpack it first"),
    b"Rar!\x1a\x07": ("a RAR archive", "unpack it first"),
    b"\x28\xb5\x2f\xfd": ("compressed with Zstandard", "unpack it first"),
    b"fLaC\0": ("compressed sound", "save it as WAV"),
    b"OggS\0": ("compressed sound", "save it as WAV"),
}


def read_table(path: Path, options: Options, progress: Progress = no_progress) -> Table:
    """The values of a regular file."""
    return read_file(DiskFile(path), options, progress)


def read_file(file: File, options: Options, progress: Progress) -> Table:
    layers: list[Unpacked] = []
    while True:
        table = find_format(file, options).reader.read(file, options, progress)
        if isinstance(table, Table):
            break
        if len(layers) == MAX_NESTING:
            cause = f"it has archives within archives, more than {MAX_NESTING} deep"
            raise InputError(cause, remedies=[Remedy("unpack it first")])
        layers.append(table)
        file, options = table.file, table.options
    origin = table.origin
    for layer in reversed(layers):
        origin = replace(
            origin,
            phrase=f"{origin.phrase}, {layer.phrase}",
            notes=origin.notes + layer.notes,
            other_readings=origin.other_readings + layer.other_readings,
        )
    return replace(table, origin=origin)


def find_format(file: File, options: Options) -> Format:
    by_id = {format.id: format for format in FORMATS}
    if options.format != "auto":
        # The option names what an archive holds. Only u8 takes the archive's own bytes.
        is_zip_itself = options.format in ("xlsx", "ods", "npz") and file.head.startswith(b"PK")
        archives = [f for f in FORMATS if f.module == "archives" and f.reader.recognises(file)]
        as_it_is = options.format == "u8" or is_zip_itself or not archives
        return by_id[options.format] if as_it_is else archives[0]
    if file.extension in RAW_TYPES:
        return by_id[file.extension]
    for format in FORMATS:
        if format is not TEXT and format.reader.recognises(file):
            return format
    for signature, (what, advice) in _UNREADABLE.items():
        if file.head.startswith(signature):
            raise InputError(f"it is {what}", remedies=[Remedy(advice), READ_AS_BYTES])
    is_text = options.encoding.lower() not in ("", "auto") or TEXT.reader.recognises(file)
    return TEXT if is_text else UNKNOWN


def preview_lines(path: Path) -> list[str]:
    """The first lines or rows, or else the first bytes in hexadecimal. It never raises."""
    try:
        if not Path(path).is_file():
            return []
        file = DiskFile(Path(path))
        try:
            lines = _first_lines(file)
        except (InputError, MemoryError):
            lines = hexadecimal_lines(file)
    except (OSError, ValueError):
        return []
    return [line[:PREVIEW_WIDTH] for line in lines]


def _first_lines(file: File) -> list[str]:
    if preview := find_format(file, Options()).reader.preview:
        return preview(file)
    table = read_file(file, Options(column="all"), no_progress)
    labels, width = table.origin.labels, table.origin.width
    values = table.store.head(PREVIEW_LINES * width)
    table.store.close()
    cells = [labels[int(value)] if labels else str(value) for value in values]
    rows = [cells[at : at + min(width, PREVIEW_LINES)] for at in range(0, len(cells), width)]
    return ["\t".join(row) for row in [table.origin.names, *rows] if row][:PREVIEW_LINES]

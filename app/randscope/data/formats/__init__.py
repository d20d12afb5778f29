"""The file formats. A format is one file here and one line of FORMATS."""

from dataclasses import replace
from pathlib import Path

from randscope.core.errors import InputError
from randscope.core.messages import Remedy
from randscope.core.types import Progress, no_progress
from randscope.data.formats import (
    archives,
    json_file,
    mat,
    npy,
    npz,
    octave,
    ods,
    parquet,
    plain_text,
    raw,
    wav,
    xls,
    xlsx,
)
from randscope.data.formats.file import DiskFile, File
from randscope.data.formats.format import PREVIEW_LINES, Format, Unpacked
from randscope.data.options import READ_AS_BYTES, Options
from randscope.data.table import Table

MAX_NESTING = 3  # archives within archives
PREVIEW_WIDTH = 200

FORMATS: tuple[Format, ...] = (
    plain_text.TEXT,
    xlsx.XLSX,
    xls.XLS,
    ods.ODS,
    json_file.JSON,
    npy.NPY,
    npz.NPZ,
    mat.MAT,
    octave.OCTAVE,
    wav.WAV,
    parquet.PARQUET,
    *archives.ARCHIVES,  # after the formats that are zip files inside
    *plain_text.NOTATIONS,
    *raw.RAW_FORMATS,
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
    while isinstance(table := find_format(file, options).read(file, options, progress), Unpacked):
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
    if options.format != "auto":
        named = next(format for format in FORMATS if format.id == options.format)
        # The option names what an archive holds. Only u8 takes the archive's own bytes.
        packing = (format for format in archives.ARCHIVES if format.recognises(file))
        is_zip_itself = named.id in ("xlsx", "ods", "npz") and file.head.startswith(b"PK")
        as_it_is = named.id == "u8" or is_zip_itself
        return named if as_it_is else next(packing, named)
    # An extension such as .u32 settles it, and text is whatever nothing else claims.
    for format in (*raw.RAW_FORMATS, *FORMATS):
        if format is not plain_text.TEXT and format.recognises(file):
            return format
    for signature, (what, advice) in _UNREADABLE.items():
        if file.head.startswith(signature):
            raise InputError(f"it is {what}", remedies=[Remedy(advice), READ_AS_BYTES])
    is_text = options.encoding.lower() not in ("", "auto") or plain_text.TEXT.recognises(file)
    return plain_text.TEXT if is_text else raw.UNKNOWN


def preview_lines(path: Path) -> list[str]:
    """The first lines or rows, or else the first bytes in hexadecimal. It never raises."""
    try:
        if not Path(path).is_file():
            return []
        file = DiskFile(Path(path))
        try:
            lines = _first_lines(file)
        except (InputError, MemoryError):
            lines = raw.hexadecimal_lines(file)
    except (OSError, ValueError):
        return []
    return [line[:PREVIEW_WIDTH] for line in lines]


def _first_lines(file: File) -> list[str]:
    format = find_format(file, Options())
    if format.preview:
        return format.preview(file)
    table = read_file(file, Options(column="all"), no_progress)
    labels, width = table.origin.labels, table.origin.width
    values = table.store.head(PREVIEW_LINES * width)
    table.store.close()
    cells = [labels[int(value)] if labels else str(value) for value in values]
    rows = [cells[at : at + min(width, PREVIEW_LINES)] for at in range(0, len(cells), width)]
    return ["\t".join(row) for row in [table.origin.names, *rows] if row][:PREVIEW_LINES]

"""Tells a source's format from its first bytes and its name."""

from randscope.core.errors import InputError
from randscope.core.messages import Remedy
from randscope.data.options import RAW_TYPES, Options
from randscope.data.text.decoding import find_encoding

_SIGNATURES = {b"\x93NUMPY": "npy", b"PK\x03\x04": "xlsx"}
_UNREADABLE = {
    b"\x1f\x8b\x08": "it is compressed; unpack it first",
    b"\xfd7zXZ": "it is compressed; unpack it first",
    b"\xd0\xcf\x11\xe0": "it is an old or encrypted Excel workbook; save it as xlsx or CSV",
    b"%PDF-": "it is a PDF document; copy the numbers out of it and paste them",
    b"\x89PNG": "it is a picture, not a list of numbers",
    b"MATLAB ": "it is a MATLAB workspace; save the numbers with writematrix",
    b"{\\rtf": "it is rich text; save it as plain text",
}


def find_format(head: bytes, suffix: str, options: Options) -> str:
    """One of the `format` option's choices, other than auto."""
    if options.format != "auto":
        return options.format
    extension = suffix.lower().lstrip(".")
    if extension in RAW_TYPES:
        return extension
    for signature, format in _SIGNATURES.items():
        if head.startswith(signature):
            return format
    for signature, problem in _UNREADABLE.items():
        if head.startswith(signature):
            raise InputError(problem)
    return "text"


def text_encoding(head: bytes, options: Options) -> str:
    encoding = find_encoding(head, options.encoding)
    if encoding is None:
        raise InputError(
            "it is binary, not text", remedies=[Remedy("say what it holds with {}", "format")]
        )
    return encoding

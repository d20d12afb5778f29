"""Bytes to text: the encoding, the line ends, and pieces that never split a number."""

import codecs
import io
import re

from randscope.core.errors import InputError, bad_value
from randscope.core.messages import Remedy
from randscope.core.text import quoted

# A line that grows past this is handed on in parts.
LONG_LINE = 1 << 17
_LONGEST_NUMBER = 80  # characters

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")  # as a terminal is told
_PLAIN = re.compile(r"[\t\n\r -~]")


def find_encoding(head: bytes, given: str = "") -> str | None:
    """The encoding of text that starts with `head`, or None if it is not text."""
    if given.lower() not in ("", "auto"):
        try:
            b"\n\0\0\0".decode(given, "replace")
        except (LookupError, ValueError):
            raise bad_value(
                "encoding", f"there is no {quoted(given)}; try utf-8, utf-16 or cp1252"
            ) from None
        name = codecs.lookup(given).name
        unmarked = name in ("utf-16", "utf-32") and not head.startswith(tuple(dict(_MARKS)))
        return f"{name}-le" if unmarked else name
    head = head[:16384]
    for mark, encoding in _MARKS:
        # One file of random bytes in 32,768 starts with a mark too.
        if head.startswith(mark) and _is_mostly_plain(head.decode(encoding, "replace")):
            return encoding
    if b"\0" in head:
        for encoding in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"):
            text = head.decode(encoding, "replace")
            if len(_PLAIN.findall(text)) > 0.8 * len(text) and not _CONTROL.search(text):
                return encoding
    if len(_CONTROL.findall(head.decode("latin-1"))) > 0.01 * len(head):
        return None
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        # Digits are the same in every code page, so a wrong guess can only garble a title.
        return "cp1252" if _is_mostly_plain(head.decode("latin-1")) else None
    return "utf-8"


def _is_mostly_plain(text: str) -> bool:
    """Whether enough of it is digits and white space, or else ASCII, to be a text of values."""
    text = text.lstrip("\ufeff")
    spacing = sum(map(text.count, "0123456789 \t\r\n,;"))
    return spacing >= 0.25 * len(text) or len(_PLAIN.findall(text)) >= 0.7 * len(text)


class Decoder:
    """Takes bytes as they come, and gives whole lines that end in a line feed."""

    def __init__(self, encoding: str) -> None:
        self._encoding = encoding
        characters = codecs.getincrementaldecoder(encoding)("replace")
        self._decoder = io.IncrementalNewlineDecoder(characters, translate=True)
        self._rest, self._started = "", False

    def push(self, data: bytes, final: bool = False) -> str:
        try:
            text = self._rest + self._decoder.decode(data, final)
        except UnicodeError:
            raise InputError(
                f"it is not {self._encoding} text",
                remedies=[Remedy("give its encoding with {}", "encoding")],
            ) from None
        # Files joined end to end have marks in the middle, and DOS ends one with Ctrl-Z.
        text = text.replace("\ufeff", "").replace("\x1a", "")
        if "\x1b" in text:
            text = _COLOUR.sub("", text)
        if not self._started:  # a serial port often opens with some zeros
            text = text.lstrip("\0")
            self._started = bool(text)
        end = len(text) if final else text.rfind("\n") + 1
        self._rest = text[end:]
        if not end and len(text) > LONG_LINE:
            return self.part_of_line()
        return text[:end]

    def part_of_line(self) -> str:
        """The unfinished line up to its last separator, or all of one that is no single number."""
        end = max(map(self._rest.rfind, " \t;|")) + 1 or self._rest.rfind(",") + 1
        if not end and len(self._rest) > _LONGEST_NUMBER:
            end = len(self._rest)
        text, self._rest = self._rest[:end], self._rest[end:]
        return text

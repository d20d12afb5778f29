"""Bytes in base64, wrapped at any width or one value to a line."""

import base64
import re
from collections import Counter

import numpy as np

from randscope.core.messages import Remedy, note
from randscope.core.types import Array
from randscope.data.table import Origin
from randscope.data.text.notation import Head, LineNotation

# A word above the data, such as “Output”, is made of the same characters, and so is a rule.
_LINE = re.compile(
    r"(?![A-Z]?[a-z]{3,12}$|-----)(?:[A-Za-z0-9+/]++={0,2}|[A-Za-z0-9_-]++={0,2}|={1,2})"
)
_URL_SAFE = str.maketrans("-_", "+/")
# The characters that can end unpadded base64, by its length modulo 4.
_ENDINGS = {2: set("AQgw"), 3: set("AEIMQUYcgkosw048")}
_USUAL_WIDTHS = (64, 76)


class Base64(LineNotation):
    def __init__(self, head: Head, each_line_alone: bool, width: int) -> None:
        super().__init__(head)
        # In narrow lines a word is no rarer than chance makes it.
        self.pattern = re.compile(rf"(?!-----)[\w+/-]{{{width}}}|{_LINE.pattern}", re.A)
        self.takes_parts_of_lines = not each_line_alone
        self._ends = re.compile(r"=+|\n" if each_line_alone else r"=+")
        self._open_run = ""

    def convert(self, text: str) -> Array:
        *ended, last = self._ends.split(self._open_run + text.translate(_URL_SAFE))
        last = last.replace("\n", "")
        whole = len(last) & ~3
        self._open_run = last[whole:]
        return _decoded([*(run.replace("\n", "") for run in ended), last[:whole]])

    def rest(self) -> Array:
        return _decoded([self._open_run])

    def origin(self, form: str) -> Origin:
        characters = Remedy("use {} to test its characters", "format", "characters")
        others = (note("it is read as base64", characters),)
        return Origin(f"{form}, as bytes in base64", bounds=(0, 255), other_readings=others)


def _decoded(runs: list[str]) -> Array:
    """A last character on its own holds no whole byte."""
    parts = (base64.b64decode(run[: len(run) - (len(run) % 4 == 1)] + "==") for run in runs)
    return np.frombuffer(b"".join(parts), np.uint8)


def base64_text(head: Head) -> Base64 | None:
    lines = head.matching(_LINE)
    width, regular = (Counter(map(len, lines)) or Counter([76])).most_common(1)[0]
    endings = {line[-1] for line in lines if len(line) == width}
    padded = any(line.endswith("=") for line in lines[-1:])
    short_last = len(lines) > 1 and len(lines[-1]) < width
    alone = (
        len(lines) > 7 and not (padded or short_last) and endings <= _ENDINGS.get(width % 4, set())
    )
    if head.options.format == "base64":
        return Base64(head, alone, width)
    text = "".join(lines)
    if len(text) < 24 or width < 8:
        return None
    armoured = head.lines[0].startswith("-----BEGIN")
    # All zeros or all ones. A run of A alone could as well be hexadecimal.
    if (
        len(set(text[:-4])) == 1
        and text[0] in "A/_"
        and (padded or width in _USUAL_WIDTHS or text[0] == "/")
    ):
        return Base64(head, False, width)
    mixed = all(re.search(kind, text) for kind in ("[g-z]", "[G-Z]", "[0-9]"))
    # Tokens of letters and digits have neither sign, or only the dashes between their groups.
    signs = any(all(sign in text for sign in pair) for pair in ("+/", "-_"))
    signs = signs or padded or armoured or (len(text) < 300 and bool(re.search("[+/]", text)))
    # Bytes that are mostly zeros may have neither, but they have runs of A.
    signs = signs or text.count("AAAA") > len(text) / 20 or (width == 76 and short_last)
    even = regular >= len(lines) - 4 or regular >= 0.9 * len(lines)
    wrapped = len(lines) <= 2 or (even and (width % 4 == 0 or width >= 50 or padded or short_last))
    each_padded = sum(line.endswith("=") for line in lines) > len(lines) / 2
    return (
        Base64(head, alone, width)
        if mixed and signs and (wrapped or alone or each_padded)
        else None
    )

"""What xxd, hexdump, od and their kin print: an offset, cells, then perhaps the same as text."""

import re
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Remedy
from randscope.core.text import quoted
from randscope.core.types import Array
from randscope.data.block import Block
from randscope.data.options import CORRECT
from randscope.data.table import Origin
from randscope.data.text.notation import Head, Notation

MAX_REPEATED_BYTES = 100_000_000  # that lines of * may stand for

_LINE = re.compile(r"(?:0x)?([0-9a-fA-F]{4,16})(:| -(?= )|)(?:[ \t]+(.*))?|\*")
# gdb writes 0x before each cell, and OpenSSL a dash in the middle of a line.
_ORNAMENTS = re.compile(r"\b0x(?=\w\w)|(?<=^.{23})-(?=\w\w )")
_HEXADECIMAL = re.compile(r"[0-9a-fA-F]+")
_DECIMAL = re.compile(r"-?(?:[0-9]+(?:\.[0-9]*)?(?:e[-+][0-9]+)?|nan|inf)")
_OCTAL_BYTES = {3: 1, 6: 2, 11: 4, 22: 8}  # by the width of a cell
_USUAL_STRIDE = 16


class _Layout(NamedTuple):
    offset_base: int
    stride: int  # bytes to a line
    cells: int  # to a line
    base: int
    dtype: np.dtype  # of a cell; big-endian where its digits are in the order of the bytes
    span: int | None  # how far a full line's cells reach, where other text may follow them


class Dump(Notation):
    """Gives the bytes that were dumped, unless od was asked for decimals or for long words."""

    def __init__(self, head: Head, layout: _Layout, as_bytes: bool) -> None:
        super().__init__(head)
        self._layout, self._as_bytes = layout, as_bytes
        # The latest line is held back, since the next offset tells how much of it is padding.
        self._held, self._offset = b"", 0
        self._starred, self._repeated = False, 0

    def parse(self, text: str, first_line: int) -> Block:
        data, failure = bytearray(), None
        try:
            for number, line in self.data_lines(text, first_line, _LINE):
                try:
                    data += self._line(line, number)
                except (ValueError, OverflowError) as error:
                    if isinstance(error, InputError):
                        raise
                    cause = f"{quoted(line, 40)} does not continue the dump"
                    raise InputError(cause, remedies=[CORRECT], place=self.place(number)) from None
        except InputError as error:
            failure = error
        return Block(self._values(data), None, failure)

    def is_banner(self, line: str) -> bool:
        return line.startswith("00 01 02 03") or super().is_banner(line)  # the columns' numbers

    def _line(self, line: str, number: int) -> bytes:
        """The bytes that come before this line."""
        if line == "*":  # the line above, again and again up to the next offset
            self._starred = True
            return b""
        match, layout = _LINE.fullmatch(line), self._layout
        assert match
        offset, before = int(match[1], layout.offset_base), self._held
        distance = offset - self._offset
        if self._starred and before and distance > 0:
            self._repeated += distance
            if self._repeated > MAX_REPEATED_BYTES:
                cause = f"its lines of * stand for more than {MAX_REPEATED_BYTES // 10**6} MB"
                raise InputError(cause, remedies=[Remedy("open the dumped file itself")])
            before = (before * -(-distance // len(before)))[:distance]
        elif before and distance > len(before):
            self.left_out.add("what is missing from the dump above {}", number)
        elif self._as_bytes and 0 < distance < len(before):
            before = before[:distance]
        self._held = self._bytes(_body(match)[: layout.span])
        self._starred, self._offset = False, offset
        return before

    def _bytes(self, text: str) -> bytes:
        layout = self._layout
        cells = _cells(text, layout.base == 10)[: layout.cells]
        if text and not cells:
            raise ValueError("no cells")
        if layout.base == 16 and layout.dtype.str[0] != "<":
            return bytes.fromhex("".join(cells))
        if layout.dtype.kind == "f":
            with np.errstate(over="ignore"):
                return np.array(list(map(float, cells))).astype(layout.dtype).tobytes()
        data = np.array([int(cell, layout.base) for cell in cells], layout.dtype).tobytes()
        if layout.base == 16 and cells:  # xxd -e writes a short last word short
            return data[: len(data) - layout.dtype.itemsize + len(cells[-1]) // 2]
        return data

    def _values(self, data: bytes | bytearray) -> Array:
        dtype = np.dtype("u1") if self._as_bytes else self._layout.dtype
        return np.frombuffer(data, dtype, len(data) // dtype.itemsize)

    def rest(self) -> Array:
        return self._values(self._held)

    def origin(self, form: str) -> Origin:
        if self._as_bytes:
            return Origin(f"{form}, as a dump of bytes", bounds=(0, 255))
        dtype = self._layout.dtype
        bits = 8 * dtype.itemsize if dtype.kind == "u" else None
        return Origin(f"{form}, as a dump of {8 * dtype.itemsize}-bit values", bits=bits)


def _body(match: re.Match[str]) -> str:
    body = match[3] or ""
    return _ORNAMENTS.sub(" ", body).lstrip() if body.startswith("0x") or "-" in match[2] else body


def _cells(text: str, decimal: bool) -> list[str]:
    """The words of a line, as far as they are numbers."""
    pattern = _DECIMAL if decimal else _HEXADECIMAL
    words = text.split()
    if not decimal and _HEXADECIMAL.fullmatch("".join(words)):
        return words
    return list(takewhile(pattern.fullmatch, words))


def dump(head: Head) -> Dump | None:
    matches = [match for line in head.lines if (match := _LINE.fullmatch(line))]
    full = [match for match in matches if match[3]]
    if not full or len(matches) < max(0.8 * len(head.lines) - 4, 1):
        return None
    first = full[0]
    # Any other start is an address. It takes more lines to tell one from a column of times.
    from_start = first[1].startswith("0")
    if (int(first[1], 16) and len(matches) < 3) or not (from_start or len(full) > 8):
        return None
    bodies = [_body(match) for match in full[:-1] or full]
    for base, stride in _strides(matches):
        layout = _layout(bodies, base, stride, like_xxd=bool(first[2]))
        if layout and (from_start or (layout.base == base == 16 and layout.stride >= 8)):
            size, padded = layout.dtype.itemsize, layout.base != 10
            words = size > 2 and not first[2]
            as_bytes = (padded and not words) or layout.dtype == np.uint8
            return Dump(head, layout, as_bytes)
    return None


def _strides(matches: list[re.Match[str]]) -> list[tuple[int, int | None]]:
    """The offsets' base and their step, for each base in which they step evenly."""
    first = next(match for match in matches if match[1])
    widths = {len(cell) for cell in (first[3] or "").split()}
    # od counts in octal, in seven digits. So does hexdump in hexadecimal, with cells of four.
    bases = (8, 16, 10) if len(first[1]) == 7 and widths != {4} else (16, 8, 10)
    found: list[tuple[int, int | None]] = []
    for base in bases:
        try:
            steps = [
                int(below[1], base) - int(above[1], base)
                for above, below in pairwise(matches)
                if above[3] and below[3]
            ]
            offsets = [int(match[1], base) for match in matches if match[1]]
        except ValueError:
            continue
        if not steps and offsets == sorted(offsets):
            found.append((base, None))
        elif steps and steps.count(usual := max(set(steps), key=steps.count)) >= 0.9 * len(steps):
            found += [(base, usual)] * (usual > 0)
    return found


def _layout(
    bodies: list[str], offset_base: int, stride: int | None, like_xxd: bool
) -> _Layout | None:
    """`bodies` are full lines without their offsets. `stride` is None if no two are adjacent."""
    # xxd sets its text off by two spaces; hexdump and od put marks round theirs.
    edge = r"(?<=\w)  (?! *[0-9a-fA-F]{2}(?: [0-9a-fA-F]{2}){7})" if like_xxd else r"\s[|>]"
    rows = [re.split(edge, body)[0].split() for body in bodies]
    width = len(rows[0][0]) if rows[0] else 0
    count = min(
        len(list(takewhile(lambda c: len(c) == width and _HEXADECIMAL.fullmatch(c), row)))
        for row in rows
    )
    digits = set("".join(cell for row in rows for cell in row[:count]))
    readings = [
        (2, width / 8, digits <= set("01") and like_xxd),
        (16, width / 2, True),
        (
            8,
            _OCTAL_BYTES.get(width, 0),
            digits <= set("01234567") and digits != set("25"),
        ),  # not 255
    ]
    for base, size, possible in readings if count else ():
        # The last group of a line may be narrower, as with xxd -c 15.
        spare = len(rows[0][count]) // 2 if like_xxd and base == 16 and rows[0][count:] else 0
        fits = stride == count * size + spare if stride else like_xxd or count * size in (8, 16, 32)
        if (
            possible
            and fits
            and size in (1, 2, 4, 8, 16)
            and count * size >= (1 if like_xxd else 4)
        ):
            cells = count + bool(spare)
            reach = re.match(rf"(?:\s*\S+){{{cells}}}", bodies[0])
            in_order = like_xxd and base == 16 and not _is_reversed(bodies, rows, int(size))
            dtype = np.dtype("u1" if in_order or size == 16 else f"<u{int(size)}")
            span = reach.end() if reach else None
            return _Layout(offset_base, int(count * size) + spare, cells, base, dtype, span)
    return None if like_xxd else _decimal_layout(rows, offset_base, stride or _USUAL_STRIDE)


def _is_reversed(bodies: list[str], rows: list[list[str]], size: int) -> bool:
    """Whether the text beside the cells shows them to be little-endian, as xxd -e prints them."""

    def agreement(step: int) -> int:
        total = 0
        for body, row in zip(bodies[:20], rows, strict=False):
            cells = [cell for cell in row if len(cell) == 2 * size and _HEXADECIMAL.fullmatch(cell)]
            data = b"".join(bytes.fromhex(cell)[::step] for cell in cells)
            shown = "".join(chr(byte) if 32 <= byte < 127 else "." for byte in data)
            total += shown.strip() in body[2 * len(data) :]
        return total

    return 1 < size <= 8 and agreement(-1) > agreement(1)


def _decimal_layout(rows: list[list[str]], offset_base: int, stride: int) -> _Layout | None:
    cells = [cell for row in rows for cell in row]
    count = len(rows[0])
    if count < 2 or set(map(len, rows)) != {count} or not all(map(_DECIMAL.fullmatch, cells)):
        return None
    size, spare = divmod(stride, count)
    real = any(not cell.removeprefix("-").isdigit() for cell in cells)
    if spare or stride < _USUAL_STRIDE or size not in ((4, 8) if real else (1, 2, 4, 8)):
        return None
    kind = "f" if real else "i" if any(cell[0] == "-" for cell in cells) else "u"
    return _Layout(offset_base, stride, count, 10, np.dtype(f"<{kind}{size}"), None)

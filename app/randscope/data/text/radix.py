"""Whole numbers in base 2, 8 or 16, and bytes as hexadecimal or as Python prints them."""

import math
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from randscope.core.messages import Message, Remedy, note
from randscope.core.types import Array
from randscope.data.block import exact_array
from randscope.data.table import Origin
from randscope.data.text.notation import Head, LineNotation

_BETWEEN = r"""[\s,;:|#$\-\[\]{}'"]"""
_HEX_LINE = re.compile(rf"(?=.*\w)(?:0[xX]|\\x|[0-9a-fA-F]|{_BETWEEN})++")
_HEX_PREFIX = re.compile(r"0[xX]|\\x")
_COLONS = re.compile(r"\w\w(?::\w\w){5,}:?")
_DECIMAL = re.compile(r"[0-9]+(?:[eEdD][0-9]{1,3})?")
_EXPONENT = re.compile(r"(?<![0-9a-fA-F])[0-9]+[eE]-[0-9]{1,3}(?![0-9a-fA-F-])")
_OCTAL_BYTES_OR_WORDS = re.compile(r"(?:[0-3][0-7]{2}\s*+\b)++|(?:[01][0-7]{5}\s*+\b)++")
_UUID = re.compile(
    r"""[{"']?[0-9a-f]{8}-?[0-9a-f]{4}-?4[0-9a-f]{3}-?[89ab][0-9a-f]{3}-?[0-9a-f]{12}[}"']?,?""",
    re.I,
)
# Atomic, since Python before 3.11.5 gets this wrong with *+.
_BYTES_LITERAL = re.compile(
    r"""b(['"])((?>(?:\\x[0-9a-f]{2}|\\[\\nrt'"]|(?!\1)[ -\[\]-~])*))\1,?"""
)
_SIGNED_WORD = re.compile(r"(?:(?<![\w-])-)?\w+")  # a dash between two words only parts them
_NAMES = {2: "binary", 8: "octal", 16: "hexadecimal"}
_DIGITS = {2: "(?:0b)?[01]{1,64}", 8: "0*1?[0-7]{1,21}", 16: "(?:0[xX])?[0-9a-fA-F]{1,16}"}
_BYTE_RANGE = (0, 255)
_DROPPED_ZEROS = note(
    "the hexadecimal strings differ in length, so leading zeros may have been dropped, "
    "as by printing each byte with %x rather than %02x"
)


class RadixWords(LineNotation):
    """`bits` is their width, where the notation shows it."""

    takes_parts_of_lines = True

    def __init__(
        self, head: Head, base: int, bits: int | None, notes: tuple[Message, ...] = ()
    ) -> None:
        super().__init__(head)
        self._base, self._bits, self._notes = base, bits, notes
        self.pattern = re.compile(rf"{_BETWEEN}*+(?:{_DIGITS[base]}(?:{_BETWEEN}++|$))++")

    def convert(self, text: str) -> Array:
        numbers = [int(word, self._base) for word in _SIGNED_WORD.findall(text)]
        if min(numbers, default=0) >= 0:
            return np.array(numbers, np.uint64)
        self._bits = None
        return exact_array(numbers)

    def origin(self, form: str) -> Origin:
        phrase, bits = f"{form}, in {_NAMES[self._base]}", self._bits
        if bits and bits <= 8:
            return Origin(phrase, bounds=(0, 2**bits - 1))
        others: tuple[Message, ...] = ()
        if bits and self._base == 16:
            as_bytes = Remedy("use {} to read bytes", "format", "hex-bytes")
            others = (note(f"each group is read as one {bits}-bit word", as_bytes),)
        return Origin(phrase, self._notes, bits=bits, other_readings=others)


class HexBytes(LineNotation):
    """Two digits to a byte, however they are grouped."""

    pattern = _HEX_LINE
    plain_characters = b"0123456789abcdefABCDEF \t\n"
    takes_parts_of_lines = True
    _odd_digit, _is_uneven = "", False

    def __init__(self, head: Head, notes: tuple[Message, ...] = ()) -> None:
        super().__init__(head)
        self._notes = notes

    def convert(self, text: str) -> Array:
        digits = self._odd_digit + re.sub(r"[^0-9a-fA-F]+", "", _HEX_PREFIX.sub("", text))
        even = len(digits) & ~1
        self._odd_digit = digits[even:]
        return np.frombuffer(bytes.fromhex(digits[:even]), np.uint8)

    def finish(self, values: Array) -> Array:
        self._is_uneven = bool(self._odd_digit)
        return values

    def origin(self, form: str) -> Origin:
        odd = note("left out: one hexadecimal digit at the end")
        notes = self._notes + (odd,) * self._is_uneven
        return Origin(f"{form}, as bytes in hexadecimal", notes, bounds=_BYTE_RANGE)


class Uuids(LineNotation):
    """Random UUIDs, of version 4."""

    pattern = _UUID

    def convert(self, text: str) -> Array:
        octets = np.frombuffer(bytes.fromhex(re.sub(r"[^0-9a-fA-F]+", "", text)), np.uint8)
        return np.delete(octets.reshape(-1, 16), [6, 8], axis=1).ravel()

    def origin(self, form: str) -> Origin:
        fixed = note("left out: 2 bytes of each UUID, which hold its version and variant")
        return Origin(f"{form}, as the bytes of UUIDs", (fixed,), bounds=_BYTE_RANGE)


class BytesLiterals(LineNotation):
    """What print(os.urandom(n)) gives."""

    pattern = _BYTES_LITERAL

    def is_banner(self, line: str) -> bool:
        return "\\x" not in line and super().is_banner(line)

    def convert(self, text: str) -> Array:
        escaped = "".join(match[2] for match in _BYTES_LITERAL.finditer(text))
        return np.frombuffer(escaped.encode().decode("unicode_escape").encode("latin-1"), np.uint8)

    def origin(self, form: str) -> Origin:
        return Origin(f"{form}, as Python's bytes", bounds=_BYTE_RANGE)


def bytes_literals(head: Head) -> BytesLiterals | None:
    starts = sum(line.startswith(("b'", 'b"')) and "\\x" in line for line in head.lines)
    return BytesLiterals(head) if starts > len(head.lines) / 2 else None


def hexadecimal(head: Head) -> LineNotation | None:
    format = head.options.format
    lines = head.matching(_HEX_LINE)
    rows = [re.findall(r"\w+", _HEX_PREFIX.sub(" ", line)) for line in lines]
    words = [word for row in rows for word in row]
    notes = (_DROPPED_ZEROS,) * _may_lack_zeros(words[:-1])  # the last may be cut short anyway
    if format == "hex-bytes":
        return HexBytes(head, notes)
    # Chance alone makes one line of 32 digits in 64 look like a UUID.
    if (uuids := head.matching(_UUID)) and (
        len(uuids) > max(4, 0.9 * len(head.lines)) or "-" in uuids[0]
    ):
        return Uuids(head)
    widths = Counter(map(len, words)) or Counter([2])
    usual, regular = widths.most_common(1)[0]
    # A few spoilt words do not set the width.
    widest = max(width for width, count in widths.items() if count >= 0.02 * len(words))
    escaped = any("\\x" in line for line in lines[:5])
    if format != "hex":
        # With 0x before them, numbers are like any other, and may stand in a table.
        prefixed = any("0x" in line.lower() for line in lines[-5:])
        exponents = len(_EXPONENT.findall(" ".join(lines))) > len(words) / 10
        marked = escaped or prefixed or bool(lines and _COLONS.fullmatch(lines[0]))
        if (prefixed and widest <= 16) or exponents:
            return None
        if not (marked or (_are_hexadecimal(words) and _is_one_kind(rows))):
            return None
    wrapped = len(words) > 2 and regular == len(words) - 1 and len(words[-1]) < usual and usual > 8
    signed = any(word[0] == "-" for word in _SIGNED_WORD.findall(" ".join(lines)))
    pairs = set(widths) == {2} and len(words) > len(lines) and not signed
    if widest > 16 or escaped or wrapped or pairs:
        return HexBytes(head, notes)
    padded = regular == len(words) and len(words) > 20
    bits = 4 * widest if widest in (1, 2, 4, 8, 16) or padded else None
    return RadixWords(head, 16, bits, notes)


def _may_lack_zeros(words: Sequence[str]) -> bool:
    """Whether they fall short of one length as they would if one byte in 16 had lost a digit."""
    longest = max(map(len, words), default=0)
    full = longest + longest % 2
    lost = [full - len(word) for word in words]
    if full < 4 or sum(count % 2 for count in lost) < 3 or len(set(lost)) < 2:
        return False
    due = len(words) * full / 32
    if sum(lost) > 1.3 * due + 3 * math.sqrt(due):
        return False
    if full > 16:
        return True
    # A number loses nothing with its leading zeros, so the zeros within it have to be scarce too.
    inner = "".join(word[1:] for word in words)
    zeros_due = len(inner) / 16
    scarce = inner.count("0") < zeros_due - 2.5 * math.sqrt(zeros_due)
    return scarce and sum(lost) > due - 3 * math.sqrt(due)


def _are_hexadecimal(words: Sequence[str]) -> bool:
    """1e5 is decimal, “Dec” is a month, and grades from A to F are symbols."""
    distinct = set(words)
    lettered = [word for word in distinct if not _DECIMAL.fullmatch(word)]
    characters = set("".join(distinct).lower())
    letters = characters - set("0123456789")
    if lettered in ([], words[:1]) and len(distinct) > 1 and words.count(words[0]) == 1:
        return False  # at most a heading, such as “a”
    if not lettered or sum(map(len, words)) < 8:
        return False
    if sum(word not in (word.lower(), word.upper()) for word in lettered) > 0.1 * len(lettered):
        return False
    if 2 * max(map(len, lettered)) < max(map(len, distinct)) and len(lettered) < 7:  # labels A, B
        return False
    if len(distinct) <= 3 and all(len(word) > 1 for word in lettered):
        # A device stuck at one or two bytes: FF, or 00 and FF, or A5 again and again.
        share = sum(word in lettered for word in words) / len(words)
        patterns = all(
            len(set(word)) <= 2 and (len(word) % 2 == 0 or len(words[0]) > 16) for word in lettered
        )
        if patterns and share > 0.02 and (len(distinct) == 1 or letters == {"f"}):
            return True
    varied = len(letters) > 2 or sum(map(len, words)) < 30
    return varied and len(lettered) >= 0.2 * len(distinct) and characters != letters


def _is_one_kind(rows: Sequence[Sequence[str]]) -> bool:
    """False for a table that has a decimal column, such as an index, beside the hexadecimal."""
    columns = list(zip(*rows[:-1], strict=False))
    decimal = [column for column in columns if all(map(str.isdigit, column))]
    if len(columns) < 2 or len(rows) < 3:
        return True
    if len(rows) <= 12:
        return not (decimal and any(all(map(str.isalpha, column)) for column in columns))
    return not any(len(set(column)) > 8 or len(columns) < 4 for column in decimal)


def binary_numbers(head: Head) -> RadixWords | None:
    """As bin() prints them: with 0b, or without their leading zeros."""
    words = re.findall(r"\w+", " ".join(head.matching(RadixWords(head, 2, None).pattern)))
    if head.options.format == "base2":
        widths = {len(word.removeprefix("0b")) for word in words}
        return RadixWords(head, 2, widths.pop() if len(widths) == 1 else None)
    long = [word for word in words if len(word) > 1]
    stripped = len(long) >= 12 and all(word[0] == "1" for word in long)
    varied = len({word for word in long if "1" in word[1:]}) >= 4
    prefixed = bool(words) and all(word.startswith("0b") for word in words)
    return RadixWords(head, 2, None) if prefixed or (stripped and varied) else None


def octal_numbers(head: Head) -> RadixWords | None:
    """As od prints them without offsets: bytes in three digits, or words in six."""
    words = " ".join(head.matching(_OCTAL_BYTES_OR_WORDS)).split()
    if len(set(words)) < 50 or not all(any(digit in word for word in words) for digit in "07"):
        return None
    firsts = {word[0] for word in words}
    bits = {(3, 4): 8, (6, 2): 16}.get((len(words[0]), len(firsts)))
    return RadixWords(head, 8, bits) if bits else None

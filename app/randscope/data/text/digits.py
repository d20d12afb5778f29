"""Bits, dice or digits written with nothing between them, and the digits of a constant."""

import math
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from randscope.core.messages import Remedy, note
from randscope.core.types import Array
from randscope.data.block import Block
from randscope.data.table import Origin
from randscope.data.text.notation import OTHER_TEXT, Head, LineNotation
from randscope.data.text.remarks import refuse_hexadecimal

_LINE = re.compile(r"""["']?[0-9][0-9 \t]*+["']?[,;\\]*""")
_SEPARATED_LINE = re.compile(r"""[\["']*+[0-9][0-9 \t,;_|"'\]]*+""")
_HEXADECIMAL_LINE = re.compile(r"(?=(?:[0-9 ]*+[a-fA-F]){2})(?=\D*+[0-9])[0-9a-fA-F ]{8,}")
# bc ends its lines with a backslash, and tables of π with a count of the digits so far.
_CONSTANT_LINE = re.compile(r"[0-9][0-9 \t]*+(?:\\|\.\.\.|…|[:(] *[0-9,]+\)?)?")
_RUNNING_COUNT = re.compile(r"[:(].*")
_POINT = re.compile(r"^[^\d\n]{0,40}?([0-9]{1,2})\.\s*(?=[0-9]{5}(?:[ \t\n\\]*[0-9]){35})", re.M)
_NOT_DIGITS = bytes(set(range(256)) - set(b"0123456789"))
_NAMES = {"01": "bits", "123456": "dice"}
_BY_CHANCE = 1e-4
_WIDEST_NUMBER = 20  # digits, in 64 bits

AS_DIGITS = Remedy("use {} if each digit is a value", "format", "digits")
_AS_DECIMAL = Remedy("use {} if each group is one number", "format", "decimal")
_AS_BINARY = Remedy("use {} if each group is one binary number", "format", "base2")


class DigitString(LineNotation):
    takes_parts_of_lines = True
    plain_characters = b"0123456789 \t\n"

    def __init__(
        self, head: Head, pattern: re.Pattern[str], lines: list[str], banner: str = ""
    ) -> None:
        super().__init__(head)
        self.pattern, self._banner = pattern, banner
        self._alphabet = "".join(sorted(set(filter(str.isdigit, "".join(lines)))))
        widths = {sum(map(str.isdigit, line)) for line in lines}
        self._width = widths.pop() if len(widths) == 1 and len(lines) > 1 else 1
        self._longest = max(map(len, re.findall("[0-9]+", " ".join(lines))), default=0)

    def parse(self, text: str, first_line: int) -> Block:
        if self._banner and (at := text.find(self._banner)) >= 0:
            self.left_out.add(OTHER_TEXT, first_line + text.count("\n", 0, at), self._banner)
            text, self._banner = text.replace(self._banner, "", 1), ""
        return super().parse(text, first_line)

    def refuse(self, line: str, number: int) -> None:
        refuse_hexadecimal(line.replace(" ", ""), self.place(number))
        super().refuse(line, number)

    def convert(self, text: str) -> Array:
        return np.frombuffer(text.encode().translate(None, _NOT_DIGITS), np.uint8) - ord("0")

    def finish(self, values: Array) -> Array:
        self._width = 1 if len(values) % self._width else self._width
        return values

    def origin(self, form: str) -> Origin:
        bits = set(self._alphabet) <= set("01")
        offers = [_AS_BINARY] * (bits and 1 < self._longest <= 64)
        offers += [_AS_DECIMAL] * (not bits and 1 < self._longest <= _WIDEST_NUMBER)
        return Origin(
            f"{form}, as a string of {'bits' if bits else _NAMES.get(self._alphabet, 'digits')}",
            width=self._width,
            other_readings=(note("each digit is read as a value", *offers),) if offers else (),
        )


class Constant(DigitString):
    """Its digits from the first that is not a leading zero."""

    def __init__(self, head: Head) -> None:
        super().__init__(head, _CONSTANT_LINE, [])
        self._before_point = True

    def parse(self, text: str, first_line: int) -> Block:
        if self._before_point and (point := _POINT.search(text)):
            self._before_point = False
            text = text[: point.start()] + point[1].lstrip("0") + text[point.end(1) + 1 :]
        return super().parse(text, first_line)

    def convert(self, text: str) -> Array:
        return super().convert(_RUNNING_COUNT.sub("", text))

    def origin(self, form: str) -> Origin:
        return Origin(f"{form}, as the digits of a constant")


def constant(head: Head) -> Constant | None:
    text = "\n".join(head.lines)
    point = _POINT.search(text) if head.options.values in ("auto", "integers") else None
    if not point or text.count("\n", 0, point.start()) >= 10:
        return None
    above, below = text[: point.start()], text[point.end() :].split("\n")
    plain = sum(bool(_CONSTANT_LINE.fullmatch(line)) for line in below)
    long = len("".join(below)) > 100 or len(below) == 1
    alone = not re.search(r"^[-+]?[0-9.]+$", above, re.M)
    return Constant(head) if plain >= 0.8 * len(below) and long and alone else None


def digit_string(head: Head) -> DigitString | None:
    forced = head.options.format == "digits"
    if not forced and any(map(_HEXADECIMAL_LINE.fullmatch, head.lines)):
        return None  # from a device that mostly gives zeros
    for pattern in (_LINE, _SEPARATED_LINE):
        lines, banner = _without_count(head.matching(pattern))
        rows = [re.findall("[0-9]+", line) for line in lines]
        # Commas between groups of different lengths may belong to a number, or follow an index.
        lengths = set([len(group) for row in rows for group in row][:-1])
        spaced = pattern is _LINE and not any("\t" in line for line in lines)
        if lines and (
            forced or ((pattern is _LINE or len(lengths) < 2) and _are_strings(rows, spaced))
        ):
            return DigitString(head, pattern, lines, banner)
    return DigitString(head, _SEPARATED_LINE, ["0123456789"]) if forced else None


def _without_count(lines: list[str]) -> tuple[list[str], str]:
    """A short first line with digits that the rest never use is a count or a date."""
    rest = "".join(lines[1:])
    if len(rest) > 200 and len(lines[0]) < min(len(lines[1]), 12) and set(lines[0]) - set(rest):
        return lines[1:], lines[0]
    return lines, ""


def _are_strings(rows: Sequence[Sequence[str]], spaced: bool) -> bool:
    """Whether groups of digits are strings of values, and not one decimal number each."""
    groups = [group for row in rows for group in row]
    long = [group for group in groups if len(group) > 1]
    digits = "".join(long)
    if len(groups) == 1 and len(digits) >= 8 and re.fullmatch("[01]+|[1-6]+", digits):
        return True
    if len(digits) < 20 or len(long) < len(groups) / 2:
        return False
    width, regular = Counter(map(len, groups)).most_common(1)[0]
    even = regular >= 0.9 * (len(groups) - 1)
    alphabet = "".join(sorted(set(digits)))
    if len(alphabet) == 1:  # a stuck device, unless it is a number such as 00 or 11
        return width >= 8 or (alphabet == "1" and len(digits) > 8 * len(long))
    if alphabet == "01":
        # A number has no leading zeros, so its length varies or it is short.
        like_numbers = all(group[0] == "1" for group in long) and len(long) >= 12
        return (even and width >= 8) or len(digits) > 64 * len(long) or not like_numbers
    if alphabet == "123456" and even and width >= 6:
        return True
    if even and len(set(long)) > 2 and len({"".join(sorted(group)) for group in long}) == 1:
        return True  # shuffles
    if _avoid_digits(long, alphabet):
        return (even or len(digits) >= 4 * len(long)) and _end_as_any_digit(long, (0, -1))
    if len(digits) > (_WIDEST_NUMBER + 2) * len(long):
        # Very large integers are nearly of one length, and none starts with a zero.
        lengths = {len(group) for group in long[:-1]}
        integers = 1 < len(lengths) < 6 and len(long) > 10 and all(g[0] != "0" for g in long)
        return not integers and _end_as_any_digit(long, (0,))
    # Numbers padded with zeros look the same. Strings are long, or grouped, or end in mid-line.
    padded = any(group[0] == "0" for group in long)
    grouped = (width == 5 or (width >= 4 and spaced)) and len(groups) >= 2 * len(rows)
    wrapped = len(groups[-1]) < width and regular == len(groups) - 1
    are_words = width == 10 and len(long) > 4 and max(long) < str(2**32)
    shaped = (width >= 10 or grouped or wrapped) and not are_words
    return even and padded and shaped and _end_as_any_digit(long, (0,))


def _avoid_digits(groups: Sequence[str], alphabet: str) -> bool:
    """Whether they do without some digits for longer than numbers would."""
    from_start = alphabet in "0123456789"[: len(alphabet) + 1]  # as dice are
    ways = 1 if from_start else math.comb(10, len(alphabet))
    return ways * (len(alphabet) / 10) ** sum(map(len, set(groups))) < _BY_CHANCE


def _end_as_any_digit(groups: Sequence[str], ends: Sequence[int]) -> bool:
    """In a string any digit may stand first or last. In numbers of one size, some never do."""
    counts = Counter("".join(groups))
    for end in ends:
        share = sum(counts[digit] for digit in {group[end] for group in groups}) / counts.total()
        if share ** len(groups) < _BY_CHANCE:
            return False
    return True

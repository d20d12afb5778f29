"""Declared parameters. Forms, help, validation and scene files all come from these."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from randscope.core.errors import InputError, bad_value
from randscope.core.numbers import parse_real, parse_whole
from randscope.core.text import number, quoted, suggestion, whole

Values = Mapping[str, Any]


@dataclass(frozen=True)
class Param(ABC):
    """One named value. A default of None makes it optional: blank means automatic."""

    name: str
    default: Any
    help: str
    _: KW_ONLY
    label: str = ""
    # (name, values): the form shows this one only while that parameter has one of those values.
    when: tuple[str, tuple[Any, ...]] | None = None
    # Set by gestures or by a search, and not shown in the form.
    hidden: bool = False
    # The ends of a number's slider, where its limits are too wide to drag across. They may be a
    # function of the other values.
    slider: tuple[float, float] | Callable[[Values], tuple[float, float]] | None = None

    @property
    def title(self) -> str:
        return self.label or self.name

    def parse(self, given: object) -> Any:
        """The valid value for typed text, or for a value from JSON or Python."""
        if self.default is None and (given is None or str(given).strip() in ("", "auto")):
            return None
        try:
            return self._convert(given)
        except InputError as error:
            raise bad_value(self.name, error.message.text) from None

    def format(self, value: Any) -> str:
        """Text that parses back to `value`."""
        return "" if value is None else self._spell(value)

    def applies(self, values: Values) -> bool:
        return self.when is None or values[self.when[0]] in self.when[1]

    @abstractmethod
    def _convert(self, given: object) -> Any: ...

    def _spell(self, value: Any) -> str:
        return str(value)


@dataclass(frozen=True)
class Whole(Param):
    low: int = 0
    high: int = 2**64

    def _convert(self, given: object) -> int:
        value = given if type(given) is int else parse_whole(str(given))
        if not self.low <= value <= self.high:
            raise InputError(f"must be from {whole(self.low)} to {whole(self.high)}")
        return value

    def _spell(self, value: int) -> str:
        for offset, suffix in ((0, ""), (1, "-1")):
            if value > 2**20 and (value + offset).bit_count() == 1:
                return f"2^{(value + offset).bit_length() - 1}{suffix}"
        return str(value)


@dataclass(frozen=True)
class Real(Param):
    low: float = -1e100
    high: float = 1e100
    positive: bool = False
    step: float = 0.1

    def _convert(self, given: object) -> float:
        value = (
            given + 0.0 if type(given) is float and math.isfinite(given) else parse_real(str(given))
        )
        if self.positive and value <= 0:
            raise InputError("must be greater than 0")
        low = max(self.low, 1e-100) if self.positive else self.low
        if not low <= value <= self.high:
            raise InputError(f"must be from {number(low)} to {number(self.high)}")
        return value

    def _spell(self, value: float) -> str:
        return _shortest(value)


@dataclass(frozen=True)
class Flag(Param):
    def _convert(self, given: object) -> bool:
        word = str(given).strip().lower()
        if word not in ("true", "yes", "on", "1", "false", "no", "off", "0"):
            raise InputError(f"must be true or false, not {quoted(given)}")
        return word in ("true", "yes", "on", "1")

    def _spell(self, value: bool) -> str:
        return "true" if value else "false"


@dataclass(frozen=True)
class Choice(Param):
    options: Mapping[str, str]  # id → what the window calls it

    def _convert(self, given: object) -> str:
        word = str(given).strip().lower()
        if word not in self.options:
            raise InputError(f"there is no {quoted(given)}; {suggestion(word, self.options)}")
        return word


@dataclass(frozen=True)
class Text(Param):
    longest: int = 1000

    def _convert(self, given: object) -> str:
        text = " ".join(str(given).split())
        if not isinstance(given, str) or len(text) > self.longest:
            raise InputError(f"must be text of at most {self.longest:,} characters")
        if not text and self.default:
            raise InputError("cannot be empty")
        depth = 0
        for character in text:
            depth += (character in "([") - (character in ")]")
            if depth < 0 or (character == "," and depth == 0):
                raise InputError(f"has a stray {quoted(character)}")
        if depth:
            raise InputError("has a bracket that is never closed")
        return text


@dataclass(frozen=True)
class Vector(Param):
    """Numbers in a row: [1, 2, 3] or 1 2 3."""

    shortest: int = 1
    longest: int = 32

    def _convert(self, given: object) -> tuple[float, ...]:
        return _row(given, self.shortest, self.longest)

    def _spell(self, value: Sequence[float]) -> str:
        return f"[{','.join(map(_shortest, value))}]"


@dataclass(frozen=True)
class Matrix(Param):
    """A square of numbers: [[1, 0], [0, 1]] or [1 0; 0 1]."""

    largest: int = 32

    def _convert(self, given: object) -> tuple[tuple[float, ...], ...]:
        rows = given
        if not isinstance(rows, list | tuple):
            rows = re.split(r"\]\s*[,;]?\s*\[|;", str(given))
        if not 1 <= len(rows) <= self.largest:
            raise InputError(f"must have from 1 to {self.largest} rows")
        matrix = tuple(_row(row, 1, self.largest) for row in rows)
        if any(len(row) != len(matrix) for row in matrix):
            raise InputError(f"must be square: each of its {len(matrix)} rows needs that many")
        return matrix

    def _spell(self, value: Sequence[Sequence[float]]) -> str:
        return "[" + ",".join(f"[{','.join(map(_shortest, row))}]" for row in value) + "]"


@dataclass(frozen=True)
class Ranges(Param):
    """The ends of some axes, by name: [x1 0 1; y2 -5 5], or a mapping."""

    def _convert(self, given: object) -> dict[str, tuple[float, ...]] | None:
        pairs: Any = given
        if not isinstance(pairs, Mapping):
            pieces = filter(str.strip, str(given).strip().strip("[]").split(";"))
            pairs = dict(piece.strip().partition(" ")[::2] for piece in pieces)
        ranges = {}
        for name, ends in pairs.items():
            if not re.fullmatch(r"[xy][1-9][0-9]?", str(name)):
                raise InputError(f"{quoted(name)} names no axis; x1 and y1 are the first plot's")
            low, high = ranges[name] = _row(ends, 2, 2)
            if not low < high:
                raise InputError(f"{name} must end above its start")
        return ranges or None

    def _spell(self, value: Mapping[str, Sequence[float]]) -> str:
        pieces = (" ".join([name, *map(_shortest, ends)]) for name, ends in value.items())
        return f"[{';'.join(pieces)}]"


def _shortest(value: float) -> str:
    return repr(float(value)).removesuffix(".0")


def _row(given: object, shortest: int, longest: int) -> tuple[float, ...]:
    cells = given
    if not isinstance(cells, list | tuple):
        cells = re.findall(r"[^\s,;]+", str(given).strip().strip("[]() "))
    if not shortest <= len(cells) <= longest:
        wanted = f"{shortest}" if shortest == longest else f"from {shortest} to {longest:,}"
        raise InputError(f"needs {wanted} numbers, not {len(cells):,}")
    row = tuple(parse_real(str(cell)) for cell in cells)
    if any(abs(value) > 1e100 for value in row):
        raise InputError("its numbers must be within ±10¹⁰⁰")
    return row


def resolve(params: Sequence[Param], given: Values, owner: str) -> dict[str, Any]:
    """Every parameter's value: the given ones checked, the rest at their defaults."""
    declared = {param.name: param for param in params}
    for name in given:
        if name not in declared:
            hint = suggestion(str(name), declared)
            raise InputError(f"{owner} has no parameter {quoted(name)}; {hint}")
    return {p.name: p.parse(given[p.name]) if p.name in given else p.default for p in params}


def require_interval(low: float, high: float, field: str = "high") -> None:
    if not low < high:
        raise bad_value(field, f"must be greater than the lower end, {number(low)}")
    if high - low < 1e-11 * max(abs(low), abs(high), 1e-100):
        raise bad_value(field, "is too close to the lower end for floating point")

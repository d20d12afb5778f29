"""Finds the separator and the decimal mark, and asks where the text allows two readings."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from randscope.core.errors import InputError
from randscope.core.messages import Remedy
from randscope.core.text import quoted
from randscope.data.options import DECIMAL_MARKS, SEPARATORS, Options
from randscope.data.text.cells import Dialect

_SAMPLE_CHARACTERS = 8000
_DIGIT = re.compile(r"\d")
_WORD = re.compile(r"[^\W\d_]{2}")
_PADDED = re.compile(r"[-+]?0[0-9]")


class _Reading:
    """Some lines as one dialect reads them."""

    def __init__(self, dialect: Dialect, lines: Sequence[str]) -> None:
        self.dialect = dialect
        rows = [dialect.split(line) for line in lines]
        self.cells = [cell for row in rows for cell in row if dialect.number(cell) is not None]
        self.rows = [
            [x for x in map(dialect.number, row) if x is not None and x == x] for row in rows
        ]
        self.digits = len(_DIGIT.findall("".join(self.cells)))

    def has_index(self) -> bool:
        firsts = [row[0] for row in self.rows if len(row) > 1]
        enough = len(firsts) > 5 or (len(firsts) > 2 and firsts[0] in (0, 1))
        return enough and all(b - a == 1 for a, b in pairwise(firsts))

    def has_times(self) -> bool:
        firsts = [row[0] for row in self.rows if len(row) > 1]
        steps = [b - a for a, b in pairwise(firsts)]
        return len(steps) >= 20 and min(steps) >= 0 and steps.count(0) < len(steps) / 2

    def is_unpadded(self) -> bool:
        return not any(map(_PADDED.match, self.cells))

    def is_fractions(self) -> bool:
        return all(0 <= value <= 1 for row in self.rows for value in row)

    def is_regular(self) -> bool:
        return len(set(map(len, self.rows[:-1]))) < 2

    def is_free_of_commas(self) -> bool:
        plain = self.dialect.separator != "," and not any("," in cell for cell in self.cells)
        return plain and self.dialect.decimal == "."

    def splits_at_spaces(self) -> bool:
        return not any(" " in cell for cell in self.cells)


def find_dialect(lines: Sequence[str], options: Options) -> Dialect:
    """The dialect that makes numbers of the most digits in `lines`, none of which is blank."""
    sample = _sample(lines)
    readings = [_Reading(dialect, sample) for dialect in _candidates(lines, sample, options)]
    most = max(reading.digits for reading in readings)
    rivals = [reading for reading in readings if reading.digits == most]
    headings = [line for line in lines[:20] if not _DIGIT.match(line.lstrip('"-+ '))][-1:]

    def matches_heading(reading: _Reading) -> bool:
        widths = [len(reading.dialect.split(line)) for line in headings + sample[:1]]
        return len(widths) == 2 and widths[0] == widths[1] and reading.dialect.separator == ","

    signs: tuple[Callable[[_Reading], bool], ...] = (
        _Reading.has_index,
        _Reading.is_unpadded,
        lambda reading: matches_heading(reading) and "," in headings[0],
        _Reading.has_times,
        _Reading.is_fractions,
        _Reading.is_regular,
        _Reading.is_free_of_commas,
        _Reading.splits_at_spaces,
    )
    for sign in signs:
        if all(rival.rows == rivals[0].rows for rival in rivals):
            break
        rivals = list(filter(sign, rivals)) or rivals
    # Of two open questions, the decimal mark is the likelier one.
    for rival in sorted(rivals, key=lambda rival: rival.dialect.decimal != ","):
        if rival.rows != rivals[0].rows:
            raise _ambiguity(sample, rivals[0], rival)
    return rivals[0].dialect


def _sample(lines: Sequence[str]) -> list[str]:
    """Lines that hold data: the later ones with digits, and without words if that leaves enough."""
    numeric = [line for line in lines if _DIGIT.search(line)]
    wordless = [line for line in numeric if not _WORD.search(line)]
    chosen = wordless if 2 * len(wordless) >= len(numeric) else numeric
    if len(chosen) > 20:
        chosen = chosen[len(chosen) // 4 :]
    sample, room = [], _SAMPLE_CHARACTERS
    for line in chosen:
        if len(line) > _SAMPLE_CHARACTERS:
            line = line[:_SAMPLE_CHARACTERS].rstrip("0123456789.,eEdD+-") or line[:1000]
        sample.append(line)
        room -= len(line)
        if room < 0:
            break
    return sample


def _candidates(lines: Sequence[str], sample: Sequence[str], options: Options) -> list[Dialect]:
    text = "\n".join(sample)
    if options.separator != "auto":
        separators = [SEPARATORS[options.separator]]
    elif lines and re.fullmatch(r"sep=[,;|\t]", lines[0].strip('" ')):
        separators = [lines[0].strip('" ')[-1]]
    else:
        # The tab at the end leaves whole the lines that have no separator, such as 1 769 499.
        separators = [s for s in ("\t", ";", "|", ",", ", ") if s in text] + [" ", "\t"]
    marks = list(DECIMAL_MARKS.values())
    if options.decimal != "auto":
        marks = [DECIMAL_MARKS[options.decimal]]
    dialects = [Dialect(separator, mark) for separator in separators for mark in marks]
    # A comma can be both only where the cells are quoted.
    possible = [d for d in dialects if (d.separator, d.decimal) != (",", ",") or '"' in text]
    return list(dict.fromkeys(possible or dialects))


def _ambiguity(sample: Sequence[str], one: _Reading, other: _Reading) -> InputError:
    line, first, second = next(
        rows for rows in zip(sample, one.rows, other.rows, strict=True) if rows[1] != rows[2]
    )
    field = "separator" if one.dialect.decimal == other.dialect.decimal else "decimal"

    def remedy(values: list[float], dialect: Dialect) -> Remedy:
        names = SEPARATORS if field == "separator" else DECIMAL_MARKS
        sign = dialect.separator[0] if field == "separator" else dialect.decimal
        name = next(name for name in names if names[name] == sign)
        return Remedy(f"use {{}} for {' and '.join(map(str, values[:3])) or 'text'}", field, name)

    return InputError(
        f"{quoted(line.strip(), 40)} can be read in two ways",
        remedies=[remedy(first, one.dialect), remedy(second, other.dialect)],
    )

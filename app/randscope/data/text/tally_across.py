"""Tallies that run across the page: a row of outcomes, then one or more rows of their counts."""

import re
from typing import NamedTuple

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Message, Remedy, note
from randscope.core.text import counted, quoted
from randscope.core.types import Array
from randscope.data.block import Block
from randscope.data.columns import AS_TALLY_ACROSS, is_index
from randscope.data.options import CORRECT, OMIT
from randscope.data.shapes import (
    look_like_counts,
    may_name_outcomes,
    names_counter,
    names_faces,
    names_tally,
    names_values,
    share_a_total,
)
from randscope.data.table import Origin
from randscope.data.text.cells import Dialect
from randscope.data.text.notation import BAD_LINES, OTHER_TEXT, Head, Notation

MOST_ROWS, MOST_OUTCOMES = 2000, 300
_MOST_TITLES = 5
_MOST_NAME_COLUMNS = 3
_COUNT = re.compile(r"[0-9]{1,12}(?:\.0*)?|[0-9]{1,3}(?:,[0-9]{3}){1,3}|")  # a blank is none
_NUMERAL = re.compile(r"-?[0-9]{1,15}")
_FACE = re.compile(r"(?:face|side|rolled|digit|sum)[ _]?([0-9]{1,3})|([0-9]{1,2})['’]?s", re.I)
_PLURALS = ("zeros", "ones", "twos", "threes", "fours", "fives", "sixes", "sevens", "eights")
_PLURALS_OF = {word: str(at) for at, word in enumerate((*_PLURALS, "nines", "tens"))}
_SIDES = ({"heads", "tails"}, {"head", "tail"}, {"even", "odd"}, {"successes", "failures"})
_TOTAL = re.compile(r"(?:\w+ )?(?:totals?|sum)(?: [^\W\d]+)?|all|n|rolls|tosses|flips", re.I)
_DERIVED = re.compile(
    r".*%.*|(?:exp|expect\w*|theor\w*|percent\w*|share|proportion|prob\w*|rel|relative|"
    r"cum|cumulative|mean|average|diff|difference)\b.*",
    re.I,
)
_AS_VALUES = Remedy("use {} if they are themselves the values", "column", "all")


class _Line(NamedTuple):
    number: int
    text: str
    cells: list[str]


class _Header(NamedTuple):
    corner: str  # what stands before the outcomes
    first: int  # the column of the first outcome
    keys: list[str]
    numbers: Array | None  # the outcomes, unless they are labels
    is_plain: bool  # they can only be outcomes, as “Sixes” and “Heads” are


class TallyAcross(Notation):
    """It is read whole, when it is recognised. Its rows are added up."""

    def __init__(self, head: Head, header: _Header, counts: Array, *notes: Message) -> None:
        super().__init__(head)
        self._labels = tuple(header.keys) if header.numbers is None else ()
        values = np.arange(len(header.keys)) if header.numbers is None else header.numbers
        self._rows = np.column_stack([values, counts.sum(axis=0)]).astype(np.int64)
        self._height, self._notes = len(counts), notes

    def parse(self, text: str, first_line: int) -> Block:
        rows, self._rows = self._rows, self._rows[:0]
        return Block(rows.ravel())

    def origin(self, form: str) -> Origin:
        rows = counted(self._height, "row")
        return Origin(
            f"{form}, as {rows} of counts" + " added together" * (self._height > 1),
            tuple(message for message in self._notes if not message.remedies),
            width=2,
            labels=self._labels,
            kind="tally",
            other_readings=tuple(message for message in self._notes if message.remedies),
        )


def tally_across(head: Head) -> TallyAcross | None:
    options = head.options
    if not head.complete or options.values not in ("auto", "tally") or options.column:
        return None
    if head.text.count("\n") > MOST_ROWS or len(head.lines) < 2 - (head.names is not None):
        return None
    texts = [(n, s) for n, s in enumerate(head.text.split("\n"), head.first_line) if s.strip()]
    middle = texts[len(texts) // 2][1]
    separator = "\t" if head.cells else next((s for s in "\t;|," if s in middle), " ")
    split = Dialect(separator, ".").split
    if not 1 < len(split(middle)) <= MOST_OUTCOMES:
        return None
    lines = [_Line(number, text, split(text)) for number, text in texts]
    if head.names is not None:
        return _below(head, list(head.names), [], lines)
    for at, line in enumerate(lines[: min(_MOST_TITLES, len(lines) - 1)]):
        # Between spaces, a column of names may have no heading.
        unnamed = separator == " " and len(lines[at + 1].cells) == len(line.cells) + 1
        if found := _below(head, [""] * unnamed + line.cells, lines[:at], lines[at + 1 :]):
            return found
        if sum(map(str.isdigit, line.cells)) > 1:  # the numbers have begun
            break
    return None


def _below(
    head: Head, names: list[str], titles: list[_Line], lines: list[_Line]
) -> TallyAcross | None:
    """The tally that these names head, if they head one."""
    if not (header := _header(names, lines)):
        return None
    good, bad, others = _sorted_out(header, len(names), lines)
    if not good or len(bad) > len(good) / 4 or len(others) > 6:
        return None
    counts = np.array([_counts(header, line) for line in good])
    if len(good) > 2 and (counts[:-1].sum(axis=0) == counts[-1]).all():
        counts, others = counts[:-1], [*others, good.pop()]
    if not counts.any():
        return None
    name = " ".join(good[0].cells[: header.first])
    notes: list[Message] = []
    if not _is_surely_tally(header, name, counts, head.options.values == "tally"):
        if len(counts) > 1:
            _ask_if_in_doubt(head, header, counts, lines[0].number - 1)
        if len(counts) > 1 or not _looks_counted(header, name, counts[0]):
            return None
        notes.append(note("the numbers are read as counts of the headings above them", _AS_VALUES))
    for line in bad:
        if head.options.missing != "omit":
            cause = f"{quoted(line.text.strip(), 40)} is not a row of counts"
            place = f"{head.left_out.unit} {line.number:,}"
            raise InputError(cause, remedies=[CORRECT, OMIT], place=place)
        head.left_out.add(BAD_LINES, line.number, line.text)
    for line in titles + others:
        head.left_out.add(OTHER_TEXT, line.number, line.text)
    after = names[header.first + len(header.keys) :]
    notes += [note(f"left out: column {quoted(name, 30)}") for name in after if name]
    return TallyAcross(head, header, counts, *notes)


def _header(names: list[str], lines: list[_Line]) -> _Header | None:
    """Columns of names may come before the outcomes, and totals or remarks after them."""

    def column(at: int) -> list[str]:
        return [cell for line in lines for cell in line.cells[at : at + 1] if cell]

    def is_text(at: int) -> bool:
        return not any(map(_COUNT.fullmatch, column(at)))

    def names_rows(at: int) -> bool:
        numbers = np.array([float(cell) for cell in column(at) if _NUMERAL.fullmatch(cell)])
        return is_text(at) or names_counter(names[at]) or (at == 0 and is_index(numbers))

    faces = [_face(name) for name in names]
    numbered = [at for at, face in enumerate(faces) if _NUMERAL.fullmatch(face)]
    if numbered:
        first, end = numbered[0], numbered[-1] + 1
    else:
        first = next((at for at in range(len(names)) if not names_rows(at)), len(names))
        end = len(names)
        while end > first and (
            is_text(end - 1) or any(p.fullmatch(names[end - 1]) for p in (_TOTAL, _DERIVED))
        ):
            end -= 1
    keys, corner = faces[first:end], " ".join(names[:first]).strip()
    if first > _MOST_NAME_COLUMNS or not all(keys) or not 1 < len(keys) == len(set(keys)):
        return None
    if not numbered:
        plain = {key.lower() for key in keys} in _SIDES
        return _Header(corner, first, keys, None, plain) if may_name_outcomes(keys) else None
    # Counts after the last numeral, as under “6+” or “other”, must not be dropped.
    after = range(end, len(names))
    spare = (
        is_text(at) or not names[at] or _TOTAL.fullmatch(names[at]) or _DERIVED.fullmatch(names[at])
        for at in after
    )
    if len(numbered) < len(keys) or not all(spare):
        return None
    numbers = np.array(list(map(int, keys)))
    # “Face 1” and “Digit 1” may as well head the first of several values.
    plain = all(name.lower().endswith("s") for name in names[first:end])
    return _Header(corner, first, keys, numbers, plain) if (np.diff(numbers) > 0).all() else None


def _face(name: str) -> str:
    """“Sixes”, “6s” and “Face 6” are 6."""
    found = _FACE.fullmatch(name)
    return found[1] or found[2] if found else _PLURALS_OF.get(name.lower(), name)


def _sorted_out(
    header: _Header, width: int, lines: list[_Line]
) -> tuple[list[_Line], list[_Line], list[_Line]]:
    """The rows of counts, those that have gone wrong, and those that hold something else."""
    good, bad, others = list[_Line](), list[_Line](), list[_Line]()
    for line in lines:
        name = " ".join(line.cells[: header.first]).strip()
        cells = line.cells[header.first :][: len(header.keys)]
        derived = _DERIVED.fullmatch(name) or all("%" in cell for cell in cells)
        if derived or (good and _TOTAL.fullmatch(name)) or not any(c[:1].isdigit() for c in cells):
            others.append(line)
        else:
            fits = len(cells) == len(header.keys) and not any(line.cells[width:])
            (good if fits and all(map(_COUNT.fullmatch, cells)) else bad).append(line)
    return good, bad, others


def _counts(header: _Header, line: _Line) -> list[float]:
    cells = line.cells[header.first :][: len(header.keys)]
    return [float(cell.replace(",", "") or 0) for cell in cells]


def _is_surely_tally(header: _Header, name: str, counts: Array, forced: bool) -> bool:
    """`name` is that of the first row of counts."""
    height, width = counts.shape
    if header.is_plain or (height == 1 and name and names_tally("label", name)):
        return True
    if names_faces(header.corner) and name != header.corner:
        return header.numbers is not None  # before labels, it heads a column of faces
    if width < 3:  # a value and its count, or a die and its mirror
        return False
    if header.numbers is None:
        return forced or share_a_total(counts, 1e-6)
    in_turn = (np.diff(header.numbers) == 1).all()
    return bool((forced and (in_turn or height == 1)) or (in_turn and share_a_total(counts, 1e-3)))


def _looks_counted(header: _Header, name: str, counts: Array) -> bool:
    """pandas heads any table with 0, 1, 2, so those say nothing."""
    headed = bool(name) or (header.numbers is not None and header.numbers[0] > 0)
    names = (header.corner, name if names_values(name) else "")
    return headed and len(counts) > 2 and look_like_counts(header.numbers, counts, names)


def _ask_if_in_doubt(head: Head, header: _Header, counts: Array, last_heading: int) -> None:
    """Under 1, 2, 3, rows with different totals may be counts, or as many measurements."""
    keys = header.numbers
    if keys is None or len(keys) < 4 or keys[0] not in (1, 2) or counts.min() < 2:
        return
    if sum(look_like_counts(keys, row) for row in counts) > 0.6 * len(counts):
        skip = _AS_VALUES._replace(option="skip", value=str(last_heading))
        raise InputError(
            f"the numbers below the headings {keys[0]} to {keys[-1]} may be counts, or values",
            remedies=[AS_TALLY_ACROSS, skip if head.names is None else _AS_VALUES],
        )

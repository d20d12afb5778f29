"""Values with their counts: two columns, two rows, a printed dict, or the output of uniq -c."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from randscope.core.messages import Message
from randscope.data.block import Block, is_whole
from randscope.data.columns import is_index, not_a_tally
from randscope.data.shapes import look_like_counts, names_tally
from randscope.data.table import Origin
from randscope.data.text.cells import WHEN, Dialect
from randscope.data.text.notation import OTHER_TEXT, Head, Notation
from randscope.data.text.remarks import is_comment

_COUNT = re.compile(r"[0-9]{1,15}(?:\.0*)?|[0-9]{1,3}(?:,[0-9]{3}){1,4}")
_NUMBER = re.compile(r"-?[0-9]{1,15}(?:\.0*)?")
_NO_LABEL = re.compile(r"[-+]?[0-9]*[.,][0-9]+(?:[eE].*)?|.*[0-9] (?:#|//|%).*")
_TOTAL = re.compile(r"total|sum|all|name|dtype|length", re.I)
# After a count.
_SHARE = re.compile(r"\s*\(?(?<![0-9.])[0-9.]+ ?%\)?\s*$|\s+[*#█]+\s*$|(?<=[0-9]) times\s*$")
_FACE = re.compile(r"^(?:face|side|rolled|digit|bin|bucket|sum) (?=[0-9]+$)", re.I)
_DICT = re.compile(r"\s*(?:Counter\()?\{([^{}]*)\}\)?\s*")
_MOST_ROWS = 300  # a longer one is told by its header, as any table of numbers is


class _Candidate(NamedTuple):
    keys: Sequence[str]
    counts: Sequence[str]
    names: Sequence[str] = ()
    other_lines: Sequence[tuple[int, str]] = ()
    counts_column: str = ""  # what the `column` option calls it

    def swapped(self) -> "_Candidate":
        return _Candidate(self.counts, self.keys, self.names[::-1], self.other_lines, "1")


class Tally(Notation):
    """It is read whole, when it is recognised."""

    def __init__(self, head: Head, found: _Candidate) -> None:
        super().__init__(head)
        keys = _numbers(found.keys)
        self._labels = tuple(found.keys) if keys is None else ()
        values = np.arange(len(found.keys)) if keys is None else keys
        self._rows = np.column_stack([values, _counts(found)]).astype(np.int64)
        self._others: tuple[Message, ...] = ()
        if found.counts_column and head.options.values != "tally":
            self._others = (not_a_tally(found.counts_column),)
        head.left_out.headings += bool(found.names and head.names is None)
        for number, line in found.other_lines:
            head.left_out.add(OTHER_TEXT, number, line)

    def parse(self, text: str, first_line: int) -> Block:
        rows, self._rows = self._rows, self._rows[:0]
        return Block(rows.ravel())

    def origin(self, form: str) -> Origin:
        labels, others = self._labels, self._others
        return Origin(form, width=2, labels=labels, kind="tally", other_readings=others)


def tally(head: Head) -> Tally | None:
    options = head.options
    if not head.complete or options.values not in ("auto", "tally") or options.column:
        return None
    if head.text.count("\n") > _MOST_ROWS:
        return None
    for found in _candidates(head):
        if _is_tally(found, forced=options.values == "tally"):
            return Tally(head, found)
    return None


def _candidates(head: Head) -> Iterator[_Candidate]:
    if printed := _DICT.fullmatch(head.text):
        pairs = [item.rpartition(":") for item in printed[1].split(",") if item.strip()]
        yield _Candidate(
            [key.strip(" \n'\"") for key, _, _ in pairs], [n.strip() for *_, n in pairs]
        )
        return
    lines = [
        (number, _SHARE.sub("", line[:2000]).rstrip(",;|\t "))
        for number, line in enumerate(head.text.split("\n"), head.first_line)
        if line.strip() and (head.cells or not is_comment(line.strip()))
    ]
    for separator in ("\t",) if head.cells else ("\t", ";", "|", ":", "=", ",", " "):
        if sum(separator in line.strip() for _, line in lines) < max(2, len(lines) - 4):
            continue
        rows = [[c for c in Dialect(separator, ".").split(line) if c] for _, line in lines]
        # R prints a table across, below the name of its variable.
        if len(rows) in (2, 3) and len(rows[-1]) == len(rows[-2]) > 1 and head.names is None:
            across = len(rows[-1]) > 2 or (_numbers(rows[-2]) is None and len(rows) == 2)
            if across and (len(rows) == 2 or len(rows[0]) == 1):
                yield _Candidate(rows[-2], rows[-1], other_lines=lines[:-2])
        width = len(rows[len(rows) // 2]) if rows else 0
        names = head.names or next((row for row in rows[:3] if len(row) == width), ())
        # Under a header, shares or expected counts may follow the counts.
        if width > 2 and not (len(names) == width and names_tally(names[0], names[1])):
            continue
        data = [
            at
            for at, row in enumerate(rows)
            if len(row) == width > 1
            and any(map(_COUNT.fullmatch, row[:2]))
            and not _TOTAL.fullmatch(row[0])
        ]
        if len(data) < max(2, len(rows) - 4):
            continue
        has_header = head.names is None and data[0] > 0 and len(rows[data[0] - 1]) == width
        strays = [row for at, row in enumerate(rows) if at not in data and len(row) == width]
        if any(_NUMBER.fullmatch(row[1]) and not _TOTAL.fullmatch(row[0]) for row in strays):
            return  # a negative number is no count
        names = head.names or (rows[data[0] - 1] if has_header else ())
        used = {*data, data[0] - has_header}
        others = [line for at, line in enumerate(lines) if at not in used]
        keys, counts = ([_FACE.sub("", rows[at][column]) for at in data] for column in (0, 1))
        found = _Candidate(keys, counts, names[:2], others, "" if separator in ":=" else "2")
        yield found
        yield found.swapped()
        return


def _numbers(keys: Sequence[str]) -> np.ndarray | None:
    numbers = np.array(list(map(Dialect(" ", ".").number, keys)), float)
    return numbers if (np.abs(numbers) < 1e15).all() and is_whole(numbers) else None


def _counts(found: _Candidate) -> np.ndarray:
    return np.array([float(count.replace(",", "")) for count in found.counts])


def _is_tally(found: _Candidate, forced: bool) -> bool:
    keys = _numbers(found.keys)
    if not all(map(_COUNT.fullmatch, found.counts)) or not _counts(found).any():
        return False
    if is_index(_counts(found)) and np.ptp(np.diff(_counts(found))) == 0 and not forced:
        return False
    if len(set(found.keys if keys is None else keys)) < len(found.keys):
        return False
    if keys is None and any(_NO_LABEL.fullmatch(key) or WHEN.fullmatch(key) for key in found.keys):
        return False
    key_name, count_name = found.names if len(found.names) == 2 else ("", "")
    named = names_tally("label" if keys is None else key_name, count_name)
    # “Roll 1”, “Roll 2” number the lines of a log.
    if keys is None and all(re.search(r"\D[0-9]+\]?$", key) for key in found.keys):
        return forced or named
    return forced or named or look_like_counts(keys, _counts(found), found.names)

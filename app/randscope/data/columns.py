"""Which columns of a table hold the values, and which only count or label the rows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Message, Remedy, note
from randscope.core.text import quoted
from randscope.core.types import Floats
from randscope.data.block import is_whole
from randscope.data.options import (
    CHOOSE_COLUMN,
    EVERY_NUMBER,
    Options,
    names_columns,
    position_of,
    selectable,
)
from randscope.data.shapes import (
    are_sorted_rows,
    are_unlike,
    may_name_outcomes,
    names_counter,
    names_faces,
    names_tally,
    sorted_places,
)
from randscope.data.table import Origin
from randscope.data.totals import summary_columns

HEAD_ROWS = 400  # a table's layout is judged from so many
# A wider table is taken as a run of values, unless a column is asked for.
MAX_SURVEYED_WIDTH = 1000
_SHORTEST_COLUMN = 10
_UNIX_TIME = 1e9  # seconds, in 2001

AS_TALLY_ACROSS = Remedy(
    "use {} if each column counts how often its heading came up", "values", "tally"
)


@dataclass(frozen=True)
class Columns:
    used: tuple[int, ...]
    indexes: tuple[int, ...] = ()
    numeric: tuple[int, ...] = ()
    labels: tuple[str, ...] = ()  # for each column, what the `column` option calls it
    phrase: str = ""
    notes: tuple[Message, ...] = ()
    names: tuple[str, ...] = ()  # of those used, where there is a header
    question: InputError | None = None  # where those used are unlike
    is_tally: bool = False
    other_readings: tuple[Message, ...] = ()

    @property
    def offered(self) -> tuple[str, ...]:
        return tuple(self.labels[column] for column in self.numeric) if self.labels[1:] else ()

    def origin(self, form: str, as_rows: bool) -> Origin:
        return Origin(
            ", ".join(filter(None, [form, self.phrase])),
            self.notes,
            self.offered,
            width=len(self.used) if as_rows and self.used else 1,
            names=self.names if as_rows else (),
            kind="tally" if self.is_tally else None,
            question=self.question,
            other_readings=self.other_readings,
        )


class NoNumbers(InputError):
    """There are no values among the numbers, or no numbers so far."""


def not_a_tally(column: str) -> Message:
    remedy = Remedy("use {} if the counts are themselves the values", "column", column)
    return note("it is read as a tally", remedy)


def choose_columns(head: Floats, names: Sequence[str], options: Options) -> Columns:
    """`head` is the first rows, with NaN for what is not a number; `names` may be empty."""
    height, width = head.shape
    names = list(names) or [""] * width
    labels = column_labels(names)
    counts = np.isfinite(head).sum(axis=0)
    numeric = [column for column in range(width) if 2 * counts[column] >= height]
    numeric = _with_short_columns(head, numeric)
    values = {column: head[np.isfinite(head[:, column]), column] for column in numeric}
    tallied = _tally_columns(values, names, options)
    # A short cycle, several to a row, gives each column a few values of its own.
    cyclic = width > 3 and not any(names) and len(np.unique(head, axis=0)) < height / 10
    indexes = [] if tallied or cyclic else _indexes(values, names, options)
    question, notes, readings = None, [], []
    if names_columns(options.column):
        used = asked_for(options.column, names, labels)
        if not counts[used].any():
            raise NoNumbers(f"column {quoted(options.column)} holds no numbers", "column", labels)
    else:
        used = tallied or [column for column in numeric if column not in indexes]
        if not used:
            raise NoNumbers("no column is mostly numbers", choices=labels, remedies=[CHOOSE_COLUMN])
        summaries = (
            {} if tallied or cyclic or options.values == "points" else summary_columns(head, used)
        )
        # The sum of two dice may well be what is to be tested, and so is asked about.
        if len(used) - len(summaries) > 2:
            used = [column for column in used if column not in summaries]
            for column, what in summaries.items():
                shown = listed_labels([labels[column]])
                notes.append(note(f"left out: column {shown}, which holds the rows' {what}"))
        if options.column.lower() != "all" and len(used) > 1 and not (tallied or cyclic):
            question = _question(head[:, used], used, names)
            if summaries.keys() & set(used):
                question = _choose_parts_or_summary(summaries, used, labels)
        if options.values == "auto" and not options.column and _may_be_counts(head, used, names):
            numbered = names[used[0]] == "1"
            readings += [note("the cells are read as values", AS_TALLY_ACROSS)] * numbered
            if question:
                remedies = [AS_TALLY_ACROSS, *question.message.remedies]
                question = InputError(question.message.text, choices=labels, remedies=remedies)
        others = [c for c in range(width) if c not in numeric and (counts[c] or names[c])]
        if others:
            listed = listed_labels([labels[column] for column in others])
            notes.append(note(f"left out for holding few or no numbers: column {listed}"))
    indexes = [column for column in indexes if column not in used]
    phrase = _phrase(used, indexes, labels, options)
    if tallied:
        phrase = f"columns {listed_labels([labels[column] for column in used])}"
        readings.append(not_a_tally(labels[used[1]]))
    return Columns(
        used=tuple(used),
        indexes=tuple(indexes),
        numeric=tuple(sorted({*numeric, *used})),
        labels=labels,
        phrase=phrase,
        notes=tuple(notes),
        names=tuple(names[column] for column in used) if any(names) else (),
        question=question,
        is_tally=bool(tallied),
        other_readings=tuple(readings),
    )


def _with_short_columns(head: Floats, numeric: list[int]) -> list[int]:
    """With those that end early but are like a neighbour, as a table on the side is not."""
    found, present = set(numeric), np.isfinite(head)
    width = head.shape[1]
    for column in (*range(width), *reversed(range(width))):
        if column in found or (length := int(present[:, column].sum())) < _SHORTEST_COLUMN:
            continue
        values = head[:length, column]
        beside = [head[present[:, at], at] for at in (column - 1, column + 1) if at in found]
        with np.errstate(all="ignore"):
            alike = present[:length, column].all() and any(
                not (is_index(other) or are_unlike([values, other])) for other in beside
            )
        if alike and not is_index(values):
            found.add(column)
    return sorted(found)


def _may_be_counts(head: Floats, used: list[int], names: list[str]) -> bool:
    """Whether the columns could be a tally that runs across the page."""
    cells, keys = head[:, used], [names[column] for column in used]
    numbered = keys == [str(at + 1) for at in range(len(keys))]
    labelled = may_name_outcomes(keys) and not names_faces(names[0])
    return len(used) > 2 and (numbered or labelled) and is_whole(cells) and cells.min() >= 0


def column_labels(names: Sequence[str]) -> tuple[str, ...]:
    plain = [selectable(name)[:200] for name in names]
    folded = [name.casefold() for name in plain if name]

    def is_usable(name: str) -> bool:
        reserved = name.isdigit() or not names_columns(name)
        return not reserved and folded.count(name.casefold()) == 1

    return tuple(name if is_usable(name) else str(at + 1) for at, name in enumerate(plain))


def _tally_columns(values: dict[int, Floats], names: list[str], options: Options) -> list[int]:
    """The values' column and their counts', where the header or the user says it is a tally."""
    if options.values not in ("auto", "tally") or options.column or options.order != "rows":
        return []
    # An index without a name, as pandas and R write it, may stand before them.
    numeric = [column for column in values if names[column] or len(values) == 2]
    pairs = [(numeric[0], column) for column in numeric[1:4]] + [tuple(numeric[1::-1])]
    for key, count in pairs if len(numeric) > 1 else ():
        named = names_tally(names[key], names[count])
        distinct = len(np.unique(values[key])) == len(values[key]) > 1
        whole = is_whole(values[count]) and values[count].min() >= 0
        named = named and not (len(values[count]) > 3 and _is_counter(values[count]))
        if distinct and whole and (options.values == "tally" or (named and is_whole(values[key]))):
            return [key, count]
    return []


def _indexes(values: dict[int, Floats], names: list[str], options: Options) -> list[int]:
    """The numeric columns that count or label the rows."""
    named = {column for column in values if any(names) and names_counter(names[column])}
    indexes = [c for c in values if is_index(values[c], c in named, bool(names[c]))]
    if not indexes or len(indexes) < len(values):
        return indexes
    # Values may be sorted, drifting or stuck, so one of these is the values after all.
    plain = [c for c in indexes if not _is_counter(values[c])]
    unnamed = [c for c in plain if c not in named]
    has_text = len(values) < len(names) and len(values[indexes[0]]) > 2
    if has_text and not unnamed and not names_columns(options.column):
        labels = column_labels(names)
        raise NoNumbers(
            f"column {quoted(labels[indexes[0]])} only counts the rows, "
            "and no other is mostly numbers",
            choices=labels,
            remedies=[CHOOSE_COLUMN],
        )
    if len(indexes) > 2 and len(plain) in (0, len(indexes)) and not named:
        return []  # one rising stream, several to a row
    kept = unnamed if any(names) and unnamed else (plain or indexes)[-1:]
    return [column for column in indexes if column not in kept]


def _is_counter(values: Floats) -> bool:
    """Whether they rise in equal steps, or are clock times."""
    with np.errstate(all="ignore"):
        steps = np.diff(values)
        steady = len(steps) > 0 and steps[0] != 0 and np.allclose(steps, steps[0])
        return bool(steady or (values[0] > _UNIX_TIME and np.ptp(values) < values[0] / 100))


def is_index(values: Floats, named_so: bool = False, has_name: bool = False) -> bool:
    """Whether a column counts or labels the rows. `named_so` if its heading suggests it."""
    with np.errstate(over="ignore"):
        steps = np.diff(values)
    if len(values) < 20:
        by_ones = len(values) > 0 and is_whole(values) and (steps == 1).all()
        if by_ones and (named_so or len(values) >= 4 or (len(values) >= 2 and values[0] in (0, 1))):
            return True
        return bool(named_so and has_name and len(values) >= 6 and (steps >= 0).all())
    # Random values rise at every other step, and fall as often.
    rises = np.count_nonzero(steps > 0)
    if rises >= 0.9 * len(steps) or np.mean(steps == -1) >= 0.9:
        return True
    if steps.min() >= 0 or steps.max() <= 0:  # in blocks, as rounds are
        stuck = np.mean(values == np.median(values)) > 0.6
        return bool((rises > 1 and not stuck) or (named_so and has_name))
    # Counting from the start again and again, as the players of a game do.
    changes = steps != 0
    counts_on = (steps == 1) | (values[1:] == values.min()) | (~changes if named_so else False)
    restarts = values[:-1][steps < 0]
    regular = rises >= 0.6 * len(steps) or (np.ptp(restarts) == 0 and changes.all()) or named_so
    binary = np.ptp(values) == 1  # any bits would pass
    enough = changes.all() and len(values) >= 40 if binary else rises > 10 * (1 if named_so else 3)
    return bool(is_whole(values) and counts_on.all() and regular and enough)


def _question(head: Floats, used: list[int], names: Sequence[str]) -> InputError | None:
    """What to ask if these columns are not one stream."""
    rows = head[np.isfinite(head).all(axis=1)]
    with np.errstate(all="ignore"):
        each_sorted = are_sorted_rows(rows) or are_sorted_rows(-rows)
        if not (each_sorted or are_unlike([column[np.isfinite(column)] for column in head.T])):
            return None
    all_labels = column_labels(names)
    labels = [all_labels[column] for column in used]
    remedies = [CHOOSE_COLUMN, EVERY_NUMBER]
    drawn = sorted_places(rows)
    if 2 < drawn < len(labels):  # a lottery's balls, then its bonus
        remedies.insert(0, _taking("take the sorted ones with {}", used[:drawn], all_labels))
    cause = f"columns {listed_labels(labels)} hold different kinds of number"
    odd = None if each_sorted or 2 < drawn < len(labels) else _odd_one(head)
    if odd is not None:
        cause = f"column {listed_labels([labels[odd]])} holds another kind of number than the rest"
        rest = _taking("leave it out with {}", used[:odd] + used[odd + 1 :], all_labels)
        remedies = [rest, CHOOSE_COLUMN]
    # Heights beside weights are in order too, but share no values.
    if each_sorted and is_whole(rows) and np.intersect1d(rows[:, 0], rows[:, 1]).size:
        cause = "every row is sorted, so the values are not in the order in which they were made"
        if drawn == len(labels):
            remedies.append(Remedy("use {} if no row should repeat a value", "values", "draws"))
    return InputError(cause, choices=labels, remedies=remedies)


def _odd_one(head: Floats) -> int | None:
    """The column without which three or more others are alike."""
    columns = [column[np.isfinite(column)] for column in head.T]
    if len(columns) < 4:
        return None
    with np.errstate(all="ignore"):
        marks = np.array([(np.median(c), np.std(c)) for c in columns])
        odd = int(np.abs(marks - np.median(marks, axis=0)).sum(axis=1).argmax())
        return None if are_unlike(columns[:odd] + columns[odd + 1 :]) else odd


def _choose_parts_or_summary(
    summaries: dict[int, str], used: list[int], labels: Sequence[str]
) -> InputError:
    column, what = next(iter(summaries.items()))
    parts = [at for at in used if at not in summaries]
    return InputError(
        f"column {listed_labels([labels[column]])} holds the {what} of "
        f"columns {listed_labels([labels[at] for at in parts])}",
        choices=[labels[at] for at in used],
        remedies=[
            _taking("read those with {}", parts, labels),
            _taking(f"the {what} with {{}}", [column], labels),
        ],
    )


def _taking(action: str, columns: Sequence[int], labels: Sequence[str]) -> Remedy:
    words = [str(at + 1) if " " in labels[at] else labels[at] for at in columns]
    return Remedy(action, "column", " ".join(words))


def asked_for(wanted: str, names: list[str], labels: Sequence[str]) -> list[int]:
    if (position := position_of(wanted, names)) is not None:
        return [position]
    positions = [position_of(word, names) for word in selectable(wanted).split()]
    if not positions or None in positions:
        raise InputError(
            f"there is no column {quoted(wanted)}, only {listed_labels(labels)}",
            choices=labels,
            remedies=[CHOOSE_COLUMN],
        )
    return list(dict.fromkeys(position for position in positions if position is not None))


def _phrase(used: list[int], indexes: list[int], labels: Sequence[str], options: Options) -> str:
    if len(used) > 1:
        order = "row by row" if options.order == "rows" else "column by column"
        phrase = f"{len(used)} columns, {order}"
    elif list(labels) == ["1"]:
        return ""
    else:
        phrase = f"column {listed_labels([labels[used[0]]])}"
    if indexes:
        phrase += f", without the index in column {listed_labels([labels[c] for c in indexes])}"
    return phrase


def listed_labels(labels: Sequence[str], conjunction: str = "and") -> str:
    shown = [label if label.isdigit() else quoted(label, 30) for label in labels[:8]]
    if len(labels) > 8:
        shown.append(f"{len(labels) - 8:,} more")
    return f" {conjunction} ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))

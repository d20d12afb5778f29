"""Which columns of a table hold the values, and which only count the rows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Message, note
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

# A wider table is taken as a run of values, unless a column is asked for.
MAX_SURVEYED_WIDTH = 1000
_INDEX_NAMES = {"", "#", "i", "id", "idx", "index", "n", "n°", "no", "nr", "row", "step", "t"}


@dataclass(frozen=True)
class Columns:
    used: tuple[int, ...]
    indexes: tuple[int, ...] = ()
    numeric: tuple[int, ...] = ()
    labels: tuple[str, ...] = ()  # for each column, what the `column` option calls it
    phrase: str = ""
    notes: tuple[Message, ...] = ()

    @property
    def offered(self) -> tuple[str, ...]:
        return tuple(self.labels[column] for column in self.numeric) if self.labels[1:] else ()


def choose_columns(head: Floats, names: Sequence[str], options: Options) -> Columns:
    """`head` is the first rows, with NaN for what is not a number; `names` may be empty."""
    height, width = head.shape
    names = list(names) or [""] * width
    labels = _labels(names)
    counts = np.isfinite(head).sum(axis=0)
    numeric = [column for column in range(width) if 2 * counts[column] >= height]
    values = {column: head[np.isfinite(head[:, column]), column] for column in numeric}
    indexes = [c for c in numeric if _is_index(values[c], names[c] if any(names) else None)]
    if indexes == numeric:
        _refuse_bare_index(head, names, numeric, options)
        indexes = []
    notes = []
    if not names_columns(options.column):
        used = [column for column in numeric if column not in indexes]
        if not used:
            raise InputError(
                "no column is mostly numbers", choices=labels, remedies=[CHOOSE_COLUMN]
            )
        if options.column.lower() != "all" and len(used) > 1:
            listed = _listed([labels[column] for column in used])
            if _are_unlike([values[column] for column in used]):
                raise InputError(
                    f"columns {listed} hold different kinds of number",
                    choices=[labels[column] for column in used],
                    remedies=[CHOOSE_COLUMN, EVERY_NUMBER],
                )
            if any(names):
                notes.append(note(f"columns {listed} are read as one stream", CHOOSE_COLUMN))
        others = [c for c in range(width) if c not in numeric and (counts[c] or names[c])]
        if others:
            listed = _listed([labels[column] for column in others])
            notes.append(note(f"left out for holding few or no numbers: column {listed}"))
    else:
        used = _asked_for(options.column, names, labels)
    indexes = [column for column in indexes if column not in used]
    phrase = _phrase(used, indexes, labels, options)
    numeric = sorted({*numeric, *used})
    return Columns(tuple(used), tuple(indexes), tuple(numeric), labels, phrase, tuple(notes))


def _labels(names: Sequence[str]) -> tuple[str, ...]:
    plain = [selectable(name)[:200] for name in names]
    folded = [name.casefold() for name in plain if name]

    def is_usable(name: str) -> bool:
        reserved = name.isdigit() or not names_columns(name)
        return not reserved and folded.count(name.casefold()) == 1

    return tuple(name if is_usable(name) else str(at + 1) for at, name in enumerate(plain))


def _is_index(values: Floats, name: str | None) -> bool:
    """Whether a column counts rows or time. `name` is None in a table without a header."""
    with np.errstate(over="ignore"):
        steps = np.diff(values)
    if len(values) >= 20:
        # Random values rise at every other step.
        return bool(np.mean(steps > 0) >= 0.9 or (steps.min() >= 0 and np.mean(steps > 0) > 0.2))
    if not (len(values) and is_whole(values) and (steps == 1).all()):
        return False
    named = name is not None and name.lower().strip(".") in _INDEX_NAMES
    return named or len(values) >= 4 or (len(values) >= 2 and values[0] in (0, 1))


def _refuse_bare_index(
    head: Floats, names: Sequence[str], numeric: Sequence[int], options: Options
) -> None:
    if len(numeric) == 1 and head.shape[1] > 1 and len(head) > 2 and not options.column:
        label = quoted(_labels(names)[numeric[0]])
        raise InputError(
            f"column {label} only counts the rows, and no other is mostly numbers",
            choices=_labels(names),
            remedies=[CHOOSE_COLUMN],
        )


def _are_unlike(columns: Sequence[Floats]) -> bool:
    """Whether the columns differ in a way that successive values of one stream would not."""
    rows = min(map(len, columns))
    if rows >= 3 and len({is_whole(column) for column in columns}) > 1:
        return True
    if rows >= 4 and len({bool(column.min() == column.max()) for column in columns}) > 1:
        return True
    if rows < 20:
        return False
    inside = [np.mean((column >= 0) & (column <= 1)) for column in columns]
    if max(inside) == 1 and min(inside) < 0.6:
        return True
    sizes = [float(np.sort(np.abs(column))[-len(column) // 10]) for column in columns]
    return min(sizes) > 0 and max(sizes) > 100 * min(sizes)


def _asked_for(wanted: str, names: list[str], labels: Sequence[str]) -> list[int]:
    if (position := position_of(wanted, names)) is not None:
        return [position]
    positions = [position_of(word, names) for word in selectable(wanted).split()]
    if not positions or None in positions:
        raise InputError(
            f"there is no column {quoted(wanted)}, only {_listed(labels)}",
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
        phrase = f"column {_listed([labels[used[0]]])}"
    if indexes:
        phrase += f", without the index in column {_listed([labels[c] for c in indexes])}"
    return phrase


def _listed(labels: Sequence[str], conjunction: str = "and") -> str:
    shown = [label if label.isdigit() else quoted(label, 30) for label in labels[:8]]
    if len(labels) > 8:
        shown.append(f"{len(labels) - 8:,} more")
    return f" {conjunction} ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))

"""Chooses among the parts of a file: its sheets, arrays, variables or members."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from randscope.core.errors import InputError
from randscope.core.messages import Message, Remedy, note
from randscope.core.text import quoted
from randscope.core.types import Array, Progress
from randscope.data.arrays import from_array, from_columns
from randscope.data.columns import listed_labels
from randscope.data.options import Options, position_of, selectable
from randscope.data.table import Table

CHOOSE_PART = Remedy("choose one with {}", "sheet")
_MOST_OFFERED = 3


class Part(NamedTuple):
    """An array that is loaded only if it is chosen."""

    shape: tuple[int, ...]
    size: int
    load: Callable[[], Array]


def named_part(wanted: str, names: Sequence[str], noun: str) -> int:
    names = list(names)
    position = names.index(wanted) if wanted in names else position_of(wanted, names)
    if position is None:
        raise InputError(
            f"there is no {noun} {quoted(wanted)}, only {listed_labels(names)}",
            choices=list(map(selectable, names)),
            remedies=[CHOOSE_PART],
        )
    return position


def main_parts(sizes: Mapping[str, int]) -> list[str]:
    """The names of those that are not mere settings or notes beside the largest."""
    largest = max(sizes.values())
    return [
        name for name, size in sizes.items() if 10 * size >= largest and size >= min(largest, 2)
    ]


def several_parts(names: Sequence[str], noun: str) -> InputError:
    return InputError(
        f"it holds several {noun}s: {listed_labels(names)}",
        choices=list(map(selectable, names)),
        remedies=[CHOOSE_PART],
    )


def left_out(names: Sequence[str], noun: str) -> tuple[Message, ...]:
    plural = "s" * (len(names) > 1)
    return (note(f"left out: {noun}{plural} {listed_labels(names)}"),) if names else ()


def offered(names: Sequence[str], noun: str) -> tuple[Message, ...]:
    """The parts that were not chosen, as other readings."""
    remedies = [Remedy(f"use {{}} to read that {noun}", "sheet", selectable(n)) for n in names]
    return (note(f"it has another {noun}", *remedies[:_MOST_OFFERED]),) if names else ()


def from_parts(
    parts: Mapping[str, Part], noun: str, form: str, options: Options, progress: Progress
) -> Table:
    """The array that is named or is much the largest. Several of one length are a table."""
    if not parts:
        raise InputError("there are no numbers in it")
    names = list(parts)
    by_column = None if options.column.isdigit() else position_of(options.column, names)
    if options.sheet:
        chosen = [names[named_part(options.sheet, names, noun)]]
    elif by_column is not None:
        chosen, options = [names[by_column]], replace(options, column="")
    else:
        chosen = main_parts({name: part.size for name, part in parts.items()})
    if len(chosen) == 1:
        form += f", {noun} {quoted(chosen[0])}" if chosen[0] else ""
        table = from_array(parts[chosen[0]].load(), form, options, progress)
    elif _are_columns([parts[name] for name in chosen]):
        columns = {name: parts[name].load().ravel() for name in chosen}
        table = from_columns(columns, form, options, progress)
    else:
        raise several_parts(chosen, noun)
    asked = options.sheet or by_column is not None
    others = [name for name in names if name not in chosen and parts[name].size > 1 and not asked]
    origin = replace(
        table.origin,
        notes=table.origin.notes + left_out(others, noun),
        other_readings=table.origin.other_readings + offered(others, noun),
    )
    return replace(table, origin=origin)


def _are_columns(parts: Sequence[Part]) -> bool:
    return all(max(part.shape, default=1) == part.size == parts[0].size for part in parts)


def loaded(array: Array) -> Part:
    return Part(array.shape, array.size, lambda: array)

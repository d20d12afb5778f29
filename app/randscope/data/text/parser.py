"""Reads text in any of the forms that people save it in."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Message, Remedy
from randscope.core.text import counted
from randscope.core.types import Array, Progress, no_progress
from randscope.data.block import Block, joined
from randscope.data.columns import HEAD_ROWS
from randscope.data.options import Options
from randscope.data.stores import ArrayStore, TableStore
from randscope.data.table import Origin, Table
from randscope.data.text.cells import spelled
from randscope.data.text.notation import Head, LeftOut, Notation
from randscope.data.text.recognition import find_notation
from randscope.data.text.remarks import is_comment

MAX_VALUES = 50_000_000  # of eight bytes; eight times as many bits, digits or bytes
# The notation is judged from this many characters, and text is parsed in pieces of about this size.
PIECE_SIZE = 1 << 17

# Whole lines, each piece with the fraction of the source that has been read.
Pieces = Iterable[tuple[str, float]]


class TextParser:
    """Takes pieces of text in order. It holds them back until `start` has found the notation.

    With `cells`, the text is a sheet's cells between tabs, and `names` may name its columns.
    """

    def __init__(
        self,
        options: Options,
        unit: str = "line",
        cells: bool = False,
        names: Sequence[str] | None = None,
        live: bool = False,
    ) -> None:
        options = replace(options, separator="tab") if cells else options
        known_names = None if names is None else tuple(names)
        self._start = Head("", False, options, LeftOut(unit), cells, known_names, live)
        self._to_skip, self._line = options.skip, options.skip + 1
        self.notation: Notation | None = None
        self.head = ""

    @property
    def takes_parts_of_lines(self) -> bool:
        return self.notation is not None and self.notation.takes_parts_of_lines

    def push(self, text: str) -> Block | None:
        if self._to_skip:
            lines = text.split("\n", self._to_skip)
            self._to_skip -= len(lines) - 1
            text = "" if self._to_skip else lines[-1]
        if self.notation is None:
            self.head += text
            return None
        first, self._line = self._line, self._line + text.count("\n")
        return self.notation.parse(text, first)

    def start(self, complete: bool) -> Block:
        """Settle the notation, and parse what was held back."""
        self.notation = find_notation(replace(self._start, text=self.head, complete=complete))
        self._line += self.head.count("\n")
        return self.notation.parse(self.head, self._start.first_line)

    def with_rest(self, last: Block) -> Block:
        """The last block, with whatever the notation has held back."""
        assert self.notation is not None
        rest = self.notation.rest()
        return last._replace(values=joined([last.values, rest])) if len(rest) else last

    def origin(self, form: str) -> Origin:
        assert self.notation is not None
        origin, left_out = self.notation.origin(form), self._start.left_out
        phrase, unit, skip = origin.phrase, left_out.unit, self._start.options.skip
        if left_out.headings:
            phrase += f", below {counted(left_out.headings, unit)} of heading"
        passed = [counted(skip, f"skipped {unit}")] * bool(skip)
        passed += [counted(left_out.comments, "comment")] * bool(left_out.comments)
        phrase += f", passing over {' and '.join(passed)}" if passed else ""
        # A pipe's producer is asked for these as they arise.
        notes = () if self._start.live else self.notes()
        return replace(origin, phrase=phrase, notes=(*origin.notes, *notes))

    def notes(self) -> tuple[Message, ...]:
        return self._start.left_out.notes()


def read_text(
    pieces: Callable[[], Pieces],
    new_parser: Callable[[], TextParser],
    form: str,
    options: Options,
    progress: Progress,
) -> Table:
    """`pieces` is called a second time only to find the line of a value that does not belong."""
    parser = new_parser()
    values = joined([block.values for block in _blocks(parser, pieces(), progress)])
    assert parser.notation is not None
    store = ArrayStore(kept := parser.notation.finish(values))
    origin = parser.origin(form)
    if options.order == "columns" and origin.width == 1 and kept is not values:
        return Table(store, origin)  # turned already, so no longer in the order of the lines
    if options.order == "columns" and origin.width > 1 and origin.kind != "tally":
        height, spare = divmod(len(values), origin.width)
        if spare:
            cause = "a table read by columns must be full, and its last row is not"
            raise InputError(cause, "order")
        shape, columns = (height, origin.width), range(origin.width)
        turned = TableStore(store, shape, columns, stored_by_rows=True, read_by_rows=False)
        return Table(turned, replace(origin, width=1, names=()))

    def place(index: int) -> str:
        before = 0
        with suppress(InputError, OSError):  # the file may have gone
            for block in _blocks(new_parser(), pieces(), no_progress):
                if block.place and index - before < len(block.values):
                    return block.place(index - before)
                before += len(block.values)
                if before > index:
                    break
        return f"value {index + 1:,}"

    return Table(store, origin, place)


def read_cells(
    rows: Iterable[Sequence[object]],
    names: Sequence[str] | None,
    form: str,
    options: Options,
    progress: Progress,
    unit: str,
    height: int | None = None,
) -> Table:
    """Rows of Python's own values, from a sheet, a DataFrame or a list. None is an empty cell."""
    lines: list[str] = []
    cells = 0
    for row in rows:
        if not len(lines) % 200:
            progress(min(len(lines) / height, 1.0) if height else 0.0)
        if (cells := cells + len(row)) > MAX_VALUES:
            raise InputError(f"it has more than {MAX_VALUES:,} cells")
        lines.append("\t".join(map(spelled, row)).rstrip("\t"))
    while lines and not lines[-1]:
        lines.pop()
    tabs = len(names) - 1 if names else max((s.count("\t") for s in lines[:HEAD_ROWS]), default=0)

    def padded(line: str) -> str:
        return line + "\t" * (tabs - line.count("\t") if line else 0) + "\n"

    def pieces() -> Iterator[tuple[str, float]]:
        for start in range(0, len(lines), HEAD_ROWS):
            batch = lines[start : start + HEAD_ROWS]
            yield "".join(map(padded, batch)), 1.0

    return read_text(
        pieces, lambda: TextParser(options, unit, True, names), form, options, progress
    )


def _blocks(parser: TextParser, pieces: Pieces, progress: Progress) -> Iterator[Block]:
    size = 0.0
    for text, fraction in pieces:
        progress(fraction)
        block = parser.push(text)
        if block is None and len(parser.head) >= PIECE_SIZE and _has_data(parser.head):
            block = parser.start(complete=False)
        if block is not None:
            yield (block := _kept(block))
            size += block.values.nbytes / 8
            # The share read so far foretells the total, so a file far too long is refused at once.
            foretold = size / fraction / 1.2 if size > MAX_VALUES / 100 and fraction else 0
            if max(size, foretold) > MAX_VALUES:
                most = MAX_VALUES * 8 // block.values.itemsize
                raise InputError(
                    f"text can hold at most {most:,} values of this kind",
                    remedies=[
                        Remedy("save them as .npy or raw binary"),
                        Remedy("pipe the text in"),
                    ],
                )
    if parser.notation is None:
        yield _kept(parser.start(complete=True))
    yield parser.with_rest(Block(np.empty(0)))


def _has_data(head: str) -> bool:
    """False while a long run of comments or blank lines lasts, within reason."""
    last_lines = [line.strip() for line in head[-2000:].split("\n")[1:]]
    mid_line = not head.endswith("\n") or len(last_lines) < 2
    return (
        mid_line or len(head) > 16 * PIECE_SIZE or any(s and not is_comment(s) for s in last_lines)
    )


def _kept(block: Block) -> Block:
    """Bits, dice and bytes are kept in a byte each, so that 10⁸ of them fit in memory."""
    if block.failure:
        raise block.failure
    values: Array = block.values
    if values.itemsize > 1 and len(values) and 0 <= values.min() <= values.max() <= 255:
        small = values.astype(np.uint8)
        if (small == values).all():
            return block._replace(values=small)
    return block

"""Reads text in any of the forms that people save it in."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from randscope.core.errors import InputError
from randscope.core.messages import Remedy, note
from randscope.core.text import counted
from randscope.core.types import Progress
from randscope.data.block import Block, joined
from randscope.data.feed import Feed, Origin
from randscope.data.finite import finite_feed
from randscope.data.options import Options
from randscope.data.stores import ArrayStore, Store, TableStore
from randscope.data.text.layout import TextLayout, find_layout
from randscope.data.text.rows import RowParser

MAX_VALUES = 50_000_000
# The layout is judged from this many characters, and text is parsed in pieces of about this size.
PIECE_SIZE = 1 << 17

# Whole lines, each piece with the fraction of the source that has been read.
Pieces = Iterable[tuple[str, float]]


class TextParser:
    """Takes pieces of text in order. It holds them back until `start` has found the layout."""

    def __init__(self, options: Options, unit: str = "line") -> None:
        self._options = options
        self._unit = unit
        self._to_skip = options.skip
        self._layout: TextLayout | None = None
        self._rows: RowParser | None = None
        self.head = ""

    def push(self, text: str) -> Block | None:
        if self._to_skip:
            lines = text.split("\n", self._to_skip)
            self._to_skip -= len(lines) - 1
            text = "" if self._to_skip else lines[-1]
        if self._rows is not None:
            return self._rows.parse(text)
        self.head += text
        return None

    def start(self) -> Block:
        """Settle the layout, and parse what was held back."""
        layout = self._layout = find_layout(self.head, self._options)
        self._rows = RowParser(layout, self._options.skip + layout.first_line + 1, self._unit)
        return self._rows.parse(self.head.split("\n", layout.first_line)[-1])

    @property
    def layout(self) -> TextLayout:
        assert self._layout is not None
        return self._layout

    @property
    def gap(self) -> InputError | None:
        """The first missing cell, if the text has ended in an incomplete row."""
        return self._rows.gap if self._rows else None

    def origin(self, form: str, count: int | None = None) -> Origin:
        """What was understood. `count` is the number of values, once the text has ended."""
        layout = self.layout
        notes = list(layout.notes)
        if count is not None and layout.declared_count not in (None, count):
            notes.append(
                note(f"the header declares {layout.declared_count:,} values, not {count:,}")
            )
        if self.gap and len(layout.columns.used) < len(layout.columns.numeric):
            notes.append(note(f"the values end early: {replace(self.gap.message, remedies=())}"))
        if count is not None and self._rows and self._rows.omitted:
            notes.append(
                note(
                    f"bad cells cost {counted(self._rows.omitted, 'value')}, the first in "
                    f"{self._rows.first_omitted}"
                )
            )
        if layout.declared_bits is not None:
            form += " in dieharder's format"
        phrase = ", ".join([form, *layout.phrases]).replace(", with ", " with ", 1)
        return Origin(phrase, layout.columns.offered, notes, layout.declared_bits)


def text_feed(
    name: str,
    pieces: Callable[[], Pieces],
    options: Options,
    progress: Progress,
    form: str = "text",
    unit: str = "line",
) -> Feed:
    """`pieces` is called a second time only to find the line of a value that does not belong."""
    parser = TextParser(options, unit)
    values = joined([block.values for block in _blocks(parser, pieces(), progress)])
    store: Store = ArrayStore(values)
    width = len(parser.layout.columns.used)
    if options.order == "columns" and width > 1:
        if parser.gap:
            raise parser.gap.within("a table read by columns must be full")
        shape = len(values) // width, width
        store = TableStore(store, shape, range(width), stored_by_rows=True, read_by_rows=False)

    def read_again() -> Iterator[Block]:
        return _blocks(TextParser(options, unit), pieces(), progress)

    origin = parser.origin(form, len(values))
    return finite_feed(name, store, origin, options, progress, read_again)


def _blocks(parser: TextParser, pieces: Pieces, progress: Progress) -> Iterator[Block]:
    count, started = 0, False
    for text, fraction in pieces:
        progress(fraction)
        block = parser.push(text)
        if block is None and len(parser.head) >= PIECE_SIZE and _has_data(parser.head):
            block, started = parser.start(), True
        if block is not None:
            yield _sound(block)
            count += len(block.values)
            # The share read so far foretells the total, so a file far too long is refused at once.
            if count > MAX_VALUES or (
                count > MAX_VALUES / 100 and count > 1.2 * MAX_VALUES * fraction
            ):
                raise InputError(
                    f"text can hold at most {MAX_VALUES:,} values",
                    remedies=[
                        Remedy("save them as .npy or raw binary"),
                        Remedy("pipe the text in"),
                    ],
                )
    if not started:
        yield _sound(parser.start())


def _has_data(head: str) -> bool:
    """False while a long run of comments or blank lines lasts, within reason."""
    last_lines = head[-2000:].split("\n")[1:] or ["a long line"]
    return len(head) > 16 * PIECE_SIZE or any(
        line.strip() and not line.startswith(("#", "%")) for line in last_lines
    )


def _sound(block: Block) -> Block:
    if block.failure:
        raise block.failure
    return block

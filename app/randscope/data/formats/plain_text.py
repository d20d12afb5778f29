"""Text files, in whatever notation."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from randscope.core.errors import InputError
from randscope.core.messages import Remedy, note
from randscope.core.types import Progress
from randscope.data.formats.file import File
from randscope.data.formats.format import PREVIEW_LINES, Reader
from randscope.data.options import READ_AS_BYTES, Options
from randscope.data.table import Table
from randscope.data.text.decoding import Decoder, find_encoding
from randscope.data.text.parser import PIECE_SIZE, TextParser, read_text

_GIVE_ENCODING = Remedy("give its encoding with {}", "encoding")


def text_encoding(head: bytes, options: Options) -> str:
    encoding = find_encoding(head, options.encoding)
    if encoding is None:
        raise InputError("it is binary, not text", remedies=[READ_AS_BYTES, _GIVE_ENCODING])
    return encoding


def read(file: File, options: Options, progress: Progress) -> Table:
    encoding = text_encoding(file.head, options)

    def pieces() -> Iterator[tuple[str, float]]:
        decoder = Decoder(encoding)
        with file.open() as stream:
            while data := stream.read(PIECE_SIZE):
                yield decoder.push(data), min(1.0, stream.tell() / max(file.size, 1))
        yield decoder.push(b"", final=True), 1.0

    table = read_text(pieces, lambda: TextParser(options), "text", options, progress)
    origin = table.origin
    if encoding == "cp1252" and not options.encoding and not "".join(origin.labels).isascii():
        guess = note("the symbols are taken to be in Windows-1252", _GIVE_ENCODING)
        return replace(table, origin=replace(origin, notes=(*origin.notes, guess)))
    return table


def first_lines(file: File) -> list[str]:
    decoder = Decoder(text_encoding(file.head, Options()))
    return decoder.push(file.head, final=True).splitlines()[:PREVIEW_LINES]


def _is_text(file: File) -> bool:
    # A device that is stuck at 0x55 writes nothing but U, which no notation is made of.
    stuck = len(set(file.head)) == 1 and file.head[:1] not in b"0123456789fFA/HT"
    return find_encoding(file.head) is not None and not (stuck and len(file.head) > 100)


# The parser takes the notation from the `format` option, so one reader serves for them all.
READERS: dict[str, Reader] = defaultdict(
    lambda: Reader(read), text=Reader(read, _is_text, first_lines)
)

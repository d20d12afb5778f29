"""Values from a pipe. Text and raw binary are read while their program runs."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Message, Remedy, note
from randscope.core.text import counted
from randscope.core.types import Progress
from randscope.data.block import Block, native
from randscope.data.columns import NoNumbers
from randscope.data.dataset import Dataset
from randscope.data.formats import TEXT, UNKNOWN, find_format, plain_text, raw, read_file
from randscope.data.formats.file import SpooledFile
from randscope.data.formats.format import MAX_UNPACKED_BYTES, RAW_TYPES
from randscope.data.kinds import settle
from randscope.data.live.pipe_reader import PipeReader
from randscope.data.live.recording import LONG_LOOK, SHORT_LOOK, Producer, live_dataset
from randscope.data.options import Options
from randscope.data.survey import ENOUGH
from randscope.data.table import Origin
from randscope.data.text.decoding import Decoder
from randscope.data.text.parser import TextParser

HEAD_BYTES = 1 << 18
_POLL = 0.05


class _Raw:
    def __init__(self, format: str, origin: Origin) -> None:
        self._dtype, self._origin = RAW_TYPES[format], origin
        self._rest = b""

    def start(self, data: bytes) -> Block:
        block = self.push(data, False)
        if not len(block.values):
            raise NoNumbers("it has not given a number")
        return block

    def push(self, data: bytes, final: bool) -> Block:
        data = self._rest + data
        values = np.frombuffer(data, self._dtype, len(data) // self._dtype.itemsize)
        self._rest = data[values.nbytes :]
        return Block(native(values))

    def origin(self) -> Origin:
        return self._origin

    def notes(self, ended: bool) -> tuple[Message, ...]:
        spare = len(self._rest) if ended else 0
        return (note(f"{counted(spare, 'byte')} left over at the end"),) if spare else ()


class _Text:
    def __init__(self, head: bytes, options: Options) -> None:
        self._decoder = Decoder(plain_text.text_encoding(head, options))
        self._parser = TextParser(options, live=True)

    def start(self, data: bytes) -> Block:
        self._parser.push(self._decoder.push(data))
        if "\n" in self._parser.head:
            try:
                return self._parser.start(complete=False)
            except NoNumbers:
                pass
        # Some programs print all their values on one endless line.
        self._parser.push(self._decoder.part_of_line())
        return self._parser.start(complete=False)

    def push(self, data: bytes, final: bool) -> Block:
        text = self._decoder.push(data, final)
        if not text and self._parser.takes_parts_of_lines:
            text = self._decoder.part_of_line()
        block = self._parser.push(text)
        assert block is not None
        return self._parser.with_rest(block) if final else block

    def origin(self) -> Origin:
        return self._parser.origin("piped text")

    def notes(self, ended: bool) -> tuple[Message, ...]:
        return self._parser.notes()


class _PipeProducer(Producer):
    def __init__(self, pipe: PipeReader, close: Callable[[], None]) -> None:
        self._pipe = pipe
        self._close = close
        self._chunks = 0
        self.decoder: _Raw | _Text | None = None

    def receive(self, timeout: float) -> bytes | None:
        data = self._pipe.chunk(self._chunks, timeout)
        self._chunks += bool(data)
        self.ended = data == b""
        return data

    def poll(self, timeout: float) -> Block | None:
        assert self.decoder is not None
        data = self.receive(timeout)
        return None if data is None else self.decoder.push(data, self.ended)

    def notes(self) -> tuple[Message, ...]:
        return self.decoder.notes(self.ended) if self.decoder else ()

    def close(self) -> None:
        self._close()


def open_piped(
    name: str,
    pipe: PipeReader,
    close: Callable[[], None],
    options: Options,
    replay: bool,
    progress: Progress,
) -> Dataset:
    """Waits until there is enough to judge by. `close` is called when the pipe is done with."""
    producer, received = _PipeProducer(pipe, close), SpooledFile("")
    try:
        if head := _first_values(producer, received, options, progress):
            assert producer.decoder is not None
            if options.order != "rows":
                by_rows = Remedy("use {}", "order", "rows")
                raise InputError("a running pipe can only be read row by row", remedies=[by_rows])
            origin = producer.decoder.origin()
            return live_dataset(name, producer, [head], origin, options, replay)
        _receive_rest(producer, received, progress)
        table = read_file(received, options, progress)
        phrase = table.origin.phrase
        phrase = f"piped {phrase}" if phrase.startswith("text") else f"a pipe of {phrase}"
        table = replace(table, origin=replace(table.origin, phrase=phrase))
        dataset = settle(name, table, options, progress)
    except BaseException:
        close()
        raise
    close()
    return dataset


def _first_values(
    producer: _PipeProducer, received: SpooledFile, options: Options, progress: Progress
) -> Block | None:
    """None where the pipe is to be read as a file: it has ended, or its format has to be whole."""
    next_look = first_seen = float("inf")
    while True:
        progress(0.0)
        received.append(producer.receive(_POLL) or b"")
        if producer.ended:
            return None
        now = time.monotonic()
        if received.size and next_look == float("inf"):
            next_look = now + SHORT_LOOK
        full = received.size >= HEAD_BYTES
        if not full and now < next_look:
            continue
        next_look = now + SHORT_LOOK
        data = received.read_at(0, received.size)
        if (decoder := _decoder(data, options)) is None:
            return None
        try:
            block = decoder.start(data)
        except NoNumbers:
            if received.size >= 8 * HEAD_BYTES:
                raise
            continue
        first_seen = min(first_seen, now - SHORT_LOOK)
        if full or len(block.values) >= ENOUGH or now >= first_seen + LONG_LOOK:
            producer.decoder = decoder
            return block


def _decoder(head: bytes, options: Options) -> _Raw | _Text | None:
    format = find_format(SpooledFile("", head), options)
    if format is UNKNOWN:
        return _Raw("u8", raw.unknown_origin(head, None, "a pipe of "))
    if format.id in RAW_TYPES:
        return _Raw(format.id, raw.raw_origin(format.id, "a pipe of "))
    return _Text(head, options) if format.module == TEXT.module else None


def _receive_rest(producer: _PipeProducer, received: SpooledFile, progress: Progress) -> None:
    while not producer.ended:
        progress(0.0)
        received.append(producer.receive(_POLL) or b"")
        if received.size > MAX_UNPACKED_BYTES:
            raise InputError(
                f"a pipe of this format can give at most {MAX_UNPACKED_BYTES // 10**6} MB",
                remedies=[Remedy("pipe in text or raw binary"), Remedy("open the file itself")],
            )
    if not received.size:
        raise InputError("it ended without giving a number")

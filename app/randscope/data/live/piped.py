"""Text or raw binary from a pipe, read while its program runs."""

import time
from collections.abc import Callable

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Message, Remedy, note
from randscope.core.text import counted
from randscope.core.types import Progress
from randscope.data.block import Block, joined, native, numbered
from randscope.data.feed import Feed, Origin
from randscope.data.formats.binary import raw_origin
from randscope.data.formats.detection import find_format, text_encoding
from randscope.data.live.pipe_reader import PipeReader
from randscope.data.live.recording import LONG_LOOK, SHORT_LOOK, Producer, live_feed
from randscope.data.options import RAW_TYPES, Options
from randscope.data.survey import ENOUGH, Survey, interpret
from randscope.data.text.decoding import Decoder
from randscope.data.text.layout import NoNumbers
from randscope.data.text.parser import TextParser

HEAD_BYTES = 1 << 18
_POLL = 0.05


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
        if self.ended and isinstance(self.decoder, _Raw) and self.decoder.rest:
            return (note(f"{counted(len(self.decoder.rest), 'byte')} left over at the end"),)
        return ()

    def close(self) -> None:
        self._close()


class _Raw:
    def __init__(self, format: str) -> None:
        self._format = format
        self._dtype = np.dtype(RAW_TYPES[format])
        self._count = 0
        self.rest = b""

    def start(self, data: bytes, final: bool) -> Block:
        block = self.push(data, final)
        if not len(block.values):
            raise NoNumbers("it ended without giving a number")
        return block

    def push(self, data: bytes, final: bool) -> Block:
        data = self.rest + data
        values = np.frombuffer(data, self._dtype, len(data) // self._dtype.itemsize)
        self.rest = data[values.nbytes :]
        self._count += len(values)
        return numbered(native(values), self._count - len(values))

    def origin(self) -> Origin:
        return raw_origin(self._format, "a pipe of ")


class _Text:
    def __init__(self, head: bytes, options: Options) -> None:
        self._decoder = Decoder(text_encoding(head, options))
        self._parser = TextParser(options)

    def start(self, data: bytes, final: bool) -> Block:
        self._parser.push(self._decoder.push(data, final))
        try:
            return self._parser.start()
        except NoNumbers:
            # Some programs print all their numbers on one endless line.
            self._parser.push(self._decoder.whole_cells())
            return self._parser.start()

    def push(self, data: bytes, final: bool) -> Block:
        text = self._decoder.push(data, final)
        if not text and self._parser.layout.flowing:
            text = self._decoder.whole_cells()
        block = self._parser.push(text)
        assert block is not None
        return block

    def origin(self) -> Origin:
        return self._parser.origin("piped text")


def piped_feed(
    name: str,
    pipe: PipeReader,
    close: Callable[[], None],
    options: Options,
    replay: bool,
    progress: Progress,
) -> Feed:
    """Waits until there is enough to judge by. `close` is called when the pipe is done with."""
    producer = _PipeProducer(pipe, close)
    try:
        if options.order != "rows":
            raise InputError(
                "a pipe can only be read row by row", remedies=[Remedy("use {}", "order", "rows")]
            )
        producer.decoder, head = _first_values(producer, options, progress)
        origin = producer.decoder.origin()
        interpretation = interpret(Survey([joined([head.values])]), options, origin.bits)
        return live_feed(name, producer, [head], interpretation, origin, replay)
    except BaseException:
        close()
        raise


def _first_values(
    producer: _PipeProducer, options: Options, progress: Progress
) -> tuple[_Raw | _Text, Block]:
    data = bytearray()
    next_look = first_seen = float("inf")
    while True:
        progress(0.0)
        data += producer.receive(_POLL) or b""
        now = time.monotonic()
        if data and next_look == float("inf"):
            next_look = now + SHORT_LOOK
        complete = producer.ended or len(data) >= HEAD_BYTES
        if not complete and now < next_look:
            continue
        next_look = now + SHORT_LOOK
        decoder = _decoder(bytes(data), options)
        try:
            block = decoder.start(bytes(data), producer.ended)
        except NoNumbers:
            if producer.ended or len(data) >= 8 * HEAD_BYTES:
                raise
            continue
        first_seen = min(first_seen, now - SHORT_LOOK)
        if complete or len(block.values) >= ENOUGH or now >= first_seen + LONG_LOOK:
            return decoder, block


def _decoder(head: bytes, options: Options) -> _Raw | _Text:
    format = find_format(head, "", options)
    if format in ("npy", "xlsx"):
        raise InputError(f"{format} cannot be read from a pipe; open the file itself", "format")
    return _Raw(format) if format in RAW_TYPES else _Text(head, options)

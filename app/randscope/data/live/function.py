"""A user's Python function as a source. A child process keeps its crashes and hangs from us."""

import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Message, Remedy, note
from randscope.core.text import number, quoted
from randscope.core.types import Array, Progress
from randscope.data.block import Block, is_whole, joined
from randscope.data.dataset import Dataset
from randscope.data.live import function_host as host
from randscope.data.live.pipe_reader import PipeReader
from randscope.data.live.recording import LONG_LOOK, SHORT_LOOK, Producer, live_dataset
from randscope.data.options import Options
from randscope.data.shapes import are_drawn_afresh
from randscope.data.survey import ENOUGH
from randscope.data.table import Origin

HEAD_VALUES = 4096
# Imports are slow, so loading the file may take this many times the patience for one call.
_LOADING_ALLOWANCE = 3


class UndefinedName(InputError):
    """The user's file does not define the name that was asked for."""


def open_function(
    path: Path, name: str, options: Options, replay: bool, progress: Progress
) -> Dataset:
    producer = _Child(path, name, options.patience)
    try:
        head = _first_values(producer, progress)
        phrase = ", ".join(filter(None, [f"Python's {name} in {path.name}", producer.called]))
        origin = Origin(phrase, width=_row_width(head, producer.width, options), unrounded=True)
        title = f"{path.name}:{name}"
        return live_dataset(title, producer, head, origin, options, replay, HEAD_VALUES)
    except BaseException:
        producer.close()
        raise


def _row_width(head: list[Block], width: int, options: Options) -> int:
    """Results are rows if they are draws, or may be points. Others are batches of values."""
    values = joined([block.values for block in head])[:HEAD_VALUES]
    if not 1 < width <= len(values):
        return 1
    rows = values[: len(values) - len(values) % width].reshape(-1, width)
    if options.values != "auto":
        return width if options.values in ("draws", "points") else 1
    return width if (width < 4 and not is_whole(rows)) or are_drawn_afresh(rows) else 1


def _first_values(producer: Producer, progress: Progress) -> list[Block]:
    blocks: list[Block] = []
    count, first_seen = 0, float("inf")
    while count < HEAD_VALUES and not producer.ended:
        progress(0.0)
        if time.monotonic() > first_seen + (SHORT_LOOK if count >= ENOUGH else LONG_LOOK):
            break
        if (block := producer.poll(0.05)) is not None:
            blocks.append(block)
            count += len(block.values)
            if count:
                first_seen = min(first_seen, time.monotonic())
    return blocks


class _Child(Producer):
    def __init__(self, path: Path, name: str, patience: float) -> None:
        self._patience = patience
        self.called, self.width = "", 0
        self._loaded = False
        self._waiting_since: float | None = None
        self._chunks = 0
        self._buffer = bytearray()
        self._printed = b""
        frames, frames_end = os.pipe()
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-u", "-B", host.__file__, str(path.absolute()), name],
                stdin=subprocess.PIPE,
                stdout=frames_end,
                stderr=subprocess.PIPE,
                bufsize=0,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            os.close(frames)
            raise InputError(f"Python cannot be started: {error.strerror}") from None
        finally:
            os.close(frames_end)
        self._pipe = PipeReader(lambda: frames, ahead=1 << 17)
        self._listener = threading.Thread(target=self._listen, name="printing", daemon=True)
        self._listener.start()

    def poll(self, timeout: float) -> Block | None:
        data = self._pipe.chunk(self._chunks, timeout)
        if data is None:
            return self._overdue()
        if not data:
            return self._last([], InputError(self._cause_of_death()))
        self._chunks += 1
        self._waiting_since = None
        self._buffer += data
        parts: list[Array] = []
        while frame := self._next_frame():
            tag, content = frame
            if tag in host.VALUE_TYPES:
                parts.append(np.frombuffer(content, host.VALUE_TYPES[tag]))
            elif tag == host.LOADED:
                self._loaded = True
            elif tag == host.CALLED:
                self.called = content.decode()
            elif tag == host.WIDTH:
                self.width = int(content)
            elif tag == host.ENDED:
                return self._last(parts, None)
            else:
                kind = UndefinedName if tag == host.UNDEFINED else InputError
                return self._last(parts, kind(content.decode(errors="replace")))
        return self._block(parts)

    def notes(self) -> tuple[Message, ...]:
        return (
            (note(f"the function printed {self._last_printed()}"),) if self._printed.strip() else ()
        )

    def close(self) -> None:
        self._pipe.stop()
        if self._process.returncode is None:
            with suppress(OSError):
                if sys.platform != "win32":
                    os.killpg(self._process.pid, signal.SIGKILL)
                self._process.kill()
        assert self._process.stdin is not None
        self._process.stdin.close()

    def _next_frame(self) -> tuple[bytes, bytes] | None:
        if len(self._buffer) < host.FRAME.size:
            return None
        tag, size = host.FRAME.unpack_from(self._buffer)
        end = host.FRAME.size + size
        if len(self._buffer) < end:
            return None
        content = bytes(self._buffer[host.FRAME.size : end])
        del self._buffer[:end]
        return tag, content

    def _block(self, parts: list[Array], failure: InputError | None = None) -> Block:
        floats = any(part.dtype.kind == "f" for part in parts)
        values = np.concatenate(parts, dtype=np.float64) if floats else joined(parts)
        return Block(values, None, failure)

    def _last(self, parts: list[Array], failure: InputError | None) -> Block:
        self.ended = True
        return self._block(parts, failure)

    def _overdue(self) -> Block | None:
        now = time.monotonic()
        self._waiting_since = self._waiting_since or now
        allowed = self._patience if self._loaded else _LOADING_ALLOWANCE * max(self._patience, 5)
        if now - self._waiting_since < allowed:
            return None
        stuck = "it gave no number for" if self._loaded else "the file was still loading after"
        return self._last(
            [],
            InputError(
                f"{stuck} {number(allowed)} s and was stopped",
                remedies=[
                    Remedy("look for an endless loop"),
                    Remedy("allow longer with {}", "patience"),
                ],
            ),
        )

    def _cause_of_death(self) -> str:
        self._listener.join(0.5)
        status = self._process.returncode
        cause = f"its process exited with status {status}"
        if status is None:
            cause = "its process stopped answering"
        elif status < 0:
            cause = f"its process crashed ({signal.strsignal(-status) or -status})"
        return cause + (f" after printing {self._last_printed()}" if self._printed.strip() else "")

    def _last_printed(self) -> str:
        return quoted(self._printed.strip().splitlines()[-1].decode(errors="replace"), 100)

    def _listen(self) -> None:
        """Keeps the end of what the child prints, and collects its exit status."""
        assert self._process.stderr is not None
        with self._process.stderr as printing:
            while data := printing.read(1 << 16):
                self._printed = (self._printed + data)[-2000:]
        self._process.wait()

"""A stream's samples in blocks, for long work that reports its progress and for export."""

import math
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from randscope.core.errors import NoDataYet
from randscope.core.types import Array, Floats, Progress
from randscope.generators.base import Generator
from randscope.streams.stream import Stream

_BLOCK = 2**16
_ENDINGS = {".csv": "csv", ".npy": "npy", ".u32": "u32"}
_PLAIN_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def blocks(stream: Stream, count: int | None, progress: Progress) -> Iterator[Floats]:
    """The next `count` samples (None: all). Blocks stay small for a slow sampler."""
    done, size = 0, 256
    while (count is None or done < count) and not stream.ended:
        start = time.perf_counter()
        block = stream.read(size if count is None else min(size, count - done))
        if time.perf_counter() - start < 0.05:
            size = min(2 * size, _BLOCK)
        done += len(block)
        progress(done / count if count else 0)
        if len(block):
            yield block


def gather(stream: Stream, count: int, progress: Progress, patience: float = math.inf) -> Floats:
    """The next `count` samples, or those that a slow source gives in `patience` seconds."""
    deadline, pieces = time.monotonic() + patience, [stream.read(0)]

    def watch(share_done: float) -> None:
        progress(share_done)
        if len(pieces) > 1 and time.monotonic() > deadline:
            raise TimeoutError

    with suppress(TimeoutError):
        pieces.extend(blocks(stream, count, watch))
    return np.concatenate(pieces)


def sample_blocks(stream: Stream, count: int | None, progress: Progress) -> Iterator[Array]:
    """As blocks(), but whole numbers come as integers."""
    distribution = stream.sampler.target.distribution
    whole = distribution.discrete
    for block in blocks(stream, count, progress):
        yield block.astype(np.int64) if whole and np.abs(block).max() < 2**63 else block


def raw_blocks(generator: Generator, count: int | None, progress: Progress) -> Iterator[Array]:
    done = 0
    while count is None or done < count:
        try:
            block = generator.raw(_BLOCK if count is None else min(_BLOCK, count - done))
        except NoDataYet:
            continue
        if not len(block):
            return
        done += len(block)
        progress(done / count if count else 0)
        yield block


def sample_columns(stream: Stream) -> list[str]:
    return [name.translate(_PLAIN_DIGITS) for name in stream.sampler.target.axes]


def format_for(path: str) -> str:
    return _ENDINGS.get(Path(path).suffix.lower(), "text")

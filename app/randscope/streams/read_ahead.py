"""A stream whose generator runs on a second core, for long runs that never need its state."""

from collections import deque
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import TypeVar

import numpy as np

from randscope.core.errors import Cancelled
from randscope.core.types import Array
from randscope.generators.base import Generator
from randscope.samplers.base import Sampler
from randscope.streams.stream import BLOCK, Stream

T = TypeVar("T")

_LONG_RUN = 2**22  # uniforms; a shorter run is over before a second thread would pay
_LARGE_BLOCK = 2**19
_BLOCKS_AHEAD = 3


class ReadAheadStream(Stream):
    """Gives the same samples as a Stream. `helper` needs one thread, to keep blocks in order."""

    def __init__(
        self, generator: Generator, sampler: Sampler, names: tuple[str, str], helper: Executor
    ) -> None:
        super().__init__(generator, sampler, names)
        self._helper = helper
        self._coming: deque[Future[Array]] = deque()
        self._current: Array | None = None

    def _draw_ahead(self) -> None:
        if self._drawn < _LONG_RUN or self.sampler.passes_through:
            super()._draw_ahead()
            return
        while len(self._coming) < _BLOCKS_AHEAD:
            self._order(np.empty(BLOCK + _LARGE_BLOCK, self._block.dtype))
        block, start = self._coming.popleft().result(), BLOCK - len(self._unused)
        block[start:BLOCK] = self._unused  # the start of each block is room for these
        self._unused, spent, self._current = block[start:], self._current, block
        if spent is not None:
            self._order(spent)

    def delegate(self, work: Callable[[], None]) -> Future[None] | None:
        """Give `work` to the helper, unless the generator needs all of its time."""
        if self._coming and not self._coming[0].done():
            return None
        return self._submit(work)

    def _order(self, block: Array) -> None:
        def fill() -> Array:
            self._fill(block[BLOCK:])
            return block

        self._coming.append(self._submit(fill))

    def _submit(self, work: Callable[[], T]) -> Future[T]:
        try:
            return self._helper.submit(work)
        except RuntimeError:  # the helper has been shut down, with the window
            raise Cancelled from None

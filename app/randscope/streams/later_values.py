"""The values that follow the first block of a report, read a block at a time."""

from collections.abc import Generator

import numpy as np

from randscope.analysis.checks.trial import Trial
from randscope.core.errors import InputError, NoDataYet
from randscope.core.types import Array, no_progress
from randscope.data.stores import PIECE, Store
from randscope.streams.blocks import blocks
from randscope.streams.stream import Stream

# It pauses on the way to its values, and says whether that is to wait for the source.
Reading = Generator[bool, None, Array]

# A range that was inferred from n values falls short by more than this/n once in e^this times.
_RANGE_SLACK = 25


class StreamValues:
    failure: InputError | None = None

    def __init__(self, stream: Stream) -> None:
        self._stream = stream

    def read(self, count: int) -> Reading:
        """The next values: fewer if the stream ends, and none once it has failed."""
        stream, parts = self._stream, []
        try:
            if not self.failure and stream.sampler.passes_through:
                return stream.take(count)
            for part in () if self.failure else blocks(stream, count, no_progress):
                parts.append(part)
                yield False
        except InputError as error:
            self.failure = error
        return np.concatenate(parts or [np.empty(0)])


class StoredValues:
    """From `position` in the user's data. `first` is the block before."""

    failure: InputError | None = None

    def __init__(self, store: Store, position: int, first: Trial, range_given: bool) -> None:
        self._store, self._position = store, position
        self._row = first.values.shape[1:]
        self._width = self._row[0] if self._row else 1
        inferred = not range_given and first.reference.basis == "assumed" and not self._row
        self._bounds = first.reference.bounds if inferred else None
        self._slack = first.reference.size * _RANGE_SLACK // first.count

    def read(self, count: int) -> Reading:
        """The next values or rows: fewer if the data end."""
        parts: list[Array] = []
        while wanted := count * self._width - sum(map(len, parts)):
            try:
                part = self._store.read(self._position, min(wanted, PIECE))
            except NoDataYet:
                yield True
                continue
            except InputError as error:
                self.failure = error
                break
            if not len(part):
                break
            self._position += len(part)
            parts.append(self._within_range(part))
            yield False
        values = np.concatenate(parts or [np.empty(0)])
        return values[: len(values) - len(values) % self._width].reshape(-1, *self._row)

    def _within_range(self, values: Array) -> Array:
        """A value just beyond an inferred range is no fault, but cannot be counted in it."""
        if not (self._bounds and self._slack):
            return values
        low, high = self._bounds
        if low <= values.min().item() and values.max().item() <= high:
            return values
        near = (values >= low - self._slack) & (values <= high + self._slack)
        return values[~(near & ((values < low) | (values > high)))]

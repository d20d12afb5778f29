"""The numbers of a subject, as a recovery may see them: the values, and nothing of their source."""

from collections.abc import Generator
from contextlib import suppress

import numpy as np

from randscope.core.errors import InputError, NoDataYet
from randscope.core.types import Array, Progress, no_progress
from randscope.data.block import joined
from randscope.data.scales import LARGEST_SAMPLE
from randscope.data.stores import PIECE
from randscope.streams.identification import MOST_SEARCHED, Identification, as_given
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject

DEFAULT_COUNT = 100_000  # of a source with no end


class Shown:
    """A user's values as they were given; a generator's samples, or with `raw`, its integers."""

    def __init__(
        self, subject: Subject, sources: Sources, raw: bool = False, decimals: int | None = None
    ) -> None:
        self._dataset = dataset = sources.dataset(subject)
        if dataset and dataset.tally is not None:
            raise InputError(f"{dataset.name} holds a tally, which has no order to predict")
        self._stream = sources.open(subject, raw) if subject.state or not dataset else None
        self._raw, self._decimals, self.ended = raw, decimals, False
        self._place = self._stream.generator.state()["position"] if dataset and self._stream else 0
        self.width = (
            dataset.width if dataset else sources.open(subject, raw).sampler.target.dimension
        )
        self.bounds = dataset.meaning.bounds if dataset else None
        self.labels = dataset.labels if dataset else ()

    def read(self, count: int) -> Array:
        """Up to `count` values, or rows of them end to end; none from a live source that waits."""
        values = self._of_dataset(count) if self._dataset else self._of_generator(count)
        return as_given(values)

    def _of_generator(self, count: int) -> Array:
        assert self._stream
        if self._raw:
            return self._stream.generator.raw(count)
        values = self._stream.read(count)
        return values if self._decimals is None else values.round(self._decimals)

    def _of_dataset(self, count: int) -> Array:
        assert self._dataset
        table, values = self._dataset.table, np.empty(0)
        with suppress(NoDataYet):
            values = table.store.read(self._place, count * self.width)
            self.ended = not len(values)
        if len(bad := np.flatnonzero(~(np.abs(values.astype(float)) <= LARGEST_SAMPLE))):
            scale, first = self._dataset.meaning.scale, int(bad[0])
            raise scale.complaint(table.place(self._place + first), values[first].item())
        self._place += len(values)
        return values


def identify(shown: Shown, count: int | None, progress: Progress = no_progress) -> Identification:
    """Of the first `count` values or rows; with None, of all that a file has."""
    steps = identifying(shown, count, progress)
    try:
        while True:
            progress(next(steps))
    except StopIteration as end:
        return end.value


def identifying(
    shown: Shown, count: int | None, progress: Progress
) -> Generator[float, None, Identification]:
    """identify(), a piece at a time. It yields the share done; `progress` may only cancel."""
    wanted = count * shown.width if count else 2**63
    pieces, read = [], 0

    def more(most: int) -> Array:
        nonlocal read
        values = shown.read(-(-min(most - read, PIECE) // shown.width))
        read += len(values)
        return values

    while read < min(wanted, MOST_SEARCHED) and not shown.ended:
        pieces.append(more(min(wanted, MOST_SEARCHED)))
        yield 0
    if not read:
        raise InputError("there are no numbers to identify")
    identification = Identification(as_given(joined(pieces)), shown.bounds, True, progress)
    yield from identification.steps()
    while read < wanted and identification.claim and not shown.ended:
        identification.follow(more(wanted))
        yield read / wanted if count else 1
    return identification

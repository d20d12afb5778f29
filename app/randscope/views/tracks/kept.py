"""A track that simply keeps the start of the stream."""

import numpy as np

from randscope.core.errors import NoDataYet
from randscope.core.types import Array
from randscope.views.tracks.base import DATA_ENDED, StreamTrack
from randscope.views.tracks.channel import Channel

MOST_KEPT = 2**20


class KeptValues(StreamTrack):
    """`what` is "samples" (their first coordinate), "uniforms" or "integers"."""

    def __init__(self, channel: Channel, what: str, limit: int = MOST_KEPT) -> None:
        super().__init__(channel.stream(uniforms=what != "samples"))
        self.limit = limit
        self._raw = what == "integers"
        self._values = np.empty(limit, np.uint64 if self._raw else float)

    @property
    def values(self) -> Array:
        return self._values[: self.count]

    def read(self, count: int) -> Array:
        if not self._raw:
            return super().read(count)
        try:
            words = self.stream.generator.raw(count)
        except NoDataYet:
            self.waiting = True
            return self._values[:0]
        self.waiting, self.ended = False, None if len(words) else DATA_ENDED
        return words

    def add(self, samples: Array) -> None:
        self._values[self.count :][: len(samples)] = samples if samples.ndim == 1 else samples[:, 0]

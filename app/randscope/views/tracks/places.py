"""How often each item of a draw has stood in each place."""

import numpy as np

from randscope.core.types import Floats
from randscope.views.tracks.base import StreamTrack
from randscope.views.tracks.channel import Channel

MOST_CELLS = 2**20


class PlacesTrack(StreamTrack):
    """`counts` has a row for each place and a column for each item."""

    def __init__(self, channel: Channel) -> None:
        super().__init__(channel.stream(together=1))
        places, reference = channel.target.dimension, channel.reference
        self._low, high = reference.bounds if reference and reference.bounds else (0, places - 1)
        self.counts = np.zeros((places, high - self._low + 1), np.int64)

    def add(self, samples: Floats) -> None:
        places, items = self.counts.shape
        cells = (samples - self._low).astype(np.intp) + items * np.arange(places)
        np.add.at(self.counts.reshape(-1), cells.ravel(), 1)

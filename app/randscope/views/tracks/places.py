"""How often each item of a draw has stood in each place."""

import numpy as np

from randscope.core.types import Floats
from randscope.views.tracks.base import StreamTrack
from randscope.views.tracks.channel import Channel

MOST_CELLS = 2**20


class PlacesTrack(StreamTrack):
    """`counts` has a row for each place and a column for each item."""

    def __init__(self, channel: Channel) -> None:
        super().__init__(channel.stream())
        assert channel.reference and channel.reference.bounds
        self._low = channel.reference.bounds[0]
        self.counts = np.zeros((channel.target.dimension, channel.reference.size), np.int64)

    def add(self, samples: Floats) -> None:
        places = np.arange(samples.shape[1])
        np.add.at(self.counts, (places, (samples - self._low).astype(np.intp)), 1)

"""Every attempt of a ziggurat that fell in the range of a zoom."""

import math

import numpy as np

from randscope.core.types import Array, Floats
from randscope.distributions.base import Interval
from randscope.samplers.ziggurat import TRACE, ZigguratSampler
from randscope.views.tracks.base import StreamTrack
from randscope.views.tracks.channel import Channel
from randscope.views.tracks.histogram import histogram_track

MOST_POINTS = 500_000


class _Kept:
    """Apart from its track, which the stream must not lead back to."""

    def __init__(self, sampler: ZigguratSampler, across: Interval) -> None:
        self._sampler = sampler
        self._low, self._high = ((x - sampler.normal.mean) / sampler.normal.sd for x in across)
        self.rows, self.count = np.empty(MOST_POINTS, TRACE), 0

    def keep(self, u: Array) -> None:
        trace = self._sampler.explain(u)
        inside = trace[(trace["x"] >= self._low) & (trace["x"] <= self._high)]
        inside = inside[: MOST_POINTS - self.count]
        self.rows[self.count :][: len(inside)] = inside
        self.count += len(inside)


class ZigguratPoints(StreamTrack):
    def __init__(self, channel: Channel, across: Interval) -> None:
        super().__init__(channel.stream())
        assert isinstance(self.stream.sampler, ZigguratSampler)
        self._kept = _Kept(self.stream.sampler, across)
        self.stream.tap = self._kept.keep

    @property
    def trace(self) -> Array:
        return self._kept.rows[: self._kept.count]

    def add(self, samples: Floats) -> None:
        """The tap has already seen what matters."""
        self.limit = self.count if self._kept.count == MOST_POINTS else math.inf


def zoomed_points(channel: Channel) -> ZigguratPoints | None:
    """None unless the sampler is a ziggurat, and the histogram's range is set."""
    settings = channel.settings("histogram")
    whole = settings["low"] is None and settings["high"] is None
    if whole or not isinstance(channel.sample_stream.sampler, ZigguratSampler):
        return None
    low, high = histogram_track(channel).histogram.edges[[0, -1]].tolist()
    return channel.track(ZigguratPoints, (low, high))

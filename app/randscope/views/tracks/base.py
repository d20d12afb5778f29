"""What a track is."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np

from randscope.core.messages import Message
from randscope.streams.quasi_random import misfit
from randscope.streams.stream import Stream

T = TypeVar("T")

# A search or a test makes do with what a slow pipe or function gives in this time.
LIVE_PATIENCE_SECONDS = 5

DATA_ENDED = Message("the data have ended")


class Track(ABC):
    """Reads its own copy of the stream from the seed, and accumulates what a view draws."""

    count = 0
    limit = math.inf
    # A paced track follows the transport's count; any other works straight through to its limit.
    paced = True
    # How far an unpaced track has read, where it heads for the scene's count by itself.
    reached: int | None = None
    # The run jumps ahead to this position, before which the track has nothing to show.
    earliest = 0
    # A deep track reads far more of the stream than it counts.
    deep = False
    # Why no more can come: the data ended, or the stream failed.
    ended: Message | None = None
    # True after an advance that found a live source with nothing to give.
    waiting = False
    # What the status line calls its work while it is behind.
    activity = "Catching up"
    # The most samples to ask of it at once. The run adjusts this to the time they take.
    chunk = 16
    _memo: tuple[Hashable, Any] | None = None

    def goal(self, position: int) -> int:
        return int(min(position, self.limit) if self.paced else self.limit)

    @abstractmethod
    def advance(self, goal: int) -> None:
        """Move towards `goal`, by about `chunk` samples' work."""

    def warning(self) -> str:
        return ""

    def remembered(self, key: Hashable, compute: Callable[[], T]) -> T:
        """compute(), or its last result if `key` is as it was then."""
        if self._memo is None or self._memo[0] != key:
            self._memo = key, compute()
        return self._memo[1]


class StreamTrack(Track):
    """A track that takes samples in order."""

    def __init__(self, stream: Stream) -> None:
        self.stream = stream
        self._room = stream.read(0)

    def advance(self, goal: int) -> None:
        samples = self.read(min(goal - self.count, self.chunk))
        self.add(samples)
        self.count += len(samples)

    @abstractmethod
    def add(self, samples: Any) -> None: ...

    def read(self, count: int) -> Any:
        """Up to `count` samples, valid until the next call, which reuses their memory."""
        if len(self._room) < count:
            self._room = np.empty((count, *self._room.shape[1:]))
        samples = self._room[: self.stream.read_into(self._room[:count])]
        self.waiting = not len(samples)
        if self.stream.ended:
            self.ended = DATA_ENDED
        return samples

    def warning(self) -> str:
        return self.stream.sampler.warning or misfit(self.stream)

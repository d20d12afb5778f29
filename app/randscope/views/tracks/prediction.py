"""The tracks that look for the generator behind the values, and keep its predictions."""

from collections.abc import Generator
from functools import partial

import numpy as np

from randscope.analysis.recovery.hypothesis import Hypothesis, Predictor
from randscope.core.errors import Cancelled
from randscope.core.types import Array, Progress
from randscope.data.block import joined
from randscope.streams.identification import (
    FOUND,
    MOST_SEARCHED,
    Identification,
    as_given,
    seed_search,
)
from randscope.streams.identification.reading import Shown, identifying
from randscope.views.refusals import NotApplicable
from randscope.views.tracks.base import DATA_ENDED, Track
from randscope.views.tracks.channel import Channel

_EVERY_VALUE_UNTIL = 4096  # from there on, a search waits for a quarter more
_SEEDS_SETTLED = 64  # values; a seed that does not give these will give no more of them

Steps = Generator[float, None, Identification]


class SearchTrack(Track):
    """Makes one identification after another, and keeps the last that was finished."""

    paced = False
    count = limit = 100
    activity = "Identifying"

    def __init__(self) -> None:
        self.found: Identification | None = None
        self._start: partial[Steps] | None = None
        self._steps: Steps | None = None

    @property
    def busy(self) -> bool:
        return self.count < self.limit and not self.ended

    def begin(self, start: partial[Steps]) -> None:
        self._start, self._steps, self.count = start, None, 0

    def advance(self, goal: int) -> None:
        assert self._start
        self._steps = self._steps or self._start()
        try:
            self.count = min(int(100 * next(self._steps)), 99)
        except StopIteration as end:
            self.found, self.count = end.value, 100
        except Cancelled:
            self._steps, self.count = None, 0
            raise


class PredictionTrack(Track):
    """A file is searched once, whole. Of any other source the search sees only what is drawn."""

    def __init__(self, channel: Channel, raw: bool, decimals: int | None) -> None:
        if channel.kind == "tally":
            raise NotApplicable("A tally has no order, so nothing comes next.")
        show = partial(Shown, channel.subject, channel.sources, raw, decimals)
        self._shown, self._progress, dataset = show(), channel.progress, channel.dataset
        self.labels, self.search = self._shown.labels, SearchTrack()
        self.limit = MOST_SEARCHED // self._shown.width
        self.values: Array = np.empty(0, np.int64)
        # How many values a file has.
        self.total = dataset.length if dataset and dataset.judged is None else None
        self._searched = 0
        self._replay: _Replay | None = None
        if dataset and self.total:
            self.limit = min(self.limit, dataset.count or 0)
            self.search.begin(partial(_of_file, show, channel.progress))

    @property
    def earliest(self) -> int:  # type: ignore[override]
        """Of a file, it shows what a claim was fitted to, and keeps the rest for Step."""
        found = self.search.found
        if not (self.total and found):
            return 0
        least = found.hypothesis.fitted if found.hypothesis else self.total
        return int(min(-(-least // self._shown.width), self.limit))

    def advance(self, goal: int) -> None:
        fresh = self._shown.read(min(goal - self.count, self.chunk))
        self.waiting = not (len(fresh) or self._shown.ended)
        self.ended = DATA_ENDED if self._shown.ended else None
        self.values = as_given(joined([self.values, fresh])) if self.count else fresh
        self.count = len(self.values) // self._shown.width
        if not self.total and (self.count == goal or not len(fresh)):
            self._look_again()

    def predictions(self, ahead: int) -> Array | None:
        """From the first value that the claim was not fitted to, until `ahead` past the last."""
        found = self.search.found and self.search.found.hypothesis
        if not found or len(self.values) < found.fitted:
            return None
        if not self._replay or self._replay.hypothesis is not found:
            self._replay = _Replay(found)
        return self._replay.up_to(self.values, ahead)

    def _look_again(self) -> None:
        found, count = self.search.found, len(self.values)
        if found and found.claim:
            found.follow(self.values[found.count :])
        # A claim with a caveat may be bettered by more values.
        settled = found and found.hypothesis and not found.hypothesis.caveat
        due = count > (self._searched if count <= _EVERY_VALUE_UNTIL else 1.25 * self._searched)
        if due and not settled:
            self._searched = count
            self.search.begin(partial(_anew, self.values, self._shown, found, self._progress))


def _of_file(show: partial[Shown], progress: Progress) -> Steps:
    return identifying(show(), None, progress)


def _anew(values: Array, shown: Shown, last: Identification | None, progress: Progress) -> Steps:
    earlier = last.attempts if last and len(last.numbers) >= _SEEDS_SETTLED else []
    seeds_tried = [
        one for one in earlier if one.method == seed_search.TITLE and one.outcome != FOUND
    ]
    identification = Identification(values, shown.bounds, not seeds_tried, progress)
    yield from identification.steps()
    identification.attempts += seeds_tried
    return identification


class _Replay:
    """A predictor of its own, which is shown each value only after it has predicted it."""

    def __init__(self, hypothesis: Hypothesis) -> None:
        self.hypothesis = hypothesis
        self._predictor: Predictor = hypothesis.predictor()
        self._made = self._predictor.ahead(0)

    def up_to(self, values: Array, ahead: int) -> Array:
        start, fitted = self.hypothesis.start, self.hypothesis.fitted
        if len(fresh := values[start + len(self._made) :]):
            self._made = np.append(self._made, self._predictor.follow(fresh)[0])
        coming = self._predictor.ahead(int(min(ahead, self._predictor.horizon)))
        return np.append(self._made[fitted - start :], coming)

"""Stuck stretches, copies and periods in a stream that is too long to keep."""

import math
from dataclasses import replace

import numpy as np

from randscope.analysis.checks.recurrence import chance_to_go_on
from randscope.analysis.checks.results import Cause, Outcome, Running
from randscope.analysis.checks.trial import Trial
from randscope.analysis.evidence import Chart, Trace
from randscope.analysis.searches.copies import window_hashes
from randscope.analysis.significance import FAIL_BELOW
from randscope.core.text import number
from randscope.core.types import Array

_SHORTEST_RUN = 8
_MOST_LANDMARKS = 2**14
_WINDOW_SURPRISE = 64 * math.log(2)  # −ln of the chance that two sound windows agree
_CHART_POINTS = 200


class LongestRun(Running):
    """Of one value. A run may span any number of blocks."""

    def __init__(self, first: Trial) -> None:
        super().__init__(first)
        commonest = first.occurrences[1].max() / first.count
        staying = np.mean(first.codes[1:] == first.codes[:-1])
        # Rare values are seen too seldom to tell how rare, so the chance errs on the safe side.
        self._stay = min(float(max(commonest, staying)) * (1 + 5 / math.sqrt(first.count)), 1.0)
        self._count = 0
        self._last, self._open = np.empty(0, np.uint64), 0  # the last value, and its run so far
        self._length, self._start, self._value = 0, 0, ""
        self._trace: Trace | None = None

    def add(self, block: Trial) -> None:
        codes = block.codes
        carried = self._open if np.array_equal(codes[:1], self._last) else 0
        same = codes[1:] == codes[:-1]
        starts, lengths = _runs(same)
        if carried and len(starts) and starts[0] == 0:
            lengths[0] += carried
        self._count += block.count
        self._last = codes[-1:].copy()
        self._open = int(lengths[-1]) if same[-1:].any() else 1
        if not len(starts) or lengths.max() <= self._length:
            return
        at, self._length = int(starts[lengths.argmax()]), int(lengths.max())
        start = block.position(at) - (carried if at == 0 else 0)
        if start != self._start and self._p_value() < FAIL_BELOW:
            shown = min(self._length, 2000)
            self._trace = block.trace(at - 2 * shown, at + 2 * shown)
        self._start, self._value = start, block.label(at)

    def _p_value(self) -> float:
        if self._length < _SHORTEST_RUN:
            return 1.0
        return math.exp(min(math.log(self._count) + (self._length - 1) * math.log(self._stay), 0))

    def outcome(self) -> Outcome:
        noun, p_value = self.first.noun, self._p_value()
        meaning = f"The longest run of one {noun} is {max(self._length, 1):,}."
        if p_value > FAIL_BELOW or self._trace is None:
            return Outcome(1.0, meaning)
        end = self._start + self._length - 1
        statement = (
            f"It sticks at {self._value} from {noun} {self._start:,} to {end:,}: "
            f"{self._length:,} in a row."
        )
        hint = "The source may have stalled, or fallen into a dead state."
        facts = {"value": self._value, "start": self._start, "length": self._length}
        span = self._start, min(end, int(self._trace.positions[-1]))
        trace = replace(self._trace, spans=(span,), label="stuck")
        return Outcome(p_value, meaning, trace, Cause(statement, hint, facts))


def _runs(same: Array) -> tuple[Array, Array]:
    """The starts and lengths of runs of two or more, given which values equal the next."""
    edges = np.flatnonzero(np.diff(same, prepend=False, append=False))
    return edges[::2], edges[1::2] - edges[::2] + 1


class Landmarks(Running):
    """Remembers the windows whose hash is below a bound, which halves as they grow too many.

    A copy has the same landmarks as its original, however far apart the two are.
    """

    def __init__(self, first: Trial) -> None:
        super().__init__(first)
        self._window = math.ceil(_WINDOW_SURPRISE / -math.log(chance_to_go_on(first)))
        self._bound = 2**64 // max(first.count // _MOST_LANDMARKS, 2)
        self._hashes, self._keys = np.empty(0, np.uint64), np.empty(0, np.uint64)
        self._positions = np.empty(0, np.int64)
        self._read, self._full = 0, False

    def add(self, block: Trial) -> None:
        window = self._window
        if self._full or block.count < 2 * window:
            return
        hashes = window_hashes(block.codes, window)
        at = np.flatnonzero(hashes[:-window] < np.uint64(self._bound))[: 4 * _MOST_LANDMARKS]
        self._hashes = np.append(self._hashes, hashes[at])
        # Small hashes have few bits left to differ in, so the next window's join them.
        self._keys = np.append(self._keys, hashes[at] ^ hashes[at + window])
        places = block.start + at if block.kept is None else block.kept[at]
        self._positions = np.append(self._positions, 1 + places)
        self._read = block.position(block.count - 1)
        while len(self._keys) > 2 * _MOST_LANDMARKS and not self._full:
            self._full = len(self._recurrences()[0]) > _MOST_LANDMARKS // 8  # evidence enough
            if not self._full:
                self._bound //= 2
                kept = self._hashes < np.uint64(self._bound)
                self._hashes, self._keys = self._hashes[kept], self._keys[kept]
                self._positions = self._positions[kept]

    def _recurrences(self) -> tuple[Array, Array]:
        """The positions of the landmarks that came before, in order, and how long before."""
        order = np.argsort(self._keys, kind="stable")
        positions = self._positions[order]
        distances = np.diff(positions)
        again = (np.diff(self._keys[order]) == 0) & (distances > 2 * self._window)
        in_order = np.argsort(positions[1:][again])
        return positions[1:][again][in_order], distances[again][in_order]

    def outcome(self) -> Outcome:
        first, (again, distances) = self.first, self._recurrences()
        if len(again) < 2:
            spacing = number(float(f"{10 * 2**64 / max(self._bound, 1):.1g}"))
            return Outcome(1.0, f"No stretch of about {spacing} {first.noun}s or more comes twice.")
        start, distance = int(again[0]), int(np.sort(distances)[len(distances) // 2])
        later = np.count_nonzero(self._positions >= start)
        x = np.linspace(1, self._read, _CHART_POINTS).round()
        seen, none = np.searchsorted(again, x, "right").astype(float), np.zeros(len(x))
        labels = f"{first.noun}s read", "sampled stretches that came before"
        chart = Chart("line", x, seen, none, None, *labels)
        if np.count_nonzero(distances == distance) > 0.98 * later and later >= 10:
            statement = (
                f"From about {first.noun} {start:,} on, the stream repeats what came "
                f"{first.amount(distance)} earlier."
            )
            hint = "Its period may be that short, or it was seeded anew with the same seed."
            cause = Cause(statement, hint, {"period": distance}, finding="period")
        else:
            statement = (
                f"Long stretches recur: the one near {first.noun} {start:,} is a copy of that "
                f"near {start - int(distances[0]):,}."
            )
            hint = "A seed that was used twice, or a buffer that was sent twice, would do this."
            facts = {
                "share": len(again) / len(self._keys),
                "original": start - int(distances[0]),
                "copy": start,
            }
            cause = Cause(statement, hint, facts)
        # Two pairs of 64-bit keys that agree by chance.
        return Outcome((len(self._keys) ** 2 / 2**65) ** 2, statement, chart, cause)

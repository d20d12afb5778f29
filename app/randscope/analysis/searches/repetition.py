"""Finds the cycle that values go round: to mark it, and so that no search counts a lap twice."""

from typing import NamedTuple

import numpy as np

from randscope.core.types import Array, Floats

# Even coin flips do not repeat for this long by chance.
_CONVINCING_RUN = 48


class Cycle(NamedTuple):
    tail: int  # values before the cycle
    period: int

    @property
    def fresh(self) -> int:
        """How many values come before the first repeat."""
        return self.tail + self.period


def find_cycle(values: Array, evidence: int) -> Cycle | None:
    """The cycle that the sequence ends on, if at least `evidence` values have repeated."""
    if len(values) <= evidence:
        return None
    data, size = values.tobytes(), values.itemsize
    ending, found = data[-evidence * size :], len(data) - evidence * size
    while (found := data.rfind(ending, 0, found + len(ending) - 1)) >= 0:
        if found % size == 0:
            period = len(values) - evidence - found // size
            breaks = np.flatnonzero(values[period:] != values[:-period])
            return Cycle(int(breaks[-1]) + 1 if len(breaks) else 0, period)
    return None


def find_repetition(u: Floats) -> Cycle | None:
    """The cycle that `u` ends in, if its repeats make up a quarter of the values or more."""
    cycle = find_cycle(u, _CONVINCING_RUN)
    return cycle if cycle and cycle.fresh <= 0.75 * len(u) else None

"""Notices values that go round a cycle, so that a search does not count one lap many times."""

from dataclasses import dataclass

import numpy as np

from randscope.core.types import Floats

# Even coin flips do not repeat for this long by chance.
_CONVINCING_RUN = 48


@dataclass(frozen=True)
class Repetition:
    tail: int  # values before the cycle
    period: int

    @property
    def fresh(self) -> int:
        """How many values come before the first repeat."""
        return self.tail + self.period


def find_repetition(u: Floats) -> Repetition | None:
    """The cycle that `u` ends in, if its repeats make up a quarter of the values or more."""
    if len(u) <= _CONVINCING_RUN:
        return None
    ends = np.arange(_CONVINCING_RUN - 1, len(u) - 1)
    for back in range(_CONVINCING_RUN):
        ends = ends[u[ends - back] == u[-1 - back]]
    if len(ends) == 0:
        return None
    period = len(u) - 1 - int(ends[-1])
    differences = np.flatnonzero(u[period:] != u[:-period])
    repetition = Repetition(int(differences[-1]) + 1 if len(differences) else 0, period)
    return repetition if repetition.fresh <= 0.75 * len(u) else None

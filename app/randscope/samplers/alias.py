"""Walker's alias method: any weights, in constant time.

Walker, ACM Transactions on Mathematical Software 3(3), 1977. The table is filled as in Vose, IEEE
Transactions on Software Engineering 17(9), 1991.
"""

from typing import NamedTuple

import numpy as np

from randscope.core.types import Array, Floats
from randscope.distributions.base import Target
from randscope.distributions.mass_table import MassTable
from randscope.samplers.base import AttemptSampler


class Pour(NamedTuple):
    """A tall column tops a short one up to 1."""

    tall: int
    short: int
    amount: float


class AliasTable(NamedTuple):
    """Column k holds its own value up to `own[k]`, and above that `poured[k]` of `alias[k]`."""

    own: Floats
    poured: Floats
    alias: Array


def pours_for(heights: Floats) -> list[Pour]:
    """The steps that level columns whose mean height is 1."""
    left = heights.tolist()
    columns = range(len(left))[::-1]  # so that the first is on top of its pile
    shorts, talls = [k for k in columns if left[k] < 1], [k for k in columns if left[k] > 1]
    pours = []
    while shorts and talls:
        short, tall = shorts.pop(), talls[-1]
        pours.append(Pour(tall, short, 1 - left[short]))
        left[tall] -= 1 - left[short]
        if left[tall] < 1:
            shorts.append(talls.pop())
    return pours


class Alias(AttemptSampler):
    width = 2

    def __init__(self, weights: Floats) -> None:
        self.target = Target.of(MassTable(weights))
        shares = weights / weights.max()
        self.heights = shares * len(shares) / shares.sum()
        self.pours = pours_for(self.heights)
        self.table = self.after(len(self.pours))

    def after(self, steps: int) -> AliasTable:
        """The table as it stands after so many pours."""
        own, poured = self.heights.copy(), np.zeros(len(self.heights))
        alias = np.arange(len(own))
        for tall, short, amount in self.pours[:steps]:
            own[tall] -= amount
            poured[short], alias[short] = amount, tall
        return AliasTable(own, poured, alias)

    def columns(self, u: Floats) -> Array:
        return (u[:, 0] * len(self.heights)).astype(np.intp)

    def propose(self, u: Floats) -> tuple[Floats, None]:
        k = self.columns(u)
        return np.where(u[:, 1] < self.table.own[k], k, self.table.alias[k]).astype(float), None

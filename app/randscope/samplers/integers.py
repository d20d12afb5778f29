"""One of n whole numbers: exactly, and by the two usual biased short cuts."""

import numpy as np

from randscope.core.errors import bad_value
from randscope.core.params import Choice, Whole
from randscope.core.text import whole
from randscope.core.types import Array, Floats
from randscope.distributions.from_scipy import Scipy
from randscope.generators.base import integers_behind
from randscope.samplers.base import DISCRETE, AttemptSampler, Sampler, SamplerEntry
from randscope.samplers.inversion import Inversion

FIRST = Whole("first", 0, "The least of them; 1 for a die", -(10**9), 10**9, slider=(-10, 10))


class ExactIntegers(AttemptSampler):
    """Shares the generator's outputs equally among n values, and rejects those left over."""

    def __init__(self, n: int, first: int, grid: int) -> None:
        self.target = Inversion(Scipy("randint", first, first + n)).target
        self._grid, self._n, self._first = grid, n, first
        while grid**self.width < n:  # a coarse generator gives several digits
            self.width += 1
        if grid**self.width > 2**64:
            raise bad_value("n", f"can be at most {whole(grid ** (self.width - 1))} on this source")
        self._share = min(grid**self.width // n, 2**64 - 1)
        self.acceptance = self._share * n / grid**self.width

    def propose(self, u: Floats) -> tuple[Floats, Array]:
        k = np.zeros(len(u), np.uint64)
        for digit in u.T:
            k = k * np.uint64(self._grid) + integers_behind(digit, self._grid)
        values = k // np.uint64(self._share)
        return values.astype(float) + self._first, values < self._n


def _integers(n: int, first: int, method: str, grid: int) -> Sampler:
    if method == "rejection":
        return ExactIntegers(n, first, max(grid, 2))
    target = Scipy("randint", first, first + n)
    shift = f"{whole(first)} + " if first else ""
    if method == "floor":
        return Inversion(
            target, lambda u: first + np.minimum(np.floor(u * n), n - 1), f"{shift}⌊n·u⌋"
        )
    return Inversion(
        target, lambda u: first + (integers_behind(u, grid) % n).astype(float), f"{shift}k mod n"
    )


INTEGERS = SamplerEntry(
    id="integers",
    title="Integers",
    group=DISCRETE,
    keywords=("randint", "randi", "randrange", "dice", "die", "roll", "modulo", "rand() % n"),
    params=(
        Whole("n", 6, "How many values", 1, 2**48, slider=(1, 100)),
        FIRST,
        Choice(
            "method",
            "rejection",
            "How the generator's integer k becomes a value",
            {
                "rejection": "Rejection (exact)",
                "floor": "Floor (biased)",
                "modulo": "Modulo (biased)",
            },
        ),
    ),
    build=_integers,
    needs_grid=True,
    formula="k ÷ ⌊grid/n⌋, rejecting the remainder; or ⌊n·u⌋; or k mod n",
    cost="1, and under 2 with rejection while n fits the grid",
    note="Unless n divides the number of outputs, floor and modulo favour some values.",
)

"""One of n whole numbers: exactly, and by the two usual biased short cuts."""

import numpy as np

from randscope.core.errors import bad_value
from randscope.core.kernel import kernel
from randscope.core.params import Choice, Whole
from randscope.core.text import whole
from randscope.core.types import Array, Floats
from randscope.distributions.from_scipy import Scipy
from randscope.generators.base import DOUBLE_GRID, integers_behind
from randscope.samplers.base import DISCRETE, AttemptSampler, Sampler, SamplerEntry
from randscope.samplers.inversion import Inversion

FIRST = Whole("first", 0, "The least of them; 1 for a die", -(10**9), 10**9, slider=(-10, 10))

# On the grid of doubles, k ÷ share exceeds n·u by under n²/2⁵³, and rounding adds under n/2⁵³.
_FEW, _EDGE = 2**12, 2.0**-27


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
        self._fine = grid == DOUBLE_GRID and n <= _FEW
        self.acceptance = self._share * n / grid**self.width

    def propose(self, u: Floats) -> tuple[Floats, Array]:
        k = np.zeros(len(u), np.uint64)
        for digit in u.T:
            k = k * np.uint64(self._grid) + integers_behind(digit, self._grid)
        values = k // np.uint64(self._share)
        return values.astype(float) + self._first, values < self._n

    def convert(self, u: Floats, out: Floats) -> tuple[int, int]:
        """What propose() gives, in one compiled pass where floats hold every k exactly."""
        if self.width > 1 or self._grid > DOUBLE_GRID:
            return super().convert(u, out)
        tried = min(len(u), len(out))
        grid, share, n, first = map(float, (self._grid, self._share, self._n, self._first))
        made = tried
        if not (self._fine and _clear_of_edges(u[:tried], out, n, first)):
            made = _share_out(u[:tried], out, grid, share, n, first)
        self.attempts += tried
        self.accepted += made
        return tried, made


@kernel
def _clear_of_edges(u: Floats, out: Floats, n: float, first: float) -> bool:
    """Write first + ⌊n·u⌋, which is the exact value unless some n·u is next to a whole number."""
    near = 0
    for i in range(len(u)):
        value = np.floor(n * u[i])
        out[i] = first + value
        near += abs(n * u[i] - value - 0.5) > 0.5 - _EDGE
    return near == 0


@kernel
def _share_out(u: Floats, out: Floats, grid: float, share: float, n: float, first: float) -> int:
    """Write first + k ÷ share for each uniform k/grid that is kept, and return how many were."""
    rejected, reciprocal, fine = 0, 1 / share, grid == DOUBLE_GRID
    for i in range(len(u)):  # no branch, so that it runs on several values at once
        k = np.floor(u[i] * grid) if fine else min(np.rint(u[i] * grid), grid - 1)
        value = np.floor(k * reciprocal)  # out by one at most, which the remainder shows
        remainder = k - value * share
        value += (1.0 if remainder >= share else 0.0) - (1.0 if remainder < 0 else 0.0)
        out[i] = first + value
        rejected += value >= n
    if rejected:
        made = 0
        for i in range(len(u)):
            out[made] = value = out[i]
            made += value < first + n
    return len(u) - rejected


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

"""Von Neumann's middle-square method."""

import numpy as np

from randscope.core.errors import bad_value
from randscope.core.kernel import kernel
from randscope.core.params import Whole
from randscope.core.types import Array, Words
from randscope.generators.base import (
    DOUBLE_GRID,
    TEACHING,
    GeneratorEntry,
    StateField,
    WordGenerator,
    seeds,
)


class MiddleSquare(WordGenerator):
    def __init__(self, seed: int, digits: int) -> None:
        if digits % 2:
            raise bad_value("digits", "must be even, so that the square has a middle")
        if seed >= 10**digits:
            raise bad_value("seed", f"can have at most {digits} digits here")
        self._half = 10 ** (digits // 2)
        self.grid = min(10**digits, DOUBLE_GRID)
        self.layout = (StateField("x", 1, 10**digits),)
        self._words = np.array([seed], np.int64)
        if seed < self._half or seed**2 // self._half % 10**digits == seed:
            self.warning = "From this seed the state sticks at one value almost at once."

    @property
    def raw_range(self) -> int:
        return self._half**2

    def _step(self, out: Words) -> None:
        _middle_square_steps(self._words, self._half, out)


@kernel
def _middle_square_steps(state: Array, half: int, out: Words) -> None:
    x = state[0]
    for i in range(len(out)):
        high, low = divmod(x, half)  # squared by halves, to stay within 64 bits
        out[i] = x = (high * high % half * half + 2 * high * low + low * low // half) % half**2
    state[0] = x


MIDDLE_SQUARE = GeneratorEntry(
    id="middle-square",
    title="Middle-square",
    group=TEACHING,
    keywords=("von neumann", "eniac"),
    params=(Whole("digits", 4, "How many decimal digits the state has; even", 2, 18),),
    build=MiddleSquare,
    seed=seeds(5772, 0, 10**18 - 1),
    largest_seed=lambda values: 10 ** values["digits"] - 1,
    recurrence="x ← the middle digits of x²",
    period="very short",
    state_size="one number of that many digits",
    used_by="Von Neumann, on the ENIAC.",
    flaws="It soon collapses to zero or to a short cycle.",
)

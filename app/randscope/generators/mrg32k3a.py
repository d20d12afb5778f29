"""MRG32k3a, as R seeds it: the difference of two linear recurrences of order 3.

L'Ecuyer, “Good parameters and implementations for combined multiple recursive random number
generators”, Operations Research 47(1), 1999.

Any later value is a fixed combination of the three in the state, so a table of those combinations
gives many values at once. Splitting the state into 16-bit halves keeps each sum exact in a double.
"""

import functools

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats
from randscope.generators.base import MODERN, ArrayStateGenerator, GeneratorEntry, StateField
from randscope.generators.r_seeding import R_SEEDS, r_words

M1, M2 = 4294967087, 4294944443
# Of the values three, two and one back.
X_MULTIPLIERS, Y_MULTIPLIERS = (-810728, 1403580, 0), (-1370589, 0, 527612)

_JUMPS = 256
_HALF_WORD = 2**16


class Mrg32k3a(ArrayStateGenerator):
    layout = (StateField("x", 3, M1), StateField("y", 3, M2))
    grid = M1 + 1

    def __init__(self, seed: int) -> None:
        words = r_words(seed, 32)  # R skips the rare word that is too large
        self._words = words[words < M2][:6]

    def fill(self, out: Floats) -> int:
        _mrg_doubles(
            self._words, _jump_table(X_MULTIPLIERS, M1), _jump_table(Y_MULTIPLIERS, M2), out
        )
        return len(out)


@functools.cache
def _jump_table(multipliers: tuple[int, int, int], modulus: int) -> Floats:
    """Rows 2i and 2i + 1 weigh the low and the high half of word i; column j is for step j + 1."""
    rows = []
    for x in np.eye(3, dtype=int).tolist():
        for _ in range(_JUMPS):
            x.append(sum(a * value for a, value in zip(multipliers, x[-3:], strict=True)) % modulus)
        rows += [x[3:], [weight * _HALF_WORD % modulus for weight in x[3:]]]
    return np.array(rows, float)


@kernel
def _jump(state: Array, table: Floats, modulus: float, values: Floats) -> None:
    """Write a recurrence's next values, and leave its last three in `state`."""
    (high0, low0), (high1, low1) = divmod(state[0], _HALF_WORD), divmod(state[1], _HALF_WORD)
    high2, low2 = divmod(state[2], _HALF_WORD)
    for j in range(len(values)):
        total = table[0, j] * low0 + table[1, j] * high0 + table[2, j] * low1
        total += table[3, j] * high1 + table[4, j] * low2 + table[5, j] * high2
        values[j] = total - np.floor(total / modulus) * modulus
    for j in range(max(len(values) - 3, 0), len(values)):
        state[0], state[1], state[2] = state[1], state[2], values[j]


@kernel
def _mrg_doubles(state: Array, x_table: Floats, y_table: Floats, out: Floats) -> None:
    x, y = np.empty(_JUMPS), np.empty(_JUMPS)
    for start in range(0, len(out), _JUMPS):
        block = out[start : start + _JUMPS]
        _jump(state[:3], x_table, float(M1), x[: len(block)])
        _jump(state[3:], y_table, float(M2), y[: len(block)])
        for j in range(len(block)):
            difference = x[j] - y[j] if x[j] > y[j] else x[j] - y[j] + M1
            block[j] = difference * (1 / (M1 + 1))  # R's rounding, not a division's


MRG32K3A = GeneratorEntry(
    id="mrg32k3a",
    title="MRG32k3a",
    group=MODERN,
    keywords=("r", "RNGkind", "L'Ecuyer-CMRG", "RngStreams", "parallel", "ssj"),
    build=Mrg32k3a,
    seed=R_SEEDS,
    recurrence="x − y, from two recurrences of order 3",
    period="about 2¹⁹¹",
    state_size="6 words of 32 bits",
    used_by="R's parallel streams, and simulation packages.",
    reproduces='set.seed(seed, kind = "L\'Ecuyer-CMRG"); runif(n)',
    flaws="Only 32 bits to a value, and slower than newer designs.",
)

"""The values under test, freed of their grid.

A value on a grid stands for a whole cell, so it is moved to a random place in that cell. Fair
values of any resolution thus become fair continuous ones, and no test needs a special case.
"""

import numpy as np
from numpy.typing import NDArray

from randscope.analysis.resolution import FINEST_GRID, Resolution, infer_resolution
from randscope.core.types import Floats

# Any seed will do that the stream under test is unlikely to share.
_PRIVATE_SEED = 0xD17E_4ED5_CE11_5EED_0F60_0D1D
_BLOCK = 2**16
# Sends every tie the same way, where small values have more digits than the grid.
_HALF_CELL = 0.5 + 2.0**-20


class Sample:
    def __init__(self, u: Floats, resolution: Resolution | None = None) -> None:
        """Without a `resolution`, it is found from the values."""
        self.given = u
        resolution = resolution or infer_resolution(u)
        self.grid, self.bits = resolution.grid, resolution.bits
        self.levels = self.grid + _includes_one(u, resolution)
        self.values = u if self.grid > FINEST_GRID else _smoothed(u, resolution, self.levels)

    def leading_bits(self, bits: int, count: int) -> NDArray[np.int64]:
        """The top `bits` bits of the first `count` values."""
        return (self.values[:count] * 2.0**bits).astype(np.int64)

    def cells(self, cell_bits: int, dims: int, count: int) -> NDArray[np.int64]:
        """The cells, of 2^cell_bits in the cube, of the first `count` disjoint tuples."""
        cells = np.zeros(count, np.int64)
        for axis in range(dims):
            bits = (cell_bits + dims - 1 - axis) // dims
            cells <<= bits
            cells |= (self.values[axis : count * dims : dims] * 2.0**bits).astype(np.int64)
        return cells


def _smoothed(u: Floats, resolution: Resolution, levels: int) -> Floats:
    inside_cell = 1 - levels * 2.0**-52  # so that rounding never reaches the next cell
    rng, out = np.random.default_rng(_PRIVATE_SEED), np.empty(len(u))
    for start in range(0, len(u), _BLOCK):
        cell = np.floor(u[start : start + _BLOCK] * resolution.grid + _HALF_CELL - resolution.shift)
        # Rounding leaves half a cell at each end, and the two make a whole one.
        cell[(cell < 0) | (cell >= levels)] %= levels
        out[start : start + _BLOCK] = (cell + inside_cell * rng.random(len(cell))) / levels
    return out


def _includes_one(u: Floats, resolution: Resolution) -> bool:
    """Whether 0 and 1 are both full levels, as in rand()/RAND_MAX, and not halves from rounding."""
    if abs(resolution.shift) > 0.25 or len(u) < resolution.grid:
        return False
    margin = 0.5 / resolution.grid
    zeros, ones = np.count_nonzero(u < margin), np.count_nonzero(u > 1 - margin)
    return bool(ones > 0 and zeros + ones > 1.5 * len(u) / resolution.grid)

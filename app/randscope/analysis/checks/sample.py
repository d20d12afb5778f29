"""The values under test, freed of their grid.

A value on a grid stands for a whole cell, so it is moved to a random place in that cell. Fair
values of any resolution thus become fair continuous ones, and no test needs a special case.
"""

import math

import numpy as np
from numpy.typing import NDArray

from randscope.analysis.resolution import FINEST_GRID, Resolution, infer_resolution
from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats

# Any seed will do that the stream under test is unlikely to share.
_PRIVATE_SEED = 0xD17E_4ED5_CE11_5EED_0F60_0D1D
# Sends every tie the same way, where small values have more digits than the grid.
_HALF_CELL = 0.5 + 2.0**-20


class Sample:
    def __init__(
        self, u: Floats, resolution: "Resolution | Sample | None" = None, start: int = 0
    ) -> None:
        """Without a `resolution`, it is found from the values.

        A later block takes it from the first one's sample, and gives its `start` among all the
        values, so that no two blocks are moved alike.
        """
        self.given = u
        if isinstance(resolution, Sample):
            self.resolution: Resolution = resolution.resolution
            self.levels: int = resolution.levels
        else:
            self.resolution = resolution or infer_resolution(u)
            self.levels = self.resolution.grid + _includes_one(u, self.resolution)
        self.grid, self.bits = self.resolution.grid, self.resolution.bits
        self.values = u
        if self.grid <= FINEST_GRID:
            self.values = np.random.default_rng(_PRIVATE_SEED + start).random(len(u))
            offset = _HALF_CELL - self.resolution.shift
            _move_into_cells(u, float(self.grid), offset, float(self.levels), self.values)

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

    def counts(self, sides: list[int]) -> Array:
        """Of disjoint tuples, in the cells of a cube that has so many along each side."""
        counts = np.zeros(math.prod(sides), np.int64)
        _count_cells(self.values, np.array(sides, np.int64), counts)
        return counts


@kernel
def _count_cells(u: Floats, sides: Array, counts: Array) -> None:
    dims, last = len(sides), len(counts) - 1
    if dims == 1:
        for value in u:
            counts[min(np.uint64(value * sides[0]), np.uint64(last))] += 1
        return
    for start in range(0, len(u) - dims + 1, dims):
        cell = 0
        for axis in range(dims):
            cell = cell * sides[axis] + int(u[start + axis] * sides[axis])
        counts[min(cell, last)] += 1


@kernel
def _move_into_cells(u: Floats, grid: float, offset: float, levels: float, places: Floats) -> None:
    """Each of `places` comes as a fraction of a cell, and leaves as a place in its value's cell."""
    inside_cell = 1 - levels * 2.0**-52  # so that rounding never reaches the next cell
    for i in range(len(u)):
        cell = np.floor(u[i] * grid + offset)
        # Rounding leaves half a cell at each end, and the two make a whole one.
        cell += levels * ((cell < 0) - 1.0 * (cell >= levels))
        places[i] = (cell + inside_cell * places[i]) / levels


def _includes_one(u: Floats, resolution: Resolution) -> bool:
    """Whether 0 and 1 are both full levels, as in rand()/RAND_MAX, and not halves from rounding."""
    if abs(resolution.shift) > 0.25 or len(u) < resolution.grid:
        return False
    margin = 0.5 / resolution.grid
    zeros, ones = np.count_nonzero(u < margin), np.count_nonzero(u > 1 - margin)
    return bool(ones > 0 and zeros + ones > 1.5 * len(u) / resolution.grid)

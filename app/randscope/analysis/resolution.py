"""The grid that some uniforms lie on, found from the values alone.

Every source has one: 2¹⁵ steps for an old rand(), 10⁶ for six decimals, m for an LCG. That is
resolution and not a flaw, so the searches and the tests must know it.
"""

import math
from dataclasses import dataclass

import numpy as np

from randscope.analysis.relations import FITTED_TUPLES, enclosing_arc, phases, propose
from randscope.analysis.rounding import in_shortest_digits
from randscope.core.types import Floats
from randscope.generators.base import DOUBLE_GRID

# Finer than this, printing and arithmetic blur any grid.
FINEST_GRID = 2**48

_SINGLE_GRID = 2**24
_SAMPLE = 2048
_ROUNDING = 2.0**-51
_WRITTEN_GRIDS = sorted([*(2**bits for bits in range(1, 49)), *(10**d for d in range(1, 15))])


@dataclass(frozen=True)
class Resolution:
    """The values are (k + shift)/grid for whole k, up to the rounding of their last digit."""

    grid: int
    shift: float = 0.0

    @property
    def step(self) -> float:
        return 1 / min(self.grid, FINEST_GRID)

    @property
    def bits(self) -> int:
        """How many leading bits of a value carry information."""
        return min(self.grid, FINEST_GRID).bit_length() - 1


def infer_resolution(u: Floats) -> Resolution:
    """The coarsest grid that explains the values. A constant says nothing, and gets the finest."""
    sample = np.concatenate([u[:_SAMPLE], u[_SAMPLE :: len(u) // _SAMPLE + 1 | 1]])
    distinct = len(np.unique(sample))
    if distinct < 2:
        return Resolution(DOUBLE_GRID)
    written = _written_grid(sample)
    # Behind the digits there may be a coarser grid: 15-bit values printed with six decimals.
    proposals = propose(sample[:FITTED_TUPLES, None], 1 / written)
    grids = {grid for stage in proposals for (grid,) in stage} | set(_WRITTEN_GRIDS)
    for grid in sorted(grids):
        blur = grid / min(written, FINEST_GRID)
        if grid > 1 and blur < 0.75:
            centre, length = enclosing_arc(phases(sample, (grid,)))
            fits = length <= blur + grid * _ROUNDING
            # Any values on the written grid leave one gap this wide, and a few fit anything.
            free_gap = math.gcd(grid, written) / written
            if fits and length < 1 - 1.5 * free_gap and grid * length ** (distinct - 1) < 1e-3:
                return Resolution(grid, (centre + 0.25) % 1 - 0.25)
    return Resolution(_SINGLE_GRID if _printed_singles(sample, written) else written)


def _printed_singles(sample: Floats, written: int) -> bool:
    """Whether these are single-precision floats, printed with more digits than they have."""
    largest = sample[sample >= 0.5]
    if written <= _SINGLE_GRID or len(np.unique(largest)) < 16:
        return False
    singles = largest.astype(np.float32)
    shortest = in_shortest_digits(largest, np.float32)
    return shortest or bool(np.abs(singles - largest).max() <= 0.5 / written + _ROUNDING)


def _written_grid(sample: Floats) -> int:
    """The power of two or ten in which the values were stored.

    Only the largest values count, because floats and significant digits are finer near zero.
    """
    largest = sample[sample >= (0.5 if sample.max() > 0.6 else sample.max() / 2)]
    for grid in _WRITTEN_GRIDS:
        if np.abs(np.rint(largest * grid) / grid - largest).max() <= _ROUNDING:
            return grid if largest.min() < largest.max() else DOUBLE_GRID
    return DOUBLE_GRID

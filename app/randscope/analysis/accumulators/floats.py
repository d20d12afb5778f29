"""Which floating-point numbers a stream of uniforms reaches."""

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats
from randscope.generators.base import DOUBLE_GRID

TOY_OCTAVES, TOY_PER_OCTAVE = 4, 8
_OCTAVES = 24
_ENOUGH = 30  # values in an octave: a live bit then stays 0 in all with probability 2⁻³⁰

# The toy format's floats, from 2⁻⁴ up, and the width of the interval that each stands for.
TOY_GAPS = np.repeat(2.0 ** np.arange(-7, -3), TOY_PER_OCTAVE)
TOY_FLOATS = 2.0**-4 + np.cumsum(TOY_GAPS) - TOY_GAPS


class FloatCensus:
    """Scales the stream down to a toy format whose ulp is 2⁻⁴ where a double's is 2⁻⁵³.

    A toy value takes its bits down to 2⁻⁴ from the top of the double, and its finer bits from the
    double's own bits below 2⁻⁵³. So it can fill the small octaves only if the real stream does.
    """

    def __init__(self, grid: int) -> None:
        self._grid = grid
        self.toy_counts = np.zeros(len(TOY_FLOATS), np.int64)
        self._octave_counts = np.zeros(_OCTAVES, np.int64)
        self._bits_seen = np.zeros(_OCTAVES, np.int64)

    def add(self, u: Floats) -> None:
        fine = self._grid >= DOUBLE_GRID  # on a coarser grid the last bits are mere rounding
        _census(u.view(np.int64), fine, self.toy_counts, self._octave_counts, self._bits_seen)

    def reachable_shares(self) -> Floats:
        """For [½, 1), [¼, ½) and so on while there are data: the share of floats that can occur."""
        shares = []
        for octave, (count, bits) in enumerate(
            zip(self._octave_counts, self._bits_seen, strict=True)
        ):
            if count < _ENOUGH:
                break
            by_dead_bits = 1 / int(bits & -bits) if bits else 2.0**-52
            by_grid = self._grid * 2.0 ** (-53 - octave) if self._grid < DOUBLE_GRID else 1
            shares.append(min(by_dead_bits, by_grid))
        return np.array(shares)


@kernel
def _census(doubles: Array, fine: bool, toy_counts: Array, counts: Array, bits_seen: Array) -> None:
    for double in doubles:
        octave, mantissa = 1022 - (double >> 52), double & (2**52 - 1)
        if 0 <= octave < _OCTAVES:
            counts[octave] += 1
            bits_seen[octave] |= mantissa
        if 0 <= octave < TOY_OCTAVES:
            coarse = mantissa >> (49 + octave) << octave
            toy_mantissa = coarse | mantissa & ((1 << octave) - 1) if fine else coarse
            toy_counts[(TOY_OCTAVES - 1 - octave) * TOY_PER_OCTAVE + toy_mantissa] += 1

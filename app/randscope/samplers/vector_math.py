"""Logarithms and exponentials of whole arrays, to within two units in the last place.

They are series with no branch, so they run on several values at once. NumPy's do that only on a
processor with AVX-512, and take four times as long on others.
"""

import math

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Floats

_FRACTION_BITS, _BIAS = 52, 1023
_ROOT_HALF = int(np.float64(math.sqrt(0.5)).view(np.int64))
# ln 2 in two parts, the first so short that its product with an exponent is exact.
_LN2_HIGH, _LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10
_UNDERFLOW = -750.0

# From the highest power down, in pairs, which halves the chain of steps that wait for each other.
_ATANH_SERIES = tuple((2 / k, 2 / (k - 2)) for k in range(21, 3, -4))
_EXP_SERIES = tuple((1 / math.factorial(k), 1 / math.factorial(k - 1)) for k in range(13, 0, -2))


@kernel
def take_logs(x: Floats, factor: float) -> None:
    """x ← factor·ln x, for positive x of full precision."""
    for i in range(len(x)):
        # x = m·2ᵏ with m from √½ to √2, and ln m = 2 atanh s.
        bits = np.float64(x[i]).view(np.int64)
        k = (bits - _ROOT_HALF) >> _FRACTION_BITS
        m = np.int64(bits - (k << _FRACTION_BITS)).view(np.float64)
        s, rest = (m - 1) / (m + 1), 0.0
        for higher, lower in _ATANH_SERIES:
            rest = rest * ((s * s) * (s * s)) + (higher * (s * s) + lower)
        x[i] = factor * (np.int32(k) * math.log(2) + (2 * s + s * s * s * rest))


@kernel
def exps(x: Floats) -> Floats:
    """exp x, for x up to 0."""
    out = np.empty(len(x))
    for i in range(len(x)):
        y = max(x[i], _UNDERFLOW)
        k = np.rint(y * (1 / math.log(2)))
        r, total = y - k * _LN2_HIGH - k * _LN2_LOW, 0.0
        for higher, lower in _EXP_SERIES:
            total = total * (r * r) + (higher * r + lower)
        # 2ᵏ itself may be too small for a float, so it is applied in two steps.
        scale = np.int64((np.int32(k) + _BIAS + 64) << _FRACTION_BITS).view(np.float64)
        out[i] = total * scale * 2.0**-64
    return out

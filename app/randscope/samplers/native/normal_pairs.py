"""The polar method and Box–Muller, in each system's own order and arithmetic.

The kernels call the C library's logarithm, as those systems do. NumPy's own can differ from it in
the last bit.
"""

import math

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import BELOW_ONE, Array, Floats
from randscope.samplers.base import Attempts, Feed
from randscope.samplers.normal_pairs import BoxMuller, Polar


class JavaPolar(Polar):
    def stretch(self, s: Floats) -> Floats:
        return _stretch(s)


class LegacyPolar(JavaPolar):
    """NumPy's RandomState gives the second of each pair first."""

    order = (1, 0)


class CppPolar(LegacyPolar):
    """libstdc++ makes each uniform from two words, the low one first."""

    feed = Feed.WORDS
    width = 4

    def uniforms(self, rows: Array) -> Floats:
        return np.minimum((rows[:, ::2] + rows[:, 1::2] * 2.0**32) / 2.0**64, BELOW_ONE)


class GslPolar(JavaPolar):
    """GSL makes each uniform from one word, skips a zero, and throws the first normal away."""

    feed = Feed.WORDS
    batch = 1
    order = (1,)

    def uniforms(self, rows: Array) -> Floats:
        return rows / 2.0**32

    def convert(self, u: Array, out: Floats) -> tuple[int, int]:
        if u.all():
            return super().convert(u, out)
        nonzero = np.flatnonzero(u)
        used, made = super().convert(u[nonzero], out)
        return (int(nonzero[used - 1]) + 1 if used else 0), made

    def explain(self, u: Array) -> Attempts:
        return super().explain(u[u > 0])


class PythonGauss(BoxMuller):
    """Python takes the angle first, and then the radius."""

    radius_at = 1

    def propose(self, u: Floats) -> tuple[Floats, None]:
        return self.normal.mean + self.normal.sd * _gauss(u), None


@kernel
def _stretch(s: Floats) -> Floats:
    w = np.empty(len(s))
    for i in range(len(s)):
        w[i] = math.sqrt(-2 * math.log(s[i]) / s[i])
    return w


@kernel
def _gauss(u: Floats) -> Floats:
    z = np.empty(u.shape)
    for i in range(len(u)):
        angle, radius = math.tau * u[i, 0], math.sqrt(-2 * math.log(1 - u[i, 1]))
        z[i, 0], z[i, 1] = radius * math.cos(angle), radius * math.sin(angle)
    return z

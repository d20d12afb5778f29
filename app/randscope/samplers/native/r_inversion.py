"""R's rnorm: inversion of a uniform that is joined from two, for finer tails.

The quantile function is Wichura's AS 241, Applied Statistics 37(3), 1988.
"""

import math

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats
from randscope.samplers.base import checked_normal
from randscope.samplers.inversion import Inversion

_STEPS = 2**27  # the first uniform picks one of these, and the second a place within it

_CENTRE, _TAIL, _FAR_TAIL = range(3)
# The numerator and denominator of each rational function, from the highest power down.
_COEFFICIENTS = np.array((
    (  # the centre
        (2509.0809287301227, 33430.57558358813, 67265.7709270087,
         45921.95393154987, 13731.69376550946, 1971.5909503065513,
         133.14166789178438, 3.3871328727963665),
        (5226.495278852854, 28729.085735721943, 39307.89580009271,
         21213.794301586597, 5394.196021424751, 687.1870074920579,
         42.31333070160091, 1.0),
    ),
    (  # the tails
        (0.0007745450142783414, 0.022723844989269184, 0.2417807251774506,
         1.2704582524523684, 3.6478483247632045, 5.769497221460691,
         4.630337846156546, 1.4234371107496835),
        (1.0507500716444169e-09, 0.0005475938084995345, 0.015198666563616457,
         0.14810397642748008, 0.6897673349851, 1.6763848301838038,
         2.053191626637759, 1.0),
    ),
    (  # the far tails
        (2.0103343992922881e-07, 2.7115555687434876e-05, 0.0012426609473880784,
         0.026532189526576124, 0.29656057182850487, 1.7848265399172913,
         5.463784911164114, 6.657904643501103),
        (2.0442631033899397e-15, 1.421511758316446e-07, 1.8463183175100548e-05,
         0.0007868691311456133, 0.014875361290850615, 0.1369298809227358,
         0.599832206555888, 1.0),
    ),
))  # fmt: skip


class RInversion(Inversion):
    width = 2

    def __init__(self, mean: float, sd: float) -> None:
        self._normal = checked_normal(mean, sd)
        super().__init__(self._normal, rule="F⁻¹((⌊2²⁷u₁⌋ + u₂)/2²⁷)")

    def propose(self, u: Floats) -> tuple[Floats, None]:
        p = (np.floor(_STEPS * u[:, 0]) + u[:, 1]) / _STEPS
        return self._normal.mean + self._normal.sd * _quantiles(p, _COEFFICIENTS), None


@kernel
def _quantiles(p: Floats, coefficients: Array) -> Floats:
    z = np.empty(len(p))
    for i in range(len(p)):
        q = p[i] - 0.5
        if abs(q) <= 0.425:
            part, r, factor = _CENTRE, 0.180625 - q * q, q
        else:
            # The join can round up to 1, where R would give Inf once in 2⁵⁴ draws.
            r = math.sqrt(-math.log(p[i] if q < 0 else max(1 - p[i], 2.0**-54)))
            part, r = (_TAIL, r - 1.6) if r <= 5 else (_FAR_TAIL, r - 5)
            factor = math.copysign(1, q)
        numerator = denominator = 0.0
        for k in range(8):
            numerator = numerator * r + coefficients[part, 0, k]
            denominator = denominator * r + coefficients[part, 1, k]
        z[i] = factor * numerator / denominator
    return z

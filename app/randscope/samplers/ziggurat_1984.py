"""The ziggurat of Marsaglia and Tsang (1984), which MATLAB 5's randn used.

It rejects nothing: the overhang of each wedge is turned into a point of the cap or of the tail.
"""

import math

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.libraries import load
from randscope.core.types import Array, Floats
from randscope.samplers.base import MEAN_AND_SD, NORMAL, SamplerEntry
from randscope.samplers.ziggurat import HALF_AREA, Sections, ZigguratSampler, bell, tail_area

CORE, WEDGE, CAP, TAIL = range(4)

_A, _B, _C = 12.37586, 0.4878992, 12.67706
_C1, _C2, _P, _XN = 0.9689279, 1.301198, 0.01958303, 2.776994


def _sections() -> Sections:
    area = HALF_AREA / 64
    root = load("scipy.optimize").brentq(lambda x: x * bell(x) - 3 * area, 1, 5, xtol=1e-15)
    edges = [root]
    while len(edges) < 62:
        edges.append(math.sqrt(-2 * math.log(bell(edges[-1]) + area / edges[-1])))
    z = np.round([*reversed(edges[1:]), *[root - 1e-7] * 4], 7)
    levels = np.append(np.exp(-(z[:62] ** 2) / 2), np.array([2, 1, 0]) * area / root)
    core, tail = np.mean(z[:-1] / z[1:]), tail_area(root) / HALF_AREA
    cap = 1 - (tail_area(z[0]) + z[0] * bell(z[0])) / HALF_AREA
    shares = np.array([core, 1 - core - cap - tail, cap, tail])
    return Sections(z[:-1], z[1:], levels, float(z[-1]), area, shares)


class Ziggurat1984(ZigguratSampler):
    width = 1
    outcomes = ("core", "wedge", "cap", "tail")

    def __init__(self, mean: float, sd: float) -> None:
        super().__init__(mean, sd, _sections())

    def _run(self, u: Floats, out: Floats, tallies: Array, trace: Array | None) -> tuple[int, int]:
        s = self.sections
        return _sample(u, out, s.cores, s.widths, s.levels, tallies, trace)


@kernel
def _f(x: float) -> float:
    return math.exp(-x * x / 2)


@kernel
def _signed(u: float) -> float:
    """The draw's t: ⌊u·2³²⌋ read as a signed 32-bit integer, over 2³¹."""
    m = int(u * 2.0**32)
    return (m - 2**32 if m >= 2**31 else m) / 2.0**31


@kernel
def _outside_core(
    u: Floats, used: int, r: float, core: float, width: float
) -> tuple[int, float, int]:
    """The outcome, the sample, and the uniforms used (−1 if they ran out)."""
    if used == len(u):
        return WEDGE, r, -1
    x, y = (abs(r) - core) / (width - core), (1 + _signed(u[used])) / 2
    used += 1
    if x + y > _C2 or (x + y > _C1 and y > _C - _A * _f(_B - _B * x)):
        return CAP, math.copysign(_B - _B * x, r), used
    if x + y <= _C1 or _f(width) + y * _P / width <= _f(r):
        return WEDGE, r, used
    while used + 2 <= len(u):
        first, second = (1 + _signed(u[used])) / 2, (1 + _signed(u[used + 1])) / 2
        used += 2
        if first > 0 and (second == 0 or -2 * math.log(second) > (math.log(first) / _XN) ** 2):
            return TAIL, math.copysign(_XN - math.log(first) / _XN, r), used
    return TAIL, r, -1


@kernel
def _sample(
    u: Floats,
    out: Floats,
    cores: Floats,
    widths: Floats,
    levels: Floats,
    tallies: Array,
    trace: Array | None,
) -> tuple[int, int]:
    used = made = 0
    while made < len(out) and used < len(u):
        m = int(u[used] * 2.0**32)
        j = m & 63
        outcome, x, end = CORE, _signed(u[used]) * widths[j], used + 1
        if abs(x) >= cores[j]:
            outcome, x, end = _outside_core(u, end, x, cores[j], widths[j])
            if end < 0:
                break
        if trace is not None:
            floor = levels[0] if outcome == CAP else 0.0 if outcome == TAIL else levels[j + 1]
            top = levels[j] if outcome == CORE else _f(x)
            row = trace[made]
            row["section"], row["outcome"], row["x"] = j, outcome, x
            row["height"] = floor + (m >> 6 & 255) / 256 * (top - floor)
        tallies[outcome] += 1
        out[made] = x
        used, made = end, made + 1
    return used, made


ZIGGURAT_1984 = SamplerEntry(
    id="normal-ziggurat1984",
    title="Normal by the 1984 ziggurat",
    group=NORMAL,
    keywords=("gaussian", "randn", "randntx", "matlab 5", "marsaglia", "tsang"),
    params=MEAN_AND_SD,
    build=Ziggurat1984,
    formula="one 32-bit draw gives both the layer, of 64, and x",
    cost="1.04",
    note="On matlab5-randn it is MATLAB's randn('state', seed). It needs all 32 bits.",
)

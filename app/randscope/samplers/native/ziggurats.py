"""The ziggurats of NumPy, MATLAB and GSL, on the generator's own words.

All three follow Marsaglia and Tsang, Journal of Statistical Software 5(8), 2000. They differ in
their tables, in which bits give the layer and the point, and in their tails.
"""

import math
from dataclasses import replace

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats, Words
from randscope.samplers.base import Feed
from randscope.samplers.ziggurat import (
    CORE,
    REJECTED,
    TAIL,
    TRACE,
    WEDGE,
    Sections,
    ZigguratSampler,
    bell,
    stacked_sections,
)

NUMPY, MATLAB, GSL = range(3)

_R_256, _AREA_256 = 3.6541528853610088, 0.004928673233974658
_GSL_R = 3.4442864767612837
_GSL_DIGITS = 12  # of each number in GSL's source
_GSL_ROUNDED_R = 3.44428647676
_NUMPY_STEPS, _GSL_STEPS = 2**52, 2**24  # points across a layer

_NO_TRACE = np.zeros(0, TRACE)


def _rounded(values: Floats) -> Floats:
    return np.array([float(f"{value:.{_GSL_DIGITS}g}") for value in values])


class NativeZiggurat(ZigguratSampler):
    feed = Feed.WORDS

    def __init__(self, mean: float, sd: float, system: int) -> None:
        self._system, self.width = system, 2 if system == MATLAB else 1
        sections, self._thresholds = _gsl_table() if system == GSL else _table_of_256()
        super().__init__(mean, sd, sections)
        self.acceptance = 1 - float(sections.shares[REJECTED])

    def _run(self, u: Array, out: Floats, tallies: Array, trace: Array | None) -> tuple[int, int]:
        s, rows = self.sections, _NO_TRACE if trace is None else trace
        table = s.cores, s.widths, s.levels, self._thresholds
        return _sample(self._system, u, out, *table, tallies, rows)


def _table_of_256() -> tuple[Sections, Floats]:
    s = stacked_sections(_R_256, _AREA_256, 256)
    return s, np.floor(_NUMPY_STEPS * (s.cores / s.widths))


def _gsl_table() -> tuple[Sections, Floats]:
    """Its base is wide enough for an exponential envelope over the tail."""
    s = stacked_sections(_GSL_R, bell(_GSL_R) * (_GSL_R + 1 / _GSL_R), 128)
    thresholds = np.floor(_GSL_STEPS * (s.cores / s.widths))
    widths = _rounded(s.widths / _GSL_STEPS) * _GSL_STEPS
    return replace(s, widths=widths, levels=_rounded(s.levels)), thresholds


@kernel
def _uniform(system: int, words: Words, at: int) -> float:
    if system == NUMPY:
        return (words[at] >> np.uint64(11)) * 2.0**-53
    if system == MATLAB:
        return ((words[at] >> np.uint64(5)) * 2.0**26 + (words[at + 1] >> np.uint64(6))) * 2.0**-53
    return words[at] * 2.0**-32


@kernel
def _sample(
    system: int,
    words: Words,
    out: Floats,
    cores: Floats,
    widths: Floats,
    levels: Floats,
    thresholds: Floats,
    tallies: Array,
    trace: Array,
) -> tuple[int, int]:
    """Standard normals. Sections count from 0 at the top, so the base is the last."""
    step, base = 2 if system == MATLAB else 1, len(cores) - 1  # words to a point or a uniform
    r = _GSL_ROUNDED_R if system == GSL else cores[base]
    used = made = tried = 0
    while made < len(out) and used + step <= len(words):
        word, end = np.int64(words[used]), used + step
        if system == NUMPY:
            j, m = (word - 1) & 255, (word >> 9) & (_NUMPY_STEPS - 1)
            x = (1 - ((word >> 7) & 2)) * m * (widths[j] / _NUMPY_STEPS)
            in_core, tail_sign = m < thresholds[j], 1.0 - ((m >> 7) & 2)
        elif system == MATLAB:
            second = np.int64(words[used + 1])
            j, m = second >> 24, ((word >> 3) << 24) | (second & 0xFFFFFF)
            x = (m * 2.0**-52 - 1) * widths[j]
            in_core, tail_sign = abs(x) <= cores[j], x
        else:
            j, m = word & 127, word >> 8
            x = (((word >> 6) & 2) - 1) * m * (widths[j] / _GSL_STEPS)
            in_core, tail_sign = m < thresholds[j], x

        outcome, height = CORE, 0.0
        if not in_core and j < base:
            if end + step > len(words):
                break
            height = levels[j + 1] + _uniform(system, words, end) * (levels[j] - levels[j + 1])
            outcome, end = WEDGE if height < math.exp(-x * x / 2) else REJECTED, end + step
        elif not in_core:
            outcome = -1
            while outcome < 0 and end + 2 * step <= len(words):
                u1, u2 = _uniform(system, words, end), _uniform(system, words, end + step)
                end += 2 * step
                if system == GSL:
                    x = r - math.log(1 - u1) / r
                    height = math.exp(-r * (x - r / 2)) * u2
                    outcome = TAIL if height < math.exp(-x * x / 2) else REJECTED
                    continue
                if system == NUMPY:
                    beyond, y = -math.log1p(-u1) / r, -math.log1p(-u2)
                else:
                    beyond, y = -math.log(u1) / r, -math.log(u2)
                if 2 * y > beyond * beyond:
                    outcome, x = TAIL, r + beyond
                    height = u2 * math.exp(-x * x / 2)
            if outcome < 0:  # the words ran out
                break
            x = math.copysign(x, tail_sign)

        if len(trace):
            if outcome == CORE:  # no height was drawn, so the point's low bits place it
                height = levels[j + 1] + ((m & 255) + 0.5) / 256 * (levels[j] - levels[j + 1])
            row = trace[tried]
            row["section"], row["outcome"], row["x"], row["height"] = j, outcome, x, height
        tallies[outcome] += 1
        out[made] = x
        used, made, tried = end, made + (outcome != REJECTED), tried + 1
    return used, made

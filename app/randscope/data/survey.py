"""Tells from the numbers whether they are uniforms, integers (and of what range) or samples."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from randscope.core.messages import Message, Remedy, note
from randscope.core.text import counted, number, whole
from randscope.core.types import Array, Floats
from randscope.data.block import fits_64_bits, is_whole
from randscope.data.options import GIVE_RANGE, Options
from randscope.data.scales import Integers, Samples, Scale, Uniforms
from randscope.generators.base import DOUBLE_GRID

# A range is ruled out when even draws from it would be this unlikely to stay so far from its ends.
IMPLAUSIBLE = 1e-6
# Fewer values than this say little about their range or their precision.
ENOUGH = 32


class Survey:
    """The extent of some values. Those that are not finite are left for the scale to refuse."""

    def __init__(self, parts: Iterable[Array]) -> None:
        self.count = 0
        self.low: float = math.inf
        self.high: float = -math.inf
        self.whole = True
        self.ones = 0
        self.first: Floats = np.empty(0)
        self._inside = 0
        self._upper = 0
        for part in parts:
            self._add(part[np.isfinite(part)])

    def _add(self, values: Array) -> None:
        if not len(values):
            return
        if not self.count:
            self.first = values[:16384].astype(np.float64)
        self.count += len(values)
        self.low = min(self.low, values.min().item())
        self.high = max(self.high, values.max().item())
        self.whole = self.whole and is_whole(values)
        self.ones += int(np.count_nonzero(values == 1))
        self._inside += int(np.count_nonzero((values >= 0) & (values <= 1)))
        self._upper += int(np.count_nonzero((values >= 0.75) & (values <= 1)))

    @property
    def looks_uniform(self) -> bool:
        """All are in [0, 1], or so nearly all of an even spread that the rest must be mistakes."""
        strays = self.count - self._inside
        return strays == 0 or (strays <= 0.02 * self.count and self._upper > 0.15 * self.count)


class Interpretation(NamedTuple):
    scale: Scale
    phrase: str  # "integers from 0 to 2³¹ − 1"
    notes: tuple[Message, ...] = ()


def interpret(survey: Survey, options: Options, declared_bits: int | None = None) -> Interpretation:
    """What the values are: as the options say, or else as they look."""
    kind, bounds = options.values, options.bounds()
    if kind == "auto":
        if bounds or (survey.count and survey.whole and fits_64_bits(survey.low, survey.high)):
            kind = "integers"
        else:
            kind = "uniforms" if survey.looks_uniform else "samples"
    if kind == "uniforms":
        return _uniforms(survey)
    if kind == "samples":
        span = f" between {number(survey.low)} and {number(survey.high)}" if survey.count else ""
        return Interpretation(Samples(), f"samples{span}")
    if bounds:
        return Interpretation(Integers(*bounds), _integers_phrase(*bounds))
    return _inferred_integers(survey, declared_bits)


def _uniforms(survey: Survey) -> Interpretation:
    grid = _resolution(survey.first)
    phrase = "uniforms"
    if grid < DOUBLE_GRID and grid.bit_count() == 1:
        phrase += f" of {counted(grid.bit_length() - 1, 'bit')}"
    elif grid < DOUBLE_GRID:
        phrase += f" to {counted(len(str(grid)) - 1, 'decimal')}"
    notes = []
    if survey.ones:
        notes.append(
            note(f"exactly 1 occurs {counted(survey.ones, 'time')}; it is read as just below 1")
        )
    return Interpretation(Uniforms(grid), phrase, tuple(notes))


def _resolution(values: Floats) -> int:
    """The coarsest binary or decimal grid that the values lie on."""
    values = values[(values >= 0) & (values < 1)]
    if len(values) < ENOUGH:
        return DOUBLE_GRID
    # Floating point and significant digits are finer near 0; only the coarse end can be relied on.
    upper = values[values >= 0.5]
    if len(np.unique(upper)) >= 8:
        values = upper
    for grid in sorted([2**bits for bits in range(1, 53)] + [10**d for d in range(1, 16)]):
        if (np.rint(values * grid) / grid == values).all():
            return grid
    return DOUBLE_GRID


def _inferred_integers(survey: Survey, declared_bits: int | None) -> Interpretation:
    if not (survey.count and fits_64_bits(survey.low, survey.high)):
        return Interpretation(Integers(0, 2**64 - 1), "integers")
    least, most = math.floor(survey.low), math.floor(survey.high)
    notes = []
    if declared_bits and least >= 0 and most < 2**declared_bits:
        top = 2**declared_bits - 1
        unset = declared_bits - most.bit_length()
        if not unset or survey.count < ENOUGH or least == most:
            return Interpretation(Integers(0, top), _integers_phrase(0, top))
        notes.append(
            note(
                ("the top bit is" if unset == 1 else f"the top {unset} bits are")
                + f" never set, so these are not read as {declared_bits}-bit integers",
                Remedy("{} reads them so", "range", f"2^{declared_bits}"),
            )
        )
    bounds = _round_range(least, most, survey.count)
    if bounds is None:
        bounds = least, most
        notes.append(
            note(
                "the range is taken from the least and greatest values",
                GIVE_RANGE,
                Remedy("use {} if these are counts", "values", "samples"),
            )
        )
    elif survey.count < ENOUGH:
        notes.append(note("so few values say little about their range", GIVE_RANGE))
    return Interpretation(
        Integers(*bounds), f"{_integers_phrase(*bounds)} (inferred)", tuple(notes)
    )


def _round_range(least: int, most: int, count: int) -> tuple[int, int] | None:
    """The range of a power of two or ten that the values plausibly fill."""
    if least < 0:
        half = 1 << max(most.bit_length() if most > 0 else 0, (-least - 1).bit_length())
        candidates = [(-half, half - 1)]
    else:
        two, ten = 1 << max(1, most.bit_length()), 10 ** len(str(most))
        candidates = [(0, two - 1), (0, ten - 1), (1, two // 2), (1, ten // 10)]
    if least == most:
        return candidates[0]
    for low, high in candidates:
        if low <= least and most <= high < 2**64:
            # A large range needs only its top reached: a poor generator may well avoid the bottom.
            floor = least if high < 2**15 or least < 0 or least > most // 2 else low
            if ((most - floor + 1) / (high - low + 1)) ** count > IMPLAUSIBLE:
                return low, high
    # A generator with a short cycle leaves gaps at both ends of its word.
    low, high = candidates[0]
    if high >= 2**15 - 1 and most - least > 0.99 * (high - low):
        return low, high
    return None


def _integers_phrase(low: int, high: int) -> str:
    return f"integers from {whole(low)} to {whole(high)}"

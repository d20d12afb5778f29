"""How samples were rounded, found from the values alone.

A rounded value stands for a cell of the line. Tests that ignore this fail sound data.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from randscope.core.types import Floats
from randscope.distributions.base import Distribution, Interval

_JUDGED = 4096
_FEWEST = 8  # distinct values; fewer would fit a float format or a step by chance
# Significant bits, and the least step, of bfloat16, float16 and float32.
_FLOAT_FORMATS = ((8, 2.0**-133), (11, 2.0**-24), (24, 2.0**-149))
_MOST_DIGITS = 12


@dataclass(frozen=True)
class Rounding:
    """To the nearest multiple of `step` from `origin`, and to so many digits or bits."""

    step: float = 0.0
    origin: float = 0.0
    digits: int = 17
    bits: int = 53

    def unit(self, x: Floats) -> Floats:
        """The gap from each value to the next one away from zero."""
        size = np.maximum(np.abs(x), 1e-290)
        binary = np.ldexp(1.0, np.frexp(size)[1] - self.bits)
        if self.digits > _MOST_DIGITS:
            return np.maximum(binary, self.step)
        decimal = 10.0 ** (np.floor(np.log10(size) + 1e-14) + 1 - self.digits)
        return np.maximum(np.maximum(binary, decimal), self.step)

    def cell(self, x: Floats) -> tuple[Floats, Floats]:
        """The ends of the interval that each value stands for."""
        outward, inward = self.unit(x) / 2, self.unit(x * (1 - 1e-13)) / 2
        return x - np.where(x > 0, inward, outward), x + np.where(x > 0, outward, inward)

    def boundary(self, edges: Floats) -> Floats:
        """A sample is rounded to an edge or above if it is at least this."""
        unit = self.unit(edges)
        nearest_above = self.origin + unit * np.ceil((edges - self.origin) / unit - 1e-6)
        return self.cell(nearest_above)[0]


EXACT = Rounding()


class Rounded(Distribution):
    """A continuous distribution whose bins expect what its rounded samples put in them."""

    def __init__(
        self, exact: Distribution, rounding: Rounding, window: Interval | None = None
    ) -> None:
        self._window = window
        self.exact, self.rounding, self.support = exact, rounding, exact.support
        self.mean, self.variance = exact.mean, exact.variance

    def pdf(self, x: Floats) -> Floats:
        return self.exact.pdf(x)

    def cdf(self, x: Floats) -> Floats:
        return self.exact.cdf(x)

    def sf(self, x: Floats) -> Floats:
        return self.exact.sf(x)

    def ppf(self, q: Floats) -> Floats:
        return self.exact.ppf(q)

    def window(self) -> Interval:
        return self._window or self.exact.window()

    def cell_masses(self, edges: Floats) -> Floats:
        # The last bin holds the values on its upper edge too.
        closed = np.append(edges[:-1], edges[-1] + 1e-3 * self.rounding.unit(edges[-1:]))
        return self.exact.cell_masses(np.maximum.accumulate(self.rounding.boundary(closed)))


def rounded(distribution: Distribution, rounding: Rounding) -> Distribution:
    exact = distribution.discrete or rounding == EXACT
    return distribution if exact else Rounded(distribution, rounding)


def infer_rounding(values: Floats) -> Rounding:
    """The coarsest rounding that explains these finite values."""
    sample = values[:: len(values) // _JUDGED + 1]
    distinct = np.unique(sample)
    x = distinct[(np.abs(distinct) > 1e-200) & (np.abs(distinct) < 1e200)]
    if not len(x):
        return EXACT
    step, origin = _decimal_step(x), 0.0
    if len(distinct) >= _FEWEST and (lattice := _lattice_step(distinct)) > 1.5 * step:
        step, origin = lattice, math.remainder(float(distinct[0]), lattice)
        origin = 0.0 if abs(origin) < 1e-6 * step else origin
    if len(x) < _FEWEST:
        return Rounding(step)
    for bits, least in _FLOAT_FORMATS:
        if _shows(Rounding(bits=bits), x, step, 12) and _has_bits(x, bits, least):
            return Rounding(step if step >= 1 else least, 0, 17, bits)
    digits = next((d for d in range(1, _MOST_DIGITS + 1) if _has_digits(x, d)), 17)
    return Rounding(step, origin, digits if _shows(Rounding(digits=digits), x, step, 5) else 17)


def _shows(limit: Rounding, x: Floats, step: float, fewest: int) -> bool:
    """Digits or bits are a limit of their own only where they are coarser than the step."""
    return int(np.count_nonzero(limit.unit(x) > 1.5 * step)) >= fewest


def _is_multiple(x: Floats, unit: Floats | float) -> bool:
    """Up to the error of a double, or of a decimal that was kept as a single."""
    steps = x / unit
    single = np.abs(steps).max() < 1e5 and np.abs(x).max() < 1e38 and (x == x.astype("f")).all()
    slack = (2.0**-23 if single else 2.0**-50) * np.abs(steps)
    return bool((np.abs(steps - np.rint(steps)) <= slack).all())


def _decimal_step(x: Floats) -> float:
    finest = _MOST_DIGITS - math.floor(math.log10(np.abs(x).max()))
    decimals = range(max(0, finest - _MOST_DIGITS), finest + 1)
    return next((10.0**-d for d in decimals if _is_multiple(x, 10.0**-d)), 0.0)


def _lattice_step(distinct: Floats) -> float:
    """Such as 0.25 or 5, where every gap is a multiple of the least one; else 0."""
    offsets = distinct - distinct[0]
    if not offsets[-1] / 1e5 < (least := np.diff(distinct).min()):
        return 0.0
    steps = offsets / least
    if np.abs(steps - np.rint(steps)).max() > 1e-3:
        return 0.0
    return float(f"{offsets[-1] / np.rint(steps[-1]):.12g}")


def in_shortest_digits(x: Floats, kind: type[np.floating[Any]]) -> bool:
    """Whether they are floats of a narrower kind, printed in the fewest digits that name them."""
    with np.errstate(over="ignore"):
        narrow = x.astype(kind)
    # str() would follow the caller's print options.
    return [float(np.format_float_scientific(value)) for value in narrow] == x.tolist()


def _has_digits(x: Floats, digits: int) -> bool:
    return _is_multiple(x, Rounding(digits=digits).unit(x))


def _has_bits(x: Floats, bits: int, least: float) -> bool:
    """Whether they are such floats, stored exactly or printed in their shortest digits."""
    if not np.mod(x, Rounding(least, bits=bits).unit(x)).any():
        return True
    kind: Any = {11: np.float16, 24: np.float32}.get(bits)
    if kind is None or np.abs(x).max() > float(np.finfo(kind).max):
        return False
    printed = in_shortest_digits(x[:: len(x) // 200 + 1], kind)
    # Any few digits print as themselves, so the format must show in a varying number of them.
    return printed and not _has_digits(x, np.finfo(kind).precision)

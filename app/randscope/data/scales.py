"""What a source's numbers stand for, and how each kind is checked and turned into floats."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Remedy
from randscope.core.text import whole
from randscope.core.types import BELOW_ONE, Array, Floats, Words
from randscope.data.options import CHECK_FORMAT, CORRECT, GIVE_RANGE
from randscope.generators.base import DOUBLE_GRID, integers_behind, to_fractions

LARGEST_SAMPLE = 1e100


class Scale(ABC):
    @property
    def grid(self) -> int:
        return DOUBLE_GRID

    @property
    def raw_range(self) -> int:
        return self.grid

    def belongs(self, values: Array) -> Array:
        with np.errstate(all="ignore"):  # signalling NaNs
            floating = values.dtype.kind == "f"
            return self._belongs(values.astype(np.float64, copy=False) if floating else values)

    def complaint(self, place: str, value: float) -> InputError:
        """About a value that does not belong."""
        where = f"{place}: {repr(value).removesuffix('.0')}"
        if math.isfinite(value):
            return self._complaint(where, value)
        leave_out = Remedy("use {} to leave such values out", "missing", "omit")
        return InputError(f"{where} is not a finite number", remedies=[leave_out])

    def to_floats(self, values: Array) -> Floats:
        """As a stream gives them: uniforms, unless they are samples."""
        return values.astype(np.float64, copy=False)

    def to_integers(self, values: Array) -> Words:
        return integers_behind(self.to_floats(values), self.grid)

    @abstractmethod
    def _belongs(self, values: Array) -> Array: ...

    @abstractmethod
    def _complaint(self, where: str, value: float) -> InputError: ...


@dataclass(frozen=True)
class Uniforms(Scale):
    resolution: int = DOUBLE_GRID
    allows_one: bool = True  # rounding for print makes 1 out of 0.99999996

    @property
    def grid(self) -> int:
        return self.resolution

    def _belongs(self, values: Array) -> Array:
        return (values >= 0) & (values <= 1 if self.allows_one else values < 1)

    def to_floats(self, values: Array) -> Floats:
        return np.minimum(values.astype(np.float64, copy=False), BELOW_ONE)

    def _complaint(self, where: str, value: float) -> InputError:
        other = Remedy("use {} if these are not uniforms", "values", "samples")
        if value == 1:
            other = Remedy("use {} to let 1 pass", "values", "uniforms")
        return InputError(f"{where} is outside [0, 1)", remedies=[other])


@dataclass(frozen=True)
class Integers(Scale):
    """Whole numbers from `low` to `high`."""

    low: int
    high: int

    @property
    def raw_range(self) -> int:
        return self.high - self.low + 1

    @property
    def grid(self) -> int:
        return min(self.raw_range, DOUBLE_GRID)

    def to_floats(self, values: Array) -> Floats:
        out = np.empty(len(values))
        to_fractions(self.to_integers(values), self.raw_range, out)
        return out

    def _belongs(self, values: Array) -> Array:
        inside = (values >= self.low) & (values < self.high + 1)
        return inside & (values == np.floor(values)) if values.dtype.kind == "f" else inside

    def to_integers(self, values: Array) -> Words:
        """Each one's distance from `low`."""
        if self.low < 0:
            return values.astype(np.int64).view(np.uint64) + np.uint64(-self.low)
        return values.astype(np.uint64) - np.uint64(self.low)

    def _complaint(self, where: str, value: float) -> InputError:
        if value != int(value):
            return InputError(
                f"{where} is not a whole number",
                remedies=[CORRECT, Remedy("say what these are with {}", "values")],
            )
        return InputError(
            f"{where} is outside the range {whole(self.low)} to {whole(self.high)}",
            remedies=[GIVE_RANGE],
        )


@dataclass(frozen=True)
class Samples(Scale):
    def to_integers(self, values: Array) -> Words:
        raise InputError("samples of a distribution have no raw integers", "values")

    def _belongs(self, values: Array) -> Array:
        return np.abs(values.astype(np.float64, copy=False)) <= LARGEST_SAMPLE

    def _complaint(self, where: str, value: float) -> InputError:
        return InputError(f"{where} is beyond ±10¹⁰⁰", remedies=[CORRECT, CHECK_FORMAT])

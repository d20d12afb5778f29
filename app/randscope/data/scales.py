"""What a source's numbers stand for, and how each kind is checked and turned into floats."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from randscope.core.errors import InputError
from randscope.core.messages import Remedy
from randscope.core.text import whole
from randscope.core.types import BELOW_ONE, Array, Floats, Words
from randscope.data.block import Block
from randscope.data.options import CHECK_FORMAT, CORRECT, GIVE_RANGE
from randscope.generators.base import DOUBLE_GRID, integers_behind, to_fractions

LARGEST_SAMPLE = 1e100


class Scale(ABC):
    kind: ClassVar[str] = "uniforms"
    # Accepted values are kept in this type.
    dtype: ClassVar[type] = np.float64

    @property
    def grid(self) -> int:
        return DOUBLE_GRID

    @property
    def raw_range(self) -> int:
        return self.grid

    def accept(self, block: Block) -> tuple[Array, InputError | None]:
        """The values up to the first that does not belong, and the complaint about that one."""
        values = block.values
        if values.dtype.kind == "f":
            with np.errstate(all="ignore"):  # signalling NaNs
                values = values.astype(np.float64, copy=False)
        with np.errstate(invalid="ignore"):
            good = self._belongs(values)
        if good.all():
            return self._kept(values), block.failure
        index = int(good.argmin())
        value = values[index].item()
        where = f"{block.place(index)}: {repr(value).removesuffix('.0')}"
        if np.isfinite(value):
            return self._kept(values[:index]), self._complaint(where, value)
        return self._kept(values[:index]), InputError(f"{where} is not a finite number")

    def to_floats(self, kept: Array, out: Floats) -> None:
        out[:] = kept

    def to_integers(self, kept: Array) -> Words:
        return integers_behind(kept, self.grid)

    @abstractmethod
    def _belongs(self, values: Array) -> Array: ...

    def _kept(self, values: Array) -> Array:
        return values.astype(np.float64, copy=False)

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

    def _kept(self, values: Array) -> Array:
        return np.minimum(values.astype(np.float64, copy=False), BELOW_ONE)

    def _complaint(self, where: str, value: float) -> InputError:
        other = Remedy("use {} if these are not uniforms", "values", "samples")
        if value == 1:
            other = Remedy("use {} to let 1 pass", "values", "uniforms")
        return InputError(f"{where} is outside [0, 1)", remedies=[CORRECT, other])


@dataclass(frozen=True)
class Integers(Scale):
    """Whole numbers from `low` to `high`, kept as their distance from `low`."""

    low: int
    high: int
    dtype: ClassVar[type] = np.uint64

    @property
    def raw_range(self) -> int:
        return self.high - self.low + 1

    @property
    def grid(self) -> int:
        return min(self.raw_range, DOUBLE_GRID)

    def to_floats(self, kept: Array, out: Floats) -> None:
        to_fractions(kept, self.raw_range, out)

    def to_integers(self, kept: Array) -> Words:
        return kept

    def _belongs(self, values: Array) -> Array:
        inside = (values >= self.low) & (values < self.high + 1)
        return inside & (values == np.floor(values)) if values.dtype.kind == "f" else inside

    def _kept(self, values: Array) -> Array:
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
    kind: ClassVar[str] = "samples"

    def to_integers(self, kept: Array) -> Words:
        raise InputError("samples of a distribution have no raw integers", "values")

    def _belongs(self, values: Array) -> Array:
        return np.abs(values.astype(np.float64, copy=False)) <= LARGEST_SAMPLE

    def _complaint(self, where: str, value: float) -> InputError:
        return InputError(f"{where} is beyond ±10¹⁰⁰", remedies=[CORRECT, CHECK_FORMAT])

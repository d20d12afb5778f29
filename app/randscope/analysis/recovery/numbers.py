"""The numbers under study, and how exactly they were written down."""

from dataclasses import dataclass, replace
from decimal import Context, Decimal
from functools import cached_property

import numpy as np

from randscope.analysis.rounding import in_shortest_digits
from randscope.core.types import Array, Floats, Words

_SURVEYED = 256  # values, to see how they are written
_FULL_DIGITS = 16
_DOUBLE_BITS = 53
# Two programs can disagree by this much in the last bits of a uniform, and of a logarithm.
_ARITHMETIC, _LIBRARY = 2.0**-50, 2.0**-45
_SINGLE = 2.0**-23
_SINGLE_DIGITS = 8
_COINCIDENCE = 1e-4  # a grid that chance would fit more often than this is not believed
_SIGNED_WIDTHS = (8, 16, 32, 64)


@dataclass(frozen=True)
class Notation:
    """Whole numbers, floats in full, or floats that were rounded for print."""

    whole: bool = False
    decimals: int | None = None  # the most that any value has; None unless rounded
    digits: int = 17  # the most significant ones
    single: bool = False  # they have been through 32-bit floats
    chopped: bool = False  # their further digits may have been left off, and not rounded

    @classmethod
    def of(cls, values: Array) -> "Notation":
        if values.dtype.kind != "f":
            return cls(whole=True)
        sample, exact = values[:_SURVEYED], Context(prec=17)  # the caller's own may round
        shapes = [Decimal(repr(x)).normalize(exact).as_tuple() for x in sample.tolist() if x]
        digits = max((len(shape.digits) for shape in shapes), default=1)
        decimals = max((-int(shape.exponent) for shape in shapes), default=0)
        with np.errstate(over="ignore"):
            singles = sample.astype(np.float32)
        shortest = in_shortest_digits(sample, np.float32)
        single = digits >= _SINGLE_DIGITS and (shortest or bool((singles == sample).all()))
        return cls(False, None if digits >= _FULL_DIGITS else decimals, digits, single)

    def rounding(self, values: Array) -> Floats:
        """Half a unit of each value's last digit, whether decimals or digits were kept."""
        if self.decimals is None:
            return np.zeros(len(values))
        leading = np.floor(np.log10(np.maximum(np.abs(values), 1e-300)))
        return 0.5 * 10.0 ** np.maximum(leading + 1 - self.digits, -self.decimals)

    def tolerance(self, values: Array) -> Floats:
        """How far the generator's own value can be from each of these."""
        if self.whole:
            return np.zeros(len(values))
        size = np.maximum(np.abs(values), 0.5)
        rounding = self.rounding(values) * (2 if self.chopped else 1)
        return rounding + size * (_SINGLE if self.single else 2 * _ARITHMETIC)

    def agree(self, predicted: Array, values: Array) -> Array:
        """Whether each prediction would have been written as its value is."""
        if self.whole:
            return predicted == values
        tolerance = self.tolerance(values) + _LIBRARY * self.chopped * (1 + np.abs(values))
        beyond = np.where(values < 0, values - predicted, predicted - values)
        short = self.rounding(values) if self.chopped else 0
        return (beyond <= tolerance) & (beyond >= short - tolerance)

    def text(self, value: float) -> str:
        """A value, written as the data are."""
        if self.whole or self.decimals is None:
            written = str(np.float32(value)) if self.single else repr(value)
        else:
            written = f"{value:.{max(self._decimals_for(value), 0)}f}"
        return written.replace("-", "−")

    def _decimals_for(self, value: float) -> int:
        assert self.decimals is not None
        return min(self.decimals, self.digits - 1 - Decimal(repr(value)).adjusted())


@dataclass(frozen=True)
class WordForm:
    """Values that stand for whole words below `size`: as they are, signed, or as fractions."""

    size: int
    signed: bool = False
    fractions: bool = False

    @property
    def bits(self) -> int:
        return (self.size - 1).bit_length()

    def words(self, values: Array) -> Words:
        if self.fractions:
            return np.rint(values.clip(0, 1) * self.size).astype(np.uint64)
        words = values.astype(np.uint64)
        return words & np.uint64(self.size - 1) if self.signed else words

    def values(self, words: Words) -> Array:
        if self.fractions:
            return words / self.size
        spare = 64 - self.bits
        if self.signed:
            return (words << np.uint64(spare)).view(np.int64) >> spare
        return words.view(np.int64) if self.size <= 2**63 else words


class Numbers:
    """The start of some data: finite floats, or 64-bit integers. `bounds` is their likely range."""

    def __init__(self, values: Array, bounds: tuple[int, int] | None = None) -> None:
        self.values, self.bounds = values, bounds
        self.notation = Notation.of(values)
        self.low, self.high = values.min().item(), values.max().item()

    def __len__(self) -> int:
        return len(self.values)

    @property
    def are_fractions(self) -> bool:
        return not self.notation.whole and self.low >= 0 and self.high <= 1

    @property
    def lenient(self) -> Notation:
        """For numbers that someone may have copied by hand, from another computer."""
        return replace(self.notation, chopped=True)

    @cached_property
    def form(self) -> WordForm | None:
        """None where rounding has hidden the words, or there are none."""
        if self.notation.whole and self.low >= 0:
            return WordForm(2 ** max(self.high.bit_length(), 1))
        if self.notation.whole:
            needed = max(self.high, ~self.low).bit_length() + 1
            return WordForm(2 ** min(w for w in _SIGNED_WIDTHS if w >= needed), signed=True)
        bits = self._grid_bits() if self.are_fractions and self.high < 1 else None
        return WordForm(2**bits, fractions=True) if bits else None

    @cached_property
    def words(self) -> Words:
        assert self.form
        return self.form.words(self.values)

    @cached_property
    def resolution(self) -> float:
        """How many bits a value tells of a generator. 0 for samples of another distribution."""
        if self.form:
            return self.form.bits
        if not self.are_fractions:
            return 0
        return -float(np.log2(2 * self.notation.tolerance(self.values[:_SURVEYED]).max()))

    def leading_bits(self, count: int, width: int) -> list[tuple[int, int]]:
        """Each fraction's first `width` bits, those in doubt cleared, and how many those are."""
        values = self.values[:count]
        reach = 0 * values if self.form else self.notation.tolerance(values)
        ends = (np.floor((values + side * reach) * 2.0**width) for side in (-1, 1))
        lows, highs = (end.clip(0, 2**width - 1).astype(np.int64).tolist() for end in ends)
        doubts = [(low ^ high).bit_length() for low, high in zip(lows, highs, strict=True)]
        return [(low >> k << k, k) for low, k in zip(lows, doubts, strict=True)]

    def _grid_bits(self) -> int | None:
        """The least k that makes every value a multiple of 2⁻ᵏ, within its rounding."""
        sample = np.unique(self.values[:_SURVEYED])
        rounding = self.notation.rounding(sample)
        if self.notation.single:
            sample, rounding = sample.astype(np.float32).astype(float), 0 * rounding
        blur = np.maximum(rounding, np.spacing(sample) / 2)
        for bits in range(1, _DOUBLE_BITS + 1):
            scaled = sample * 2.0**bits
            luck = np.minimum(2 * blur * 2.0**bits, 1).prod()
            believable = luck < _COINCIDENCE or not rounding.any()
            if believable and (np.abs(scaled - np.rint(scaled)) <= rounding * 2.0**bits).all():
                return bits
        return None

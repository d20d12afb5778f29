"""What a source of uniforms is, and how a generator declares itself."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from randscope.core.errors import InputError, bad_value
from randscope.core.kernel import kernel
from randscope.core.params import Values, Whole
from randscope.core.registry import Entry
from randscope.core.types import BELOW_ONE, Array, Floats, Json, Words

HISTORIC = "Historic and flawed"
BUILT_IN = "Language built-ins"
MODERN = "Modern"
QUASI_RANDOM = "Quasi-random"
TEACHING = "For teaching"

DOUBLE_GRID = 2**53

SMALL = 2.0**-12  # a float whose bit 11 is worth 2⁻⁵³
ONE_BITS, HALF_BITS, SMALL_BITS = np.array([1.0, 0.5, SMALL]).view(np.uint64)


class Generator(ABC):
    """A source of uniforms in [0, 1). An instance belongs to one thread at a time."""

    # Outputs are k/grid for whole k.
    grid: int = DOUBLE_GRID
    # Whether raw() gives one integer for each uniform.
    raw_matches_uniforms = True
    repeatable = True
    # Of points that are spread evenly by design, and so have no random error. Otherwise 0.
    point_dimension = 0
    # Something the user should know about this seed or this data.
    warning = ""
    # How many values there are, where the source is finite and that is known.
    length: int | None = None

    @property
    def raw_range(self) -> int:
        """raw() gives integers below this."""
        return self.grid

    @abstractmethod
    def fill(self, out: Floats) -> int:
        """Write the next uniforms to the start of `out`, and return how many.

        Generators fill all of it. Data may fill less, and returns 0 once it has ended; a live
        source with nothing yet raises NoDataYet after a short wait.
        """

    def uniforms(self, count: int) -> Floats:
        out = np.empty(count)
        return out[: self.fill(out)]

    def raw(self, count: int) -> Words:
        """The generator's own integers."""
        return integers_behind(self.uniforms(count), self.grid)

    @abstractmethod
    def state(self) -> Json:
        """Everything that decides the outputs to come, as plain data."""

    @abstractmethod
    def restore(self, state: Json) -> None:
        """Continue from `state`. A damaged one raises InputError and changes nothing."""

    def checkpoint(self) -> Any:
        """The state in whatever form is quickest, for rewind()."""
        return self.state()

    def rewind(self, checkpoint: Any) -> None:
        self.restore(checkpoint)


def integers_behind(u: Floats, grid: int) -> Words:
    """The whole numbers k of uniforms k/grid."""
    scaled = u * grid if grid >= DOUBLE_GRID else np.minimum(np.rint(u * grid), grid - 1)
    return scaled.astype(np.uint64)


class StateField(NamedTuple):
    name: str
    length: int
    bound: int  # every value is below this


class ArrayStateGenerator(Generator):
    """A generator whose state is one array of unsigned words."""

    layout: tuple[StateField, ...]
    _words: Array

    def state(self) -> Json:
        words = iter(self._words.tolist())
        return {
            name: next(words) if length == 1 else [next(words) for _ in range(length)]
            for name, length, _ in self.layout
        }

    def restore(self, state: Json) -> None:
        self._words[:] = np.array(checked_words(state, self.layout), self._words.dtype)

    def checkpoint(self) -> Array:
        return self._words.copy()

    def rewind(self, checkpoint: Array) -> None:
        self._words[:] = checkpoint


class WordGenerator(ArrayStateGenerator):
    """A generator whose step makes an integer."""

    @abstractmethod
    def _step(self, out: Words) -> None:
        """Write the next integers to `out`."""

    def raw(self, count: int) -> Words:
        out = np.empty(count, np.uint64)
        self._step(out)
        return out

    def fill(self, out: Floats) -> int:
        self._step(out.view(np.uint64))  # in place: a temporary array would cost more than the step
        self._to_uniforms(out)
        return len(out)

    def _to_uniforms(self, out: Floats) -> None:
        """Replace the integers whose bits `out` holds by their uniforms."""
        size = self.raw_range
        if size.bit_count() == 1:
            bits = size.bit_length() - 1
            keep_top_bits(out, bits, min(bits, 53))
        else:
            _divide_words(out, float(size))


def keep_top_bits(out: Floats, width: int, kept: int) -> None:
    """Replace each word of `width` bits by the fraction that its top `kept` bits spell."""
    _scale_words(out, width - kept, 2.0**-kept)


def scale_words(out: Floats, factor: float) -> None:
    """Replace each word by its product with `factor`."""
    _scale_words(out, 0, factor)


@kernel
def _scale_words(out: Floats, dropped_bits: int, factor: float) -> None:
    words = out.view(np.uint64)
    for i in range(len(out)):
        out[i] = (words[i] >> np.uint64(dropped_bits)) * factor


@kernel
def _divide_words(out: Floats, size: float) -> None:
    words = out.view(np.uint64)
    for i in range(len(out)):
        out[i] = min(words[i] / size, BELOW_ONE)


def to_fractions(integers: Words, size: int, out: Floats) -> None:
    """Write k/size for each k. Bits that a float cannot hold are dropped, never rounded up."""
    spare_bits = max(0, size.bit_length() - 54) if size.bit_count() == 1 else 0
    _divide(integers, np.uint64(spare_bits), float(size >> spare_bits), out)


@kernel
def _divide(integers: Words, spare_bits: np.uint64, size: float, out: Floats) -> None:
    for i in range(len(out)):
        out[i] = min((integers[i] >> spare_bits) / size, BELOW_ONE)


def checked_words(state: Json, layout: Sequence[StateField]) -> list[int]:
    """The words of a saved state, in order, once they are known to fit `layout`."""
    words: list[int] = []
    for name, length, bound in layout:
        given = state.get(name) if isinstance(state, dict) else None
        values = [given] if length == 1 else given
        if not (
            isinstance(values, list)
            and len(values) == length
            and all(type(value) is int and 0 <= value < bound for value in values)
        ):
            amount = "a whole number" if length == 1 else f"{length} whole numbers"
            raise InputError(f"the state's “{name}” must be {amount} from 0 to {bound - 1}")
        words += values
    return words


def seeds(default: int, low: int = 0, high: int = 2**32 - 1) -> Whole:
    return Whole("seed", default, "Where the stream starts", low, high, label="Seed")


@dataclass(frozen=True, kw_only=True, eq=False)
class GeneratorEntry(Entry):
    """A generator's line in the catalogue, with the note that the window shows."""

    build: Callable[..., Generator]  # (seed, **params)
    seed: Whole | None  # None where there is only one stream, or it cannot be repeated
    # The largest seed worth drawing, where the parameters narrow that.
    largest_seed: Callable[[Values], int] = lambda values: 2**64
    recurrence: str
    period: str
    state_size: str
    used_by: str
    flaws: str
    reproduces: str = ""
    presets: dict[str, tuple[Values, int]] = field(default_factory=dict)  # title → values, seed

    def checked_seed(self, seed: object) -> int | None:
        """The seed to use: the given one if this generator takes it, or its own for None."""
        if self.seed is None:
            if seed is not None:
                raise bad_value("seed", f"{self.id} takes no seed")
            return None
        try:
            return self.seed.default if seed is None else self.seed.parse(seed)
        except InputError as error:
            raise bad_value("seed", f"{error.message.text} for {self.id}") from None

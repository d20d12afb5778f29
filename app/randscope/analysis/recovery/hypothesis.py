"""What a method proposes, and how that is put to the test."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from randscope.analysis.recovery.numbers import Notation, Numbers
from randscope.core.types import Array, Json, Progress

# The most often that one method's whole search may predict so well by luck.
LUCK_ALLOWED = 1e-6
_WEIGHED = 4096  # confirmed values; more could add nothing to the certainty


class Predictor(ABC):
    """Stands at some place in the data, and knows only the values before it."""

    # How far beyond their rounding the values may be from its predictions, one step ahead.
    margin: float = 0
    # How many values ahead it stays within a hundredth of their range.
    horizon: float = math.inf

    @abstractmethod
    def ahead(self, count: int) -> Array:
        """The values to come, on the data's scale. It stays where it is."""

    @abstractmethod
    def follow(self, values: Array) -> tuple[Array, Array]:
        """Move past these. Gives what it predicted for each, and whether that was right."""


class Playback(Predictor):
    """A generator whose whole state is known. `take` gives its next values."""

    def __init__(self, take: Callable[[int], Array], notation: Notation) -> None:
        self._take, self._notation = take, notation
        self._waiting = take(0)

    def ahead(self, count: int) -> Array:
        if count > len(self._waiting):
            self._waiting = np.append(self._waiting, self._take(count - len(self._waiting)))
        return self._waiting[:count]

    def follow(self, values: Array) -> tuple[Array, Array]:
        predicted = self.ahead(len(values))
        self._waiting = self._waiting[len(values) :]
        return predicted, self._notation.agree(predicted, values)


class Origin(NamedTuple):
    """A generator of the catalogue, as it stood before the value at `place`."""

    generator: str  # a SPEC
    seed: int | None = None
    state: Json | None = None
    sampler: str = "uniform"
    raw: bool = False  # the data are its integers
    place: int = 0


@dataclass(frozen=True, kw_only=True, eq=False)
class Hypothesis:
    family: str
    statement: str
    detail: str = ""
    caveat: str = ""  # what limits its predictions
    parameters: Json = field(default_factory=dict)
    fitted: int  # it was made from this many of the first values
    predictor: Callable[[], Predictor]
    start: int = 0  # where a new predictor stands: at most `fitted`
    searched: float = 1  # how many such guesses the search could have put forward
    # A guess lands near a given value about (its tolerance)/spread of the time. None: the data's.
    spread: float | None = None
    generator: str | None = None  # of the catalogue
    seed: int | None = None
    origin: Origin | None = None
    # Whether a generator of the catalogue, other than `generator`, could be behind it.
    may_be_catalogued: bool = False


class Need(NamedTuple):
    """The values that a method needs."""

    fewest: int | None  # that are worth a try; None if no number of these will do
    text: str
    usual: int = 0  # with fewer than this, a failure says little


class Method(NamedTuple):
    title: str
    needs: Callable[[Numbers], Need]
    propose: Callable[[Numbers, Progress], Iterator[Hypothesis]]


class Confirmation:
    """A hypothesis that has been followed through the data for as long as it was right."""

    def __init__(self, hypothesis: Hypothesis, numbers: Numbers) -> None:
        self.hypothesis, self.predictor = hypothesis, hypothesis.predictor()
        self.reached, self.broken = hypothesis.start, False
        self._numbers, self._weighed = numbers, numbers.values[:0]
        # Most guesses fail at once, so the blocks start small.
        size = hypothesis.fitted - hypothesis.start + 8
        while self.reached < len(numbers) and not self.broken:
            self.follow(numbers.values[self.reached :][:size])
            size *= 8

    @property
    def confirmed(self) -> int:
        return max(self.reached - self.hypothesis.fitted, 0)

    @property
    def beyond_chance(self) -> bool:
        return self.confirmed > 0 and self.log_luck < math.log(LUCK_ALLOWED)

    @property
    def log_luck(self) -> float:
        """Of the chance that any guess of the search would have done as well."""
        numbers = self._numbers
        ends = [numbers.low, numbers.high, *self._weighed.tolist()]
        spread = self.hypothesis.spread or max(ends) - min(ends) + numbers.notation.whole
        chances = hit_chances(self._weighed, numbers.notation, spread, self.predictor.margin)
        return math.log(self.hypothesis.searched) + float(np.log(chances).sum())

    def follow(self, values: Array) -> None:
        right = self.predictor.follow(values)[1]
        self.broken = not right.all()
        held = int(right.argmin()) if self.broken else len(values)
        confirming = values[max(self.hypothesis.fitted - self.reached, 0) : held]
        self._weighed = np.append(self._weighed, confirming[: _WEIGHED - len(self._weighed)])
        self.reached += held


def hit_chances(values: Array, notation: Notation, spread: float, margin: float = 0) -> Array:
    """How likely a blind guess is to hit each value. One that keeps recurring is easy to guess."""
    # Three tolerances, since digits that were left off widen the target on one side.
    width = 3 * notation.tolerance(values) + 2 * margin + notation.whole
    cells = values if notation.whole else np.rint(values / width.min(initial=math.inf))
    _, which, counts = np.unique(cells, return_inverse=True, return_counts=True)
    recurring = (counts[which] - 1) / max(len(values) - 1, 1)
    return np.minimum(np.maximum(width / float(spread or 1), recurring), 1)

"""What a sampler is, and how one declares itself."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple, Self

import numpy as np

from randscope.core.errors import bad_value
from randscope.core.params import Real
from randscope.core.registry import Entry
from randscope.core.text import number
from randscope.core.types import Array, Floats, Json
from randscope.distributions.base import Target
from randscope.distributions.elementary import Normal

BASIC = "Basic"
NORMAL = "Normal"
NAMED = "Named distributions"
DISCRETE = "Discrete"
YOUR_OWN = "Your own"
SPATIAL = "Two or more dimensions"

MEAN_AND_SD = (
    Real("mean", 0.0, "The mean μ", step=0.5, slider=(-5, 5)),
    Real("sd", 1.0, "The standard deviation σ", positive=True, step=0.25, slider=(0.1, 5)),
)


class Feed(Enum):
    """What a sampler reads from its generator."""

    UNIFORMS = auto()
    WORDS = auto()  # the generator's own integers
    HALVES = auto()  # the 32-bit halves of its 64-bit words, the low one first


class Notes(NamedTuple):
    """In place of the entry's, where those depend on the generator or the method."""

    cost: str
    note: str


class Sampler(ABC):
    """Turns uniforms into samples, by whole attempts, so that blocks never change a result."""

    target: Target
    # Where this is not UNIFORMS, read “words” for “uniforms” below.
    feed = Feed.UNIFORMS
    # Uniforms to an attempt (at least), samples from an accepted one, and the share accepted.
    width = 1
    batch = 1
    acceptance = 1.0
    # True where the samples are the source's own values.
    passes_through = False
    # Something the user should know about this run.
    warning = ""
    notes: Notes | None = None
    attempts = 0
    accepted = 0

    @abstractmethod
    def convert(self, u: Array, out: Floats) -> tuple[int, int]:
        """Sample until `out` is full or `u` runs short; return (uniforms used, samples made).

        The length of `out` is a multiple of `batch`.
        """

    def fresh(self) -> Self:
        """A copy for a new stream, sharing the tables of this one, which has never run."""
        return copy.copy(self)

    def state(self) -> Json:
        """What the sampler has learnt while running. Nearly always nothing."""
        return {}

    def restore(self, state: Json) -> None:
        pass


class Attempts(NamedTuple):
    """Row by row: each attempt's uniforms, what it proposed, and whether that was kept."""

    u: Floats
    values: Floats
    kept: Array


class AttemptSampler(Sampler):
    """A sampler whose every attempt takes `width` uniforms, written as array arithmetic."""

    @abstractmethod
    def propose(self, u: Floats) -> tuple[Floats, Array | None]:
        """For each row of uniforms, its value and whether to keep it (None: keep all)."""

    def uniforms(self, rows: Array) -> Floats:
        """Each attempt's uniforms, from its row of the feed."""
        return rows

    def convert(self, u: Array, out: Floats) -> tuple[int, int]:
        wanted = len(out) // self.batch
        likely = wanted if self.acceptance == 1 else int(1.05 * wanted / self.acceptance) + 16
        tried = min(likely, len(u) // self.width)
        rows = self.uniforms(u[: tried * self.width].reshape(tried, self.width))
        values, kept = self.propose(rows)
        if kept is not None:
            chosen = np.flatnonzero(kept)[:wanted]
            values = values[chosen]
            if len(chosen) == wanted:
                tried = int(chosen[-1]) + 1
        made = len(values) * self.batch
        out[:made] = values.reshape(out[:made].shape)
        self.attempts += tried
        self.accepted += len(values)
        return tried * self.width, made

    def explain(self, u: Array) -> Attempts:
        """The attempts that convert() made from these uniforms."""
        rows = self.uniforms(u[: len(u) - len(u) % self.width].reshape(-1, self.width))
        values, kept = self.propose(rows)
        return Attempts(rows, values, np.ones(len(rows), bool) if kept is None else kept)


def checked_normal(mean: float, sd: float, field: str = "sd") -> Normal:
    if sd < 1e-11 * abs(mean):
        raise bad_value(field, f"is too small beside a mean of {number(mean)} for floating point")
    return Normal(mean, sd)


@dataclass(frozen=True, kw_only=True, eq=False)
class SamplerEntry(Entry):
    """A sampler's line in the catalogue, with the note that the window shows."""

    build: Callable[..., Sampler]  # (**params), and `grid` or `generator` if it needs them
    formula: str
    cost: str  # in uniforms per sample
    note: str = ""
    needs_grid: bool = False
    needs_generator: bool = False  # its id
    # The parameter that collects a SPEC's undeclared key=value pairs, if any may be given.
    collects: str | None = None

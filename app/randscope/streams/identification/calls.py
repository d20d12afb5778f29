"""The catalogue's calls whose seeds are searched."""

import functools
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from randscope.core.errors import InputError
from randscope.core.params import Choice
from randscope.core.types import Array, Floats
from randscope.generators import GENERATORS
from randscope.generators.base import Generator
from randscope.samplers import SAMPLERS, make_sampler
from randscope.streams.references import NO_SAMPLER
from randscope.streams.stream import Stream

PREFERRED = ("mt19937", "pcg64", "python", "r")

_BLOCK = 64  # uniforms at a time; a seed's start needs few


class Call(NamedTuple):
    """A generator with its usual parameters, and a sampler."""

    generator: str
    sampler: str = NO_SAMPLER

    def changed(self, changes: dict[str, float]) -> "Call":
        entry, values = SAMPLERS.parse(self.sampler)
        return Call(self.generator, entry.spec(values | changes))

    def taker(self, source: Generator, block: int = _BLOCK) -> Callable[[int], Array]:
        if self.sampler == NO_SAMPLER:
            return source.uniforms
        sampler = make_sampler(self.sampler, source.grid, self.generator)
        return Stream(source, sampler, self, block).take

    def starts(self, seeds: Sequence[int], count: int) -> Floats:
        """A row of first values for each seed; NaN where the generator does not take it."""
        entry, values = GENERATORS.parse(self.generator)
        assert entry.seed
        largest = min(entry.seed.high, entry.largest_seed(values))
        table = np.full((len(seeds), count), np.nan)
        for row, seed in enumerate(seeds):
            if entry.seed.low <= seed <= largest:
                with suppress(InputError):  # a stuck generator gives a sampler nothing
                    table[row] = self.taker(entry.build(seed, **values))(count)
        return table


@functools.cache
def uniform_calls() -> list[Call]:
    """Of the generators with a seed and constants of their own, the preferred first."""
    names = [entry.id for entry in GENERATORS if entry.seed and not entry.presets]
    return [Call(name) for name in sorted(names, key=lambda name: (*PREFERRED, name).index(name))]


def normal_calls() -> list[Call]:
    return [*native_calls("normal-native"), Call("matlab5-randn", "normal-ziggurat1984")]


@functools.lru_cache(maxsize=16)
def native_calls(sampler: str) -> list[Call]:
    """Every system's own call of that kind."""
    entry, values = SAMPLERS.parse(sampler)
    (choice,) = (param for param in entry.params if isinstance(param, Choice))
    calls = []
    for generator, _ in uniform_calls():
        for option in choice.options:
            spec = entry.spec(values | {choice.name: option})
            with suppress(InputError):  # it has no such call
                make_sampler(spec, generator=generator)
                calls.append(Call(generator, spec))
    return calls

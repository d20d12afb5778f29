"""The ways in which programs hand out a generator's numbers, without a sampler."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from randscope.analysis.recovery.hypothesis import Origin, Playback
from randscope.analysis.recovery.numbers import Notation, Numbers, WordForm
from randscope.core.types import Array
from randscope.generators import make_generator
from randscope.generators.base import Generator
from randscope.generators.lcg import JavaRandom

_RAND_MAX_SIZES = (2**15, 2**31)


class Output(NamedTuple):
    take: Callable[[Generator, int], Array]
    raw: bool = False
    phrase: str = ""  # how it differs from the generator's own uniforms or integers


UNIFORMS = Output(lambda generator, count: generator.uniforms(count))


def top_bits(form: WordForm) -> Output:
    """The leading bits of each integer, or all of it where the sizes agree."""

    def take(generator: Generator, count: int) -> Array:
        spare = max((generator.raw_range - 1).bit_length() - form.bits, 0)
        return form.values(generator.raw(count) >> np.uint64(spare))

    return Output(take, not form.fractions, "signed" * form.signed)


def own_outputs(numbers: Numbers, generator: Generator) -> Iterator[Output]:
    """Those of a generator's usual outputs that could look like these numbers."""
    raw_range = generator.raw_range
    if numbers.are_fractions:
        yield UNIFORMS
        if raw_range in _RAND_MAX_SIZES:
            yield Output(lambda g, count: g.raw(count) / (raw_range - 1), False, "over RAND_MAX")
    elif numbers.notation.whole and numbers.low >= 0 and numbers.high < raw_range:
        # A few of Java's integers can all be positive by chance.
        signed = isinstance(generator, JavaRandom) and numbers.high < raw_range // 2
        yield top_bits(WordForm(raw_range, signed))
    elif numbers.form and numbers.form.signed and numbers.form.size == raw_range:
        yield top_bits(numbers.form)


def started(origin: Origin) -> Generator:
    generator = make_generator(origin.generator, origin.seed)
    if origin.state:
        generator.restore(origin.state)
    return generator


def playback(origin: Origin, output: Output, notation: Notation) -> Playback:
    return Playback(partial(output.take, started(origin)), notation)

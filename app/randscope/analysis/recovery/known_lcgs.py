"""The state of an LCG that systems ship, Java's among them, from a few of its outputs."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from randscope.analysis.recovery import lcgs
from randscope.analysis.recovery.congruences import Interval, only_state
from randscope.analysis.recovery.hypothesis import Hypothesis, Method, Need, Origin
from randscope.analysis.recovery.numbers import Numbers, WordForm
from randscope.analysis.recovery.outputs import Output, own_outputs, playback, top_bits
from randscope.core.types import Array, Progress
from randscope.generators.base import Generator, GeneratorEntry
from randscope.generators.lcg import JavaRandom, Lcg

_FEWEST_BITS = 5
_SPARE_VALUES = 4  # beyond what the state's size asks for, since a poor lattice tells less
_JAVA_BITS, _JAVA_HIGH, _JAVA_LOW = 48, 26, 27  # of the state, and of a double's two parts
_CONFIRMING_BITS = 27


class _Sighting(NamedTuple):
    """What the values tell of the states: `each` intervals a value, `stride` steps apart."""

    output: Output
    intervals: list[Interval]
    each: int = 1
    stride: int = 1


def _needs(numbers: Numbers) -> Need:
    if numbers.resolution < _FEWEST_BITS:
        return Need(None, "uniforms or words")
    count = sum(math.ceil(bits / numbers.resolution) for bits in (_JAVA_BITS, _CONFIRMING_BITS))
    return Need(2, f"about {count}", count)


def _propose(numbers: Numbers, progress: Progress) -> Iterator[Hypothesis]:
    for entry, lcg in lcgs.shipped():
        # Bits above those that are shown never reach the output.
        m = 2 ** sum(lcg.kept) if lcg.kept else lcg.m
        fewest = max(int(math.log2(m) / numbers.resolution), 1)
        most = min(fewest + _SPARE_VALUES + fewest // 2, len(numbers) - 1)
        for sighting in _sightings(numbers, lcg, m, most):
            a, c = lcg.a, lcg.c
            if sighting.stride == 2:
                a, c = a * a % m, (a + 1) * c % m
            if found := only_state(a, c, m, sighting.intervals):
                first, fitted = found[0], math.ceil(found[1] / sighting.each)
                yield _hypothesis(numbers, entry, lcg, sighting, first, fitted)


def _sightings(numbers: Numbers, lcg: Lcg, m: int, count: int) -> Iterator[_Sighting]:
    intervals = partial(lcgs.state_intervals, numbers, numbers.values[:count], m)
    form, is_java = numbers.form, isinstance(lcg, JavaRandom)
    for output in own_outputs(numbers, lcg):
        if output.raw and form:
            yield _Sighting(output, intervals(WordForm(lcg.raw_range, form.signed)))
        elif not is_java:
            yield _Sighting(output, intervals(None, 1 / lcg.raw_range))
        elif form and form.bits > _JAVA_BITS:
            yield _Sighting(output, _halves(numbers, count), each=2)
        else:
            yield _Sighting(output, intervals(None, 2.0**-_JAVA_HIGH), stride=2)
    if not form or lcg.raw_range.bit_count() > 1:
        return
    if is_java and form.size == 2**31 and not form.fractions:
        return  # Java has no such call; they are lrand48()'s
    if form.size < lcg.raw_range:
        yield _Sighting(top_bits(form), intervals(form))  # nextFloat(), lrand48() and the like
    elif is_java and numbers.notation.whole and form.bits > _JAVA_BITS and numbers.high < 2**63:
        yield _Sighting(Output(_longs), _halves_of_longs(numbers, count), each=2)


def _longs(generator: Generator, count: int) -> Array:
    """Java's nextLong() adds one signed integer to another times 2³²."""
    halves = generator.raw(2 * count).astype(np.int32).astype(np.int64)
    return (halves[::2] << 32) + halves[1::2]


def _halves_of_longs(numbers: Numbers, count: int) -> list[Interval]:
    intervals = []
    for long in numbers.values[:count].tolist():
        for top in ((long + 2**31) >> 32, long):
            intervals.append((top % 2**32 << 16, top % 2**32 << 16 | 0xFFFF))
    return intervals


def _halves(numbers: Numbers, count: int) -> list[Interval]:
    """Each of Java's doubles shows the top bits of two states."""
    intervals = []
    for word in WordForm(2**53, fractions=True).words(numbers.values[:count]).tolist():
        for top, bits in zip(divmod(word, 2**_JAVA_LOW), (_JAVA_HIGH, _JAVA_LOW), strict=True):
            hidden = _JAVA_BITS - bits
            intervals.append((top << hidden, ((top + 1) << hidden) - 1))
    return intervals


def _hypothesis(
    numbers: Numbers, entry: GeneratorEntry, lcg: Lcg, sighting: _Sighting, first: int, fitted: int
) -> Hypothesis:
    state = {"x": lcgs.state_before(lcg.a, lcg.c, lcg.m, first)}
    origin = Origin(entry.id, state=state, raw=sighting.output.raw)
    detail = lcgs.recurrence(lcg.a, lcg.c, lcg.m)
    if lcg.m == 2**_JAVA_BITS and sighting.each == sighting.stride == 1:
        detail += "; Java's Random and C's drand48 family share it"
    return Hypothesis(
        family="java" if isinstance(lcg, JavaRandom) else lcgs.FAMILY,
        statement=f"These come from {entry.title}, a linear congruential generator.",
        detail=detail,
        parameters=lcgs.parameters(lcg.a, lcg.c, lcg.m) | {"state": state["x"]},
        fitted=fitted,
        predictor=partial(playback, origin, sighting.output, numbers.notation),
        searched=3 * len(lcgs.shipped()),
        generator=entry.id,
        origin=origin,
    )


KNOWN_LCGS = Method("Java, and other known LCGs", _needs, _propose)

"""Which of the catalogue's calls could have given some numbers, and from which seeds."""

import functools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from randscope.analysis.recovery.hypothesis import Origin, Playback
from randscope.analysis.recovery.numbers import Numbers
from randscope.analysis.recovery.outputs import own_outputs, playback, started
from randscope.core.types import Array, Floats
from randscope.generators import make_generator
from randscope.generators.base import Generator
from randscope.samplers import SAMPLERS
from randscope.streams.identification.calls import (
    PREFERRED,
    Call,
    native_calls,
    normal_calls,
    uniform_calls,
)
from randscope.streams.identification.index import arc_of_normals, seeds_within
from randscope.streams.identification.seeds import all_seeds, favourites
from randscope.streams.stream import BLOCK

COMPARED = 6  # first values, before a seed is run in earnest
FITTING_SCALE = 3  # first values, from which a mean and an sd are found

_ARITHMETIC = 1e-9  # relative; far more than two programs can differ by
_NORMAL_SPREAD = math.sqrt(2 * math.pi)
_SCALE_DIGITS = (1, 2, 3)
_USUAL_ENDS = ((-1, 1), (0, 2), (0, 5), (1, 10), (0, 10), (-5, 5), (-10, 10), (1, 100), (0, 100))
_USUAL_TOPS = (1, 5, 6, 9, 10, 12, 20, 36, 49, 50, 52, 99, 100, 255, 999, 1000)
_MOST_RANGES = 4
_IMPLAUSIBLE = 1e-3  # that even draws from a range would keep within so little of it
_LARGEST_RANGE = 10**9
# Where a language has no call for integers, or none in the catalogue, its users write these.
_BY_HAND = {
    "modulo": ("glibc", "msvc", "ansi-c"),
    "floor": ("matlab", "python", "java", "dotnet"),
}


@dataclass(frozen=True)
class Guess:
    """A seed's stream, to be held against the numbers."""

    origin: Origin
    predictor: Callable[[], Playback]
    spread: float
    phrase: str = ""  # how it differs from the generator's own uniforms or integers
    choices: float = 1  # how many more guesses its fitted parameters stand for


@dataclass(frozen=True)
class Candidate:
    call: Call
    considered: int  # how many seeds it stands for
    seeds: Array  # those of them that the index does not rule out
    fits: Callable[[Floats], Array]  # which rows of first values start as the numbers do
    guesses: Callable[[int], Iterator[Guess]]  # for a seed


def candidates(numbers: Numbers) -> list[Candidate]:
    found: list[Candidate] = []
    if numbers.are_fractions or numbers.notation.whole:
        found += filter(None, (_unsampled(numbers, call) for call in uniform_calls()))
    if numbers.notation.whole:
        for low, high in _ranges(numbers):
            found += (_integers(numbers, call, low) for call in _integer_calls(high - low + 1))
        return found
    found += (_normals(numbers, call) for call in normal_calls())
    if not numbers.are_fractions:
        ends = [end for end in _USUAL_ENDS if _is_plausible(numbers, *end)][:_MOST_RANGES]
        found += (_stretched(numbers, Call(name), *end) for end in ends for name in PREFERRED)
    return found


def _near(values: Floats, reach: Floats | float, table: Floats) -> Array:
    slack = reach + _ARITHMETIC * np.maximum(np.abs(values), 1)
    return np.asarray((np.abs(table[:, : len(values)] - values) <= slack).all(axis=1))


@functools.cache
def _specimen(generator: str) -> Generator:
    return make_generator(generator)


def _unsampled(numbers: Numbers, call: Call) -> Candidate | None:
    size, whole = _specimen(call.generator).raw_range, numbers.notation.whole
    outputs = list(own_outputs(numbers, _specimen(call.generator)))
    # Integers that all lie far down a generator's range are not its own.
    if not outputs or (whole and numbers.low >= 0 and numbers.high <= size >> 12):
        return None
    if whole:  # only the first uniform is sure to be made from the first integer
        first, reach = np.array([int(numbers.values[0]) % size / size]), np.array([2.0**-24])
    else:
        first = numbers.values[:COMPARED]
        reach = numbers.lenient.tolerance(first)
    reach = reach + 1 / size

    def guesses(seed: int) -> Iterator[Guess]:
        for output in outputs:
            origin = Origin(call.generator, seed, raw=output.raw)
            predictor = partial(playback, origin, output, numbers.lenient)
            yield Guess(origin, predictor, size if output.raw else 1, output.phrase)

    seeds = seeds_within(call, (first[0], reach[0]))
    return Candidate(call, len(all_seeds()), seeds, partial(_near, first, reach), guesses)


def _stretched(numbers: Numbers, call: Call, low: int, high: int) -> Candidate:
    """Uniforms between round ends."""
    x, width = numbers.values[:COMPARED], high - low
    first, reach = (x - low) / width, numbers.lenient.tolerance(x) / width

    def guesses(seed: int) -> Iterator[Guess]:
        yield _guess(numbers, call.changed({"low": low, "high": high}), seed, width)

    seeds = seeds_within(call, (first[0], reach[0]))
    return Candidate(call, len(all_seeds()), seeds, partial(_near, first, reach), guesses)


def _normals(numbers: Numbers, call: Call) -> Candidate:
    x = numbers.values[:COMPARED]
    reach, low, high = numbers.lenient.tolerance(x).max(), int(x.argmin()), int(x.argmax())

    def fits(table: Floats) -> Array:
        if len(x) < 4 or low == high:
            return _near(x, reach, table)
        # Whatever the mean and the sd, each value lies as far between the least and the greatest.
        with np.errstate(all="ignore"):
            shares = (table - table[:, [low]]) / (table[:, [high]] - table[:, [low]])
        span = x[high] - x[low]
        return _near((x - x[low]) / span, 2 * reach / span, shares)

    def guesses(seed: int) -> Iterator[Guess]:
        standard = _guess(numbers, call, seed, _NORMAL_SPREAD)
        yield standard
        given = numbers.values[:FITTING_SCALE]
        sd, mean = np.polyfit(standard.predictor().ahead(len(given)), given, 1)
        for digits in _SCALE_DIGITS if sd > _ARITHMETIC * abs(mean) else ():
            unit = math.floor(math.log10(sd)) + 1 - digits
            scale = {"mean": round(float(mean), -unit) + 0.0, "sd": round(float(sd), -unit)}
            # About 10ᵈⁱᵍⁱᵗˢ round values of each would have been as welcome, and some more means.
            yield _guess(numbers, call.changed(scale), seed, sd * _NORMAL_SPREAD, 10 * 100**digits)

    if arc := arc_of_normals(x, reach) if len(x) >= 3 else None:
        return Candidate(call, len(all_seeds()), seeds_within(call, arc), fits, guesses)
    return Candidate(call, len(favourites()), np.array(favourites()), fits, guesses)


def _integer_calls(size: int) -> Iterator[Call]:
    yield from native_calls(f"integers-native:n={size}")
    for method, generators in _BY_HAND.items():
        yield from (Call(name, f"integers:n={size},method={method}") for name in generators)


def _integers(numbers: Numbers, call: Call, low: int) -> Candidate:
    """There is no index for every range, so only the favourite seeds are tried."""
    first = numbers.values[:COMPARED].astype(float) - low
    size = SAMPLERS.parse(call.sampler)[1]["n"]

    def guesses(seed: int) -> Iterator[Guess]:
        yield _guess(numbers, call.changed({"first": low}), seed, size)

    seeds = np.array(favourites())
    return Candidate(call, len(seeds), seeds, partial(_near, first, 0), guesses)


def _guess(numbers: Numbers, call: Call, seed: int, spread: float, choices: float = 1) -> Guess:
    origin = Origin(call.generator, seed, sampler=call.sampler)

    def predictor() -> Playback:
        take, kind = call.taker(started(origin), BLOCK // 16), numbers.values.dtype
        return Playback(lambda count: take(count).astype(kind), numbers.lenient)

    return Guess(origin, predictor, spread, choices=choices)


def _ranges(numbers: Numbers) -> list[tuple[int, int]]:
    """Those that whole numbers were likeliest to have been asked for in."""
    least, most = numbers.low, numbers.high
    if least == most or max(most, -least) > _LARGEST_RANGE:
        return []
    power = 10 ** len(str(most))
    tops = [top for top in (*_USUAL_TOPS, power - 1, power) if top >= most]
    # Few people ask for 1 to 99, or for 0 to 6.
    usual = [(0 if top in (1, 5, 36, 255) or str(top)[0] == "9" else 1, top) for top in tops]
    offered = [numbers.bounds or (least, most), *usual, *((0, top) for top in tops), (least, most)]
    plausible = [
        (low, high)
        for low, high in dict.fromkeys(offered)
        if high - low <= _LARGEST_RANGE and _is_plausible(numbers, low, high)
    ]
    return plausible[:_MOST_RANGES]


def _is_plausible(numbers: Numbers, low: int, high: int) -> bool:
    step = numbers.notation.whole
    share = (numbers.high - numbers.low + step) / (high - low + step)
    return low <= numbers.low <= numbers.high <= high and share ** (len(numbers) - 2) > _IMPLAUSIBLE

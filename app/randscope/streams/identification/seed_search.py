"""Looks for the catalogue's generator and the seed from which the numbers start."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from randscope.analysis.recovery import lcgs, linear, registers, twister
from randscope.analysis.recovery.hypothesis import (
    LUCK_ALLOWED,
    Confirmation,
    Hypothesis,
    Need,
    hit_chances,
)
from randscope.analysis.recovery.numbers import Numbers
from randscope.core.errors import InputError
from randscope.core.text import listed
from randscope.core.types import Json
from randscope.generators import GENERATORS, make_generator
from randscope.generators.javascript import JAVASCRIPT
from randscope.generators.lcg import JavaRandom, Lcg
from randscope.generators.twister import Twister
from randscope.streams.identification.candidates import (
    COMPARED,
    FITTING_SCALE,
    Candidate,
    Guess,
    candidates,
)
from randscope.streams.identification.seeds import favourites
from randscope.streams.references import NO_SAMPLER
from randscope.streams.same_as import same_as
from randscope.streams.subject import Subject, sampler_title

TITLE = "Common seeds"

_FORMS = 2  # in which one call's values are tried
_WEIGHED = 64  # values
_SEEDS_A_STEP = 256
_COMPARED_AHEAD = 1000  # values, to tell twins from streams that only start alike
_CONFIRMING_BITS = 42  # about what the whole search needs
_LONGEST_CODE = 64  # characters, in a statement


def needs(numbers: Numbers) -> Need:
    values = numbers.values[:_WEIGHED]
    whole = numbers.notation.whole
    spread = numbers.high - numbers.low + 1 if whole else max(numbers.high - numbers.low, 1)
    bits = -float(np.log2(hit_chances(values, numbers.lenient, spread)).mean())
    count = max(math.ceil(_CONFIRMING_BITS / bits), 2) if bits > 0.1 else None
    return Need(2, f"about {count}", count) if count else Need(None, "values that vary")


def search_seeds(numbers: Numbers, found: list[Confirmation], like: str | None) -> Iterator[float]:
    """Adds every stream that starts as the numbers do, beyond chance. Yields the share done.

    With `like`, only the generators that are built as that one is are tried.
    """
    everyone = candidates(numbers)
    akin = [one for one in everyone if _are_akin(one.call.generator, like)]
    # The favourites are a search of their own, so they need less proof.
    rounds = [
        (True, _FORMS * len(everyone) * len(favourites())),
        (False, _FORMS * sum(one.considered for one in everyone)),
    ]
    total, done = sum(len(one.seeds) for one in akin), 0
    for favoured, size in rounds:
        if _cannot_be_sure(numbers, size):
            return
        for candidate in akin:
            seeds = candidate.seeds[np.isin(candidate.seeds, favourites()) == favoured].tolist()
            if found and not favoured:  # twins share their seed, except among the favourites
                seeds = [seed for seed in seeds if seed == found[0].hypothesis.seed]
            for start in range(0, len(seeds), _SEEDS_A_STEP):
                some = seeds[start : start + _SEEDS_A_STEP]
                found += _matches(numbers, candidate, some, size)
                done += len(some)
                yield done / total
        if found:
            return


def _are_akin(first: str, second: str | None) -> bool:
    """Only generators with the same period can give the same stream."""
    return second is None or GENERATORS[first].period == GENERATORS[second].period


def _matches(
    numbers: Numbers, candidate: Candidate, seeds: list[int], size: int
) -> Iterator[Confirmation]:
    for row in np.flatnonzero(candidate.fits(candidate.call.starts(seeds, COMPARED))):
        with suppress(InputError):  # a mean and an sd that no sampler takes
            trials = (
                Confirmation(_hypothesis(numbers, guess, size), numbers)
                for guess in candidate.guesses(seeds[row])
            )
            sure = [trial for trial in trials if trial.beyond_chance]
            yield from sorted(sure, key=lambda trial: -trial.reached)[:1]


def _cannot_be_sure(numbers: Numbers, size: int) -> bool:
    """Whether even a perfect match would be no more than luck, so that none need be sought."""
    spread = 4 * (numbers.high - numbers.low + 1)
    chances = hit_chances(numbers.values[:_WEIGHED], numbers.lenient, spread)
    return bool(size * chances.prod() > LUCK_ALLOWED)


def _hypothesis(numbers: Numbers, guess: Guess, size: int) -> Hypothesis:
    """The first values single the seed out, until no other could be expected to start so."""
    chances = hit_chances(numbers.values[:_WEIGHED], numbers.lenient, guess.spread)
    rivals = size * guess.choices * np.cumprod(chances)
    fitted = min(int(np.count_nonzero(rivals > 1)) + 1, len(rivals) - 1)
    if guess.choices > 1:
        fitted = max(fitted, min(FITTING_SCALE, len(rivals)))
    return Hypothesis(
        family="",
        statement="",
        detail=guess.phrase,
        fitted=fitted,
        predictor=guess.predictor,
        searched=float(rivals[fitted - 1]),
        spread=guess.spread,
        generator=guess.origin.generator,
        seed=guess.origin.seed,
        origin=guess.origin,
    )


def worded(matches: Sequence[Confirmation]) -> Confirmation:
    """The preferred one of those that go furthest, saying what it is and naming the others."""
    furthest = max(match.reached for match in matches)
    order = list(dict.fromkeys(match.hypothesis.generator for match in matches))
    best = sorted(
        (match for match in matches if match.reached == furthest),
        key=lambda m: (order.index(m.hypothesis.generator), not _is_default(m.hypothesis)),
    )
    first = best[0].hypothesis
    assert first.origin
    partings = {match: _parting(best[0], match) for match in best}
    alike = [match.hypothesis for match in reversed(best) if not partings[match]]
    twins = {(one.generator, one.seed): one for one in alike}
    others = [h for key, h in reversed(twins.items()) if key != (first.generator, first.seed)]
    family, constants = _family(first.origin.generator)
    same = f"The same stream: {listed([_name(other) for other in others])}" if others else ""
    best[0].hypothesis = replace(
        first,
        family=family,
        statement=f"These are {_name(first)}.",
        detail=same or GENERATORS[first.origin.generator].recurrence,
        caveat=next(filter(None, partings.values()), ""),
        parameters=constants
        | {"sampler": first.origin.sampler}
        | {"same_stream": [{"generator": h.generator, "seed": h.seed} for h in others]},
    )
    return best[0]


def _is_default(hypothesis: Hypothesis) -> bool:
    return hypothesis.seed == GENERATORS[hypothesis.generator or ""].checked_seed(None)


def _parting(chosen: Confirmation, other: Confirmation) -> str:
    """Says so if the two fit so far, but part later: two ranges of integers, say."""
    ours, theirs = (
        match.predictor.ahead(_COMPARED_AHEAD).astype(float) for match in (chosen, other)
    )
    parted = np.flatnonzero(~np.isclose(ours, theirs, 1e-9, 1e-6))
    if not len(parted):
        return ""
    return (
        f"{_name(other.hypothesis)} fits too, "
        f"and differs from this at the {_ordinal(int(parted[0]) + 1)} value to come."
    )


def _ordinal(n: int) -> str:
    ending = "th" if 10 < n % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(n % 10, "th")
    return f"{n}{ending}"


def _family(name: str) -> tuple[str, Json]:
    generator = make_generator(name)
    if isinstance(generator, Lcg):
        family = "java" if isinstance(generator, JavaRandom) else lcgs.FAMILY
        return family, lcgs.parameters(generator.a, generator.c, generator.m)
    if isinstance(generator, Twister):
        return twister.FAMILY, {}
    for lags, known in registers.BY_LAGS.items():
        if known == name:
            return linear.family_of(lags), {"lags": list(lags)}
    return linear.FAMILY if name == JAVASCRIPT.id else "catalogue", {}


def _name(hypothesis: Hypothesis) -> str:
    """The call in its own language, where that is short."""
    origin = hypothesis.origin
    assert origin
    call = same_as(Subject(origin.generator, origin.seed, origin.sampler))
    code = "; ".join(_statements(call.code))
    plain = not (origin.raw or hypothesis.detail)
    if plain and call.system.isalpha() and len(code) <= _LONGEST_CODE:
        return f"{call.system}'s {code}"
    name = f"{GENERATORS[origin.generator].title} with seed {origin.seed}"
    if origin.sampler != NO_SAMPLER:
        return f"{name}, through {sampler_title(origin.sampler)}"
    name = f"the integers of {name}" if origin.raw else name
    return ", ".join(filter(None, [name, hypothesis.detail]))


def _statements(code: str) -> Iterator[str]:
    for line in code.splitlines():
        if not line.startswith("import "):
            yield line.removesuffix(";")

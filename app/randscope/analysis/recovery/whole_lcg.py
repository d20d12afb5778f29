"""An unknown LCG, from its whole states.

With t the differences, every tₖtₖ₊₂ − tₖ₊₁² is a multiple of m: Marsaglia, 1968; Boyar, Journal
of the ACM 36(1), 1989.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from randscope.analysis.recovery import lcgs
from randscope.analysis.recovery.congruences import common_ratio
from randscope.analysis.recovery.hypothesis import Hypothesis, Origin, Playback
from randscope.analysis.recovery.numbers import Numbers, WordForm
from randscope.analysis.recovery.outputs import Output, playback
from randscope.core.types import Progress

FEWEST_FITTED, _MOST_FITTED = 4, 24


def propose(numbers: Numbers, progress: Progress) -> Iterator[Hypothesis]:
    if not numbers.form:
        return
    x, largest = numbers.words[:_MOST_FITTED].tolist(), int(numbers.words.max())
    tried = set()
    for fitted in range(FEWEST_FITTED, min(len(numbers), _MOST_FITTED + 1)):
        constants = _constants(x[:fitted])
        # A modulus twice too large can fit a few values by luck, and would then predict wrongly.
        if constants and constants not in tried and largest < constants[2] <= 2 * largest:
            tried.add(constants)
            if constants[2] <= lcgs.LARGEST_MODULUS:
                yield _hypothesis(numbers, numbers.form, x[0], fitted, *constants)


def _constants(x: list[int]) -> tuple[int, int, int] | None:
    steps = [after - before for before, after in pairwise(x)]
    # A factor that all the steps share would enter the determinants twice.
    shared = math.gcd(*steps) or 1
    t = [step // shared for step in steps]
    m = shared * math.gcd(*(t[k] * t[k + 2] - t[k + 1] ** 2 for k in range(len(t) - 2)))
    if m < 2:
        return None
    # Several multipliers may then give this sequence. One that needs no increment is likeliest.
    a = common_ratio(pairwise(x), m)
    a = common_ratio(pairwise(steps), m) if a is None else a
    return None if a is None else (a, (x[1] - a * x[0]) % m, m)


def _hypothesis(
    numbers: Numbers, form: WordForm, first: int, fitted: int, a: int, c: int, m: int
) -> Hypothesis:
    form = replace(form, size=max(form.size, 2 ** (m - 1).bit_length()))
    output = Output(lambda generator, count: form.values(generator.raw(count)))
    spec, before = lcgs.spec_of(a, c, m), lcgs.state_before(a, c, m, first)

    def predictor() -> Playback:
        return playback(Origin(spec, first), output, numbers.notation)

    return Hypothesis(
        family=lcgs.FAMILY,
        statement="These come from a linear congruential generator.",
        detail=lcgs.recurrence(a, c, m),
        parameters=lcgs.parameters(a, c, m),
        fitted=fitted,
        predictor=predictor,
        start=1,
        searched=fitted - FEWEST_FITTED + 1,
        origin=None if before is None else Origin(spec, before, raw=not form.fractions),
        may_be_catalogued=a == 1,
    )

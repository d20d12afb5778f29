"""An unknown LCG, from the leading bits or decimals of its states.

Whole numbers v with Σ vⱼaʲ ≡ 0 (mod m) make Σ vⱼdᵢ₊ⱼ whole for every i, where d holds the
differences of the fractions x/m. Lattice reduction finds a basis of such relations. Its determinant
is m, and its inverse gives a: after Stern, “Secret linear congruential generators are not
cryptographically secure”, FOCS 1987.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from randscope.analysis.recovery import lcgs
from randscope.analysis.recovery.congruences import Interval, common_ratio, inverse, only_state
from randscope.analysis.recovery.hypothesis import Hypothesis, Origin, Playback, Predictor
from randscope.analysis.recovery.numbers import Numbers, WordForm
from randscope.analysis.recovery.relations import MOST_BITS, short_relations
from randscope.analysis.theory.lattice import dot
from randscope.core.types import Array, Progress

FEWEST_BITS = 6
_FITTED = (4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 18, 20, 24, 28)
_ENOUGH_BITS = 150  # of a modulus; k values of b bits show one of about k·b/4
# Differences that share a factor with m hide it, and the states then lie on a finer grid.
_FINER = 64
_GUARD_BITS = 8
_TERM_ERROR = 3  # in units of a term's last bit
_NARROWING = 4096  # values
_FEW_WORDS = 12  # so few may by chance all leave their top bit clear
_USUAL_WIDTHS = (8, 15, 16, 24, 31, 32, 48, 63, 64)


def propose(numbers: Numbers, progress: Progress) -> Iterator[Hypothesis]:
    if numbers.resolution < FEWEST_BITS:
        return
    bits = min(int(numbers.resolution), MOST_BITS)
    sizes = [k for k in _FITTED if k < len(numbers) and (k - 2) * bits < 4 * _ENOUGH_BITS]
    forms = _forms(numbers)
    for fitted in sizes:
        progress((fitted / sizes[-1]) ** 4)
        for form in forms:
            values = numbers.values[: fitted + 1]
            ends = lcgs.state_intervals(numbers, values, 2 ** (bits + _GUARD_BITS), form)
            x = [(low + high) >> (_GUARD_BITS + 1) for low, high in ends]
            if constants := _constants([after - before for before, after in pairwise(x)], bits):
                yield from _fits(numbers, form, fitted, *constants, _constants(x, bits))


def _forms(numbers: Numbers) -> list[WordForm | None]:
    form = lcgs.truncating_form(numbers)
    if not form or form.fractions or form.signed:
        return [form]
    # A wider word often fits too, and would then put a wrong top bit into the predictions.
    short = form.bits + 1 in _USUAL_WIDTHS and form.bits not in _USUAL_WIDTHS
    sizes = [2 * form.size] * (short and len(numbers) < _FEW_WORDS) + [form.size]
    if numbers.bounds and numbers.bounds[0] == 0 and numbers.bounds[1] + 1 not in sizes:
        sizes.append(numbers.bounds[1] + 1)
    return [WordForm(size) for size in sizes]


def _constants(terms: Sequence[int], bits: int) -> tuple[int, int] | None:
    """a and m, if each term over 2ᵇⁱᵗˢ is nearly a multiple of 1/m, and a times the one before.

    Some relations fit any terms, so the last term is kept back to try them on.
    """
    length = len(terms) // 2
    relations = short_relations(terms[:-1], bits, length)
    for relation in relations:
        remainder = dot(relation, terms[-length:]) % 2**bits
        if min(remainder, 2**bits - remainder) > _TERM_ERROR * sum(map(abs, relation)):
            return None
    numerators, m = inverse(relations)
    a = common_ratio(zip(numerators[0], numerators[1], strict=True), m) if m > 2 else None
    # A step that only adds fits many a modulus nearly, so none can be named.
    return None if a is None or a in (0, 1, m - 1) else (a, m)


def _fits(
    numbers: Numbers,
    form: WordForm | None,
    fitted: int,
    a: int,
    m: int,
    multiplicative: tuple[int, int] | None,
) -> Iterator[Hypothesis]:
    """`multiplicative` holds the constants that the values give when taken to need no increment."""
    values, make = numbers.values[:fitted], partial(_hypothesis, numbers, form, fitted)
    guesses = [(a, c, m) for c in sorted({0, 1} | {lcg.c for _, lcg in lcgs.shipped()})]
    if form and form.size == m:  # the values are the whole states
        first, second = form.words(values[:2]).tolist()
        guesses = [(a, (second - a * first) % m, m)]
    # With a far larger modulus, any LCG can pass for a while as one with no increment.
    if multiplicative and multiplicative[1] in range(m, (_FINER + 1) * m, m):
        guesses.insert(0, (multiplicative[0], 0, multiplicative[1]))
    for guess in guesses:
        intervals = lcgs.state_intervals(numbers, values, guess[2], form)
        if found := only_state(*guess, intervals):
            run = zip(intervals, lcgs.states(*guess, found[0]), strict=False)
            if all(low <= x <= high for (low, high), x in run):
                yield make(*guess, found[0])
    ends = lcgs.state_intervals(numbers, values, _FINER * m, form)
    steps = [
        (-((high - next_low) // _FINER), (next_high - low) // _FINER)
        for (low, high), (next_low, next_high) in pairwise(ends)
    ]
    if found := only_state(a, 0, m, steps):
        yield make(a, None, m, found[0])


class _UnknownIncrement(Predictor):
    """The steps are known exactly, but the first state only within an interval that narrows."""

    def __init__(self, numbers: Numbers, form: WordForm | None, a: int, m: int, step: int) -> None:
        self._numbers, self._form, self._a, self._m = numbers, form, a, _FINER * m
        self._increment = _FINER * step  # that of the run which starts from 0
        self._x = 0  # of that run, at the value to come
        (self._first,) = lcgs.state_intervals(numbers, numbers.values[:1], self._m, form)
        unit = 1 / form.size if form and form.fractions else 1
        self.margin = unit if form else float(numbers.notation.tolerance(numbers.values[:1])[0])

    @property
    def first_state(self) -> int:
        return (sum(self._first) + _FINER) // (2 * _FINER)

    def ahead(self, count: int) -> Array:
        middle = sum(self._first) // 2
        shifted = ((x + middle) % self._m for x in self._run())
        return lcgs.written(shifted, self._m, self._form, count)

    def follow(self, values: Array) -> tuple[Array, Array]:
        m, (least, most), run = self._m, self._first, self._run()
        predicted, right = [], []
        for (low, high), x in zip(self._intervals(values), run, strict=False):
            predicted.append((x + (least + most) // 2) % m)
            x -= (x + least - low + m // 2) // m * m
            least, most = max(least, low - x), min(most, high - x)
            right.append(least <= most)
        self._first, self._x = (least, most), next(run)
        return lcgs.written(iter(predicted), m, self._form, len(values)), np.array(right)

    def _run(self) -> Iterator[int]:
        return lcgs.states(self._a, self._increment, self._m, self._x)

    def _intervals(self, values: Array) -> Sequence[Interval]:
        return lcgs.state_intervals(self._numbers, values, self._m, self._form)


def _hypothesis(
    numbers: Numbers, form: WordForm | None, fitted: int, a: int, c: int | None, m: int, x: int
) -> Hypothesis:
    """`x` is the first state, or where c is unknown, the first step."""

    def predictor() -> Predictor:
        if c is None:
            return _UnknownIncrement(numbers, form, a, m, x)
        return Playback(partial(lcgs.written, lcgs.states(a, c, m, x), m, form), numbers.notation)

    if c is None:  # any first state that fits the values has an increment that goes with it
        narrowed = _UnknownIncrement(numbers, form, a, m, x)
        narrowed.follow(numbers.values[:_NARROWING])
        first = narrowed.first_state
        increment = (x - (a - 1) * first) % m
    else:
        first, increment = x, c
    before = lcgs.state_before(a, increment, m, first)
    opens = before is not None and m <= lcgs.LARGEST_MODULUS
    unknown = "; the values are too coarse to show c, which hardly changes them" * (c is None)
    return Hypothesis(
        family=lcgs.FAMILY,
        statement="These come from a linear congruential generator.",
        detail=lcgs.recurrence(a, c, m) + unknown,
        parameters=lcgs.parameters(a, c, m),
        fitted=fitted,
        predictor=predictor,
        searched=2 * (_FITTED.index(fitted) + 1),
        origin=Origin(lcgs.spec_of(a, increment, m), before) if opens else None,
        may_be_catalogued=m.bit_count() > 1,
    )

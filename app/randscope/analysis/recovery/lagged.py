"""Lagged Fibonacci generators, from the relation that the search for exact triples finds."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from randscope.analysis.recovery.hypothesis import Hypothesis, Method, Need, Playback, Predictor
from randscope.analysis.recovery.linear import LAGGED_FAMILY, xor_playback
from randscope.analysis.recovery.numbers import Numbers, WordForm
from randscope.analysis.recovery.registers import BY_LAGS, named_registers
from randscope.analysis.resolution import infer_resolution
from randscope.analysis.searches.triples import ExactTriple, find_triple
from randscope.core.text import counted, lagged, number, subscript, whole
from randscope.core.types import Array, Floats, Progress
from randscope.generators import GENERATORS

_FEWEST_BITS = 9
# In steps of the values' grid: three roundings and a carry; and for second differences, twelve
# roundings and RANMAR's modulus of 2²⁴ − 3.
_MARGIN, _SHIFTED_MARGIN = 2, 18
_USUAL_FEWEST = 34  # values, for the shortest lags in use
_USELESS_ERROR = 0.01
_LONGEST_HORIZON = 20_000


def _needs(numbers: Numbers) -> Need:
    if numbers.resolution < _FEWEST_BITS:
        return Need(None, "uniforms or words")
    return Need(12, "its lag + 10", _USUAL_FEWEST)


def _propose(numbers: Numbers, progress: Progress) -> Iterator[Hypothesis]:
    for form in _forms(numbers):
        progress(0)
        u = _fractions(numbers.values, form)
        if triple := find_triple(u):
            yield from _hypotheses(numbers, form, u, triple)


def _forms(numbers: Numbers) -> list[WordForm | None]:
    """For whole numbers, the moduli that they could have."""
    form, bounds = numbers.form, numbers.bounds
    if not (numbers.notation.whole and form):
        return [None]
    other = bounds and bounds[0] == 0 and numbers.high <= bounds[1] != form.size - 1
    return [form, WordForm(bounds[1] + 1)] if bounds and other else [form]


def _fractions(values: Array, form: WordForm | None) -> Floats:
    return form.words(values) / float(form.size) if form else values


def _hypotheses(
    numbers: Numbers, form: WordForm | None, u: Floats, triple: ExactTriple
) -> Iterator[Hypothesis]:
    """The most exact first."""
    p, q = triple.lags
    kin = GENERATORS[BY_LAGS[p, q]].title if (p, q) in BY_LAGS else ""
    rule = _rule(triple) + f"; {kin} has these lags" * bool(kin)
    step = 1 / form.size if form else infer_resolution(u).step
    step = max(step, 2 * numbers.notation.tolerance(numbers.values[: q + 8]).max())
    rough = partial(_Rough, numbers, form, triple, step)
    found = Hypothesis(
        family=LAGGED_FAMILY,
        statement="These come from a lagged Fibonacci generator.",
        detail=rule,
        caveat="" if triple.operation == "xor" else _caveat(rough()),
        parameters={"lags": [p, q], "operation": triple.operation},
        fitted=q + 1 + 2 * triple.shifted,
        predictor=rough,
        start=q + 2 * triple.shifted,
        searched=4 * len(numbers) ** 2,
        may_be_catalogued=True,
    )
    yield from named_registers(numbers, found, triple.lags)
    if triple.operation == "xor":
        if numbers.form:
            yield replace(found, predictor=partial(xor_playback, numbers, numbers.form, [p, q], q))
        return
    if not triple.shifted and (exact := _exact_form(numbers, form, u, triple)):
        yield replace(
            found,
            detail=f"{_rule(triple)} mod {whole(exact.size)}",
            caveat="",
            parameters=found.parameters | {"m": exact.size},
            predictor=partial(_sum_playback, numbers, exact, triple),
        )
    yield found


def _rule(triple: ExactTriple) -> str:
    terms = [
        (sign, "x" + subscript(f"n-{lag}"))
        for sign, lag in zip(triple.signs, triple.lags, strict=True)
    ]
    (first_sign, first), (second_sign, second) = sorted(terms, key=lambda term: -term[0])
    between = "⊕" if triple.operation == "xor" else "+" if second_sign > 0 else "−"
    rest = " + an arithmetic sequence" * triple.shifted
    return f"{lagged(0)} = {'−' * (first_sign < 0)}{first} {between} {second}{rest}"


def _caveat(rough: Predictor) -> str:
    return (
        "The values hide a little of the state, so the next is known within "
        f"{number(rough.margin, 2)}. Such errors add up: predictions are good for about "
        f"{counted(int(rough.horizon), 'value')}."
    )


def _exact_form(
    numbers: Numbers, form: WordForm | None, u: Floats, triple: ExactTriple
) -> WordForm | None:
    """The words, if the relation holds exactly in them modulo some number."""
    (p, q), (near, far) = triple.lags, triple.signs
    form = form or numbers.form or WordForm(infer_resolution(u).grid, fractions=True)
    x = form.words(numbers.values[: q + 200]).tolist()
    excesses = Counter(abs(x[n] - near * x[n - p] - far * x[n - q]) for n in range(q, len(x)))
    m = min((excess for excess in excesses if excess), default=form.size)
    if any(excess % m for excess in excesses) or m <= max(x):
        return None
    return form if m == form.size else None if form.fractions or form.signed else WordForm(m)


def _sum_playback(numbers: Numbers, form: WordForm, triple: ExactTriple) -> Playback:
    (p, q), (near, far) = triple.lags, triple.signs
    x = form.words(numbers.values[:q]).tolist()

    def take(count: int) -> Array:
        for _ in range(count):
            x.append((near * x[-p] + far * x[-q]) % form.size)
        words = np.array(x[q:], np.uint64)
        del x[:-q]
        return form.values(words)

    return Playback(take, numbers.notation)


class _Rough(Predictor):
    """Applies the relation modulo 1 to the latest values, rounded as they are."""

    def __init__(
        self, numbers: Numbers, form: WordForm | None, triple: ExactTriple, step: float
    ) -> None:
        (p, q), (near, far) = triple.lags, triple.signs
        polynomial = np.zeros(q + 1)
        polynomial[[0, p, q]] = -1, near, far
        if triple.shifted:
            polynomial = np.convolve(polynomial, [1, -2, 1])
        self._taps = [(int(lag), float(polynomial[lag])) for lag in np.flatnonzero(polynomial)[1:]]
        self._form, self._recent = form, _fractions(numbers.values[: len(polynomial) - 1], form)
        step = max(step, 2.0**-50)  # the sums are made in floats
        self._reach = step * (_SHIFTED_MARGIN if triple.shifted else _MARGIN)
        self.margin = self._reach * (form.size if form else 1)
        self.horizon = self._steps_until_useless()

    def ahead(self, count: int) -> Array:
        u = self._recent.tolist()
        for _ in range(count):
            u.append(sum(weight * u[-lag] for lag, weight in self._taps) % 1)
        return self._written(np.array(u[len(self._recent) :]))

    def follow(self, values: Array) -> tuple[Array, Array]:
        u, start = np.append(self._recent, _fractions(values, self._form)), len(self._recent)
        sums = np.sum([weight * u[start - lag : -lag] for lag, weight in self._taps], axis=0) % 1
        self._recent = u[-start:]
        return self._written(sums), np.abs((sums - u[start:] + 0.5) % 1 - 0.5) <= self._reach

    def _written(self, u: Floats) -> Array:
        form = self._form
        if form is None:
            return u
        words = [round(fraction * form.size) % form.size for fraction in u.tolist()]
        return form.values(np.array(words, np.uint64))

    def _steps_until_useless(self) -> int:
        """Each step adds an error, which the recurrence then carries forward."""
        response, total = [0.0] * len(self._recent) + [1.0], 1.0
        for steps in range(1, _LONGEST_HORIZON):
            response.append(sum(weight * response[-lag] for lag, weight in self._taps))
            total += abs(response[-1])
            if total * self._reach > _USELESS_ERROR:
                return steps
        return _LONGEST_HORIZON


LAGGED = Method("Any lagged Fibonacci", _needs, _propose)

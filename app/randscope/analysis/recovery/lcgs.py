"""What is known of an LCG once it is found: its name, its words, and its values to come."""

import functools
from collections.abc import Iterator
from itertools import islice

import numpy as np

from randscope.analysis.recovery.congruences import Interval
from randscope.analysis.recovery.numbers import Numbers, WordForm
from randscope.core.text import whole
from randscope.core.types import Array, Json
from randscope.generators import GENERATORS, famous_lcgs, make_generator
from randscope.generators.base import GeneratorEntry
from randscope.generators.lcg import Lcg

FAMILY = "lcg"
LARGEST_MODULUS = 2**64  # of the catalogue's own LCG
_FIXED_POINT = 2**80


@functools.cache
def shipped() -> list[tuple[GeneratorEntry, Lcg]]:
    """The catalogue's LCGs with fixed constants. The instances are only to be looked at."""
    entries = [e for e in GENERATORS if e in vars(famous_lcgs).values() and not e.params]
    built = [(entry, make_generator(entry.id)) for entry in entries]
    return [(entry, lcg) for entry, lcg in built if isinstance(lcg, Lcg)]


def spec_of(a: int, c: int, m: int) -> str:
    return f"lcg:a={a},c={c},m={m}"


def parameters(a: int, c: int | None, m: int) -> Json:
    return {"a": a, "m": m} | ({} if c is None else {"c": c})


def recurrence(a: int, c: int | None, m: int) -> str:
    step = f"{a}x" if c == 0 else f"({a}x + {'c' if c is None else c})"
    modulus = whole(m).replace(",", "")
    return f"x ← {step} mod {f'({modulus})' if ' ' in modulus else modulus}"


def states(a: int, c: int, m: int, x: int) -> Iterator[int]:
    while True:
        yield x
        x = (a * x + c) % m


def state_before(a: int, c: int, m: int, x: int) -> int | None:
    """None where the step cannot be undone."""
    try:
        return (x - c) * pow(a, -1, m) % m
    except ValueError:
        return None


def written(run: Iterator[int], m: int, form: WordForm | None, count: int) -> Array:
    """The next states as leading words in that form, or with none, as fractions of m."""
    if form:
        return form.values(np.array([x * form.size // m for x in islice(run, count)], np.uint64))
    if m.bit_count() == 1 and m > 2**53:  # programs drop the bits that a float cannot hold
        return written(run, m, WordForm(2**53, fractions=True), count)
    return np.array([x / m for x in islice(run, count)], float)


def state_intervals(
    numbers: Numbers, values: Array, m: int, form: WordForm | None, slack: float = 0
) -> list[Interval]:
    """The states below m that would be written as each value. `slack` widens those of floats."""
    if form:
        words = form.words(values).tolist()
        return [(-(-k * m // form.size), -(-(k + 1) * m // form.size) - 1) for k in words]
    reach = (numbers.notation.tolerance(values) + slack) * float(_FIXED_POINT)
    pairs = zip((values * float(_FIXED_POINT)).tolist(), reach.tolist(), strict=True)
    return [
        (-((int(r) - int(x)) * m // _FIXED_POINT), (int(x) + int(r)) * m // _FIXED_POINT)
        for x, r in pairs
    ]


def truncating_form(numbers: Numbers) -> WordForm | None:
    """The words, unless they are merely the 53 bits to which any quotient is rounded."""
    form = numbers.form
    return None if form and form.fractions and form.bits > 48 else form

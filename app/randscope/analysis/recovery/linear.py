"""Any generator that is linear over GF(2).

Every bit of its words obeys the same recurrence, so the one that Berlekamp and Massey's algorithm
finds in the top bit predicts whole words: Massey, IEEE Transactions on Information Theory 15(1),
1969.
"""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from randscope.analysis.recovery.hypothesis import Hypothesis, Method, Need, Playback
from randscope.analysis.recovery.numbers import Numbers, WordForm
from randscope.analysis.recovery.registers import named_registers
from randscope.core.kernel import kernel
from randscope.core.text import counted, lagged, subscript
from randscope.core.types import Array, Progress, Words

FAMILY, LAGGED_FAMILY = "linear", "lagged-fibonacci"

_MOST_BITS = 48_000  # the time grows with the square
_USUAL_FEWEST = 66  # values, for a state of 32 bits
_MOST_SHOWN = 4  # lags


def _needs(numbers: Numbers) -> Need:
    if not numbers.form:
        return Need(None, "unrounded values")
    return Need(4, "2 × its bits", _USUAL_FEWEST)


def _propose(numbers: Numbers, progress: Progress) -> Iterator[Hypothesis]:
    form = numbers.form
    assert form
    top = numbers.words[:_MOST_BITS] >> np.uint64(form.bits - 1)
    length, polynomial = shortest_register(top.astype(np.uint8), progress)
    if polynomial == 1 or 2 * length >= len(top):
        return
    lags = [lag for lag, tap in enumerate(reversed(f"{polynomial:b}")) if lag and tap == "1"]
    rule = " ⊕ ".join("x" + subscript(f"n-{lag}") for lag in lags)
    if len(lags) > _MOST_SHOWN:
        rule = f"the xor of {len(lags):,} of the {length:,} values before it"
    hypothesis = Hypothesis(
        family=family_of(lags),
        statement=f"These repeat every {counted(lags[0], 'value')}."
        if len(lags) == 1
        else f"These come from a shift register of {counted(length, 'bit')}, linear over GF(2).",
        detail=f"{lagged(0)} = {rule}",
        parameters={"register": length, "lags": lags},
        fitted=2 * length,
        predictor=partial(xor_playback, numbers, form, lags, length),
        start=length,
        searched=len(top),
        may_be_catalogued=True,
    )
    yield from named_registers(numbers, hypothesis, tuple(lags))
    yield hypothesis


def family_of(lags: Sequence[int]) -> str:
    return LAGGED_FAMILY if len(lags) == 2 else FAMILY


def shortest_register(bits: Array, progress: Progress) -> tuple[int, int]:
    """Its length, and its polynomial, in which bit k is set if lag k is a tap.

    Beside each polynomial goes its product with the sequence, shifted so that the next discrepancy
    is the lowest bit.
    """
    product = int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")
    polynomial, length = 1, 0
    earlier_product, earlier, changed_at = (product << 1) | 1, 1, -1
    for n in range(len(bits)):
        if n % 2048 == 0:
            progress(n / _MOST_BITS)
        if product & 1:
            corrected = product ^ earlier_product, polynomial ^ (earlier << (n - changed_at))
            if 2 * length <= n:
                length, changed_at = n + 1 - length, n
                earlier_product, earlier = product, polynomial
            product, polynomial = corrected
        product >>= 1
    return length, polynomial


def xor_playback(numbers: Numbers, form: WordForm, lags: list[int], start: int) -> Playback:
    """Of words that are each the xor of those at the lags, from place `start`."""
    recent, taps = numbers.words[:start], np.array(lags)

    def take(count: int) -> Array:
        nonlocal recent
        words = np.append(recent, np.zeros(count, np.uint64))
        _xor_steps(words, taps, start)
        recent = words[count:]
        return form.values(words[start:])

    return Playback(take, numbers.notation)


@kernel
def _xor_steps(words: Words, lags: Array, start: int) -> None:
    for n in range(start, len(words)):
        word = np.uint64(0)
        for lag in lags:
            word ^= words[n - lag]
        words[n] = word


LINEAR = Method("Any shift register", _needs, _propose)

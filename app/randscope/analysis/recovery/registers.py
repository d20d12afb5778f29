"""The catalogue's generators whose state is little more than their latest outputs.

Once a recurrence is found, the generator that has its lags is loaded with the values. Like any
other hypothesis, it must then predict the rest.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from randscope.analysis.recovery.binary import Contradiction, Equations
from randscope.analysis.recovery.hypothesis import Hypothesis, Origin
from randscope.analysis.recovery.numbers import Numbers
from randscope.analysis.recovery.outputs import own_outputs, playback
from randscope.core.types import Json
from randscope.generators import GENERATORS, make_generator, ranmar
from randscope.generators.base import DOUBLE_GRID

BY_LAGS = {
    (3, 31): "glibc",
    (10, 24): "ranlux24-base",
    (24, 55): "ran3",
    (34, 55): "dotnet",
    (33, 97): "ranmar",
    (147, 250): "r250",
    (273, 607): "go",
    (471, 1586, 6988, 9689): "gfsr4",
    (11, 12, 13, 14, 15, 17, 18, 23, 26, 32): "xorshift32",
}
_MOST_CARRIES = 2000  # values that are searched for them


def named_registers(
    numbers: Numbers, found: Hypothesis, lags: tuple[int, ...]
) -> Iterator[Hypothesis]:
    name = BY_LAGS.get(lags)
    if name is None:
        return
    entry, generator, length = GENERATORS[name], make_generator(name), lags[-1]
    size = generator.raw_range
    values = numbers.values[: length + _MOST_CARRIES]
    for output in own_outputs(numbers, generator):
        scaled = values if output.raw else np.rint(values * float(size - bool(output.phrase)))
        words = [int(word) % size for word in scaled.tolist()]
        exact = output.raw or size <= DOUBLE_GRID
        for state, fitted in _states(name, words, length):
            origin = Origin(name, state=state, raw=output.raw, place=length)
            yield replace(
                found,
                statement=f"{found.statement.removesuffix('.')}: {entry.title}.",
                detail=entry.recurrence,
                caveat="" if exact else found.caveat,
                fitted=max(fitted, found.fitted),
                predictor=partial(playback, origin, output, numbers.notation),
                start=length,
                searched=16 * found.searched,
                generator=name,
                origin=origin,
                may_be_catalogued=False,
            )


def _states(name: str, words: list[int], length: int) -> Iterator[tuple[Json, int]]:
    """Those that could follow the first `length` words, and how many words each was made from."""
    table = words[:length]
    if name == "glibc":
        yield from _with_hidden_bits(words)
    elif name == "ranmar":
        yield from _without_arithmetic_sequence(words)
    elif name == "xorshift32":
        yield {"j": table[-1]}, length
    elif name == "go":
        yield {"words": table, "index": length}, length
    elif name == "ranlux24-base":
        for borrow in (0, 1):
            yield {"words": table, "borrow": borrow, "oldest": 0, "used": 0}, length + 1
    else:
        yield {"words": table, "oldest": 0}, length


def _with_hidden_bits(words: list[int]) -> Iterator[tuple[Json, int]]:
    """glibc drops each sum's lowest bit. A sum that is 1 too large shows that both were set."""
    equations, bits = Equations(), [2 << k for k in range(31)]
    for n in range(31, len(words)):
        bits.append(bits[n - 3] ^ bits[n - 31])
        try:
            if (words[n] - words[n - 3] - words[n - 31]) % 2**31:
                equations.add(bits[n - 3] | 1)
                equations.add(bits[n - 31] | 1)
        except Contradiction:
            return
        if equations.rank == 31:
            low = equations.solution() >> 1
            table = [2 * word + ((low >> k) & 1) for k, word in enumerate(words[:31])]
            yield {"words": table, "oldest": 0}, n + 1
            return


def _without_arithmetic_sequence(words: list[int]) -> Iterator[tuple[Json, int]]:
    """RANMAR subtracts a sequence c. Three terms of it are what its recurrence leaves over."""
    long, short, step, modulus = ranmar.LONG_LAG, ranmar.SHORT_LAG, ranmar.C_STEP, ranmar.C_MODULUS
    left_over = words[0] - words[long - short] - words[long]
    for wrapped in (0, modulus):
        c = (left_over + (long - short) * step % modulus - wrapped) % 2**24
        terms = [(c + (long - k) * step) % modulus for k in range(long)]
        table = [(word + term) % 2**24 for word, term in zip(words, terms, strict=False)]
        yield {"words": table, "oldest": 0, "c": terms[-1]}, long + 1

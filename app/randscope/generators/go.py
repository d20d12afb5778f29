"""Go's math/rand: Mitchell and Reeds's additive generator, xₙ = xₙ₋₆₀₇ + xₙ₋₂₇₃ mod 2⁶⁴."""

import functools

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Floats, Words
from randscope.generators.base import (
    BUILT_IN,
    GeneratorEntry,
    StateField,
    WordGenerator,
    scale_words,
    seeds,
)

LONG_LAG, SHORT_LAG = 607, 273
_LOW_63_BITS = 2**63 - 1

_SEED_MULTIPLIER, _SEED_MODULUS = 48271, 2**31 - 1
_SEED_FOR_ZERO = 89482311
_SEED_DISCARDS = 20
_WARM_UP_STEPS = 78 * 10**11


class Go(WordGenerator):
    """Its integers are those of Int63(). The table holds the last 607 sums, oldest first."""

    layout = (StateField("words", LONG_LAG, 2**64), StateField("index", 1, LONG_LAG + 1))
    raw_range = 2**63

    def __init__(self, seed: int) -> None:
        table = _seed_table(seed % _SEED_MODULUS or _SEED_FOR_ZERO, 20) ^ _warmed_up_table()
        self._words = np.append(table, np.uint64(LONG_LAG))

    def _step(self, out: Words) -> None:
        _additive_steps(self._words, out)

    def _to_uniforms(self, out: Floats) -> None:
        scale_words(out, 2.0**-63)

    def fill(self, out: Floats) -> int:
        super().fill(out)
        if len(out) and out.max() == 1:  # one word in 2⁵⁴ rounds up to 1, and Go draws again
            kept = out[out < 1]
            out[: len(kept)] = kept
            self.fill(out[len(kept) :])
        return len(out)


@functools.cache
def _seed_multipliers() -> Words:
    """What the seed is multiplied by for each of a word's three parts, oldest word first."""
    steps = _SEED_DISCARDS + 1 + np.arange(3 * LONG_LAG).reshape(LONG_LAG, 3)
    by_age = steps[(LONG_LAG - SHORT_LAG - 1 - np.arange(LONG_LAG)) % LONG_LAG].T.tolist()
    return np.array(
        [[pow(_SEED_MULTIPLIER, step, _SEED_MODULUS) for step in part] for part in by_age],
        np.uint64,
    )


def _seed_table(seed: int, shift: int) -> Words:
    high, middle, low = _seed_multipliers() * np.uint64(seed) % np.uint64(_SEED_MODULUS)
    return (high << np.uint64(2 * shift)) ^ (middle << np.uint64(shift)) ^ low


@functools.cache
def _warmed_up_table() -> Words:
    """The table that Go ships: this generator after 7.8×10¹² steps, reached here by one jump."""
    x = _seed_table(1, 10).tolist()
    while len(x) < 2 * LONG_LAG - 1:
        x.append((x[-LONG_LAG] + x[-SHORT_LAG]) % 2**64)
    jumped = np.correlate(np.array(x, np.uint64), _jump_polynomial(_WARM_UP_STEPS))
    return np.roll(jumped, _WARM_UP_STEPS % LONG_LAG)  # Go's ring has turned that far


def _jump_polynomial(steps: int) -> Words:
    """zˢᵗᵉᵖˢ modulo z⁶⁰⁷ − z³³⁴ − 1, by squaring; the coefficients wrap at 2⁶⁴."""
    power = np.ones(1, np.uint64)
    for bit in f"{steps:b}":
        power = np.pad(np.convolve(power, power), (int(bit), 0))
        while len(power) > LONG_LAG:
            start = max(LONG_LAG, len(power) - SHORT_LAG)
            power, top = power[:start], power[start:]
            for lag in (LONG_LAG, SHORT_LAG):
                power[start - lag : start - lag + len(top)] += top
    return power


@kernel
def _additive_steps(x: Words, out: Words) -> None:
    index, done = int(np.int64(x[LONG_LAG])), 0
    while done < len(out):
        if index == LONG_LAG:
            for i in range(SHORT_LAG):
                x[i] += x[i + (LONG_LAG - SHORT_LAG)]
            for i in range(LONG_LAG - SHORT_LAG):
                x[i + SHORT_LAG] += x[i]
            index = 0
        fresh = x[index:LONG_LAG]
        block = out[done : done + len(fresh)]
        for i in range(len(block)):
            block[i] = fresh[i] & np.uint64(_LOW_63_BITS)
        index += len(block)
        done += len(block)
    x[LONG_LAG] = index


GO = GeneratorEntry(
    id="go",
    title="Go math/rand",
    group=BUILT_IN,
    keywords=("golang", "rand.Float64()", "rand.NewSource", "lagged fibonacci"),
    build=Go,
    seed=seeds(1, -(2**63), 2**63 - 1),
    recurrence="xₙ = xₙ₋₆₀₇ + xₙ₋₂₇₃ mod 2⁶⁴",
    period="about 2⁶⁶⁹",
    state_size="607 words of 64 bits",
    used_by="Go's math/rand when it is given a seed; math/rand/v2 has other generators.",
    reproduces="rand.New(rand.NewSource(seed)).Float64()",
    flaws="Each value is the sum of two earlier ones, and seeds count only modulo 2³¹ − 1.",
)

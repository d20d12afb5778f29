"""The state of Math.random() in Node and Chrome, from a few values.

V8 runs xorshift128 and serves each 64 words last first. The words are linear in the state, so a few
give it by elimination. Where a batch ends shows in the values, or on stepping back to the seed.
"""

import functools
from collections.abc import Iterator
from functools import partial

import numpy as np

from randscope.analysis.recovery.binary import Contradiction, Equations
from randscope.analysis.recovery.hypothesis import Hypothesis, Method, Need, Origin
from randscope.analysis.recovery.linear import FAMILY
from randscope.analysis.recovery.numbers import Numbers
from randscope.analysis.recovery.outputs import UNIFORMS, playback, started
from randscope.core.types import Progress, Words
from randscope.generators.javascript import BATCH, JAVASCRIPT, MURMUR_MULTIPLIERS

_MASK, _STATE_BITS, _SHOWN_BITS = 2**64 - 1, 128, 52
_FEWEST_BITS = 12
_MOST_FITTED = 24
_MOST_STEPS_BACK = 2**17

Pair = tuple[int, int]  # two words, the earlier made first


def _needs(numbers: Numbers) -> Need:
    if not numbers.are_fractions or numbers.resolution < _FEWEST_BITS:
        return Need(None, "uniforms")
    count = int(_STATE_BITS / numbers.resolution) + 3
    return Need(count - 1, f"about {count}", count)


def _propose(numbers: Numbers, progress: Progress) -> Iterator[Hypothesis]:
    shown = numbers.leading_bits(min(len(numbers) - 1, 2 * _MOST_FITTED), _SHOWN_BITS)
    spec = JAVASCRIPT.spec({"bits": 52 if numbers.form and numbers.form.bits < 53 else 53})
    head = numbers.values[: 3 * BATCH]
    # The first values may straddle two batches.
    for skipped in range(min(int(_STATE_BITS / numbers.resolution) + 4, len(shown))):
        if not (solved := _solve(shown[skipped:][:_MOST_FITTED])):
            continue
        pair, used = solved
        # By how many words of its batch were made before the first value that was fitted.
        origins = {place: _origin(spec, pair, place, skipped) for place in range(BATCH)}
        fits = {
            place: origin
            for place, origin in origins.items()
            if numbers.notation.agree(started(origin).uniforms(len(head)), head).all()
        }
        if not fits:
            continue
        steps = _steps_from_seed(pair) if len(fits) > 1 else None
        place = steps % BATCH if steps is not None and steps % BATCH in fits else max(fits)
        doubt = (
            "V8 serves its values in batches of 64, and these do not show where a batch ends. "
            "The predictions hold only until it does; 65 values would settle that."
        )
        yield Hypothesis(
            family=FAMILY,
            statement="These come from JavaScript's Math.random(), as in Node and Chrome.",
            detail="xorshift128, linear over GF(2); all 128 bits of its state are recovered",
            caveat=doubt if len(fits) > 1 and steps is None else "",
            parameters={"register": _STATE_BITS},
            fitted=skipped + used,
            predictor=partial(playback, fits[place], UNIFORMS, numbers.notation),
            searched=BATCH * (skipped + 1),
            generator=JAVASCRIPT.id,
            origin=fits[place],
        )
        return


def _forward(a: int, b: int) -> Pair:
    t = (a ^ (a << 23)) & _MASK
    return b, t ^ (t >> 17) ^ b ^ (b >> 26)


def _back(a: int, b: int) -> Pair:
    t = b ^ a ^ (a >> 26)
    t ^= (t >> 17) ^ (t >> 34) ^ (t >> 51)
    return (t ^ (t << 23) ^ (t << 46)) & _MASK, a


@functools.cache
def _rows() -> list[list[int]]:
    """For each value, and each of its bits, the bits of the state whose xor it is."""
    pairs = [divmod(1 << k, 2**64) for k in range(_STATE_BITS)]
    rows = []
    for _ in range(_MOST_FITTED):
        words = [b >> (64 - _SHOWN_BITS) for _, b in pairs]
        rows.append(
            [
                sum(((word >> bit) & 1) << (k + 1) for k, word in enumerate(words))
                for bit in range(_SHOWN_BITS)
            ]
        )
        pairs = [_back(*pair) for pair in pairs]
    return rows


def _solve(shown: list[tuple[int, int]]) -> tuple[Pair, int] | None:
    """The pair that ends with the first value's word, and how many values that took."""
    equations = Equations()
    try:
        for used, ((bits, hidden), rows) in enumerate(zip(shown, _rows(), strict=False), 1):
            for bit in range(hidden, _SHOWN_BITS):
                equations.add(rows[bit] | ((bits >> bit) & 1))
            if equations.rank == _STATE_BITS:
                return divmod(equations.solution() >> 1, 2**64), used
    except Contradiction:
        pass
    return None


def _origin(spec: str, pair: Pair, place: int, skipped: int) -> Origin:
    """If the pair's second word is at `place` in its batch, and `skipped` values came before it."""
    earlier_batches, last = divmod(place + skipped, BATCH)
    for _ in range(place + BATCH * earlier_batches):
        pair = _back(*pair)
    batch = []
    for _ in range(BATCH):
        pair = _forward(*pair)
        batch.append(pair[0])
    return Origin(spec, state={"batch": batch, "a": pair[0], "b": pair[1], "left": last + 1})


def _steps_from_seed(pair: Pair) -> int | None:
    """V8 starts from the hashes of a seed and of its complement, which no later state is."""
    words = [pair[1]]
    for _ in range(_MOST_STEPS_BACK):
        words.append(pair[0])
        pair = _back(*pair)
    seeds = _unhashed(np.array(words, np.uint64))
    found = np.flatnonzero(seeds[:-1] == ~seeds[1:])
    return int(found[0]) if len(found) else None


def _unhashed(words: Words) -> Words:
    """Undoes MurmurHash3's finaliser."""
    for multiplier in reversed(MURMUR_MULTIPLIERS):
        words = (words ^ (words >> np.uint64(33))) * np.uint64(pow(multiplier, -1, 2**64))
    return words ^ (words >> np.uint64(33))


MATH_RANDOM = Method("JavaScript", _needs, _propose)

"""The state of the Mersenne Twister, from the leading bits of its words, anywhere in its stream.

Each word is a linear function of three earlier ones, even after tempering. The bits that the values
hide are the unknowns, and every further word gives 32 equations in them.
"""

import functools
import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from randscope.analysis.recovery.binary import Contradiction, Equations
from randscope.analysis.recovery.hypothesis import Hypothesis, Method, Need, Origin
from randscope.analysis.recovery.numbers import Numbers
from randscope.analysis.recovery.outputs import UNIFORMS, Output, playback, top_bits
from randscope.core.types import Progress
from randscope.generators.twister import LOWER_MASK, MATRIX_A, TEMPERING_B, TEMPERING_C, M, N

FAMILY = "mersenne-twister"

_WORD, _WORD_MASK = 32, 2**32 - 1
_SECOND_PART = 26  # of a double's 53 bits
_FEWEST_BITS, _FULL_DOUBLE_BITS = 16, 46
_MOST_WORDS = 10 * N

Word = tuple[int, int]  # a word with its hidden low bits clear, and how many those are


class _Sighting(NamedTuple):
    generator: str
    output: Output
    phrase: str
    words: list[Word]
    each: int = 1  # words to a value


def _needs(numbers: Numbers) -> Need:
    form = numbers.form
    if numbers.resolution < _FEWEST_BITS or (numbers.notation.whole and numbers.resolution > _WORD):
        return Need(None, "uniforms or words")
    if form and form.bits == _WORD:
        return Need(N, f"{N + 1}", N + 1)
    if numbers.resolution >= _FULL_DOUBLE_BITS:
        return Need(N, f"{N}", N)
    return Need(N, "1,250 to 2,500", 2 * N)


def _propose(numbers: Numbers, progress: Progress) -> Iterator[Hypothesis]:
    for sighting in _sightings(numbers):
        try:
            solved = _solve(sighting.words, sighting.each, progress)
        except Contradiction:
            continue
        if solved is None:
            continue
        words, used = solved
        state = {"words": [_untemper(word) for word in words], "index": 0}
        origin = Origin(sighting.generator, state=state, raw=sighting.output.raw)
        yield Hypothesis(
            family=FAMILY,
            statement="These come from the Mersenne Twister.",
            detail=f"MT19937, {sighting.phrase}; all 19,937 bits of its state are recovered",
            fitted=used // sighting.each,
            predictor=partial(playback, origin, sighting.output, numbers.notation),
            searched=2,
            generator=sighting.generator,
            origin=origin,
        )


def _sightings(numbers: Numbers) -> Iterator[_Sighting]:
    form, count = numbers.form, min(len(numbers) - 1, _MOST_WORDS)
    if form and form.bits <= _WORD:
        hidden = _WORD - form.bits
        words = [(word << hidden, hidden) for word in numbers.words[:count].tolist()]
        if form.fractions and not hidden:
            yield _Sighting("r", UNIFORMS, "one word to a value, as in R", words)
        elif hidden == 1:
            yield _Sighting("php", top_bits(form), "31 bits of each word, as in PHP", words)
        else:
            phrase = f"{form.bits} bits of each word" if hidden else "its 32-bit words"
            yield _Sighting("mt19937", top_bits(form), phrase, words)
    elif numbers.are_fractions:
        if numbers.resolution < _FULL_DOUBLE_BITS:
            words = numbers.leading_bits(count, _WORD)
            yield _Sighting("r", UNIFORMS, "one word to a value, as in R and PHP", words)
        words = []
        for bits, hidden in numbers.leading_bits(min(count, _MOST_WORDS // 2), 53):
            first, second = divmod(bits, 2**_SECOND_PART)
            words.append((first << 5, 5 + max(hidden - _SECOND_PART, 0)))
            words.append((second << 6, 6 + min(hidden, _SECOND_PART)))
        phrase = "two words to a value, as in NumPy's RandomState, Python and MATLAB"
        yield _Sighting("mt19937", UNIFORMS, phrase, words, each=2)


def _solve(words: list[Word], each: int, progress: Progress) -> tuple[list[int], int] | None:
    """The first 624 words in full, and how many words that took."""
    equations, (of_oldest, of_next) = Equations(), _recurrence()
    # Unknown 1 is the one bit that matters of the word before the first.
    places, unknowns = [], 1
    for n, (_, hidden) in enumerate(words):
        places.append(unknowns + 1)
        unknowns += hidden
        if n < N - 1:
            continue
        if n % 64 == 0:
            progress(n / _MOST_WORDS)

        def terms(mask: int, k: int) -> int:
            """The xor of word k's bits under the mask, as a row."""
            known, unknown = words[k]
            return ((mask & ((1 << unknown) - 1)) << places[k]) | ((mask & known).bit_count() & 1)

        top_of_oldest = terms(_top_bit_mask(), n - N) if n >= N else 0b10
        for bit in range(_WORD):
            row = terms(1 << bit, n) ^ terms(1 << bit, n - N + M) ^ terms(of_next[bit], n - N + 1)
            equations.add(row ^ top_of_oldest if (of_oldest >> bit) & 1 else row)
        if equations.rank == unknowns and (n + 1) % each == 0:
            solution = equations.solution()
            pairs = zip(words[:N], places, strict=False)
            return [w | ((solution >> at) & ((1 << h) - 1)) for (w, h), at in pairs], n + 1
    return None


@functools.cache
def _recurrence() -> tuple[int, list[int]]:
    """What the twist adds to tempered word n: a word for the top bit of state word n − 624, and for
    each bit, the mask of the bits of tempered word n − 623 whose xor it is."""
    images = [_temper(_twist(_untemper(1 << bit) & LOWER_MASK)) for bit in range(_WORD)]
    masks = [sum(((images[j] >> bit) & 1) << j for j in range(_WORD)) for bit in range(_WORD)]
    return _temper(_twist(1 << 31)), masks


@functools.cache
def _top_bit_mask() -> int:
    """The bits of a tempered word whose xor is the top bit of its state word."""
    return sum((_untemper(1 << bit) >> 31) << bit for bit in range(_WORD))


def _twist(y: int) -> int:
    return (y >> 1) ^ (MATRIX_A if y & 1 else 0)


_TEMPERING = ((-11, _WORD_MASK), (7, TEMPERING_B), (15, TEMPERING_C), (-18, _WORD_MASK))


def _shifted(y: int, left: int) -> int:
    return y << left if left > 0 else y >> -left


def _temper(y: int) -> int:
    for left, mask in _TEMPERING:
        y ^= _shifted(y, left) & mask
    return y


def _untemper(y: int) -> int:
    for left, mask in reversed(_TEMPERING):
        x = y
        for _ in range(math.ceil(_WORD / abs(left))):  # each round gets that many more bits right
            x = y ^ (_shifted(x, left) & mask)
        y = x
    return y


TWISTER = Method("Mersenne Twister", _needs, _propose)

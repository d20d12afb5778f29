"""The range that equally likely integers were drawn from, judged by the integers alone."""

import math

import numpy as np

from randscope.core.types import Floats

Bounds = tuple[int, int]

# A range is ruled out when even draws from it would be this unlikely to stay so far from its ends.
_IMPLAUSIBLE = 1e-6
_LARGE = 2**15 - 1
_NO_LEADING_ZERO = (
    0.01  # the same, for taking numbers of equal length as codes that never start with 0
)
_MOST_STRAYS = 0.02  # as a share of the values
# Dice, roulette and cards, beside the powers of two and ten, with how usual each is.
_GAMES = {(1, 6): 5.0, (1, 12): 0.5, (1, 20): 1.0, (0, 36): 0.5, (1, 52): 0.5, (0, 51): 0.5}


def without_strays(ordered: Floats) -> Floats:
    """Without the few values that lie outside an otherwise even spread, such as a die's 7."""
    count = len(ordered)
    most = max(int(_MOST_STRAYS * count / 2), count >= 20)
    if not most or ordered[0] == ordered[-1]:
        return ordered
    # A stray must shrink the range by more than chance could, even once in many thousand files.
    price = math.log(count) + 8
    first, last = 0, count
    for _ in range(2):
        kept = np.arange(last - first, last - first - most - 1, -1)
        gains = kept * _narrowing(ordered[last - 1 :: -1][: most + 1] - ordered[first])
        last -= int(np.argmax(gains - price * np.arange(most + 1)))
        gains = kept * _narrowing(ordered[last - 1] - ordered[first : first + most + 1])
        first += int(np.argmax(gains - price * np.arange(most + 1)))
        if (first, last) == (0, count):
            break
    core = ordered[first:last]
    return core if core[0] < core[-1] else ordered


def _narrowing(spans: Floats) -> Floats:
    return np.log((spans[0] + 1) / (spans + 1))


def word_with_dead_bits(ordered: Floats) -> Bounds | None:
    """All of a word's range, if the values miss its ends only because some bits never change."""
    if not 0 <= ordered[0] < ordered[-1] < 2**53 or len(ordered) < 100:
        return None
    words = ordered.astype(np.uint64)
    always, ever = int(np.bitwise_and.reduce(words)), int(np.bitwise_or.reduce(words))
    varying, width = ever ^ always, ever.bit_length()
    dead = width - varying.bit_count()
    reached = ordered[-1] - ordered[0] > (1 - 20 / len(ordered)) * varying
    whole_word = varying.bit_length() == width and width in (8, 10, 12, 15, 16, 24, 31, 32)
    return (0, 2**width - 1) if whole_word and reached and 0 < dead <= width / 2 else None


def round_range(least: int, most: int, count: int) -> Bounds | None:
    """The usual range that the values plausibly fill; None if their own ends are likelier."""
    if least < 0:
        half = 1 << max(most.bit_length() if most > 0 else 0, (-least - 1).bit_length())
        usual = [(-half, half - 1)]
    else:
        two, ten = 1 << max(1, most.bit_length()), 10 ** len(str(most))
        usual = [(0, two - 1), (0, ten - 1), (1, two // 2), (1, ten // 10)]
    if least == most:
        return (1, 6) if 1 < most <= 6 else usual[0]
    usual = [(low, high) for low, high in usual if low <= least and most <= high < 2**64]
    if max(most, -least) < _LARGE // 2:
        return _likeliest(usual, least, most, count)
    if least > 0 and len(str(least)) == len(str(most)) and 0.9**count < _NO_LEADING_ZERO:
        usual.append((10 ** (len(str(most)) - 1), min(10 ** len(str(most)), 2**64) - 1))
        usual = [(low, high) for low, high in usual if low > 1 or _is_word(high)]
    for low, high in usual:
        # Of a word, only the top need be reached: a poor generator may well avoid the bottom.
        floor = low if _is_word(high) and 0 <= least <= most // 2 else least
        if ((most - floor + 1) / (high - low + 1)) ** count > _IMPLAUSIBLE:
            return low, high
    # A generator with a short cycle leaves gaps at both ends of its word.
    filled = usual and most - least > 0.99 * (usual[0][1] - usual[0][0])
    return usual[0] if filled and usual[0][1].bit_count() == usual[0][1].bit_length() else None


def _is_word(high: int) -> bool:
    return high >= 2**24 - 1 and high.bit_count() in (1, high.bit_length())


def _likeliest(usual: list[Bounds], least: int, most: int, count: int) -> Bounds | None:
    """Small ranges come in all sizes, so each is weighed against the values' own."""
    size = most - least + 1
    priors = dict.fromkeys(usual, 1.0)
    priors |= {game: p for game, p in _GAMES.items() if game[0] <= least and most <= game[1]}
    odds = {b: p * (size / (b[1] - b[0] + 1)) ** count for b, p in priors.items()}
    own = (0.3 if least in (0, 1) else 0.01) / size
    best = max(odds, key=odds.__getitem__, default=None)
    return best if best and odds[best] > own else None

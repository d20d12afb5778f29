"""The spectral merits and the periods of a modulus's multipliers, in batches that are kept."""

import functools
import random
from typing import NamedTuple

import numpy as np

from randscope.analysis.theory.lattice import dot
from randscope.analysis.theory.lcg_theory import full_period_test, merit, shortest_normals
from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats

MOST_LISTED = 2**16  # for a larger modulus, the multipliers are a sample
SAMPLED = 3000

_LISTED_BATCH, _SAMPLED_BATCH = 1024, 50


class Multipliers(NamedTuple):
    a: Array  # uint64
    pairs: Floats  # the merit in two dimensions
    triples: Floats
    full: Array  # whether the period is the longest possible


def batches(m: int) -> int:
    return -(-(m - 1) // _LISTED_BATCH) if m <= MOST_LISTED else SAMPLED // _SAMPLED_BATCH


@functools.lru_cache(maxsize=256)
def batch(c: int, m: int, number: int) -> Multipliers:
    a, pairs, triples = _merits(m, number)
    is_full = _full_period_test(c, m)
    return Multipliers(a, pairs, triples, np.array([is_full(each) for each in a.tolist()]))


_full_period_test = functools.lru_cache(maxsize=8)(full_period_test)


@functools.lru_cache(maxsize=256)
def _merits(m: int, number: int) -> tuple[Array, Floats, Floats]:
    if m <= MOST_LISTED:
        a = np.arange(1 + number * _LISTED_BATCH, min(1 + (number + 1) * _LISTED_BATCH, m))
        squares = np.empty((len(a), 2))
        _search_normals(a, m, squares)
    else:
        sample = random.Random(number)
        drawn = [sample.randrange(2, m) for _ in range(_SAMPLED_BATCH)]
        normals = [shortest_normals(each, m, 3).values() for each in drawn]
        a = np.array(drawn, np.uint64)
        squares = np.array([[float(dot(h, h)) for h in pair] for pair in normals])
    return a.astype(np.uint64), merit(squares[:, 0], 2, m), merit(squares[:, 1], 3, m)


@kernel
def _search_normals(multipliers: Array, m: int, squares: Floats) -> None:
    """ν² in two and three dimensions: the least |h|² with h₀ + h₁a + h₂a² ≡ 0 mod m.

    For a small modulus, trying every short (h₁, h₂) is quicker than reducing a lattice.
    """
    for i in range(len(multipliers)):
        a, least, h1 = multipliers[i], m * m, 1
        while h1 * h1 < least:
            h0 = h1 * a % m
            least = min(least, min(h0, m - h0) ** 2 + h1 * h1)
            h1 += 1
        squares[i, 0], h2 = least, 1
        while h2 * h2 < least:
            reach = int(np.sqrt(least - h2 * h2))
            h0 = (h2 * a * a - reach * a) % m
            for h1 in range(-reach, reach + 1):
                least = min(least, min(h0, m - h0) ** 2 + h1 * h1 + h2 * h2)
                h0 = h0 + a if h0 + a < m else h0 + a - m
            h2 += 1
        squares[i, 1] = least

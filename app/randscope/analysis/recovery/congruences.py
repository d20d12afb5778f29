"""The whole-number algebra that the recoveries of LCGs share."""

import functools
import itertools
import math
from collections.abc import Iterable, Sequence

from randscope.analysis.theory.lattice import Lattice, Vector, dot

Interval = tuple[int, int]  # both ends belong

_SPARE_BITS = 2  # with more of the state unknown than this, several states are sure to fit
_MOST_CANDIDATES = 512


def common_ratio(pairs: Iterable[tuple[int, int]], m: int) -> int | None:
    """The least a with a·x ≡ y (mod m) for every pair (x, y), if there is one."""
    a, step = 0, 1  # the solutions so far are a + k·step
    for x, y in pairs:
        shared = math.gcd(step * x, m)
        if (y - a * x) % shared:
            return None
        room = m // shared
        a += step * ((y - a * x) // shared * pow(step * x // shared, -1, room) % room)
        step *= room
    return a


def inverse(rows: Sequence[Sequence[int]]) -> tuple[list[list[int]], int]:
    """Whole numbers N and d = |determinant| whose quotient is the inverse; d = 0 if singular.

    This is Gauss–Jordan elimination in Bareiss's form, where every division is exact.
    """
    size, previous = len(rows), 1
    work = [[*row, *(int(i == j) for j in range(size))] for i, row in enumerate(rows)]
    for k in range(size):
        chosen = next((i for i in range(k, size) if work[i][k]), None)
        if chosen is None:
            return [], 0
        work[k], work[chosen] = work[chosen], work[k]
        pivot = work[k]
        for i, row in enumerate(work):
            if i != k:
                pairs = zip(row, pivot, strict=True)
                work[i] = [(pivot[k] * x - row[k] * y) // previous for x, y in pairs]
        previous = pivot[k]
    sign = 1 if previous > 0 else -1
    return [[sign * x for x in row[size:]] for row in work], abs(previous)


def only_state(a: int, c: int, m: int, intervals: Sequence[Interval]) -> tuple[int, int] | None:
    """The one x from which the LCG's values lie in the intervals, and how many that took."""
    unknown_bits = math.log2(m)
    for count, (low, high) in enumerate(intervals, 1):
        unknown_bits -= math.log2(m / max(high - low + 1, 1))
        if unknown_bits < _SPARE_BITS:
            found = _states_within(a, c, m, intervals[:count])
            if found is not None and len(found) < 2:
                return (found[0], count) if found else None
    return None


def _states_within(a: int, c: int, m: int, intervals: Sequence[Interval]) -> list[int] | None:
    """Every x from which the LCG's values, x first, lie in the intervals. None if too many may.

    The runs of an LCG are a shifted lattice. In a reduced basis, few points can be in the box:
    Frieze, Håstad, Kannan, Lagarias and Shamir, SIAM Journal on Computing 17(2), 1988.
    """
    basis, dual, determinant = _runs(a, m, len(intervals))
    from_zero = itertools.accumulate(intervals[1:], lambda x, _: (a * x + c) % m, initial=0)
    box = [(low - x, high - x) for (low, high), x in zip(intervals, from_zero, strict=True)]
    choices = []
    for column in dual:
        ends = [sorted((w * low, w * high)) for w, (low, high) in zip(column, box, strict=True)]
        least, most = map(sum, zip(*ends, strict=True))
        choices.append(range(-(-least // determinant), most // determinant + 1))
    if math.prod(max(choice.stop - choice.start, 0) for choice in choices) > _MOST_CANDIDATES:
        return None
    if not all(choices):
        return []
    points = ([dot(weights, axis) for axis in basis] for weights in itertools.product(*choices))
    return [
        point[0] % m
        for point in points
        if all(low <= x <= high for x, (low, high) in zip(point, box, strict=True))
    ]


@functools.lru_cache(maxsize=256)
def _runs(a: int, m: int, length: int) -> tuple[list[Vector], list[Vector], int]:
    """The columns of a reduced basis of (x, ax, a²x, …) mod m, and those of its inverse."""
    wraps = [[m * (i == j) for j in range(length)] for i in range(1, length)]
    basis = Lattice([[pow(a, j, m) for j in range(length)], *wraps]).basis
    numerators, determinant = inverse(basis)
    return list(zip(*basis, strict=True)), list(zip(*numerators, strict=True)), determinant

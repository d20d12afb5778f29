"""Finds a value that is always the sum, the difference or the xor of two far earlier ones.

Fix one value. For each earlier one, look up in the sorted past the third that would complete the
relation, and try each such pair of lags on the values that follow. That takes one sort, where
trying every pair would take the square of the longest lag.

Sums are sought among second differences, which cancel any arithmetic sequence that is added to
the output, as in RANMAR (Marsaglia, Zaman and Tsang, 1990).
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from randscope.analysis.resolution import infer_resolution
from randscope.analysis.significance import FAIL_BELOW
from randscope.core.kernel import kernel
from randscope.core.types import BELOW_ONE, Array, Floats, Words

LONGEST_EXACT_LAG = 100_000
_MOST_CONFIRMING = 4096

Operation = Literal["sum", "difference", "negated sum", "xor"]

_SLACK = 12  # steps of the grid: rounding, carries, and RANMAR's modulus of 2²⁴ − 3
_MOST_CANDIDATES = 4e6  # coarse values have many, so their search reaches less far
_LIKELIEST_MATCH = 0.2
_UNLIKELY_CROWD = 1e-3
_LEAST_SHARE = 0.8  # rounding for print upsets an xor now and then
_TURN = 2.0**64
_ZERO = np.uint64(0)
_SIGNS: dict[Operation, tuple[int, int]] = {
    "sum": (1, 1),
    "difference": (1, -1),
    "negated sum": (-1, -1),
    "xor": (1, 1),
}


@dataclass(frozen=True)
class ExactTriple:
    """x[n] is signs[0]·x[n − p] + signs[1]·x[n − q] modulo 1, or x[n − p] xor x[n − q]."""

    lags: tuple[int, int]  # p < q
    operation: Operation
    signs: tuple[int, int]
    # True if a constant or an arithmetic sequence is added, which second differences cancel.
    shifted: bool
    confirmed: int  # how many values keep to it
    p_value: float  # corrected for every pair of lags

    def sides(self, u: Floats) -> tuple[Floats, Floats]:
        """What it predicts for the values from q on, and the values. Both modulo 1."""
        turns = _second_differences(_turns(u)) if self.shifted else _turns(u)
        predicted = _predicted(turns, self.lags, self.signs, self.operation)
        return predicted / _TURN, turns[self.lags[1] :] / _TURN


def find_triple(u: Floats, longest: int = LONGEST_EXACT_LAG) -> ExactTriple | None:
    """The relation with the shortest lags among uniforms `u`, at p < 10⁻¹⁰.

    It needs the longer lag and about 10 values more. Give whole numbers k below m as k/m.
    """
    return search_triples(u, longest)[0]


def search_triples(u: Floats, longest: int = LONGEST_EXACT_LAG) -> tuple[ExactTriple | None, int]:
    """With the longest lag that the values allowed it to try; 0 if they allowed none."""
    u = np.minimum(u[: longest + _MOST_CONFIRMING], BELOW_ONE, dtype=np.float64)
    if len(u) < 8 or (slack := _SLACK * infer_resolution(u).step) > _LIKELIEST_MATCH / 2:
        return None, 0
    turns, tolerance = _turns(u), np.uint64(slack * _TURN)
    sums = _Past(_second_differences(turns), tolerance, longest)
    xors = _Past(turns, tolerance, longest)
    found = [(xors if name == "xor" else sums).search(name, turns) for name in _SIGNS]
    shortest = min(filter(None, found), key=lambda triple: triple.lags[1], default=None)
    return shortest, sums.reach


class _Past:
    """The values before position `reach`, sorted. The later ones confirm."""

    def __init__(self, turns: Words, tolerance: np.uint64, longest: int) -> None:
        self._turns, self._tolerance, self.reach = turns, tolerance, 0
        self._chance = _chance_of_match(turns, tolerance)
        if self._chance > _LIKELIEST_MATCH:
            return
        reach = min(longest, len(turns), math.isqrt(int(_MOST_CANDIDATES / self._chance)))
        self._log_tries = math.log(len(_SIGNS) * reach**2)
        self._needed = math.ceil((math.log(FAIL_BELOW) - self._log_tries) / math.log(self._chance))
        self.reach = max(min(reach, len(turns) - self._needed), 0)
        self._order = np.argsort(turns[: self.reach])
        self._sorted = turns[self._order]

    def search(self, operation: Operation, values: Words) -> ExactTriple | None:
        if self.reach < 2:
            return None
        turns, now, (first, second) = self._turns, self.reach, _SIGNS[operation]
        if operation == "xor":
            thirds = turns[now] ^ self._sorted
        else:
            thirds = _signed(turns[now] - _signed(self._sorted, first), second)
        lowest = thirds - self._tolerance
        p, q = _shortest_lags(
            turns[: now + self._needed],
            self._order,
            lowest,
            np.searchsorted(self._sorted, lowest),
            np.array([first, second]).view(np.uint64),
            operation == "xor",
            self._tolerance,
        )
        if not q:
            return None
        lags, signs = ((p, q), (first, second)) if p < q else ((q, p), (second, first))
        holds = self._holding(turns, lags, signs, operation)
        confirmed, misses = int(holds.sum()), int((~holds).sum())
        log_orders = min(misses * math.log(len(holds)), len(holds) * math.log(2))  # of the misses
        log_chance = self._log_tries + log_orders + confirmed * math.log(self._chance)
        if holds.mean() < _LEAST_SHARE or log_chance > math.log(FAIL_BELOW):
            return None
        shifted = bool(self._holding(values, lags, signs, operation).mean() < _LEAST_SHARE)
        return ExactTriple(lags, operation, signs, shifted, confirmed, math.exp(log_chance))

    def _holding(
        self, turns: Words, lags: tuple[int, int], signs: tuple[int, int], operation: Operation
    ) -> Array:
        errors = turns[lags[1] :] - _predicted(turns, lags, signs, operation)
        return errors + self._tolerance <= 2 * self._tolerance


def _turns(u: Floats) -> Words:
    """In 64-bit fixed point, so that arithmetic modulo 1 is overflow."""
    return (u * 2.0**62).astype(np.uint64) << np.uint64(2)


def _second_differences(turns: Words) -> Words:
    return np.diff(turns, 2)


def _signed(turns: Words, sign: int) -> Words:
    return turns if sign > 0 else _ZERO - turns


def _predicted(
    turns: Words, lags: tuple[int, int], signs: tuple[int, int], operation: Operation
) -> Words:
    p, q = lags
    near, far = _signed(turns[q - p : -p], signs[0]), _signed(turns[:-q], signs[1])
    return near ^ far if operation == "xor" else near + far


def _chance_of_match(turns: Words, tolerance: np.uint64) -> float:
    """That a value falls within tolerance of a given one: more than is due where values crowd."""
    ordered = np.sort(turns + 2 * tolerance)  # so that a crowd round 0 is not split
    crowd = 1  # so many share a window, and twice as many do not
    while (ordered[2 * crowd - 1 :] - ordered[: 1 - 2 * crowd] <= 2 * tolerance).any():
        crowd *= 2
    even = 2 * float(tolerance) / _TURN
    neighbours = even * len(turns)
    log_crowds = math.log(len(turns)) + (crowd - 1) * math.log(neighbours) - math.lgamma(crowd)
    by_chance = crowd <= neighbours or log_crowds > math.log(_UNLIKELY_CROWD)
    return even if by_chance else 2 * crowd / len(turns)


@kernel
def _shortest_lags(
    turns: Words,
    order: Array,
    lowest: Words,
    starts: Array,
    signs: Words,
    xor: bool,
    tolerance: np.uint64,
) -> tuple[int, int]:
    """Of the pairs of lags that hold from position len(order) to the end; (0, 0) if none does.

    The partners of the value at order[i] lie from lowest[i], which is at order[starts[i]].
    """
    now, width = len(order), tolerance + tolerance
    best_p, best_q, best = 0, 0, now + 1
    for i in range(now):
        for step in range(now):
            at = starts[i] + step
            third = order[at if at < now else at - now]
            if turns[third] - lowest[i] > width:
                break
            p, q = now - order[i], now - third
            if p == q or max(p, q) >= best:
                continue
            n = now + 1
            while n < len(turns):
                a, b = signs[0] * turns[n - p], signs[1] * turns[n - q]
                if turns[n] - ((a ^ b) if xor else (a + b)) + tolerance > width:
                    break
                n += 1
            if n == len(turns):
                best_p, best_q, best = p, q, max(p, q)
    return best_p, best_q

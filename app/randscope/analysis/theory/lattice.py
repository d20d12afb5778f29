"""Reduced bases and shortest vectors of small integer lattices, exactly."""

import math
from collections.abc import Sequence

Vector = tuple[int, ...]

# Rounding in the enumeration is far below this, so no short vector is pruned by it.
_RADIUS_MARGIN = 1 + 1e-9


def dot(v: Sequence[int], w: Sequence[int]) -> int:
    return sum(x * y for x, y in zip(v, w, strict=True))


def oriented(v: Sequence[int]) -> Vector:
    """Whichever of v and −v has a positive first non-zero entry."""
    sign = -1 if next((x for x in v if x), 0) < 0 else 1
    return tuple(sign * x for x in v)


def by_length(v: Vector) -> tuple[int, Vector]:
    """A sort key. Of equal lengths, the vector that ends in the most zeros comes first."""
    return dot(v, v), tuple(abs(x) for x in reversed(v))


class Lattice:
    """The whole-number combinations of some vectors, held as an LLL-reduced basis.

    This is the integral LLL of de Weger. Gram–Schmidt is kept in whole numbers:
    |b*ᵢ|² = gram[i + 1] / gram[i] and μᵢⱼ = scaled_mu[i][j] / gram[j + 1].
    A vector that depends on the earlier ones is left out.
    """

    def __init__(self, vectors: Sequence[Sequence[int]]) -> None:
        self.basis: list[Vector] = []
        self._gram = [1]
        self._scaled_mu: list[list[int]] = []
        for vector in vectors:
            self._append(tuple(vector))
        self._reduce()

    def shortest(self) -> Vector:
        """A shortest non-zero vector, by Fincke and Pohst's enumeration."""
        rank, gram = len(self.basis), self._gram
        height_squared = [gram[i + 1] / gram[i] for i in range(rank)]
        mu = [[value / gram[j + 1] for j, value in enumerate(row)] for row in self._scaled_mu]
        best = oriented(min(self.basis, key=by_length))
        weights = [0] * rank

        def descend(level: int, used: float) -> None:
            nonlocal best
            if level < 0:
                if any(weights):
                    vector = [dot(weights, column) for column in zip(*self.basis, strict=True)]
                    best = min(best, oriented(vector), key=by_length)
                return
            centre = -sum(weights[i] * mu[i][level] for i in range(level + 1, rank))
            room = max(0.0, dot(best, best) * _RADIUS_MARGIN - used)
            reach = math.sqrt(room / height_squared[level])
            for weight in range(math.ceil(centre - reach), math.floor(centre + reach) + 1):
                weights[level] = weight
                descend(level - 1, used + (weight - centre) ** 2 * height_squared[level])

        descend(rank - 1, 0.0)
        return best

    def _append(self, vector: Vector) -> None:
        gram, row = self._gram, list[int]()
        for other, other_row in zip([*self.basis, vector], [*self._scaled_mu, row], strict=True):
            value = dot(vector, other)
            for i in range(len(row)):
                value = (gram[i + 1] * value - row[i] * other_row[i]) // gram[i]
            row.append(value)
        if determinant := row.pop():
            self.basis.append(vector)
            self._scaled_mu.append(row)
            gram.append(determinant)

    def _reduce(self) -> None:
        gram, k = self._gram, 1
        while k < len(self.basis):
            for j in reversed(range(k)):
                self._size_reduce(k, j)
            swapped_gram = (gram[k - 1] * gram[k + 1] + self._scaled_mu[k][k - 1] ** 2) // gram[k]
            if 100 * swapped_gram < 99 * gram[k]:  # Lovász's condition fails
                self._swap_down(k, swapped_gram)
                k = max(1, k - 1)
            else:
                k += 1

    def _size_reduce(self, k: int, j: int) -> None:
        mu, denominator = self._scaled_mu, self._gram[j + 1]
        if multiple := (2 * mu[k][j] + denominator) // (2 * denominator):
            pairs = zip(self.basis[k], self.basis[j], strict=True)
            self.basis[k] = tuple(x - multiple * y for x, y in pairs)
            for i, value in enumerate([*mu[j], denominator]):
                mu[k][i] -= multiple * value

    def _swap_down(self, k: int, swapped_gram: int) -> None:
        basis, gram, mu = self.basis, self._gram, self._scaled_mu
        link = mu[k][k - 1]
        basis[k - 1], basis[k] = basis[k], basis[k - 1]
        mu[k - 1], mu[k] = mu[k][:-1], [*mu[k - 1], link]
        for row in mu[k + 1 :]:
            before = row[k]
            row[k] = (gram[k + 1] * row[k - 1] - link * before) // gram[k]
            row[k - 1] = (swapped_gram * before + link * row[k]) // gram[k + 1]
        gram[k] = swapped_gram

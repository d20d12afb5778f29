"""Short whole-number relations that hold modulo 1 all along a sequence, by lattice reduction.

This is the LLL of Lenstra, Lenstra and Lovász, Mathematische Annalen 261, 1982, with an exact basis
and Gram–Schmidt in floats. The exact one of `theory.lattice` is far too slow at this size.
"""

from collections.abc import Sequence

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats

MOST_BITS = 48  # of a term, so that the basis fits 64-bit integers
_BITS_A_ROUND = 12  # fed in by degrees, so that floats are always precise enough
_LOVASZ = 0.99
_REDUCED = 0.51
_MOST_STEPS = 200_000  # rounding could make it go round for ever


def short_relations(terms: Sequence[int], bits: int, length: int) -> list[list[int]]:
    """`length` short vectors v that bring every Σ vⱼ·terms[i + j] near a multiple of 2ᵇⁱᵗˢ."""
    size = len(terms) + 1
    basis = np.identity(size, np.int64)
    for j in range(length):
        basis[j, length:] = terms[j : j + size - length]
    basis[length:] <<= bits
    weights = np.ones(size)
    for hidden in reversed(range(0, bits, _BITS_A_ROUND)):
        weights[length:] = 2.0**-hidden
        _reduce(basis, weights, np.zeros((size, size)), np.zeros(size))
    return basis[:length, :length].tolist()


@kernel
def _reduce(basis: Array, weights: Floats, orthogonal: Floats, squares: Floats) -> None:
    size, k = len(basis), 0
    for _ in range(_MOST_STEPS):
        if k == size:
            break
        # Take from row k its parts along the earlier rows: whole multiples from the row itself.
        for i in range(size):
            orthogonal[k, i] = basis[k, i] * weights[i]
        changed, last_mu = False, 0.0
        for j in range(k - 1, -1, -1):
            mu = 0.0
            for i in range(size):
                mu += orthogonal[k, i] * orthogonal[j, i]
            mu /= squares[j]
            if abs(mu) > _REDUCED:
                multiple, changed = round(mu), True
                mu -= multiple
                for i in range(size):
                    basis[k, i] -= multiple * basis[j, i]
                    orthogonal[k, i] -= multiple * basis[j, i] * weights[i]
            for i in range(size):
                orthogonal[k, i] -= mu * orthogonal[j, i]
            last_mu = mu if j == k - 1 else last_mu
        if changed:  # once more, from the exact row
            continue
        squares[k] = 0
        for i in range(size):
            squares[k] += orthogonal[k, i] ** 2
        if k and squares[k] < (_LOVASZ - last_mu**2) * squares[k - 1]:
            for i in range(size):
                basis[k, i], basis[k - 1, i] = basis[k - 1, i], basis[k, i]
            k -= 1
        else:
            k += 1

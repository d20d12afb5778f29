"""Short whole-number relations that hold modulo 1 all along a sequence, by lattice reduction."""

from collections.abc import Sequence

import numpy as np

from randscope.analysis.lll import reduce_basis

MOST_BITS = 48  # of a term, so that the basis fits 64-bit integers
_BITS_A_ROUND = 12  # fed in by degrees, so that floats are always precise enough
_LOVASZ = 0.99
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
        reduce_basis(basis, weights, _LOVASZ, _MOST_STEPS)
    return basis[:length, :length].tolist()

"""Lattice reduction with an exact basis, and Gram–Schmidt in floats.

This is the LLL of Lenstra, Lenstra and Lovász, Mathematische Annalen 261, 1982. The exact one of
`theory.lattice` is far too slow for the searches.
"""

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats


def reduce_basis(basis: Array, scales: Floats, lovasz: float, most_steps: int) -> None:
    """Reduce the rows of `basis` in place, measuring column c in units of scales[c]."""
    _lll(basis, scales, lovasz, most_steps, np.empty(basis.shape), np.empty(len(basis)))


@kernel
def _lll(
    basis: Array,
    scales: Floats,
    lovasz: float,
    most_steps: int,
    orthogonal: Floats,
    height_squared: Floats,
) -> None:
    size, k = len(basis), 0
    for _ in range(most_steps):
        if k == size:
            return
        for c in range(size):
            orthogonal[k, c] = basis[k, c] * scales[c]
        last_mu, changed = 0.0, False
        for j in range(k - 1, -1, -1):
            product = 0.0
            for c in range(size):
                product += orthogonal[k, c] * orthogonal[j, c]
            mu = product / height_squared[j]
            if abs(mu) > 0.51:
                multiple, changed = np.int64(np.rint(mu)), True
                for c in range(size):
                    basis[k, c] -= multiple * basis[j, c]
                    orthogonal[k, c] -= multiple * basis[j, c] * scales[c]
                mu -= multiple
            if j == k - 1:
                last_mu = mu
            for c in range(size):
                orthogonal[k, c] -= mu * orthogonal[j, c]
        if changed:
            continue  # measure the shortened row afresh
        height_squared[k] = 0.0
        for c in range(size):
            height_squared[k] += orthogonal[k, c] ** 2
        if k == 0 or height_squared[k] >= (lovasz - last_mu**2) * height_squared[k - 1]:
            k += 1
        else:
            for c in range(size):
                basis[k, c], basis[k - 1, c] = basis[k - 1, c], basis[k, c]
            k -= 1

"""The order of values, with ties broken at random."""

import numpy as np

from randscope.core.types import Array, Floats


def sorting_order(x: Floats, seed: int) -> Array:
    """The same on every processor, which NumPy's quick sort is only if there are no ties."""
    order = np.argsort(x)
    ordered = x[order]
    if (ordered[1:] > ordered[:-1]).all():
        return order
    shuffled = np.random.default_rng(seed).permutation(len(x))
    return shuffled[np.argsort(x[shuffled], kind="stable")]

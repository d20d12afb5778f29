"""How R's set.seed turns one integer into state words."""

import numpy as np

from randscope.core.types import Array
from randscope.generators.base import seeds

R_SEEDS = seeds(1, -(2**31) + 1, 2**31 - 1)

# R keeps its uniforms this far from 0 and 1.
R_MARGIN = 0.5 / (2**32 - 1)

_DISCARDED = 50


def r_words(seed: int, count: int) -> Array:
    """x ← 69069x + 1 mod 2³², after 50 steps. Step k is 69069ᵏ·seed plus a geometric sum."""
    powers = np.cumprod(np.full(_DISCARDED + count, 69069), dtype=np.uint32)
    sums = np.cumsum(powers, dtype=np.uint32) - powers + np.uint32(1)
    return (powers * np.uint32(seed % 2**32) + sums)[_DISCARDED:].astype(np.int64)

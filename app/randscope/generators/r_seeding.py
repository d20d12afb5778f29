"""How R's set.seed turns one integer into state words."""

from collections.abc import Iterator
from itertools import count

from randscope.generators.base import seeds

R_SEEDS = seeds(1, -(2**31) + 1, 2**31 - 1)

# R keeps its uniforms this far from 0 and 1.
R_MARGIN = 0.5 / (2**32 - 1)


def r_words(seed: int) -> Iterator[int]:
    for step in count(1):
        seed = (69069 * seed + 1) % 2**32
        if step > 50:
            yield seed

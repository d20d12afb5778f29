"""A fair shuffle: every order of 0 … n − 1 equally likely."""

from randscope.distributions.base import Target, coordinate
from randscope.distributions.equally_likely import EquallyLikely


def shuffle_target(n: int) -> Target:
    items, axes = EquallyLikely(0, n - 1), tuple(f"place {k + 1}" for k in range(n))
    marginals = [coordinate(k, f"x{k + 1}", f"item in {axes[k]}", items) for k in range(n)]
    return Target(tuple(marginals), axes, ((-0.5, n - 0.5),) * n, shuffled=True)

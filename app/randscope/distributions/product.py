"""Points that are known by the distribution of each coordinate."""

from randscope.core.text import subscript
from randscope.distributions.base import Distribution, Target, coordinate


def product(distributions: list[Distribution]) -> Target:
    """The target whose coordinates have these distributions."""
    count = len(distributions)
    if count == 1:
        return Target.of(distributions[0])
    ids = list("xyz"[:count]) if count <= 3 else [f"x{k + 1}" for k in range(count)]
    axes = ids if count <= 3 else ["x" + subscript(k + 1) for k in range(count)]
    marginals = map(coordinate, range(count), ids, axes, distributions)
    return Target(tuple(marginals), tuple(axes), tuple(d.window() for d in distributions))

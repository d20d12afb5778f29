"""When a p-value is small enough to act on, and what searching many things does to it."""

import math

Z_95 = 1.959963984540054  # 95% of a normal distribution lies within this many σ

UNUSUAL_BELOW = 0.01  # worth a remark, and no more
SUSPECT_BELOW = 1e-5
# Also the level at which a search reports a pattern.
FAIL_BELOW = 1e-10


def best_of(p: float, tries: int) -> float:
    """The chance that the smallest of `tries` independent p-values is `p` or less (Šidák)."""
    return 1.0 if p >= 1 else -math.expm1(tries * math.log1p(-p))


def normal_p_value(deviations: float) -> float:
    """Two-sided."""
    return math.erfc(abs(deviations) / math.sqrt(2))


def surprise(p: float, deviance: float) -> float:
    """−ln p. Where p has underflowed, half the deviance stands in, so that p-values still rank."""
    return -math.log(p) if p > 1e-300 else max(-math.log(1e-300), deviance / 2)


def strength_p_value(strength: float, terms: int, tries: int) -> float:
    """The chance that any of `tries` means of `terms` random directions is this long (Rayleigh)."""
    return best_of(math.exp(-terms * strength**2), tries)


def chance_strength(terms: int, tries: int, quantile: float) -> float:
    """A quantile of the longest of `tries` means of `terms` random directions."""
    return math.sqrt(-math.log(-math.expm1(math.log(quantile) / tries)) / terms)

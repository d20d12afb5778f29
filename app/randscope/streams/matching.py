"""Which distribution to hold the user's samples against."""

from randscope.core.errors import InputError
from randscope.core.types import Floats
from randscope.samplers import SAMPLERS, make_sampler


def matched(sampler: str, values: Floats) -> str | None:
    """The sampler's SPEC with the mean and spread of `values`. None if it cannot take them."""
    entry, chosen = SAMPLERS.parse(sampler)
    if "mean" not in chosen or len(values) < 2 or values.min() == values.max():
        return None
    spread = float(values.std(ddof=1))
    # As many digits as the values can tell, and one more.
    error = spread / len(values) ** 0.5
    decimals = 1 - int(f"{error:e}".partition("e")[2])
    estimates = {"mean": float(values.mean()), "sd": spread}
    rounded = {name: round(estimates[name], decimals) for name in estimates if name in chosen}
    try:
        return SAMPLERS.canonical(entry.spec({**chosen, **rounded}))
    except InputError:
        return None


def mostly_outside(sampler: str, values: Floats) -> bool:
    """Whether most of `values` would miss that distribution's picture altogether."""
    low, high = make_sampler(sampler).target.distribution.window()
    return bool(len(values) and ((values < low) | (values > high)).mean() > 0.5)

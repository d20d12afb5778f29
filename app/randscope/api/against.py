"""What `against=` may be: a sampler's SPEC, a distribution's plain name, or one of SciPy's."""

import re
from typing import Any

from randscope.core.errors import InputError
from randscope.core.text import quoted
from randscope.samplers import SAMPLERS

# Any sound sampler of a distribution will do, since only its target is used.
_PLAIN_NAMES = {
    **dict.fromkeys(("normal", "gaussian", "gauss", "norm", "standard-normal"), "normal-polar"),
    **dict.fromkeys(("t", "student", "students-t"), "student-t"),
    **dict.fromkeys(("chi-squared", "chisquare", "chisquared", "chi2", "χ²"), "chi-square"),
    **dict.fromkeys(("categorical", "weighted-choice"), "discrete"),
    "log-normal": "lognormal",
    "bernoulli": "binomial:n=1",
    "discrete-uniform": "integers",
    "permutation": "shuffle",
    "disk": "disc",
    "bivariate-normal": "normal2d",
    "multivariate-normal": "multinormal",
    **{
        name: f"scipy:name={name}" for name in ("logistic", "laplace", "pareto", "rayleigh", "zipf")
    },
    "gumbel": "scipy:name=gumbel_r",
    "negative-binomial": "scipy:name=nbinom",
    "hypergeometric": "scipy:name=hypergeom",
    "f": "scipy:name=f",
}


def sampler_of(against: Any) -> str:
    """The SPEC of a sampler whose target is that distribution."""
    if not isinstance(against, str):
        return SAMPLERS.canonical(_from_scipy(against))
    name, _, settings = against.partition(":")
    if spec := _PLAIN_NAMES.get(re.sub(r"[ _]+", "-", re.sub("['’]", "", name.strip().lower()))):
        against = spec + ("," if ":" in spec else ":") + settings
    return SAMPLERS.canonical(against)


def _from_scipy(given: Any) -> str:
    from scipy import stats

    family: Any = getattr(given, "dist", given)
    name = getattr(family, "name", "")
    # A user's own family may bear the name of one of SciPy's.
    known = issubclass(type(family), stats.rv_continuous | stats.rv_discrete)
    own = getattr(stats, name, None) if known else None
    if own is None or own.__class__ is not family.__class__:
        raise InputError(
            f"against= cannot be {quoted(repr(given), 60)}; write a distribution's name, as in "
            "'normal:mean=5,sd=3', or give one of scipy.stats, as in scipy.stats.gamma(2, scale=3)"
        )
    shapes = (family.shapes or "").replace(",", " ").split()
    names = [*shapes, "loc", "scale"]
    values = dict(zip(names, getattr(given, "args", ()), strict=False)) | getattr(given, "kwds", {})
    if not values.keys() >= set(shapes):
        raise InputError(f"against= needs the parameters too: scipy.stats.{name}({family.shapes})")
    try:
        numbers = {key: repr(float(value)) for key, value in values.items()}
    except (TypeError, ValueError):
        raise InputError(f"against=: each parameter of {name} must be one number") from None
    listed = f"shapes=[{','.join(numbers.pop(shape) for shape in shapes)}]" * bool(shapes)
    return ",".join([f"scipy:name={name}", listed, *map("=".join, numbers.items())])

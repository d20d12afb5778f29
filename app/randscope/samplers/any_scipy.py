"""Any distribution of scipy.stats, by inversion."""

import numpy as np

from randscope.core.errors import InputError, bad_value
from randscope.core.numbers import parse_real
from randscope.core.params import Real, Text
from randscope.core.registry import split_pairs
from randscope.core.text import quoted
from randscope.core.types import ABOVE_ZERO, Floats
from randscope.distributions.from_scipy import Scipy, shape_names
from randscope.samplers.base import YOUR_OWN, SamplerEntry
from randscope.samplers.inversion import Inversion

# SciPy finds each of their probabilities by numerical integration, at a few samples a second.
_TOO_SLOW = ("levy_stable", "studentized_range")
_SLOW_FOR_LARGE_N = ("ksone", "kstwo")
# SciPy repeats its density round the circle for ever.
_ON_THE_LINE = {"vonmises": "vonmises_line"}


def _shape_values(name: str, shapes: str) -> list[float]:
    names = [shape.lower() for shape in shape_names(name)]
    names = ["m", "n", "draws"] if name == "hypergeom" else names  # SciPy's are M, n and N
    text = shapes.strip("[] ")
    if "=" in text:
        given = split_pairs(text)
    else:
        cells = text.replace(",", " ").split()
        given = dict(zip([*names, "extra"], cells, strict=False))
    if sorted(given) != sorted(names):
        wanted = f"[{', '.join(shape + '=…' for shape in names)}]" if names else "no shapes"
        raise bad_value("shapes", f"{name} takes {wanted}")
    try:
        return [parse_real(given[shape]) for shape in names]
    except InputError as error:
        raise bad_value("shapes", f"{error}") from None


def _scipy(name: str, shapes: str, loc: float, scale: float) -> Inversion:
    name = _ON_THE_LINE.get(name.lower(), name.lower())
    values = _shape_values(name, shapes)
    if name in _TOO_SLOW or (name in _SLOW_FOR_LARGE_N and values[0] > 10_000):
        raise bad_value("name", f"SciPy inverts {name} too slowly to watch")
    refusal = bad_value("shapes", f"SciPy cannot work with {name} at {quoted(shapes)}")
    try:
        distribution = Scipy(name, *values, loc=loc, scale=scale)
        if not distribution.valid or not np.abs(distribution.window()).max() < 1e100:
            raise refusal
    except InputError:
        raise
    except (ValueError, TypeError, ArithmeticError, RuntimeError, IndexError):
        raise refusal from None
    if distribution.discrete and scale != 1:
        raise bad_value("scale", f"{name} is discrete, and takes none")
    if distribution.discrete and not loc.is_integer():
        raise bad_value("loc", f"must be a whole number, since {name} is discrete")

    def quantile(u: Floats) -> Floats:
        x = distribution.ppf(np.maximum(u, ABOVE_ZERO))
        failed = ~np.isfinite(x)
        if failed.any():  # some quantile functions give up in the last digits of the tails
            x[failed] = distribution.ppf(np.clip(u[failed], 1e-12, 1 - 1e-12))
        if not np.isfinite(x).all():
            raise refusal
        return x

    return Inversion(distribution, quantile)


SCIPY = SamplerEntry(
    id="scipy",
    title="Any SciPy distribution",
    group=YOUR_OWN,
    keywords=(
        "scipy.stats",
        "logistic",
        "laplace",
        "pareto",
        "gumbel",
        "zipf",
        "hypergeometric",
        "negative binomial",
        "fisher",
    ),
    params=(
        Text("name", "logistic", "Its name in scipy.stats, such as gamma, beta, t or geom", 60),
        Text("shapes", "", "Its shape parameters, such as [a=2, b=5]"),
        Real("loc", 0.0, "Shifts it", slider=(-5, 5)),
        Real("scale", 1.0, "Stretches it", positive=True, slider=(0.1, 5)),
    ),
    build=_scipy,
    collects="shapes",
    formula="x = F⁻¹(u), by SciPy's ppf",
    cost="1",
)

"""Whole numbers by searching a summed table, and large Poisson counts by rejection."""

import math
from collections.abc import Sequence

import numpy as np

from randscope.core.errors import bad_value
from randscope.core.kernel import kernel
from randscope.core.params import Choice, Real, Vector, Whole
from randscope.core.types import Array, Floats
from randscope.distributions.base import Distribution, Target
from randscope.distributions.from_scipy import Scipy
from randscope.distributions.mass_table import MassTable
from randscope.samplers.alias import Alias
from randscope.samplers.base import DISCRETE, Sampler, SamplerEntry
from randscope.samplers.inversion import Inversion
from randscope.samplers.rejection import Rejection

_SMALL_MEAN = 10
_GUIDE_SLICES = 2**12
_TABLE_SDS, _TABLE_EXTRA = 7, 20  # how far the table of Poisson masses reaches


def _searching(table: MassTable) -> Inversion:
    """A guide (Chen and Asau) settles each slice of u that lies within one value's step."""
    starts = np.arange(_GUIDE_SLICES) / _GUIDE_SLICES
    first, last = table.ppf(starts), table.ppf(np.nextafter(starts + 1 / _GUIDE_SLICES, 0))
    guide = np.where(first == last, first, np.nan)

    def search(u: Floats) -> Floats:
        values = guide.take((u * _GUIDE_SLICES).astype(np.intp))
        unsettled = np.flatnonzero(np.isnan(values))
        values[unsettled] = table.ppf(u[unsettled])
        return values

    return Inversion(table, search)


def _by_table(distribution: Distribution) -> Inversion:
    """The table leaves out only values whose total probability is below 10⁻²⁰."""
    reach = 10 * math.sqrt(distribution.variance) + 40
    first = int(max(distribution.support[0], distribution.mean - reach))
    last = int(min(distribution.support[1], distribution.mean + reach))
    return _searching(MassTable(distribution.pdf(np.arange(first, last + 1.0)), first))


def _discrete(weights: Sequence[float], method: str) -> Sampler:
    if min(weights) < 0 or max(weights) == 0:
        raise bad_value("weights", "none may be negative, and one must be above 0")
    if method == "alias":
        return Alias(np.array(weights))
    return _searching(MassTable(np.array(weights)))


def _geometric(p: float) -> Inversion:
    if p == 1:
        return Inversion(MassTable(np.ones(1), 1))
    return Inversion(
        Scipy("geom", p),
        lambda u: 1 + np.floor(np.log1p(-u) / math.log1p(-p)),
        "1 + ⌊ln(1 − u)/ln(1 − p)⌋",
        "Each step takes the share p of the height that is left, so one u does for all the trials.",
    )


class PoissonRejection(Rejection):
    """Hörmann's transformed rejection (PTRS, 1993), for means of 10 and more."""

    curve_label = "probability"

    def __init__(self, mean: float) -> None:
        self.target = Target.of(Scipy("poisson", mean))
        self._mean = mean
        self._b = 0.931 + 2.53 * math.sqrt(mean)
        self._a = -0.059 + 0.02483 * self._b
        self.acceptance = 1 / (1.1239 + 1.1328 / (self._b - 3.4))
        self._squeeze = 0.9277 - 3.6224 / (self._b - 2)
        reach = _TABLE_SDS * math.sqrt(mean)
        self._first = max(0, math.floor(mean - reach))
        self._table = self._masses(np.arange(float(self._first), mean + reach + _TABLE_EXTRA))

    def _masses(self, counts: Floats) -> Floats:
        from scipy.special import gammaln

        return np.exp(counts * math.log(self._mean) - self._mean - gammaln(counts + 1))

    def convert(self, u: Floats, out: Floats) -> tuple[int, int]:
        """What propose() gives, in one compiled pass with the masses from a table."""
        shape = self._a, self._b, self._mean, self.acceptance, self._squeeze
        tried, made = _poisson_counts(u, out, shape, float(self._first), self._table)
        if not tried:
            return super().convert(u[:2], out)
        self.attempts += tried
        self.accepted += made
        return 2 * tried, made

    def points(self, u: Floats) -> tuple[Floats, Floats]:
        centred = u[:, 0] - 0.5
        margin = np.maximum(0.5 - np.abs(centred), 2.0**-54)
        x = (2 * self._a / margin + self._b) * centred + self._mean + 0.43
        hat = 1 / (self.acceptance * (self._a / margin**2 + self._b))
        return x - 0.5, u[:, 1] * hat  # shifted so that each count is centred on its step

    def propose(self, u: Floats) -> tuple[Floats, Array]:
        x, height = self.points(u)
        k = np.floor(x + 0.5)
        # Hörmann's squeeze: a box that lies under the curve, and spares most of the masses.
        kept = (np.abs(u[:, 0] - 0.5) <= 0.43) & (u[:, 1] <= self._squeeze)
        doubtful = np.flatnonzero(~kept & (k >= 0))
        kept[doubtful] = height[doubtful] < self._masses(k[doubtful])
        return k, kept

    def envelope(self) -> Floats:
        across = np.linspace(0.02, 0.98, 400)
        return np.column_stack(self.points(np.column_stack([across, np.ones_like(across)])))

    def curve(self) -> Floats:
        k = np.unique(np.rint(np.linspace(*self.target.distribution.window(), 400)))
        steps = np.column_stack([k - 0.5, k + 0.5]).ravel()
        return np.column_stack([steps, np.repeat(self.target.distribution.pdf(k), 2)])


@kernel
def _poisson_counts(
    u: Floats, out: Floats, shape: tuple[float, ...], first: float, masses: Floats
) -> tuple[int, int]:
    """The attempts and the counts made. Stops at an attempt that the table cannot settle."""
    a, b, mean, acceptance, squeeze = shape
    tried = made = 0
    while 2 * tried + 1 < len(u) and made < len(out):
        centred, v = u[2 * tried] - 0.5, u[2 * tried + 1]
        margin = max(0.5 - abs(centred), 2.0**-54)
        k = np.floor((2 * a / margin + b) * centred + mean + 0.43)
        height = v * (1 / (acceptance * (a / (margin * margin) + b)))
        # Beyond the table the masses fall, so its nearest end is a bound on them.
        place = min(max(k - first, 0.0), len(masses) - 1.0)
        under = (height < masses[int(place)]) & (k >= 0)
        if under & (place != k - first):
            break
        out[made] = k
        tried, made = tried + 1, made + (under | ((abs(centred) <= 0.43) & (v <= squeeze)))
    return tried, made


def _poisson(mean: float) -> Sampler:
    return _by_table(Scipy("poisson", mean)) if mean < _SMALL_MEAN else PoissonRejection(mean)


BINOMIAL = SamplerEntry(
    id="binomial",
    title="Binomial",
    group=DISCRETE,
    keywords=("rbinom", "binornd", "bernoulli", "coin", "flips"),
    params=(
        Whole("n", 10, "The number of trials", 1, 10**9, slider=(1, 100)),
        Real("p", 0.5, "The chance of success in each", 0, 1, step=0.05),
    ),
    build=lambda n, p: _by_table(Scipy("binom", n, p if p > 1e-200 else 0.0)),
    formula="the first k whose summed probability exceeds u",
    cost="1",
)

WEIGHTED = SamplerEntry(
    id="discrete",
    title="Weighted choice",
    group=DISCRETE,
    keywords=(
        "choice",
        "choices",
        "sample",
        "randsample",
        "categorical",
        "loaded die",
        "alias",
        "walker",
    ),
    params=(
        Vector("weights", (1.0, 2.0, 4.0, 3.0), "The weights of 0, 1, 2, …", longest=10_000),
        Choice(
            "method",
            "inverse",
            "How a value is found",
            {"inverse": "Summed table", "alias": "Alias table (Walker)"},
        ),
    ),
    build=_discrete,
    formula="the first k whose summed weight exceeds u·total; or u₁ picks a column of the "
    "alias table, and u₂ one of its two values",
    cost="1; 2 by the alias table",
    note="A search slows as the weights grow in number. The alias table never does.",
)

GEOMETRIC = SamplerEntry(
    id="geometric",
    title="Geometric",
    group=DISCRETE,
    keywords=("rgeom", "geornd", "geom", "waiting time", "first success"),
    params=(
        Real(
            "p", 0.25, "The chance of success in each trial", 1e-12, 1, step=0.05, slider=(0.02, 1)
        ),
    ),
    build=_geometric,
    formula="x = 1 + ⌊ln(1 − u)/ln(1 − p)⌋",
    cost="1",
    note="Counts the trials up to the first success, from 1. R and MATLAB count the failures.",
)

POISSON = SamplerEntry(
    id="poisson",
    title="Poisson",
    group=DISCRETE,
    keywords=("rpois", "poissrnd", "counts", "lambda"),
    params=(
        Real(
            "mean", 4.0, "The mean count", high=1e9, low=0, positive=True, step=1, slider=(0.1, 50)
        ),
    ),
    build=_poisson,
    formula="a summed table below mean 10; Hörmann's transformed rejection from there",
    cost="1 by table; 2.2 to 2.7 by rejection",
)

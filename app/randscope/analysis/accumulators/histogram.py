"""Counting samples into bins in constant memory, and judging the counts against a distribution."""

import math

import numpy as np

from randscope.analysis.goodness_of_fit import GoodnessOfFit, Outlier
from randscope.analysis.rounding import Rounded
from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats
from randscope.distributions.base import Distribution, Interval

TABLE_HEADER = ("from", "to", "count", "expected")

_LANES = 512
_OUTLIER_BELOW = 1e-6
NO_VALUES = np.empty(0)
OPENING = 2048  # samples, kept to see how coarse the values are
# A value meant to lie on an edge, such as 0.29, may have been rounded to just below it.
_EDGE_SLACK = 1e-12


def _written_step(values: Floats) -> float | None:
    """The least gap between values, if they are so coarse that many repeat."""
    distinct = np.unique(values)
    return float(np.diff(distinct).min()) if 1 < len(distinct) < 0.95 * len(values) else None


def _whole_steps_apart(values: Floats, origin: float, step: float) -> bool:
    steps = (values - origin) / step
    return bool(np.abs(steps - np.rint(steps)).max() < 1e-3)


def bin_edges(
    distribution: Distribution, window: Interval, bins: int, opening: Floats = NO_VALUES
) -> Floats:
    """Equal bins over the window; for a discrete distribution, each holds whole values.

    If the `opening` samples were rounded to a step, each bin holds whole steps, so that rounding
    moves no sample out of its bin.
    """
    low, high = window
    if not distribution.discrete:
        step = _written_step(opening) or 0.0
        rounded = 4 * step <= high - low < 1e6 * step
        if not (rounded and _whole_steps_apart(opening, opening[0], step)):
            return np.linspace(low, high, bins + 1)
        high = min(high, max(distribution.support[1], low + step))
        start = opening[0] + step * (math.floor((low - opening[0]) / step + 0.5) - 0.5)
        size = step * math.ceil((high - low) / (bins * step) - 1e-6)
        return start + size * np.arange(math.ceil((high - start) / size - 1e-6) + 1)
    first = math.ceil(low)
    values = max(math.floor(high) - first + 1, 1)
    width = -(-values // bins)
    return first - 0.5 + width * np.arange(-(-values // width) + 1.0)


class Histogram:
    """`cells` holds the count below the range, in each bin, and above the range."""

    def __init__(self, edges: Floats) -> None:
        self.edges = edges
        self.cells = np.zeros(len(edges) + 1, np.int64)
        self.total = 0
        self._opening = np.empty(0)
        # The first two moments about the first sample. Sample i always adds to lane i mod _LANES,
        # so the sums vectorise, and yet the size of the blocks cannot change their rounding.
        self._origin, self._sums = 0.0, np.zeros((2, _LANES))
        self._extremes = edges[[0, -1]].astype(np.float64)  # or the farthest values beyond them

    def add(self, values: Floats) -> None:
        if len(values) and not self.total:
            self._origin = float(values[0])
        low, high, lane = self.edges[0], self.edges[-1], self.total % _LANES
        values, sums = np.ascontiguousarray(values), self._sums
        _count(values, low, high, self.cells, self._origin, sums, self._extremes, lane)
        if self.total < OPENING:
            self._opening = np.append(self._opening, values[: OPENING - self.total])
        self.total += len(values)

    def add_tally(self, values: Floats, counts: Array) -> None:
        """In place of add(), for values that come with their counts."""
        cells = np.searchsorted(self.edges, values, side="right") - (values == self.edges[-1])
        np.add.at(self.cells, cells, counts)
        self._origin, self.total = float(values[0]), int(counts.sum())
        self._sums[:, 0] = [counts @ (values - values[0]) ** power for power in (1, 2)]
        self._extremes[:] = values[counts > 0].min(), values[counts > 0].max()

    def excusing_step(self, distribution: Distribution) -> float | None:
        """The least gap between values, if so many repeat that this could spoil their fit."""
        step = _written_step(self._opening)
        # Rounding that is known has been allowed for, and steps far finer than a bin do no harm.
        known = distribution.discrete or isinstance(distribution, Rounded)
        if known or step is None or step < (self.edges[1] - self.edges[0]) / 100:
            return None
        if _whole_steps_apart(self.edges, self._opening[0] + step / 2, step):
            return None
        # Rounding moves the mean and the spread by a step at most.
        spread = math.sqrt(distribution.variance)
        miss = max(abs(self.mean - distribution.mean), abs(math.sqrt(self.variance) - spread))
        return None if miss > step + 10 * spread / math.sqrt(self.total) else step

    def against(
        self,
        distribution: Distribution,
        fitted: int = 0,
        invalid: int = 0,
        masses: Floats | None = None,
    ) -> GoodnessOfFit:
        """`masses` are those of the cells, if they are known already."""
        masses = distribution.cell_masses(self.edges) if masses is None else masses
        outlier = self._outlier(distribution)
        return GoodnessOfFit(self.cells.copy(), masses, self.edges, fitted, invalid, outlier)

    def _outlier(self, distribution: Distribution) -> Outlier | None:
        """The cells beyond the edges count a value alike however far out it is."""
        least, most = self._extremes.tolist()
        # From a little further in, so that rounding cannot be to blame.
        inner = 0.9 * self._extremes + 0.1 * self.edges[[0, -1]]
        found = []
        if self.cells[0] and math.isfinite(least):
            found.append((distribution.cdf(inner[:1])[0], least))
        if self.cells[-1] and math.isfinite(most):
            found.append((distribution.sf(inner[1:])[0], most))
        mass, value = min(found, default=(1.0, 0.0))
        p_value = 2 * self.total * float(mass)
        return Outlier(value, p_value) if p_value < _OUTLIER_BELOW else None

    def table(self, masses: Floats) -> list[tuple[float, float, int, float]]:
        """A row for each cell, under TABLE_HEADER."""
        limits, expected = [-math.inf, *self.edges.tolist(), math.inf], masses * self.total
        return list(zip(limits, limits[1:], self.cells.tolist(), expected.tolist(), strict=False))

    @property
    def outside(self) -> int:
        return int(self.cells[0] + self.cells[-1])

    @property
    def mean(self) -> float:
        return self._origin + float(self._sums[0].sum()) / self.total if self.total else math.nan

    @property
    def variance(self) -> float:
        if self.total < 2:
            return math.nan
        with np.errstate(over="ignore", invalid="ignore"):
            first, second = self._sums.sum(axis=1).tolist()
        return max(second - first * first / self.total, 0) / (self.total - 1)


@kernel
def _count(
    values: Floats,
    low: float,
    high: float,
    cells: Array,
    origin: float,
    sums: Floats,
    extremes: Floats,
    lane: int,
) -> None:
    bins = len(cells) - 2
    per_unit = bins / (high - low)
    places = np.empty(_LANES, np.uint32)
    for start in range(-lane, len(values), _LANES):
        block = values[max(start, 0) : start + _LANES]
        first, second = sums[0, max(-start, 0) :], sums[1, max(-start, 0) :]
        for i in range(len(block)):  # apart from the counting, so that it vectorises
            x = block[i]
            inside = min((x - low) * per_unit + (1 + _EDGE_SLACK), bins) if x >= low else 0.0
            places[i] = np.int32(bins + 1.0 if x > high else inside)
            first[i] += x - origin
            second[i] += (x - origin) * (x - origin)
        outside = cells[0] + cells[-1]
        for i in range(len(block)):
            cells[places[i]] += 1
        if cells[0] + cells[-1] > outside:
            for x in block:
                extremes[0], extremes[1] = min(extremes[0], x), max(extremes[1], x)

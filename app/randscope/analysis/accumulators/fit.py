"""Goodness of fit of samples to their whole target: every marginal, corrected for their number."""

from randscope.analysis.accumulators.histogram import NO_VALUES, Histogram, bin_edges
from randscope.analysis.goodness_of_fit import REJECTED_BELOW, GoodnessOfFit
from randscope.core.types import Floats
from randscope.distributions.base import Marginal, Target

_BINS = 100
_MOST_SINGLE_VALUES = 2**17


class Fit:
    def __init__(
        self, target: Target, opening: Floats = NO_VALUES, fitted: int = 0, invalid: int = 0
    ) -> None:
        """`opening` is for bin_edges(), and `fitted` and `invalid` for GoodnessOfFit."""
        self._opening = opening if target.dimension == 1 else NO_VALUES
        self._fitted, self._invalid = fitted, invalid
        self._axes, self._ranges = target.axes, target.ranges
        self.histograms: dict[str, tuple[Marginal, Histogram]] = {}
        for marginal in target.marginals:
            self._watch(marginal.id, marginal, _BINS)
            low, high = marginal.distribution.window()
            # A bias between neighbouring values vanishes in wide bins.
            if marginal.distribution.discrete and _BINS <= high - low < _MOST_SINGLE_VALUES:
                self._watch(f"{marginal.id}, value by value", marginal, _MOST_SINGLE_VALUES)

    def _watch(self, name: str, marginal: Marginal, bins: int) -> None:
        distribution = marginal.distribution
        edges = bin_edges(distribution, distribution.window(), bins, self._opening)
        self.histograms[name] = marginal, Histogram(edges)

    def retarget(self, target: Target) -> None:
        """Judge by `target` instead: a sampler may refine its own while it runs."""
        refined = {marginal.id: marginal for marginal in target.marginals}
        self.histograms = {n: (refined[m.id], h) for n, (m, h) in self.histograms.items()}

    def coordinate(self, axis: int) -> tuple[float, float]:
        """The sample mean and variance of one coordinate. One with no marginal is a constant."""
        label = self._axes[axis]
        found = [h for marginal, h in self.histograms.values() if marginal.label == label]
        return (found[0].mean, found[0].variance) if found else (self._ranges[axis][0], 0.0)

    def add(self, samples: Floats) -> None:
        for marginal, histogram in self.histograms.values():
            histogram.add(marginal.measure(samples))

    def tests(self) -> dict[str, GoodnessOfFit]:
        """The test of each marginal that has enough samples."""
        return {name: fit for name, fit in self.fits().items() if fit.p_value is not None}

    def worst(self) -> tuple[str, GoodnessOfFit]:
        """The histogram that fits least, by its name."""
        return min(self.fits().items(), key=lambda pair: (pair[1].p_value is None, pair[1].p_value))

    def fits(self) -> dict[str, GoodnessOfFit]:
        return {
            name: histogram.against(marginal.distribution, self._fitted, self._invalid)
            for name, (marginal, histogram) in self.histograms.items()
        }

    def p_value(self) -> float | None:
        """The smallest p-value, times the number of tests (Bonferroni)."""
        p_values = [test.p_value or 0.0 for test in self.tests().values()]
        return min(min(p_values) * len(p_values), 1.0) if p_values else None

    @property
    def rejected(self) -> bool:
        p_value = self.p_value()
        return p_value is not None and p_value < REJECTED_BELOW

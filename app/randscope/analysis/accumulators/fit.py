"""Goodness of fit of samples to their whole target: every marginal, corrected for their number."""

from randscope.analysis.accumulators.histogram import NO_VALUES, Histogram, bin_edges
from randscope.analysis.chi_square import ChiSquare, pooled_chi_square
from randscope.core.types import Floats
from randscope.distributions.base import Marginal, Target

_BINS = 100
_MOST_SINGLE_VALUES = 2**17


class Fit:
    def __init__(self, target: Target, opening: Floats = NO_VALUES) -> None:
        """`opening` is for bin_edges()."""
        self._opening = opening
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

    def tests(self) -> dict[str, ChiSquare]:
        """The test of each marginal that has enough samples."""
        results = {
            name: pooled_chi_square(
                histogram.cells, marginal.distribution.cell_masses(histogram.edges)
            )
            for name, (marginal, histogram) in self.histograms.items()
        }
        return {name: result for name, result in results.items() if result}

    def p_value(self) -> float | None:
        """The smallest p-value, times the number of tests (Bonferroni)."""
        p_values = [test.p_value for test in self.tests().values()]
        return min(min(p_values) * len(p_values), 1.0) if p_values else None

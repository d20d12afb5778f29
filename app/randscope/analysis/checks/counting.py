"""Two-sided p-values for counts, and the charts that go with them."""

import math
from dataclasses import replace

import numpy as np

from randscope.analysis.chi_square import ChiSquare
from randscope.analysis.evidence import Chart
from randscope.analysis.goodness_of_fit import GoodnessOfFit, binomial_at_least, binomial_cdf
from randscope.analysis.significance import SUSPECT_BELOW, UNUSUAL_BELOW, Z_95
from randscope.core import text
from randscope.core.types import Array, Floats

# With fewer in a class, χ² is not to be trusted far into its tail.
FEWEST_EXPECTED = 12
_EXCESS = "excess over the expected count (σ)"


def two_sided(below: float, equal: float, above: float) -> float:
    """The mid-p-value of a discrete statistic, from the chances of less, the same and more."""
    return min(1.0, 2 * float(min(below, above)) + float(equal))


def poisson_p_value(count: int, mean: float) -> float:
    from scipy.special import gammainc, gammaincc, gammaln, xlogy

    equal = np.exp(xlogy(count, mean) - mean - gammaln(count + 1))
    return two_sided(gammaincc(count, mean) if count else 0.0, equal, gammainc(count + 1, mean))


def binomial_p_value(count: int, trials: int, share: float) -> float:
    """The mid-p-value: the chance of this very count is halved."""
    below = binomial_cdf([count - 1, count], trials, share)
    above = binomial_at_least([count, count + 1], trials, share)
    return min(1.0, float(below.sum()), float(above.sum()))


def poisson_tails(count: int, mean: float) -> float:
    """The exact chance of this count or one further from the mean, doubled."""
    from scipy.special import pdtr, pdtrc

    return min(2 * float(min(pdtr(count, mean), pdtrc(count - 1, mean) if count else 1)), 1.0)


def binomial_band(trials: int | Floats, shares: Floats) -> tuple[Floats, Floats]:
    mean = trials * shares
    low, high = normal_band(mean, np.sqrt(mean * (1 - shares)))
    small = mean < 10  # where the normal band would be lopsided the wrong way
    if small.any():
        low[small], high[small] = (poisson_quantile(q, mean[small]) for q in (0.025, 0.975))
    return low, high


def poisson_quantile(share: float | Floats, mean: float | Floats) -> Floats:
    from scipy.special import pdtrik

    return np.ceil(np.nan_to_num(pdtrik(share, mean)))


def describe_evenness(fit: ChiSquare) -> str:
    """Such as "too even (χ² = 3.1, expected 255)"."""
    even = fit.statistic < fit.freedom
    if fit.two_sided >= UNUSUAL_BELOW:
        judgement = "as chance would have it"
    elif fit.two_sided >= SUSPECT_BELOW:
        judgement = "rather even" if even else "rather uneven"
    else:
        judgement = "too even" if even else "uneven"
    return f"{judgement} (χ² = {text.number(fit.statistic, 3)}, expected {fit.freedom:,})"


def class_count(observations: int, most: int) -> int:
    """The largest power of two, up to `most`, of equal classes that are each full enough."""
    return min(most, 1 << (observations // FEWEST_EXPECTED).bit_length() - 1)


def normal_band(expected: Floats, deviation: float | Floats) -> tuple[Floats, Floats]:
    return expected - Z_95 * deviation, expected + Z_95 * deviation


def histogram_chart(counts: Array, x_label: str) -> Chart:
    """Equal bins of the unit interval."""
    bins = len(counts)
    expected = np.full(bins, counts.mean())
    band = normal_band(expected, np.sqrt(expected * (1 - 1 / bins)))
    x = (np.arange(bins) + 0.5) / bins
    return Chart("line", x, counts.astype(float), expected, band, x_label, "count in the bin")


def histogram_against(fit: GoodnessOfFit, x_label: str) -> Chart:
    """In bins wide enough that chance leaves them fairly level."""
    total, bins = int(fit.cells.sum()), len(fit.edges) - 1
    most = min(max(math.sqrt(total) / 2, 10), 100)
    whole = bins <= 40 or (fit.edges[1] - fit.edges[0] == 1 and bins <= 100)
    width = (
        1
        if whole
        else next(
            w
            for w in range(1, bins + 1)
            if bins / w <= most and (bins % w == 0 or bins / w < most / 1.5)
        )
    )
    starts = np.arange(0, bins, width)
    counts, masses = (np.add.reduceat(cells[1:-1], starts) for cells in (fit.cells, fit.masses))
    x = fit.edges[0] + (fit.edges[1] - fit.edges[0]) * (starts + width / 2)
    band = binomial_band(total, masses)
    return Chart("bars", x, counts.astype(float), total * masses, band, x_label, "count in the bin")


def deviation_chart(x: Array, deviations: Floats, x_label: str, y_label: str) -> Chart:
    """In standard deviations, which show an excess that the counts themselves would hide."""
    zero = np.zeros(len(x))
    return Chart("bars", x.astype(float), deviations, zero, normal_band(zero, 1), x_label, y_label)


def magnified(chart: Chart) -> Chart:
    """As deviations, if the counts are too near what is expected for the eye to part them."""
    excess = chart.observed - chart.expected
    if np.abs(excess).max() > 0.06 * np.ptp(chart.expected):
        return chart
    deviations = excess / np.sqrt(np.maximum(chart.expected, 1))
    shown = deviation_chart(chart.x, deviations, chart.x_label, _EXCESS)
    return replace(shown, names=chart.names, marked=chart.marked)


def class_chart(first: int, observed: Array, expected: Floats, x_label: str) -> Chart:
    """Classes numbered from `first`, each against its own expected count."""
    deviations = (observed - expected) / np.sqrt(expected * (1 - expected / expected.sum()))
    x = first + np.arange(len(observed))
    return deviation_chart(x, deviations, x_label, _EXCESS)

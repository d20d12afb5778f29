"""Two-sided p-values for counts, and the charts that go with them."""

import numpy as np

from randscope.analysis.chi_square import ChiSquare
from randscope.analysis.evidence import Chart
from randscope.analysis.significance import SUSPECT_BELOW, UNUSUAL_BELOW, Z_95
from randscope.core import text
from randscope.core.types import Array, Floats

# With fewer in a class, χ² is not to be trusted far into its tail.
FEWEST_EXPECTED = 12


def two_sided(below: float, equal: float, above: float) -> float:
    """The mid-p-value of a discrete statistic, from the chances of less, the same and more."""
    return min(1.0, 2 * float(min(below, above)) + float(equal))


def poisson_p_value(count: int, mean: float) -> float:
    from scipy.special import gammainc, gammaincc, gammaln, xlogy

    equal = np.exp(xlogy(count, mean) - mean - gammaln(count + 1))
    return two_sided(gammaincc(count, mean) if count else 0.0, equal, gammainc(count + 1, mean))


def binomial_p_value(count: int, trials: int, share: float) -> float:
    from scipy.special import bdtr, bdtrc

    below = bdtr(count - 1, trials, share) if count else 0.0
    above = bdtrc(count, trials, share)
    equal = min(bdtr(count, trials, share), bdtrc(count - 1, trials, share)) - min(below, above)
    return two_sided(below, equal, above)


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


def deviation_chart(x: Array, deviations: Floats, x_label: str, y_label: str) -> Chart:
    """In standard deviations, which show an excess that the counts themselves would hide."""
    zero = np.zeros(len(x))
    return Chart("bars", x.astype(float), deviations, zero, normal_band(zero, 1), x_label, y_label)


def class_chart(first: int, observed: Array, expected: Floats, x_label: str) -> Chart:
    """Classes numbered from `first`, each against its own expected count."""
    deviations = (observed - expected) / np.sqrt(expected * (1 - expected / expected.sum()))
    x = first + np.arange(len(observed))
    return deviation_chart(x, deviations, x_label, "excess over the expected count (σ)")


def running_total_chart(
    x: Floats, events: Floats, expected: Floats, x_label: str, y_label: str
) -> Chart:
    """How many of the sorted `events` lie at or below each x, against Poisson counts."""
    observed = np.searchsorted(events, x, side="right").astype(float)
    band = poisson_quantile(0.025, expected), poisson_quantile(0.975, expected)
    return Chart("line", x, observed, expected, band, x_label, y_label)

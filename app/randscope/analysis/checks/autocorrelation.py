"""The plain correlation of each value with those a few places on."""

import math

import numpy as np

from randscope.analysis.checks.counting import deviation_chart
from randscope.analysis.checks.results import BatteryTest, Outcome
from randscope.analysis.checks.sample import Sample
from randscope.analysis.correlation import CORRELATED_LAGS, autocorrelation, strongest_lag
from randscope.core import text
from randscope.core.types import Progress


def _autocorrelation(sample: Sample, progress: Progress) -> Outcome:
    count, r = len(sample.values), autocorrelation(sample.values, CORRELATED_LAGS)
    if not len(r):
        return Outcome(None, "The values do not vary.")
    worst = strongest_lag(sample.values, r)
    meaning = (
        f"The strongest of {CORRELATED_LAGS} lags is lag {worst.lag}: r = "
        f"{text.number(worst.r, 2)}, "
    )
    meaning += f"or {worst.deviations:,.1f} standard errors."
    lags = np.arange(1, CORRELATED_LAGS + 1)
    chart = deviation_chart(lags, r * math.sqrt(count), "lag", "correlation (σ)")
    return Outcome(worst.p_value, meaning, chart)


AUTOCORRELATION = BatteryTest(
    "autocorrelation",
    "Autocorrelation",
    400,
    _autocorrelation,
    "nearby values are correlated, which biases sums and their error bars",
)

"""The correlation of each value with those some places on."""

import math
from dataclasses import replace

import numpy as np

from randscope.analysis.checks.counting import deviation_chart
from randscope.analysis.checks.results import Cause, Check, Outcome, Running, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.correlation import CORRELATED_LAGS, correlation
from randscope.analysis.evidence import Chart, Evidence, Pairs
from randscope.core.kernel import kernel
from randscope.core.libraries import load
from randscope.core.text import lagged, number
from randscope.core.types import Array, Floats, Progress

LONGEST_LAG = 10_000
_MOST_TRANSFORMED = 2**19
_MOST_DRAWN = 5000
_FEWEST_ADDED = 1000
_PIECE, _LANES = 4096, 128
_HINT = "Numbers may be used twice, or mixed into later ones."


def _deviations(ranks: Floats) -> Floats:
    """In standard errors, at each lag from 1. Long lags are judged by the first values alone."""
    fft, head = load("scipy.fft"), ranks[:_MOST_TRANSFORMED]
    count, centred = len(head), head - head.mean()
    lags = np.arange(1, min(count // 4, LONGEST_LAG) + 1)
    size = fft.next_fast_len(count + len(lags), real=True)
    sums = fft.irfft(np.abs(fft.rfft(centred, size)) ** 2, size)
    if sums[0] < 1e-12:
        return np.zeros(len(lags))
    # Ranks sum to a constant, which gives each product a mean of −1/(n − 1).
    deviations = (count * sums[lags] / sums[0] + (count - lags) / (count - 1)) / np.sqrt(
        count - lags
    )
    if len(ranks) > count:
        products, terms = _products(ranks)
        deviations[:CORRELATED_LAGS] = products / np.sqrt(terms)
    return deviations


def _products(ranks: Floats) -> tuple[Floats, Array]:
    """Sums of standardised products at the short lags, and the number of terms in each."""
    count, sums = len(ranks), np.zeros(CORRELATED_LAGS + 1)
    _sum_products(ranks, float(ranks.mean()), sums)
    terms = count - np.arange(1, CORRELATED_LAGS + 1)
    if sums[0] < 1e-12:
        return np.zeros(len(terms)), terms
    return count * sums[1:] / sums[0] + terms / (count - 1), terms


@kernel
def _sum_products(x: Floats, mean: float, sums: Floats) -> None:
    """Of the deviations from the mean, at lags from 0. Single precision serves within a piece."""
    lags = len(sums)
    piece = np.zeros(_PIECE + lags, np.float32)
    partial = np.zeros(_LANES, np.float32)
    for start in range(0, len(x), _PIECE):
        source = x[start : start + len(piece)]
        piece[len(source) :] = 0
        for i in range(len(source)):
            piece[i] = source[i] - mean
        for lag in range(lags):
            # Many sums side by side, since the compiler may not reorder a single one.
            partial[:] = 0
            for row in range(0, _PIECE, _LANES):
                here, later = piece[row:], piece[row + lag :]
                for i in range(_LANES):
                    partial[i] += here[i] * later[i]
            sums[lag] += partial.sum()


def _autocorrelation(trial: Trial, progress: Progress) -> Outcome:
    if trial.distinct < 2:
        return Outcome(None, "The values do not vary.")
    found = []
    for name, x, ranks in trial.series:
        progress(0)
        deviations = _deviations(ranks)
        found.append((*_most_telling(deviations), name, x, ranks, deviations))
    log_chance, lag, name, x, ranks, deviations = min(found, key=lambda entry: entry[0])
    p_value = -math.expm1(-len(found) * math.exp(min(log_chance, 10)))
    shown = x if trial.reference.bounds else ranks
    z, judged = float(deviations[lag - 1]), len(x) if lag <= CORRELATED_LAGS else _MOST_TRANSFORMED
    if len(x) > _MOST_TRANSFORMED:  # the same, without another pass over them all
        r = min(max(z / math.sqrt(judged - lag), -1), 1)
    else:
        r = correlation(shown[:-lag], shown[lag:])
    meaning, statement = _in_words(trial, name, deviations, lag, r)
    hint = _HINT
    if lag == 1 and z > 0:
        hint = "Smoothing would do this, as would reading a source faster than it changes."
    if cycle := _cycle(deviations):
        statement = f"The {trial.noun}s rise and fall in a cycle of about {cycle:,}."
        hint = "Something periodic may leak in, as mains hum does on a floating input."
    mirrored = lag == 1 and r < -0.2 and _mirror_in_pairs(ranks)
    if mirrored:
        statement = f"Every second {trial.noun} is the opposite of the one before."
        hint = "Antithetic sampling does this on purpose: u and then 1 − u, or z and then −z."
    facts = {"lag": lag, "correlation": r}
    cause = Cause(statement, hint, facts, deviance=z * z, decisive=mirrored)
    return Outcome(p_value, meaning, _picture(trial, x, deviations, lag, r, p_value), cause)


class _ShortLags(Running):
    def __init__(self, first: Trial) -> None:
        super().__init__(first)
        self._products, self._terms = np.zeros(CORRELATED_LAGS), np.zeros(CORRELATED_LAGS)

    def add(self, block: Trial) -> None:
        if block.count >= _FEWEST_ADDED:
            single = block.values.ndim == 1
            # The sample is at hand, but of few values it is a blurred copy.
            sharp = single and not 0 < block.reference.size < 16
            products, terms = _products(block.sample.values if sharp else block.series[0][2])
            self._products, self._terms = self._products + products, self._terms + terms

    def outcome(self) -> Outcome:
        terms = np.maximum(self._terms, 1)
        deviations = self._products / np.sqrt(terms)
        log_chance, lag = _most_telling(deviations)
        p_value = -math.expm1(-math.exp(min(log_chance, 10)))
        r, z = float((self._products / terms)[lag - 1]), float(deviations[lag - 1])
        meaning, statement = _in_words(self.first, self.first.line_label, deviations, lag, r)
        cause = Cause(statement, _HINT, {"lag": lag, "correlation": r}, deviance=z * z)
        return Outcome(p_value, meaning, _lag_chart(deviations, lag, p_value), cause)


def _most_telling(deviations: Floats) -> tuple[float, int]:
    """The logarithm of the least chance, allowing for all the lags, and its lag."""
    from scipy.special import log_ndtr

    # Short lags are likelier faults, so a lag's share of the false alarms is 1/lag.
    shares = 1 / np.arange(1, len(deviations) + 1)
    log_chances = math.log(2) + log_ndtr(-np.abs(deviations)) - np.log(shares / shares.sum())
    return float(log_chances.min()), int(log_chances.argmin()) + 1


def _in_words(trial: Trial, name: str, deviations: Floats, lag: int, r: float) -> tuple[str, str]:
    """The row's meaning, and the statement."""
    z = deviations[lag - 1]
    meaning = (
        f"The most telling of {len(deviations):,} lags is lag {lag:,}: r = {number(r, 2)}, "
        f"or {abs(z):,.1f} standard errors."
    )
    earlier = "the one before" if lag == 1 else f"the one {lag:,} places before"
    subject = f"Each {trial.noun}" if trial.values.ndim == 1 else f"The {name} of each {trial.noun}"
    way = "resemble" if z > 0 else "be the opposite of"
    return (
        meaning,
        f"{subject} tends to {way} {earlier} (correlation {number(r, 2)} at lag {lag:,}).",
    )


def _cycle(deviations: Floats) -> int | None:
    """The lag of the first peak, if the correlation swings down to a trough and back."""
    strong = max(0.5 * deviations[0], 6)
    troughs = np.flatnonzero(deviations < -strong)
    if deviations[0] < 6 or not len(troughs):
        return None
    beyond = deviations[troughs[0] : 4 * (troughs[0] + 1)]
    return int(troughs[0] + beyond.argmax()) + 1 if beyond.max() > strong else None


def _mirror_in_pairs(ranks: Floats) -> bool:
    first, second = (correlation(ranks[at:-1:2], ranks[at + 1 :: 2]) for at in (0, 1))
    return min(first, second) < -0.97 and max(first, second) > -0.5


def _picture(
    trial: Trial, x: Floats, deviations: Floats, lag: int, r: float, p_value: float
) -> Evidence:
    if p_value < 1e-3 and abs(r) > 0.3 and trial.distinct > 20:
        count = min(len(x) - lag, _MOST_DRAWN)
        return Pairs(x[:count].copy(), x[lag : lag + count].copy(), lagged(0), lagged(lag))
    return _lag_chart(deviations, lag, p_value)


def _lag_chart(deviations: Floats, lag: int, p_value: float) -> Chart:
    first = 1 if lag <= CORRELATED_LAGS or p_value >= 1e-3 else lag - CORRELATED_LAGS // 2
    shown = deviations[first - 1 :][:CORRELATED_LAGS]
    lags = first + np.arange(len(shown))
    chart = deviation_chart(lags, shown.copy(), "lag", "correlation (σ)")
    return replace(chart, marked=lags == lag) if p_value < 1e-3 else chart


AUTOCORRELATION = Check(
    "autocorrelation",
    "Autocorrelation",
    Stage.DEPENDENCE,
    _autocorrelation,
    fewest_values=24,
    weight=2,
    running=_ShortLags,
)

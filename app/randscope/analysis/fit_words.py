"""A goodness of fit, in words."""

import math
from collections.abc import Callable

from randscope.analysis.chi_square import LEAST_EXPECTED
from randscope.analysis.goodness_of_fit import REJECTED_BELOW, GoodnessOfFit, Region, Tail
from randscope.analysis.reference import Reference
from randscope.analysis.significance import UNUSUAL_BELOW
from randscope.core.text import counted, number, p_value

Namer = Callable[[float], str]

_FEW_BINS = 6


def fit_sentence(
    samples: int,
    p: float | None,
    fit: GoodnessOfFit,
    reference: Reference | None,
    step: float | None,
    name: Namer | None,
) -> str:
    """`step` is that of coarse values held against a continuous distribution.

    `name` gives the label of a whole number, and is None for a continuous distribution.
    """
    opening = counted(samples, "sample")
    if reference and reference.basis == "none":
        return f"{opening}. {no_family(reference)}"
    if reference and reference.basis == "fitted":
        opening += f", best fitted as {reference.title}"
    if p is None:
        few = samples < 10 * LEAST_EXPECTED
        why = "too few for a χ² test" if few else "no χ² test, since nearly all belong in one bin"
        return f"{opening}; {why}."
    test = fit.chi_square
    statistic = f"χ² = {number(test.statistic)} on {test.freedom} d.f., " if test else ""
    if fit.impossible or fit.tail or fit.outlier_leads:
        statistic = ""
    verdict = _verdict(p, fit, step, name, unordered=bool(reference and reference.labels))
    if reference and not reference.binding and p < UNUSUAL_BELOW and not fit.invalid:
        verdict = f"{p_value(p)}: not an exact fit, which is no fault, since none was named"
    return f"{opening}; {statistic}{verdict}."


def no_family(reference: Reference) -> str:
    if not reference.title:
        return "They are too few, or too much alike, to fit a distribution to."
    return f"None of the usual families fits, which is no fault; the closest is {reference.title}."


def _verdict(
    p: float, fit: GoodnessOfFit, step: float | None, name: Namer | None, unordered: bool
) -> str:
    if fit.impossible:
        verb = "is" if fit.impossible == 1 else "are"
        return f"they do not fit: {counted(fit.impossible, 'value')} {verb} impossible"
    if p >= UNUSUAL_BELOW:
        even = fit.chi_square and fit.chi_square.too_even
        return f"{p_value(p)}: {'too even to be random' if even else 'they fit'}"
    if p >= REJECTED_BELOW:
        return f"{p_value(p)}: a doubtful fit, which more samples would settle"
    if fit.outlier and fit.outlier_leads:
        where = f"a value lies as far out as {number(fit.outlier.value)}"
    elif name and (unordered or len(fit.edges) <= _FEW_BINS + 1):
        where = region_words(fit.worst_bin(), name)
    elif step:
        where = f"they come in steps of {number(step, 2)} or more, which alone can cause that"
    else:
        where = tail_words(fit.tail, name) if fit.tail else region_words(fit.worst_region(), name)
    return f"{p_value(p)}: they do not fit ({where})"


def expectation(count: float) -> str:
    if count < 0.01:
        return "almost none"
    return number(count, 2) if count < 10 else f"{count:,.0f}"


def _lie(count: int, noun: str = "value") -> str:
    return f"{counted(count, noun)} lie{'s' * (count == 1)}" if count else f"no {noun} lies"


def _bound(edge: float, whole: bool, inward: float) -> str:
    """The edges of whole numbers' bins are at halves; the nearest value inside says more."""
    return (
        f"{round(edge + inward):,}".replace("-", "−")
        if whole
        else number(edge, 3 + (abs(edge) >= 100))
    )


def tail_words(tail: Tail, name: Namer | None) -> str:
    low, high = _bound(tail.low, bool(name), 0.5), _bound(tail.high, bool(name), -0.5)
    both = f"below {low} or above {high}"
    if abs(tail.low + tail.high) < 0.01 * tail.high:
        nearest = (min if tail.observed else max)(-tail.low, tail.high)
        both = f"beyond ±{_bound(nearest, bool(name), -0.5)}"
    where = {"below": f"below {low}", "above": f"above {high}", "both": both}[tail.side]
    if not name and tail.observed and tail.expected < 0.01:  # the bound is then one of the values
        where = f"at or {where}"
    return f"{_lie(tail.observed)} {where}, against {expectation(tail.expected)} expected"


def region_words(region: Region, name: Namer | None, noun: str = "value") -> str:
    if name and region.high - region.low == 1:
        where = f"at {name(region.low + 0.5)}"
    elif math.isinf(region.low) and math.isinf(region.high):
        where = "anywhere"
    elif math.isinf(region.low):
        where = f"below {name(region.high + 0.5) if name else _bound(region.high, False, 0)}"
    elif math.isinf(region.high):
        where = f"above {name(region.low - 0.5) if name else _bound(region.low, False, 0)}"
    elif name:
        where = f"from {name(region.low + 0.5)} to {name(region.high - 0.5)}"
    else:
        where = f"between {_bound(region.low, False, 0)} and {_bound(region.high, False, 0)}"
    return f"{_lie(region.observed, noun)} {where}, against {expectation(region.expected)} expected"

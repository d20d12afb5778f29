"""Runs the searches for planes and lags, picks the most telling pattern, and puts it into words."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from randscope.analysis.searches.lags import LaggedTriple, LagSearch, search_lags
from randscope.analysis.searches.planes import (
    DIMENSIONS,
    FEWEST_PLANE_VALUES,
    PLANE_VALUES,
    Planes,
    search_planes,
)
from randscope.analysis.searches.repetition import Cycle, find_repetition
from randscope.analysis.searches.triples import ExactTriple
from randscope.core import text
from randscope.core.types import Floats, Progress, no_progress

PATTERN_VALUES = PLANE_VALUES

_TUPLE_NAMES = {2: "pair", 3: "triple"}
_SHEET_NAMES = {2: "line", 3: "plane"}


@dataclass(frozen=True)
class Pattern:
    """At most one of `planes` and `triple` is set."""

    planes: Planes | None
    triple: LaggedTriple | None
    sentence: str


def find_pattern(u: Floats, progress: Progress = no_progress) -> Pattern:
    u = u[:PATTERN_VALUES]
    if len(u) < FEWEST_PLANE_VALUES:
        need = f"it takes {FEWEST_PLANE_VALUES} values, and this has {len(u)}"
        return Pattern(None, None, f"Too little data to search for a pattern: {need}.")
    planes = search_planes(u, DIMENSIONS, lambda done: progress(done / 2)).plainest
    if planes and planes.visible:
        progress(1.0)
        return Pattern(planes, None, describe_planes(planes))
    lags = search_lags(u, lambda done: progress((1 + done) / 2))
    if lags.triple:
        return Pattern(None, lags.triple, describe_triple(lags.triple))
    if planes:
        return Pattern(planes, None, describe_planes(planes))
    return Pattern(None, None, _describe_search(len(u), lags, find_repetition(u)))


def describe_planes(planes: Planes) -> str:
    dim = len(planes.normal)
    group, sheet = _TUPLE_NAMES.get(dim, f"{dim}-tuple"), _SHEET_NAMES.get(dim, "hyperplane")
    relation = _combination(planes.normal, range(dim))
    excess = planes.offset - round(planes.offset)
    if abs(excess) >= (0.005 if planes.count is None else 1e-12):
        simple = Fraction(abs(excess)).limit_denominator(1000)
        exact = planes.count is not None and abs(simple - abs(excess)) < 1e-13
        relation += (
            f" {'−' if excess > 0 else '+'} {simple if exact else text.number(abs(excess), 3)}"
        )
    apart = f"{text.number(planes.spacing, 3)} apart"
    if planes.count is None:
        return (
            f"Successive {group}s gather near {sheet}s {apart}: {relation} is close to an integer "
            f"(strength {planes.strength:.2f})."
        )
    sheets = f"one of {planes.count:,} {sheet}s, {apart}" if planes.count > 1 else f"one {sheet}"
    return f"Every {group} lies on {sheets}: {relation} is an integer."


def describe_triple(triple: LaggedTriple) -> str:
    relation = _combination(triple.signs, (0, *triple.lags))
    opening = f"Values at lags {triple.lags[0]} and {triple.lags[1]} are tied: {relation}"
    if triple.strength > 0.99 and abs(triple.offset - round(triple.offset)) < 0.01:
        return f"{opening} is always close to an integer."
    return f"{opening} is uneven modulo 1 (strength {triple.strength:.2f})."


def describe_exact_triple(triple: ExactTriple) -> str:
    opening = f"Each value follows from those {triple.lags[0]:,} and {triple.lags[1]:,} before it"
    if triple.shifted:
        return f"{opening}: dₙ = {earlier_terms(triple, 'd')}, where d is the second difference."
    return f"{opening}: xₙ = {earlier_terms(triple, 'x')}."


def earlier_terms(triple: ExactTriple, symbol: str) -> str:
    """xₙ₋₂₇₃ + xₙ₋₆₀₇ mod 1."""
    near, far = (symbol + text.subscript(f"n-{lag}") for lag in triple.lags)
    if triple.operation == "xor":
        return f"{near} xor {far}"
    terms = {
        (1, 1): "{0} + {1}",
        (1, -1): "{0} − {1}",
        (-1, 1): "{1} − {0}",
        (-1, -1): "−{0} − {1}",
    }
    return terms[triple.signs].format(near, far) + " mod 1"


def _combination(coefficients: Iterable[int], lags: Iterable[int]) -> str:
    """9xₙ − 6xₙ₊₁ + xₙ₊₂. The first non-zero coefficient is positive."""
    terms = [
        f"{'+' if h > 0 else '−'} {abs(h) if abs(h) > 1 else ''}{text.lagged(lag)}"
        for h, lag in zip(coefficients, lags, strict=True)
        if h
    ]
    return " ".join(terms).removeprefix("+ ")


def _describe_search(count: int, lags: LagSearch, repetition: Cycle | None) -> str:
    if repetition:
        start = f"After {text.counted(repetition.tail, 'value')} the" if repetition.tail else "The"
        if repetition.period == 1:
            return f"{start} stream is constant, so there are no planes or lags to find."
        return (
            f"{start} stream repeats with period {repetition.period:,}; "
            "no planes or lags were found beyond that."
        )
    searched = f"planes in {DIMENSIONS[0]} to {DIMENSIONS[-1]} dimensions"
    if lags.p_value is None:
        return (
            f"No planes or lags found: searched {count:,} values for {searched}; too few for lags."
        )
    return (
        f"No planes or lags found: searched {count:,} values for {searched}, "
        f"and for triples with lags up to {lags.longest_lag}."
    )

"""The two searches of Find pattern, as tests."""

import math

import numpy as np

from randscope.analysis.checks.results import BatteryTest, Outcome
from randscope.analysis.checks.sample import Sample
from randscope.analysis.evidence import Chart
from randscope.analysis.searches.lags import FEWEST_LAG_VALUES, search_lags, triples_ending_at
from randscope.analysis.searches.patterns import describe_triple
from randscope.analysis.searches.planes import DIMENSIONS, FEWEST_PLANE_VALUES, search_planes
from randscope.analysis.significance import chance_strength
from randscope.core import text
from randscope.core.types import Floats, Progress

_REPEATING = Outcome(None, "Not enough data: the values soon repeat.")


def _chart(tries: dict[int, int], strongest: Floats, terms: int, x_label: str) -> Chart:
    """The strongest of each group of relations, against the strongest that chance would give."""
    low, median, high = (
        np.array([chance_strength(terms, max(1, count), share) for count in tries.values()])
        for share in (0.025, 0.5, 0.975)
    )
    x = np.array(list(tries), float)
    return Chart("line", x, strongest, median, (low, high), x_label, "strength of the best one")


def _planes(sample: Sample, progress: Progress) -> Outcome:
    search = search_planes(sample.given, DIMENSIONS, progress)
    if search.p_value is None:
        return _REPEATING
    if planes := search.plainest:
        where = (
            "near planes" if planes.count is None else f"on {text.counted(planes.count, 'plane')}"
        )
        meaning = (
            f"In {len(planes.normal)} dimensions, successive values lie {where}, "
            f"{text.number(planes.spacing, 3)} apart."
        )
        return Outcome(search.p_value, meaning, planes)
    strongest = np.array(list(search.strongest.values()))
    meaning = (
        f"The best of {sum(search.tried.values()):,} candidate planes in {DIMENSIONS[0]} to "
        f"{DIMENSIONS[-1]} dimensions has strength {strongest.max():.2f} out of 1."
    )
    chart = _chart(search.tried, strongest, search.tuples, "dimension of the planes tried")
    return Outcome(search.p_value, meaning, chart)


def _lags(sample: Sample, progress: Progress) -> Outcome:
    search = search_lags(sample.given, progress)
    if search.p_value is None:
        return _REPEATING
    if search.triple:
        return Outcome(search.p_value, describe_triple(search.triple), search.triple)
    best = float(search.strongest.max())
    tries = {q: triples_ending_at(q) for q in range(2, search.longest_lag + 1)}
    meaning = (
        f"The best of {sum(tries.values()):,} triples with lags up to {search.longest_lag} "
        f"has strength {best:.2f}"
    )
    chart = _chart(tries, search.strongest, search.terms, "longer lag of the triples tried")
    # The chance of so weak a best is known only roughly, so it must be far too weak to count.
    if best < chart.expected[-1] / 2:
        p_value = math.exp(-sum(tries.values()) * math.exp(-search.terms * best**2))
        return Outcome(p_value, f"{meaning}: too even for chance.", chart)
    return Outcome(search.p_value, f"{meaning} out of 1.", chart)


PLANES = BatteryTest(
    "planes",
    "Planes",
    FEWEST_PLANE_VALUES,
    _planes,
    "successive values lie on a lattice, which can bias fine work in several dimensions",
)
LAGS = BatteryTest(
    "lags",
    "Lagged triples",
    FEWEST_LAG_VALUES,
    _lags,
    "each value is tied to two earlier ones, which can bias random walks and lattice models",
)

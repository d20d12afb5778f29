"""The searches for planes and for lagged triples, as checks."""

import math
from dataclasses import replace

import numpy as np

from randscope.analysis.checks.results import Cause, Outcome, Stage, battery_test
from randscope.analysis.checks.trial import Trial
from randscope.analysis.evidence import Beside, Chart, Pairs, Relation
from randscope.analysis.searches.lags import FEWEST_LAG_VALUES, search_lags, triples_ending_at
from randscope.analysis.searches.patterns import (
    describe_exact_triple,
    describe_planes,
    describe_triple,
    earlier_terms,
)
from randscope.analysis.searches.planes import DIMENSIONS, FEWEST_PLANE_VALUES, search_planes
from randscope.analysis.searches.triples import ExactTriple, search_triples
from randscope.analysis.significance import chance_strength
from randscope.core import text
from randscope.core.types import Floats, Progress

_DRAWN = 5000 + 256
_REPEATING = Outcome(None, "Not enough data: the values soon repeat.")


def _chart(tries: dict[int, int], strongest: Floats, terms: int, x_label: str) -> Chart:
    """The strongest of each group of relations, against the strongest that chance would give."""
    low, median, high = (
        np.array([chance_strength(terms, max(1, count), share) for count in tries.values()])
        for share in (0.025, 0.5, 0.975)
    )
    x = np.array(list(tries), float)
    return Chart("line", x, strongest, median, (low, high), x_label, "strength of the best one")


def _planes(trial: Trial, progress: Progress) -> Outcome:
    sample = trial.sample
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
        facts = {"normal": planes.normal, "spacing": planes.spacing, "count": planes.count}
        hint = "Linear congruential generators do this, and it can bias work in several dimensions."
        exact = planes.count is not None and planes.strength > 0.9
        cause = Cause(describe_planes(planes), hint if exact else "", facts, decisive=exact)
        return Outcome(
            search.p_value, meaning, Relation(planes, sample.given[:_DRAWN].copy()), cause
        )
    strongest = np.array(list(search.strongest.values()))
    meaning = (
        f"The best of {sum(search.tried.values()):,} candidate planes in {DIMENSIONS[0]} to "
        f"{DIMENSIONS[-1]} dimensions has strength {strongest.max():.2f} out of 1."
    )
    chart = _chart(search.tried, strongest, search.tuples, "dimension of the planes tried")
    return Outcome(search.p_value, meaning, chart)


def _lags(trial: Trial, progress: Progress) -> Outcome:
    sample = trial.sample
    search = search_lags(sample.given, progress)
    if search.p_value is None:
        return _REPEATING
    if triple := search.triple:
        facts = {"lags": triple.lags, "signs": triple.signs, "strength": triple.strength}
        hint = (
            "Lagged Fibonacci and shift-register generators do this, and it can bias random walks."
        )
        cause = Cause(describe_triple(triple), hint, facts)
        return Outcome(
            search.p_value, cause.statement, Relation(triple, sample.given[:_DRAWN].copy()), cause
        )
    exact, reach = search_triples(sample.given) if trial.has_own_uniforms else (None, 0)
    if exact:
        return _of_exact_triple(exact, sample.given)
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
    further = f" None is exact up to lag {reach:,}." * (reach > search.longest_lag)
    return Outcome(search.p_value, f"{meaning} out of 1.{further}", chart)


def _of_exact_triple(triple: ExactTriple, u: Floats) -> Outcome:
    p, q = triple.lags
    hint = (
        "Lagged Fibonacci generators do this. It can bias work that combines "
        f"over {q:,} values at a time, such as random walks."
    )
    facts = {
        "lags": triple.lags,
        "operation": triple.operation,
        "strength": 1.0,
        "confirmed": triple.confirmed,
    }
    symbol = "d" if triple.shifted else "x"
    sides = [
        Pairs(*t.sides(u[: q + _DRAWN // 2]), earlier_terms(t, symbol), f"{symbol}ₙ", trend=False)
        for t in (triple, replace(triple, lags=(p, q + 1)))
    ]
    titles = f"At lags {p:,} and {q:,}", "One place further, as by chance"
    cause = Cause(describe_exact_triple(triple), hint, facts, decisive=True)
    meaning = f"{triple.confirmed:,} values follow from those {p:,} and {q:,} places before them."
    return Outcome(triple.p_value, meaning, Beside(sides[0], sides[1], titles), cause)


PLANES = battery_test(
    "planes",
    "Planes",
    FEWEST_PLANE_VALUES,
    _planes,
    "successive values lie on a lattice, which can bias fine work in several dimensions",
    stage=Stage.RELATION,
)
LAGS = battery_test(
    "lags",
    "Lagged triples",
    FEWEST_LAG_VALUES,
    _lags,
    "each value is tied to two earlier ones, which can bias random walks and lattice models",
    stage=Stage.RELATION,
)

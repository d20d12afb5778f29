"""How a report reads for a source that declares itself even by design."""

from dataclasses import replace

import numpy as np

from randscope.analysis.checks.results import Check, Outcome
from randscope.analysis.evidence import Chart, Relation
from randscope.analysis.looks import Outcomes
from randscope.analysis.significance import SUSPECT_BELOW

_PURPOSE = "That is their purpose: quasi-random points are spread evenly by design."
_ADVICE = "They suit integrals, and not simulations that need independent draws."


def even_by_design(outcomes: Outcomes) -> list[tuple[Check, Outcome]]:
    """If some check has found the values too even, that is the cause of every other failure.

    Nothing is assumed: where no check finds them so, the causes stay as they were found.
    """
    found = any(_too_even(outcome) for _, outcome in outcomes)
    return [
        (check, _without_chance(_explained(outcome) if found else outcome))
        for check, outcome in outcomes
    ]


def _without_chance(outcome: Outcome) -> Outcome:
    """With no random band, and no cloud, whose tuples would cut across the points."""
    if isinstance(outcome.evidence, Chart):
        return replace(outcome, evidence=replace(outcome.evidence, band=None))
    return replace(outcome, evidence=None) if isinstance(outcome.evidence, Relation) else outcome


def _too_even(outcome: Outcome) -> bool:
    sure = outcome.p_value is not None and outcome.p_value < SUSPECT_BELOW
    return bool(sure and outcome.cause and outcome.cause.too_even)


def _explained(outcome: Outcome) -> Outcome:
    if not (outcome.cause and _too_even(outcome)):
        return replace(outcome, cause=None)
    statement = f"The values are too even to be random. {_PURPOSE}"
    cause = replace(outcome.cause, statement=statement, hint=_ADVICE)
    evidence = outcome.evidence
    if isinstance(evidence, Chart) and evidence.kind == "bars":
        evidence = _sorted_excesses(evidence)
    return replace(outcome, cause=cause, evidence=evidence)


def _sorted_excesses(histogram: Chart) -> Chart:
    """Flat, beside the slope that chance gives. A magnified histogram would look like noise."""
    from scipy.special import ndtri

    excesses = np.sort(histogram.observed - histogram.expected)
    ranks = 1.0 + np.arange(len(excesses))
    by_chance = np.sqrt(histogram.expected.mean()) * ndtri((ranks - 0.5) / len(ranks))
    labels = "bins, from the emptiest to the fullest", "count above or below an even share"
    return Chart("line", ranks, excesses, by_chance, None, *labels)

"""One way of looking at the order of draws, and the tests that several of them share."""

import math
from typing import NamedTuple

import numpy as np

from randscope.analysis.checks.counting import poisson_quantile, poisson_tails
from randscope.analysis.checks.wording import how_often, share
from randscope.analysis.evidence import Chart, Evidence
from randscope.analysis.fit_words import expectation
from randscope.analysis.goodness_of_fit import deviance
from randscope.analysis.significance import normal_p_value
from randscope.core.types import Array

SATTOLO = (
    "Never letting an item swap with itself would do this (Sattolo's algorithm): an off-by-one."
)


class Aspect(NamedTuple):
    p_value: float
    deviance: float
    statement: str
    hint: str = ""
    picture: Evidence | None = None  # else item against place
    name: str = "places"


def counted_aspect(
    name: str, each: Array, mean: float, what: str, hint: str, x_label: str
) -> Aspect:
    """An event that is rare at each place, so that its total scatters as Poisson's at most."""
    total, due = int(each.sum()), mean * len(each)
    statement = (
        f"{what} {how_often(total / due)} chance gives: {total:,} times, "
        f"against {expectation(due)}."
    )
    if not total:
        statement = f"{what} not once, where chance gives {expectation(due)} times."
    x = np.unique(np.linspace(1, len(each), 200).round())
    band = poisson_quantile(0.025, mean * x), poisson_quantile(0.975, mean * x)
    chart = Chart(
        "line", x, np.cumsum(each)[x.astype(int) - 1] * 1.0, mean * x, band, "rows read", x_label
    )
    return Aspect(
        poisson_tails(total, due), 1.3 * float(deviance(total, due)), statement, hint, chart, name
    )


def rises_aspect(name: str, rises: int, count: int, width: int, what: str, hint: str) -> Aspect:
    steps = count * (width - 1)
    z = max(abs(rises - steps / 2) - 0.5, 0) / math.sqrt(count * (width + 1) / 12)
    statement = f"{what} {share(rises / steps)} of the time, where half is due."
    return Aspect(normal_p_value(z), z * z, statement, hint, name=name)

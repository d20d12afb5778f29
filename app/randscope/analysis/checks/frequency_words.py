"""Uneven counts of equally likely values, in words, with the mistakes that usually cause them."""

import math

import numpy as np

from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import how_often, share
from randscope.analysis.fit_words import expectation
from randscope.analysis.goodness_of_fit import deviance
from randscope.core.text import listed, quoted
from randscope.core.types import Array, Floats

FEW = 12  # values, that a reader takes in one by one
_MOST_NAMED = 8


def item_noun(trial: Trial) -> str:
    if trial.kind == "draws":
        return "item"
    if trial.reference.labels:
        return "symbol"
    return "face" if trial.reference.bounds == (1, 6) else "value"


def value_at(trial: Trial, offset: int) -> int:
    assert trial.reference.bounds
    return trial.reference.bounds[0] + offset


def _names(trial: Trial, members: Array) -> str:
    def name(offset: int) -> str:
        label = trial.reference.label(value_at(trial, offset))
        return quoted(label, 16) if trial.reference.labels else label

    if len(members) > 3 and members[-1] - members[0] == len(members) - 1:
        return f"{name(int(members[0]))} to {name(int(members[-1]))}"
    shown = members[: _MOST_NAMED if len(members) <= _MOST_NAMED else 4].tolist()
    more = [f"{len(members) - len(shown):,} more"] * (len(shown) < len(members))
    return listed([*map(name, shown), *more])


def rate_ratio(counts: Array, members: Array, among: Array) -> float:
    """How many times as often the `members` come up as the others `among` which they stand."""
    rest = counts[np.setdiff1d(among, members)].mean()
    return float(counts[members].mean() / rest) if rest else math.inf


def clause(trial: Trial, counts: Array, members: Array, among: Array, brief: bool = False) -> str:
    names, ratio = _names(trial, members), rate_ratio(counts, members, among)
    own, total = counts[members].sum(), counts.sum()
    ending, items = "s" * (len(members) == 1), f"{item_noun(trial)}s"
    if not own:
        due = f" in {total:,} tries, where {expectation(counts.mean())} each are due"
        return f"{names} never come{ending} up{'' if brief else due}"
    if len(counts) == 2:
        return f"{names} comes up {share(own / total)} of the time: {own:,} in {total:,}"
    if ratio == math.inf:
        return f"Only {names} ever come{ending} up"
    if ratio > 10 and not brief:
        seen, due = share(own / total), share(len(members) / len(counts))
        return f"{names} make{ending} up {seen} of the {items}, against {due} by chance"
    whom = "the rest" if brief else f"the other {items}"
    return f"{names} come{ending} up {how_often(ratio)} {whom}"


def usual_reason(trial: Trial, counts: Array, members: Array, ratio: float) -> str:
    size, zero = len(counts), -value_at(trial, 0)
    if size == 2:
        return ""
    if not trial.reference.labels:
        if size == 3 and _explains(counts, _weighted(size, [0, 2], 0.5)):
            return (
                "Rounding would do this. So would counting heads in two flips, which is no fault."
            )
        if _explains(counts, _weighted(size, [0, size - 1], 0.5)):
            return (
                "Rounding to the nearest whole number would do this: "
                "each end gets half an interval."
            )
        if 0 < zero < size - 1 and _explains(counts, _weighted(size, [zero], 2)):
            return "Cutting off the decimals would do this: both −0.9 and 0.9 become 0."
        ways = 2.0 * np.arange(size) + 1  # in which each value is the higher of two
        for which, weights in (("higher", ways), ("lower", ways[::-1])):
            if size > 3 and _explains(counts, weights):
                return f"Keeping the {which} of two tries would do this."
        at_ends = set(members.tolist()) <= {0, size - 1}
        if at_ends and ratio == 0:
            return "A bound may be off by one."
        if at_ends and ratio > 3 and size > FEW:
            return "Values beyond the range may be clipped to its end, as by a saturated input."
    return _modulo_bias(counts, members, ratio)


def _weighted(size: int, offsets: list[int], weight: float) -> Floats:
    weights = np.ones(size)
    weights[offsets] = weight
    return weights


def _explains(counts: Array, weights: Floats) -> bool:
    """Whether chances in proportion to the weights account for the counts."""
    before = float(deviance(counts, counts.mean()).sum())
    after = float(deviance(counts, weights * counts.sum() / weights.sum()).sum())
    freedom = len(counts) - 1
    by_chance = freedom + 3 * math.sqrt(2 * freedom)
    return before - after > 10 and after < by_chance + 0.03 * before


def _modulo_bias(counts: Array, members: Array, ratio: float) -> str:
    size, inside = len(counts), counts[members].sum()
    error = 3 / math.sqrt(max(min(inside, counts.sum() - inside), 1))
    favoured, gain = (len(members), ratio) if ratio > 1 else (size - len(members), 1 / (ratio or 1))
    for bits in range(3, 33):
        rounds, extra = divmod(2**bits, size)
        if not (rounds and extra) or abs(extra - favoured) > 0.03 * size:
            continue
        if abs(gain - 1 - 1 / rounds) < min(error + 0.1 / rounds, 0.5 / rounds):
            source = "a byte" if bits == 8 else f"a {bits}-bit number"
            return (
                f"Taking {source} modulo {size:,} would do this: "
                f"{extra:,} remainders get one more chance."
            )
    return ""

"""Values or symbols that should be equally likely, and are not."""

import math
from typing import NamedTuple

import numpy as np

from randscope.analysis.checks.counting import binomial_band
from randscope.analysis.checks.results import EVERY_KIND, Cause, Check, Outcome, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import how_often, is_near, share, times
from randscope.analysis.chi_square import ChiSquare, chi_square, equal_cells
from randscope.analysis.evidence import Chart
from randscope.analysis.fit_words import expectation
from randscope.analysis.goodness_of_fit import (
    GoodnessOfFit,
    binomial_deviance,
    binomial_tails,
    deviance,
)
from randscope.analysis.places import group_starts
from randscope.core.text import listed, number, quoted
from randscope.core.types import Array, Progress

MOST_COUNTED = 2**16  # values of a wider range are held against a histogram
_MOST_BARS = 256
_MOST_NAMED = 8
_FEW = 12


class _Group(NamedTuple):
    members: Array  # offsets
    deviance: float


def _frequencies(trial: Trial, progress: Progress) -> Outcome:
    size = trial.reference.size
    if size > MOST_COUNTED:
        return _commonest(trial)
    weights = None if trial.counts is None else trial.counts.astype(np.float64)
    counts = np.bincount(trial.offsets.ravel().astype(np.intp), weights, size).astype(np.int64)
    total, mean = int(counts.sum()), counts.mean()
    # A draw holds each item once at most, so its counts scatter less than independent ones.
    drawn = total // trial.count
    fit = _of_draws(counts, drawn) if drawn > 1 else equal_cells(counts)
    extremes = np.array([counts.min(), counts.max()])
    p_single = size * float(binomial_tails(extremes, trial.count, drawn / size).min())
    p_uneven = p_single / 2 if size == 2 else min(fit.p_value / 0.75, p_single / 0.15)
    if size > _FEW:
        p_uneven = min(p_uneven, _against_even(counts).region_p_value() / 0.05)
    p_even = fit.p_even / 0.05
    p_value = min(p_uneven, p_even, 1.0)
    meaning = (
        f"Each of {size:,} {_items(trial)}s comes up {counts.min():,} to {counts.max():,} times; "
        f"{expectation(mean)} are expected."
    )
    if p_value > 0.01:
        return Outcome(p_value, meaning, _chart(trial, counts, counts[:0]))
    if p_even < p_uneven:
        spread = (
            f"{counts.min():,} to {counts.max():,}" if np.ptp(counts) else f"exactly {counts[0]:,}"
        )
        statement = (
            f"The counts are too even for chance: each {_items(trial)} comes up {spread} times."
        )
        hint = "They may be dealt from a balanced list, rather than drawn independently."
        cause = Cause(
            statement, hint, {"chi_square": fit.statistic, "freedom": fit.freedom}, too_even=True
        )
        return Outcome(p_value, meaning, _chart(trial, counts, counts[:0]), cause)
    group = _odd_group(counts)
    statement, ratio = _clause(trial, counts, group.members, np.arange(size))
    marked, rest = group.members, np.delete(np.arange(size), group.members)
    if len(rest) > 2 and counts[rest].any() and (second := _odd_group(counts[rest])).deviance > 30:
        statement += ", and " + _clause(trial, counts, rest[second.members], rest, brief=True)[0]
        marked = np.append(marked, rest[second.members])
    facts = {
        "values": [trial.reference.label(_value(trial, at)) for at in group.members[:100].tolist()],
        "ratio": ratio,
        "counts": counts[group.members[:100]].tolist(),
        "expected": float(mean),
    }
    gain = max(float(deviance(counts, mean).sum()) - 2 * (size - 1), group.deviance)
    cause = Cause(f"{statement}.", _hint(trial, counts, group.members, ratio), facts, deviance=gain)
    return Outcome(p_value, meaning, _chart(trial, counts, marked), cause)


def _of_draws(counts: Array, drawn: int) -> ChiSquare:
    mean, widening = counts.mean(), math.sqrt((len(counts) - 1) / (len(counts) - drawn))
    if mean < 10:  # χ² needs more, and the test for independent counts errs on the safe side
        fit = equal_cells(counts)
        return ChiSquare(fit.statistic, fit.freedom, fit.p_value, 1.0)
    return chi_square(mean + (counts - mean) * widening, mean)


def _against_even(counts: Array) -> GoodnessOfFit:
    """With its edges between offsets."""
    starts = group_starts(len(counts), _MOST_BARS)
    masses = np.diff(starts, append=len(counts)) / len(counts)
    edges = np.append(starts, len(counts)) - 0.5
    return GoodnessOfFit(np.pad(np.add.reduceat(counts, starts), 1), np.pad(masses, 1), edges)


def _odd_group(counts: Array) -> _Group:
    """The values that best explain the counts by having a rate of their own."""
    from scipy.special import gammaln

    size, total = len(counts), int(counts.sum())
    order, sizes = np.argsort(-counts, kind="stable"), np.arange(1, size)

    def gain(inside: Array, members: Array) -> Array:
        due = total * members / size
        return deviance(inside, due) + deviance(total - inside, total - due)

    # Naming any set of values costs as much as there are such sets; neighbours cost far less.
    choices = gammaln(size + 1) - gammaln(sizes + 1) - gammaln(size - sizes + 1)
    gains = gain(np.cumsum(counts[order])[:-1], sizes) - 2 * choices
    split = int(gains.argmax()) + 1
    groups = [
        _Group(np.sort(order[:split] if split <= size / 2 else order[split:]), float(gains.max()))
    ]
    if size > 2:
        first = gain(np.cumsum(counts)[:-1], sizes) - 2 * math.log(size)
        split = int(first.argmax()) + 1
        low_is_high = counts[:split].mean() > counts[split:].mean()
        members = (
            np.arange(split)
            if (low_is_high and counts[split:].any()) or split <= size / 2
            else np.arange(split, size)
        )
        groups.append(_Group(members, float(first.max())))
    if size > _FEW:
        region = _against_even(counts).worst_region()
        members = np.arange(int(max(region.low + 0.5, 0)), int(min(region.high + 0.5, size)))
        if 0 < len(members) < size:
            inside = gain(counts[members].sum(), np.array(len(members)))
            groups.append(_Group(members, float(inside) - 4 * math.log(size)))
    return max(groups[::-1], key=lambda group: group.deviance)


def _items(trial: Trial) -> str:
    if trial.kind == "draws":
        return "item"
    return (
        "symbol"
        if trial.reference.labels
        else "face"
        if trial.reference.bounds == (1, 6)
        else "value"
    )


def _value(trial: Trial, offset: int) -> int:
    assert trial.reference.bounds
    return trial.reference.bounds[0] + offset


def _names(trial: Trial, members: Array) -> str:
    reference = trial.reference

    def name(offset: int) -> str:
        label = reference.label(_value(trial, offset))
        return quoted(label, 16) if reference.labels else label

    if len(members) > 3 and members[-1] - members[0] == len(members) - 1:
        return f"{name(int(members[0]))} to {name(int(members[-1]))}"
    shown = members[: _MOST_NAMED if len(members) <= _MOST_NAMED else 4].tolist()
    more = [f"{len(members) - len(shown):,} more"] * (len(shown) < len(members))
    return listed([*map(name, shown), *more])


def _clause(
    trial: Trial, counts: Array, members: Array, among: Array, brief: bool = False
) -> tuple[str, float]:
    others, ending = np.setdiff1d(among, members), "s" * (len(members) == 1)
    own, rest = counts[members].mean(), counts[others].mean()
    names, ratio, total = (
        _names(trial, members),
        float(own / rest) if rest else math.inf,
        counts.sum(),
    )
    if not own:
        due = (
            "" if brief else f" in {total:,} tries, where {expectation(counts.mean())} each are due"
        )
        return f"{names} never come{ending} up{due}", 0.0
    if len(counts) == 2:
        return f"{names} comes up {share(own / total)} of the time: {own:,.0f} in {total:,}", ratio
    if not rest:
        return f"Only {names} ever come{ending} up", ratio
    if ratio > 10 and not brief:
        parts = share(counts[members].sum() / total), share(len(members) / len(counts))
        return (
            (
                f"{names} make{ending} up {parts[0]} of the {_items(trial)}s, "
                f"against {parts[1]} by chance"
            ),
            ratio,
        )
    whom = "the rest" if brief else f"the other {_items(trial)}s"
    return f"{names} come{ending} up {how_often(ratio)} {whom}", ratio


def _hint(trial: Trial, counts: Array, members: Array, ratio: float) -> str:
    size, ends = len(counts), {0, len(counts) - 1}
    error = 0.1 + 3 / math.sqrt(
        max(min(counts[members].sum(), counts.sum() - counts[members].sum()), 1)
    )
    at_ends = set(members.tolist()) <= ends and not trial.reference.labels and size > 2
    if set(members.tolist()) == ends and size > 2 and is_near(ratio, 0.5, error):
        return "Rounding to the nearest whole number would do this: each end gets half an interval."
    if at_ends and ratio == 0:
        return "A bound may be off by one."
    if at_ends and ratio > 3 and size > _FEW:
        return "Values beyond the range may be clipped to its end, as by a saturated input."
    favoured, gain = (len(members), ratio) if ratio > 1 else (size - len(members), 1 / (ratio or 1))
    for bits in range(3, 33):
        rounds, extra = divmod(2**bits, size)
        fits = rounds and abs(extra - favoured) <= 0.03 * size and extra
        if (
            fits
            and size > 2
            and abs(gain - 1 - 1 / rounds) < min(error - 0.1 + 0.1 / rounds, 0.5 / rounds)
        ):
            source = "a byte" if bits == 8 else f"a {bits}-bit number"
            return (
                f"Taking {source} modulo {size:,} would do this: "
                f"{extra:,} remainders get one more chance."
            )
    return ""


def _chart(trial: Trial, counts: Array, marked: Array) -> Chart:
    size = len(counts)
    width = -(-size // (_MOST_BARS if counts.mean() >= 10 or len(marked) <= 2 else 32))
    width = 1 if size <= 64 else width
    starts = np.arange(0, size, width)
    members = np.diff(starts, append=size)
    observed = np.add.reduceat(counts, starts) * width / members
    low, high = binomial_band(int(counts.sum()), members / size)
    label = _items(trial) + (f", in groups of {width:,}" if width > 1 else "")
    return Chart(
        "bars",
        _value(trial, 0) + starts + (width - 1) / 2,
        observed,
        np.full(len(starts), counts.mean() * width),
        (low * width / members, high * width / members),
        label,
        "times it came up",
        names=trial.reference.labels,
        marked=np.isin(np.arange(len(starts)), marked // width),
        log=observed.max() > 30 * max(np.median(observed), 1),
    )


def _commonest(trial: Trial) -> Outcome:
    """Of a wide range, only a single value can stand out."""
    (codes, counts), size = trial.occurrences, trial.reference.size
    if trial.kind == "draws":
        codes, counts = np.unique(trial.offsets, return_counts=True)
    most, total = int(counts.max()), int(counts.sum())
    value = trial.reference.label(_value(trial, int(codes[counts.argmax()])))
    meaning = f"The commonest value comes up {times(most)}."
    p_value = min(size * float(binomial_tails(most, total, 1 / size)), 1.0)
    if most < 5 or 2 * (most - 1) < total - len(codes):  # then they are repeats like any other
        return Outcome(1.0, meaning)
    statement = (
        f"{value} comes up {most:,} times, {share(most / total)} of all, "
        "where no value should stand out."
    )
    hint = "It may be a default, a limit or an error code that stands in for a real value."
    facts = {
        "values": [value],
        "ratio": most * size / total,
        "counts": [most],
        "expected": total / size,
    }
    top = np.argsort(-counts, kind="stable")[:6]
    names = tuple(number(_value(trial, code), 10) for code in codes[top].tolist())
    x, once = np.arange(len(top), dtype=float), np.ones(len(top))
    chart = Chart(
        "bars",
        x,
        counts[top] * 1.0,
        once,
        None,
        "the commonest values",
        "times it came up",
        names=names,
        marked=x == 0,
        log=True,
    )
    cause = Cause(
        statement,
        hint,
        facts,
        deviance=binomial_deviance(most, total, 1 / size) - 2 * math.log(size),
    )
    return Outcome(p_value, meaning, chart, cause)


def _applies(trial: Trial) -> bool:
    shuffles = trial.kind == "draws" and trial.values.shape[1] == trial.reference.size
    bits = trial.reference.bounds == (0, 1) and trial.kind == "integers"  # bit-bias has those
    return trial.reference.size > 1 and not (shuffles or bits)


FREQUENCIES = Check(
    "frequencies",
    "Frequencies",
    Stage.DISTRIBUTION,
    _frequencies,
    kinds=EVERY_KIND,
    fewest_values=10,
    applies=_applies,
    weight=6,
)

"""Values or symbols that should be equally likely, and are not."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from randscope.analysis.checks.counting import binomial_band
from randscope.analysis.checks.frequency_words import (
    FEW,
    clause,
    item_noun,
    rate_ratio,
    usual_reason,
    value_at,
)
from randscope.analysis.checks.results import EVERY_KIND, Cause, Check, Outcome, Running, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import share, times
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
from randscope.core.text import number
from randscope.core.types import Array

MOST_COUNTED = 2**16  # values of a wider range are held against a histogram
_MOST_BARS = 256
_NONE = np.empty(0, np.intp)


class _Group(NamedTuple):
    members: Array  # offsets
    deviance: float


class _Counts(Running):
    def __init__(self, first: Trial) -> None:
        super().__init__(first)
        size = first.reference.size
        self._counts, self._total = np.zeros(size if size <= MOST_COUNTED else 0, np.int64), 0

    def add(self, block: Trial) -> None:
        if size := len(self._counts):
            weights = None if block.counts is None else block.counts.astype(np.float64)
            offsets = block.offsets.ravel().view(np.int64).astype(np.intp, copy=False)
            self._counts += np.bincount(offsets, weights, size).astype(np.int64)
            self._total += block.count

    def outcome(self) -> Outcome:
        if not len(self._counts):
            return _commonest(self.first)
        return _frequencies(replace(self.first, total=self._total), self._counts.copy())


def _frequencies(trial: Trial, counts: Array) -> Outcome:
    size = len(counts)
    # A draw holds each item once at most, so its counts scatter less than independent ones.
    drawn = int(counts.sum()) // trial.count
    fit = _of_draws(counts, drawn) if drawn > 1 else equal_cells(counts)
    extremes = np.array([counts.min(), counts.max()])
    p_single = size * float(binomial_tails(extremes, trial.count, drawn / size).min())
    p_uneven = p_single / 2 if size == 2 else min(fit.p_value / 0.75, p_single / 0.15)
    if size > FEW:
        p_uneven = min(p_uneven, _against_even(counts).region_p_value() / 0.05)
    p_even = 1.0 if trial.may_lack_symbols else fit.p_even / 0.05
    p_value = min(p_uneven, p_even, 1.0)
    meaning = (
        f"Each of {size:,} {item_noun(trial)}s comes up {counts.min():,} to "
        f"{counts.max():,} times; "
        f"{expectation(counts.mean())} are expected."
    )
    if p_value > 0.01:
        return Outcome(p_value, meaning, _chart(trial, counts))
    if p_even < p_uneven:
        return Outcome(p_value, meaning, _chart(trial, counts), _too_even(trial, counts, fit))
    cause, marked = _uneven(trial, counts)
    return Outcome(p_value, meaning, _chart(trial, counts, marked), cause)


def _too_even(trial: Trial, counts: Array, fit: ChiSquare) -> Cause:
    spread = f"{counts.min():,} to {counts.max():,}" if np.ptp(counts) else f"exactly {counts[0]:,}"
    return Cause(
        f"The counts are too even for chance: each {item_noun(trial)} comes up {spread} times.",
        "They may be dealt from a balanced list, rather than drawn independently.",
        {"chi_square": fit.statistic, "freedom": fit.freedom},
        too_even=True,
    )


def _uneven(trial: Trial, counts: Array) -> tuple[Cause, Array]:
    """With the offsets of the values that it names."""
    every, group = np.arange(len(counts)), _odd_group(counts)
    statement = clause(trial, counts, group.members, every)
    marked, rest = group.members, np.delete(every, group.members)
    if len(rest) > 2 and counts[rest].any() and (second := _odd_group(counts[rest])).deviance > 30:
        statement += ", and " + clause(trial, counts, rest[second.members], rest, brief=True)
        marked = np.append(marked, rest[second.members])
    ratio, first = rate_ratio(counts, group.members, every), group.members[:100]
    facts = {
        "values": [trial.reference.label(value_at(trial, at)) for at in first.tolist()],
        "ratio": ratio,
        "counts": counts[first].tolist(),
        "expected": float(counts.mean()),
    }
    gain = max(float(deviance(counts, counts.mean()).sum()) - 2 * (len(counts) - 1), group.deviance)
    hint = usual_reason(trial, counts, group.members, ratio)
    return Cause(f"{statement}.", hint, facts, deviance=gain), marked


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
    if size > FEW:
        region = _against_even(counts).worst_region()
        members = np.arange(int(max(region.low + 0.5, 0)), int(min(region.high + 0.5, size)))
        if 0 < len(members) < size:
            inside = gain(counts[members].sum(), np.array(len(members)))
            groups.append(_Group(members, float(inside) - 4 * math.log(size)))
    best = max(groups[::-1], key=lambda group: group.deviance)
    others = np.delete(np.arange(size), best.members)
    return best._replace(members=others) if len(others) == 1 < len(best.members) else best


def _chart(trial: Trial, counts: Array, marked: Array = _NONE) -> Chart:
    size = len(counts)
    width = -(-size // (_MOST_BARS if counts.mean() >= 10 or len(marked) <= 2 else 32))
    width = 1 if size <= 64 else width
    starts = np.arange(0, size, width)
    members = np.diff(starts, append=size)
    observed = np.add.reduceat(counts, starts) * width / members
    low, high = binomial_band(int(counts.sum()), members / size)
    label = item_noun(trial) + (f", in groups of {width:,}" if width > 1 else "")
    return Chart(
        "bars",
        float(value_at(trial, 0)) + starts + (width - 1) / 2,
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
    value = trial.reference.label(value_at(trial, int(codes[counts.argmax()])))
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
    names = tuple(number(value_at(trial, code), 10) for code in codes[top].tolist())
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
    _Counts.at_once,
    kinds=EVERY_KIND,
    fewest_values=10,
    applies=_applies,
    weight=6,
    running=_Counts,
)

"""Whole values, points or draws that recur too often or too seldom: the birthday problem."""

import math

import numpy as np

from randscope.analysis.checks.counting import poisson_quantile
from randscope.analysis.checks.results import Cause, Check, Outcome, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import times
from randscope.analysis.evidence import Chart
from randscope.analysis.fit_words import expectation
from randscope.analysis.goodness_of_fit import deviance
from randscope.analysis.resolution import FINEST_GRID
from randscope.analysis.significance import FAIL_BELOW
from randscope.core.text import listed, number
from randscope.core.types import Array, Progress, Words

_FEWEST_POSSIBLE = 50
# A source of so few bits has a resolution, and no fault.
_COARSEST_UNIFORMS, _COARSEST_SAMPLES = 2.0**-31, 2.0**-23
# Printing and rounding change the number of repeats by less than this factor.
_SLACK = 2
_CHART_POINTS = 200
_FEWEST_DRAWN = 5  # expected repeats
_HALF = 32  # bits
_SIEVE_BITS = 20
_ODD = np.uint64(0x9E37_79B9_7F4A_7C15)


def _match_chances(trial: Trial) -> tuple[float, float]:
    """The least and the most that the chance of two sound values being equal could be."""
    reference = trial.reference
    if trial.kind == "draws":
        size, width = reference.size, trial.values.shape[1]
        orders = math.lgamma(reference.sorted_places + 1)
        chance = math.exp(math.lgamma(size - width + 1) - math.lgamma(size + 1) + orders)
        return chance, chance
    if reference.bounds:
        return 0 if trial.may_lack_symbols else 1 / reference.size, 1 / reference.size
    if trial.kind == "uniforms":
        grid = trial.sample.grid
        return (1 / grid, 1 / grid) if grid <= FINEST_GRID else (0, _COARSEST_UNIFORMS)
    distribution, x = reference.target.distribution, trial.line[:4096]
    low, high = (x - 0.5, x + 0.5) if distribution.discrete else reference.rounding.cell(x)
    return 0, max(float(np.mean(distribution.cdf(high) - distribution.cdf(low))), _COARSEST_SAMPLES)


def _expected(count: float | Array, chance: float) -> Array:
    """How many of that many values are the same as an earlier one."""
    if chance * np.max(count) < 1e-4:
        return np.asarray(count) * (np.asarray(count) - 1) * chance / 2
    return count + np.expm1(np.asarray(count) * math.log1p(-chance)) / chance


def _repeats(trial: Trial, progress: Progress) -> Outcome:
    from scipy.special import pdtr, pdtrc

    least, most = _match_chances(trial)
    if most > 1 / _FEWEST_POSSIBLE:
        return Outcome(None, "So few values are possible that they repeat all the time.")
    count = trial.count if most * trial.count <= 1 else int(1 / most)
    whole = count == trial.count
    codes, counts = (
        trial.occurrences if whole else np.unique(trial.codes[:count], return_counts=True)
    )
    repeats, piles = count - len(codes), _piles(counts)
    # The checks of frequencies and of tails say more about one value that is too common.
    if (
        len(piles)
        and trial.values.ndim == 1
        and (trial.reference.bounds or _at_ends(trial, codes[piles]))
    ):
        repeats -= int(counts[piles].sum()) - len(piles)
        least, piles = 0, piles[:0]
    low, high = float(_expected(count, least)), max(float(_expected(count, most)), 1e-300)
    meaning = (
        f"{repeats:,} of {trial.amount(count)} repeat an earlier one; "
        f"chance gives {'up to ' * (least < most)}{expectation(high)}."
    )
    p_many = float(pdtrc(repeats - 1, _SLACK * high)) if repeats else 1.0
    p_few = float(pdtr(repeats, low)) if _SLACK * repeats < low else 1.0
    p_value = min(2 * min(p_many, p_few), 1.0)
    if p_value > 0.01 and (of_halves := _of_leading_halves(trial)):
        return of_halves
    if p_value > 0.01 and high < _FEWEST_DRAWN:
        return Outcome(p_value, meaning)
    again = _again(trial.codes[:count], codes[counts > 1])
    if p_value > 0.01:
        return Outcome(p_value, meaning, _chart(trial, again, most))
    expected = low if p_few < p_many else high
    facts = {"repeats": repeats, "expected": expected, "among": count}
    gain = float(deviance(repeats, expected))
    if p_few < p_many:
        some = f"Only {repeats:,}" if repeats else "None"
        statement = (
            f"{some} of {trial.amount(count)} repeat an earlier one, "
            f"where chance gives about {expectation(low)}."
        )
        hint = _too_few_hint(least)
        cause = Cause(statement, hint, facts, deviance=gain, too_even=True)
    else:
        statement, hint = _too_many(trial, codes, counts, piles, again, high)
        cause = Cause(statement, hint, facts, deviance=gain, spoilt=again if whole else None)
    return Outcome(p_value, meaning, _chart(trial, again, least if cause.too_even else most), cause)


def _of_leading_halves(trial: Trial) -> Outcome | None:
    """A 64-bit word, or a double, may be made of two outputs of a 32-bit generator."""
    from scipy.special import pdtr

    chance = 2.0**-_HALF
    expected = float(_expected(trial.count, chance))
    wide = trial.reference.size == 2**64 or (trial.kind == "uniforms" and trial.sample.bits >= 48)
    if not wide or trial.values.ndim > 1 or expected < -math.log(FAIL_BELOW):
        return None
    halves = (trial.sample.values * 2.0**_HALF).astype(np.uint32)
    ordered = np.sort(halves)
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]
    p_value = float(pdtr(len(repeated), expected))
    if _SLACK * len(repeated) > expected or p_value > FAIL_BELOW:
        return None
    statement = (
        f"In their first {_HALF} bits, {len(repeated):,} of {trial.amount(trial.count)} repeat an "
        f"earlier one, where chance gives about {expectation(expected)}."
    )
    facts = {"repeats": len(repeated), "expected": expected, "among": trial.count, "bits": _HALF}
    cause = Cause(statement, _too_few_hint(chance), facts, too_even=True)
    again = _again(halves.astype(np.uint64), repeated.astype(np.uint64))
    return Outcome(p_value, statement, _chart(trial, again, chance), cause)


def _too_few_hint(chance: float) -> str:
    hint = "They may be drawn without replacement, or from a generator that shows its whole state"
    if chance > 2.0**-20:
        return f"{hint}."
    harmless_until = number(float(f"{math.sqrt(2 / chance):.1g}"))
    return (
        f"{hint}, as a hashed counter does. It matters where coincidences do, or in runs of more "
        f"than about {harmless_until} values."
    )


def _again(codes: Words, repeated: Words) -> Array:
    """Which are the same as an earlier one. A sieve spares it a sort of those that occur once."""
    sieve = np.zeros(2**_SIEVE_BITS, bool)
    sieve[_slots(repeated)] = True
    again = sieve[_slots(codes)]
    sifted = np.flatnonzero(again)
    again[sifted[np.unique(codes[sifted], return_index=True)[1]]] = False
    return again


def _slots(codes: Words) -> Array:
    return ((codes * _ODD) >> np.uint64(64 - _SIEVE_BITS)).view(np.int64)


def _chart(trial: Trial, again: Array, chance: float) -> Chart:
    """The running count, against the birthday parabola."""
    x = np.unique(np.linspace(1, len(again), _CHART_POINTS).round())
    mean = _expected(x, chance)
    band = poisson_quantile(0.025, mean), poisson_quantile(0.975, mean)
    seen = np.searchsorted(np.flatnonzero(again), x).astype(float)
    return Chart("line", x, seen, mean, band, f"{trial.noun}s read", "repeats so far")


def _piles(counts: Array) -> Array:
    """The one or two values that make most of the repeats, if there are such."""
    top = np.argsort(-counts, kind="stable")[:2] if counts.max() >= 5 else np.empty(0, np.intp)
    top = top[counts[top] >= max(5, counts.max() / 10)]
    return top if 2 * (counts[top] - 1).sum() > (counts - 1).sum() else top[:0]


def _at_ends(trial: Trial, codes: Array) -> bool:
    ends = trial.codes[[trial.line.argmin(), trial.line.argmax()]]
    return trial.kind == "samples" and set(codes.tolist()) <= set(ends.tolist())


def _too_many(
    trial: Trial, codes: Words, counts: Array, piles: Array, again: Array, expected: float
) -> tuple[str, str]:
    count, repeats = len(again), int(again.sum())
    if len(piles):
        labels = [trial.label(int(np.argmax(trial.codes == code))) for code in codes[piles]]
        which = listed(
            [
                f"{label} occurs {times(n)}"
                for label, n in zip(labels, counts[piles].tolist(), strict=True)
            ]
        )
        hint = "It may be a default, a limit or an error code that stands in for a real value."
        return f"Among {trial.amount(count)} that should all differ, {which}.", hint
    usual = int(np.median(counts))
    in_a_row = np.count_nonzero(np.diff(trial.codes[:count]) == 0) > 0.8 * repeats
    if usual > 1 and np.mean(counts == usual) > 0.9:
        statement = f"Every {trial.noun} occurs {times(usual)}{' in a row' * bool(in_a_row)}."
        return statement, "Workers that share a seed, and whose outputs are merged, would do this."
    opening = f"{repeats:,} of {trial.amount(count)} repeat"
    due = f"where chance gives {expectation(expected)}"
    if in_a_row:
        return f"{opening} the one before, {due}.", "The source may be read faster than it changes."
    pairs = float(counts @ (counts - 1.0)) / 2
    pool = number(float(f"{count * (count - 1) / 2 / pairs:.2g}"))
    hint = (
        "The generator or its seeds may have too few bits, or values are taken from a small table."
    )
    return f"{opening} an earlier one, {due}: as if only about {pool} were possible.", hint


REPEATS = Check(
    "repeats",
    "Repeats",
    Stage.DAMAGE,
    _repeats,
    fewest_values=10,
    applies=lambda trial: trial.reference.binding and trial.kind != "points",
    weight=1,
)

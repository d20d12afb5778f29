"""A value that stays constant."""

import math
from dataclasses import replace

import numpy as np

from randscope.analysis.checks.late_damage import LongestRun
from randscope.analysis.checks.results import Cause, Check, Outcome, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import times
from randscope.analysis.goodness_of_fit import binomial_tails
from randscope.core.types import Array, Progress

_SHORTEST = 8
_BY_CHANCE = 1e-7
_MOST_SPANS = 200  # that are drawn
_BURST_MARGIN = 60  # values that are drawn on each side of the longest burst


def _stuck(trial: Trial, progress: Progress) -> Outcome:
    codes, count = trial.codes, trial.count
    changes = codes[1:] != codes[:-1]
    if changes.all():
        return Outcome(1.0, f"No {trial.noun} equals the one before.")
    starts = np.flatnonzero(np.append(True, changes))
    lengths = np.diff(starts, append=count)
    longest = int(lengths.argmax())
    meaning = f"The longest run of one {trial.noun} is {lengths[longest]:,}."
    if lengths[longest] < 4 * _SHORTEST and (bursts := _bursts(trial, starts, lengths)):
        return bursts
    if lengths[longest] < _SHORTEST or _is_sorted(trial, starts):
        return Outcome(1.0, meaning)
    if len(starts) > 3 and np.median(lengths) >= _SHORTEST and trial.distinct > 0.4 * len(starts):
        return _held(trial, starts, lengths)
    stay = _chance_of_staying(trial, starts, lengths, longest)
    log_chances = math.log(count) + (lengths - 1) * math.log(stay)
    stuck = (log_chances < math.log(_BY_CHANCE)) & (lengths >= _SHORTEST)
    p_value = math.exp(min(log_chances[longest], 0))
    if not stuck.any():
        return Outcome(p_value, meaning)
    start, length, value = int(starts[longest]), int(lengths[longest]), trial.label(starts[longest])
    if length == count:
        statement = f"All {trial.amount(count)} are the same: {value}."
    else:
        end = (
            "to the end"
            if start + length == count
            else f"to {trial.position(start + length - 1):,}"
        )
        statement = f"It sticks at {value} from {trial.where(start)} {end}: {length:,} in a row."
    if stuck.sum() > 1:
        statement += f" It sticks {times(int(stuck.sum()))} in all."
    facts = {
        "value": value,
        "start": trial.position(start),
        "length": length,
        "stretches": int(stuck.sum()),
    }
    cause = Cause(statement, _hint(trial, start), facts, spoilt=np.repeat(stuck, lengths))
    spans = _spans(trial, starts[stuck], lengths[stuck])
    # Near enough that the flat stretch is plain to see.
    margin = length * (20 if trial.distinct > 20 else 1)
    trace = trial.trace(start - margin, start + length + margin)
    return Outcome(p_value, meaning, replace(trace, spans=spans, label="stuck"), cause)


def _is_sorted(trial: Trial, starts: Array) -> bool:
    """Whether the runs are just the faces of a die in turn, which the check of drift names."""
    if trial.values.ndim > 1 or len(starts) < max(3, 0.9 * (trial.reference.size or math.inf)):
        return False
    steps = np.diff(trial.values[starts].astype(np.float64))
    return bool((steps > 0).all() or (steps < 0).all())


def _bursts(trial: Trial, starts: Array, lengths: Array) -> Outcome | None:
    """Short runs of one value, among values that otherwise seldom repeat."""
    long = np.flatnonzero(lengths >= 3)
    if trial.distinct < 16 or len(long) < 3:
        return None
    first = int(starts[long[len(long) // 2]])
    own = trial.codes[starts] == trial.codes[first]
    count, stays = int(lengths[own].sum()), int((lengths[own] - 1).sum())
    common = count / trial.count
    p_value = trial.distinct * float(binomial_tails(stays, count, common))
    if own[long].mean() < 0.9 or stays < 2 * common * count or p_value > _BY_CHANCE:
        return None
    bursts, value = own & (lengths > 1), trial.label(first)
    many, usual = int(bursts.sum()), int(np.median(lengths[bursts]))
    statement = (
        f"It sticks at {value} in bursts: {times(many)}, for about {trial.amount(usual)} each."
    )
    hint = "Dropouts would do this: a loose contact, or a buffer that is read while empty."
    start = trial.position(int(starts[bursts][0]))
    facts = {"value": value, "start": start, "length": usual, "stretches": many}
    middle = int(starts[bursts][lengths[bursts].argmax()])
    reach = max(4 * int(lengths[bursts].max()), _BURST_MARGIN)
    near = bursts & (starts >= middle - reach) & (starts + lengths <= middle + reach)
    spans = _spans(trial, starts[near], lengths[near])
    trace = replace(trial.trace(middle - reach, middle + reach), spans=spans, label="stuck")
    return Outcome(
        p_value, statement, trace, Cause(statement, hint, facts, spoilt=np.repeat(bursts, lengths))
    )


def _spans(trial: Trial, starts: Array, lengths: Array) -> tuple[tuple[int, int], ...]:
    runs = zip(starts[:_MOST_SPANS], lengths, strict=False)
    return tuple((trial.position(first), trial.position(first + size - 1)) for first, size in runs)


def _chance_of_staying(trial: Trial, starts: Array, lengths: Array, longest: int) -> float:
    """Judged by the ordinary runs, so that a common or sticky value is not called stuck."""
    ordinary = lengths < max(lengths[longest] / 8, _SHORTEST)
    usual = np.median(lengths) * 4 if len(lengths) > 8 else 0
    ordinary |= lengths <= usual
    seen = int(lengths[ordinary].sum())
    if seen < 10:
        return 1 / trial.reference.size if trial.reference.size > 1 else 0.5
    own = trial.codes[starts] == trial.codes[starts[longest]]
    same = own & ordinary
    commonness = (lengths[same].sum() + 1) / (seen + 2)
    # Where one of a few values is nearly all there is, it makes long runs of every length.
    middling = own & ~ordinary & (lengths < lengths[longest] / 2)
    if trial.distinct <= 6 and middling.sum() >= 3:
        filled = lengths[middling].sum()
        commonness = (lengths[same].sum() + filled + 1) / (seen + filled + 2)
    # The long runs were left out above, and they may be only the tail of the ordinary ones.
    others = np.minimum(np.delete(lengths, longest), 8 * max(usual, _SHORTEST))
    many_long = np.count_nonzero(~ordinary) > 0.02 * len(lengths) + 8
    stickiness = 1 - len(others) / others.sum() if many_long else 1 - ordinary.sum() / seen
    if (same_runs := int(same.sum())) >= 5:
        stickiness = max(stickiness, 1 - same_runs / lengths[same].sum())
    return float(max(commonness, stickiness))


def _hint(trial: Trial, start: int) -> str:
    bounds, value = trial.reference.bounds or (0, 1), trial.values[start]
    if trial.values.ndim == 1 and not trial.reference.labels and value.item() in (0, *bounds):
        return (
            "A device that has failed, or a generator that has fallen into a dead state, "
            "would do this."
        )
    return "The source may have stalled, or be seeded anew with the same seed for every value."


def _held(trial: Trial, starts: Array, lengths: Array) -> Outcome:
    """Every value lasts, and the next has nothing to do with it."""
    usual = int(np.median(lengths))
    about = "" if np.mean(lengths == usual) > 0.9 else "about "
    statement = (
        f"Each {trial.noun} stays for {about}{usual:,} in a row: "
        f"there are only {len(starts):,} new ones among {trial.count:,}."
    )
    hint = (
        "Seeding from the clock before every value would do this, "
        "as would workers that share a seed."
    )
    spoilt = np.ones(trial.count, bool)
    spoilt[starts] = False
    log_chance = (trial.count - len(starts)) * math.log(max(trial.match_chance, 1e-300))
    facts = {
        "value": trial.label(0),
        "start": trial.position(0),
        "length": usual,
        "stretches": len(starts),
    }
    cause = Cause(statement, hint, facts, spoilt=spoilt)
    return Outcome(math.exp(log_chance), statement, trial.trace(0, 12 * usual), cause)


STUCK = Check(
    "stuck", "Stuck values", Stage.DAMAGE, _stuck, fewest_values=_SHORTEST, running=LongestRun
)

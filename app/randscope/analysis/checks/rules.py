"""Rules that can be seen in the values themselves: a constant step, odd and even in turn."""

from dataclasses import replace

import numpy as np

from randscope.analysis.checks.results import Cause, Check, Outcome, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.goodness_of_fit import binomial_tails
from randscope.core.text import number
from randscope.core.types import Progress

_JUDGED = 2**16
_DRAWN = 48
_NEARLY_ALWAYS = 0.9
_NARROWEST = 16  # range, in which a step means something
_STEPS_OF_UNIFORMS = 10_000


def _constant_step(trial: Trial) -> Outcome | None:
    size = trial.reference.size or 1
    slack = max(1 / size if trial.reference.bounds else 0, 1 / _STEPS_OF_UNIFORMS)
    if slack > 1 / _NARROWEST:
        return None
    head = trial.head(_JUDGED)
    # Floats could not part large whole numbers that lie close together.
    jumps = np.diff((head.offsets if trial.reference.bounds else head.line) / float(size))
    steps = (jumps + 0.5) % 1 - 0.5
    step = float(np.sort(steps)[len(steps) // 2])
    misses = np.abs(steps - step)
    # Sorted values take small steps too, but not equal ones.
    kept = int(np.sum(misses <= min(1.01 * slack, abs(step) / 2)))
    if not step or kept < _NEARLY_ALWAYS * len(steps):
        return None
    amount = "about " * bool(misses.max() > 1e-12) + number(abs(step) * size)
    statement = f"Each value is the one before {'plus' if step > 0 else 'minus'} {amount}"
    if np.abs(jumps).max() > 0.5:
        statement += ", wrapping round at the end of the range"
    hint = (
        "A counter does this, and so may a generator that is seeded from the clock for each value."
    )
    p_value = min(float(binomial_tails(kept, len(steps), 3 * slack)) / slack, 1.0)
    cause = Cause(f"{statement}.", hint, {"step": step * size}, decisive=True)
    return Outcome(p_value, cause.statement, trial.trace(0, 4 * _DRAWN), cause)


def _odd_and_even_in_turn(trial: Trial) -> Outcome | None:
    if trial.reference.size < 4:  # then it is a matter of switches
        return None
    odd = (trial.values[:_JUDGED] % 2).astype(np.float64)
    if not np.diff(odd).all():
        return None
    statement = "Odd and even values take turns, without exception."
    hint = (
        "The lowest bit of a congruential generator often does this, "
        "and a remainder such as rand() % 6 keeps it."
    )
    trace = replace(
        trial.trace(0, _DRAWN), values=odd[:_DRAWN], y_label="value", names=("even", "odd")
    )
    trace = replace(trace, levels=(trace.positions * 1.0, trace.values), label="in order")
    cause = Cause(statement, hint, {"modulus": 2}, decisive=True)
    return Outcome(0.5 ** (len(odd) - 1), statement, trace, cause)


def _rules(trial: Trial, progress: Progress) -> Outcome:
    nothing = Outcome(1.0, "The values take no constant step, and odd and even do not alternate.")
    return _constant_step(trial) or _odd_and_even_in_turn(trial) or nothing


RULES = Check(
    "rules",
    "Simple rules",
    Stage.RELATION,
    _rules,
    kinds=("uniforms", "integers"),
    fewest_values=10,
    applies=lambda trial: trial.reference.basis == "assumed",
    finding="planes",  # each puts all pairs of successive values on a few lines
)

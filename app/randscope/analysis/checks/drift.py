"""A level or a spread that changes along the data."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from randscope.analysis.checks.counting import normal_band
from randscope.analysis.checks.results import Cause, Check, Outcome, Running, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.evidence import Chart, Evidence
from randscope.analysis.places import group_starts
from randscope.analysis.significance import normal_p_value
from randscope.core.text import number
from randscope.core.types import Floats, Progress

_SHORTEST_PART = 8
_BLOCKS = 32
_GRAIN, _MOST_PARTS = 64, 1024
_HINT = "A source that warms up, or a setting that changes on the way, would do this."
_DECISIVE = 25  # in deviance, once short-range correlation has been allowed for


class _Change(NamedTuple):
    p_value: float
    deviance: float
    form: str  # "trend", "step" or "wander"
    at: int  # of a step
    lasting: bool


def _changes(scores: Floats) -> list[_Change]:
    from scipy.special import chdtrc

    count, sums = len(scores), np.zeros(len(scores) + 1)
    centred = np.subtract(scores, scores.mean(), out=sums[1:])
    spread = math.sqrt(float(np.einsum("i,i", centred, centred)) / count)
    if spread < 1e-9:
        return []
    np.cumsum(centred, out=centred)
    sums /= spread
    trend = 12 * float(sums.sum()) ** 2 / (count**2 * (count + 1))
    near_ends = _SHORTEST_PART * 2 ** np.arange(int(math.log2(max(count / 16 / _SHORTEST_PART, 1))))
    splits = np.unique([*near_ends, *group_starts(count, 16), *(count - near_ends)])
    splits = splits[(splits >= _SHORTEST_PART) & (splits <= count - _SHORTEST_PART)].astype(int)
    steps = sums[splits] ** 2 * (count - 1) / (splits * (count - splits))
    edges = np.append(group_starts(count, min(_BLOCKS, count // _SHORTEST_PART)), count)
    blocks = np.diff(sums[edges]) / np.sqrt(np.diff(edges))
    wander, freedom = float(blocks @ blocks), len(blocks) - 1
    # Correlated neighbours make adjacent blocks differ too, and a slow change does not.
    inflation = max(float(np.median(np.diff(blocks) ** 2)) / (2 * 0.455), 1)
    at, step = int(splits[steps.argmax()]), float(steps.max())
    if step > _DECISIVE:  # worth finding exactly
        every = np.arange(1.0, count)
        exactly = sums[1:-1] ** 2 * (count - 1) / (every * (count - every))
        at, step = 1 + int(exactly.argmax()), float(exactly.max())
    return [
        _Change(normal_p_value(trend**0.5) / 0.4, trend, "trend", 0, trend / inflation > _DECISIVE),
        _Change(
            normal_p_value(steps.max() ** 0.5) * len(splits) / 0.4,
            step - 6,
            "step",
            at,
            step / inflation > _DECISIVE,
        ),
        _Change(
            float(chdtrc(freedom, wander)) / 0.2,
            0.7 * wander - 2 * freedom,
            "wander",
            0,
            wander / inflation > 3 * freedom + _DECISIVE,
        ),
    ]


def _drift(trial: Trial, progress: Progress) -> Outcome:
    tried = []
    for name, x, ranks in trial.series:
        progress(0)
        tried += [(change, "level", name, x) for change in _changes(ranks)]
        if trial.distinct > 2 and not trial.reference.labels:
            tried += [(c, "spread", name, x) for c in _changes(np.abs(ranks - ranks.mean()))]
    if not tried:
        return Outcome(None, "The values do not vary.")
    p_value = min(min(change.p_value for change, *_ in tried) * len(tried) / 3, 1.0)
    change, what, name, x = max(tried, key=lambda entry: entry[0].deviance)
    if p_value > 0.01:
        meaning = f"Neither level nor spread changes along {trial.amount(trial.count)}."
        return Outcome(p_value, meaning, _block_chart(trial, "level", name, x))
    called, early, late = _before_and_after(trial, change, what, x)
    hint = _HINT
    subject = f"The {what}" + (f" of {name}" if trial.values.ndim > 1 else "")
    statement = _in_words(trial, change, subject, called, early, late)
    if (np.diff(x) >= 0).all() or (np.diff(x) <= 0).all():
        statement = f"The {trial.noun}s are in sorted order."
        hint = "If they were sorted afterwards, their order says nothing about their source."
    facts = {"of": what, "form": change.form, "early": early, "late": late}
    facts |= {"at": trial.position(change.at)} if change.form == "step" else {}
    cause = Cause(statement, hint, facts, deviance=change.deviance, decisive=change.lasting)
    plain = trial.distinct > 20 and change.deviance > 0.08 * len(x) and name == trial.line_label
    picture = _with_levels(trial, what, x) if plain else _block_chart(trial, what, name, x)
    return Outcome(p_value, statement, picture, cause)


class _RunningLevel(Running):
    """The means of equal parts of the stream, which merge in pairs as it grows."""

    def __init__(self, first: Trial) -> None:
        super().__init__(first)
        low, high = np.quantile(first.line[: 2**16], [0.001, 0.999]).tolist()
        self._bounds = None if first.is_even or low == high else (low, high)  # for heavy tails
        self._part = _GRAIN  # values
        self._means = np.empty(0)  # of whole parts
        self._spare = np.empty(0)  # the means of the grains that are left over

    def add(self, block: Trial) -> None:
        x = block.line.clip(*self._bounds) if self._bounds else block.line
        spare = np.append(
            self._spare, x[: len(x) // _GRAIN * _GRAIN].reshape(-1, _GRAIN).mean(axis=1)
        )
        while len(self._means) + len(spare) * _GRAIN // self._part > _MOST_PARTS:
            odd = len(self._means) % 2
            if odd:
                spare = np.append(np.repeat(self._means[-1], self._part // _GRAIN), spare)
            self._means = self._means[: len(self._means) - odd].reshape(-1, 2).mean(axis=1)
            self._part *= 2
        size = self._part // _GRAIN
        whole, self._spare = np.split(spare, [len(spare) // size * size])
        self._means = np.append(self._means, whole.reshape(-1, size).mean(axis=1))

    def outcome(self) -> Outcome:
        means, first = self._means, self.first
        spread = float(means.std()) or 1.0
        if len(means) < _BLOCKS * _SHORTEST_PART or not (changes := _changes(means / spread)):
            return Outcome(None, "The values do not vary.")
        p_value = min(min(change.p_value for change in changes), 1.0)
        change = max(changes, key=lambda change: change.deviance)
        parts = replace(first, kept=np.arange(len(means)) * self._part)  # places them in the stream
        chart = replace(
            _block_chart(parts, "level", "", means),
            y_label=f"mean {first.line_label}, by {len(means) // _BLOCKS * self._part:,}",
        )
        if p_value > 0.01:
            amount = first.amount(len(means) * self._part)
            return Outcome(p_value, f"The level does not change along {amount}.", chart)
        early, late = (float(side.mean()) for side in _sides(change, means))
        statement = _in_words(parts, change, "The level", "mean", early, late)
        facts = {"of": "level", "form": change.form, "early": early, "late": late}
        facts |= {"at": parts.position(change.at)} if change.form == "step" else {}
        cause = Cause(statement, _HINT, facts, deviance=change.deviance, decisive=change.lasting)
        return Outcome(p_value, statement, chart, cause)


def _sides(change: _Change, x: Floats) -> list[Floats]:
    """The values on each side of a step, or else at each end."""
    tenth = max(len(x) // 10, _SHORTEST_PART)
    return np.split(x, [change.at]) if change.form == "step" else [x[:tenth], x[-tenth:]]


def _before_and_after(
    trial: Trial, change: _Change, what: str, x: Floats
) -> tuple[str, float, float]:
    """A statistic's name, and its value on each side."""
    early, late = _sides(change, x)
    if what == "spread":
        return "standard deviation", float(early.std()), float(late.std())
    if trial.kind in ("samples", "points") and trial.distinct > 20:
        return "median", float(np.median(early)), float(np.median(late))
    return "mean", float(early.mean()), float(late.mean())


def _in_words(
    trial: Trial, change: _Change, subject: str, called: str, early: float, late: float
) -> str:
    where = f"near {trial.where(change.at)}" if change.form == "step" else "along the data"
    if trial.reference.labels:
        return f"The mix of {trial.noun}s changes {where}."
    # As many digits as it takes to show the difference.
    digits = min(max(3, 2 + math.ceil(math.log10(abs(early) / (abs(early - late) or 1) + 1e-9))), 9)
    first, last = number(early, digits), number(late, digits)
    if change.form == "step":
        return f"{subject} changes {where}: the {called} is {first} before, and {last} after."
    if change.form == "trend":
        way = "rises" if late > early else "falls"
        return (
            f"{subject} {way} {where}: the {called} goes from {first} at the start to {last} at "
            "the end."
        )
    return f"{subject} wanders up and down {where}, more than chance allows."


def _blocks(trial: Trial, x: Floats) -> tuple[Floats, list[Floats]]:
    starts = group_starts(len(x), min(_BLOCKS, len(x) // _SHORTEST_PART))
    middles = (starts + np.append(starts[1:], len(x))) // 2
    return np.array([trial.position(at) for at in middles], float), np.split(x, starts[1:])


def _with_levels(trial: Trial, what: str, x: Floats) -> Evidence:
    middles, blocks = _blocks(trial, x)
    shares = [0.5] if what == "level" else [0.1, 0.9]
    levels = np.array([np.quantile(block, shares) for block in blocks]).T
    label = "running median" if what == "level" else "middle 80%"
    return replace(trial.trace(), levels=(middles, *levels), label=label)


def _block_chart(trial: Trial, what: str, name: str, x: Floats) -> Chart:
    if what == "spread":
        x, name = np.abs(x - np.median(x[:: len(x) // 2**16 + 1])), "distance from the median"
    middles, blocks = _blocks(trial, x)
    means, overall = np.array([block.mean() for block in blocks]), np.full(len(blocks), x.mean())
    band = normal_band(overall, x.std() / math.sqrt(len(blocks[0])))
    labels = f"position of the {trial.noun}", f"mean {name}, by {len(blocks[0]):,}"
    return Chart("line", middles, means, overall, band, *labels)


DRIFT = Check(
    "drift",
    "Drift",
    Stage.DEPENDENCE,
    _drift,
    fewest_values=3 * _SHORTEST_PART,
    weight=2,
    running=_RunningLevel,
)

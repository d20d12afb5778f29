"""What a check is, and what it reports."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from enum import Enum, auto
from typing import Any, Literal

from randscope.analysis.checks.trial import Trial
from randscope.analysis.evidence import Evidence
from randscope.analysis.significance import surprise
from randscope.core.types import Array, Progress

SINGLE_VALUES = ("uniforms", "integers", "samples", "symbols")
ORDERED = (*SINGLE_VALUES, "points", "draws")
EVERY_KIND = (*ORDERED, "tally")


class Stage(Enum):
    """What a check looks for. A fault of an earlier stage makes later checks fail too."""

    DAMAGE = auto()  # values that are no new draws at all; they are set aside for what follows
    RELATION = auto()  # arithmetic that ties values together
    DEPENDENCE = auto()  # values that lean on their neighbours or on their position
    DISTRIBUTION = auto()  # which values occur, in whatever order
    BATTERY = auto()  # general tests, which show that something is wrong but not what


@dataclass(frozen=True, eq=False)
class Cause:
    """What is wrong, if the p-value turns out small enough to say so."""

    statement: str  # for someone with no statistics
    hint: str = ""  # a usual reason, offered as a possibility
    facts: Mapping[str, Any] = field(default_factory=dict)
    _: KW_ONLY
    # Twice the log-likelihood that it gains, less 2 for each parameter. Rival causes are ranked
    # by it, since their p-values may all be 0.
    deviance: float = 0.0
    spoilt: Array | None = None  # which of the trial's values to set aside
    decisive: bool = False  # no rival of its stage, and no later stage, could explain it
    too_even: bool = False
    harmless: bool = False
    finding: str = ""  # the id of its finding, where that is not the check's


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a check measured. A small p is bad, whether for too uneven or too even."""

    p_value: float | None  # None where the check could not be made
    meaning: str
    evidence: Evidence | None = None
    cause: Cause | None = None
    later_look: bool = False  # it has had other chances, so it may not raise a mere doubt

    @property
    def surprise(self) -> float:
        return surprise(1 if self.p_value is None else self.p_value, self.deviance)

    @property
    def deviance(self) -> float:
        return self.cause.deviance if self.cause else 0.0


class Running(ABC):
    """A check's sums over the values so far. They do not grow, however many blocks are added."""

    every = 1  # a costly check reads only one block in so many

    def __init__(self, first: Trial) -> None:
        """`first` is the block that will be added first. It settles the classes to count in."""
        self.first = first

    @abstractmethod
    def add(self, block: Trial) -> None: ...

    @abstractmethod
    def outcome(self) -> Outcome: ...

    @classmethod
    def at_once(cls, trial: Trial, progress: Progress) -> Outcome:
        running = cls(trial)
        running.add(trial)
        progress(1.0)
        return running.outcome()


@dataclass(frozen=True)
class Check:
    id: str
    title: str
    stage: Stage
    run: Callable[[Trial, Progress], Outcome]
    _: KW_ONLY
    kinds: tuple[str, ...] = ORDERED
    fewest_values: int = 1
    applies: Callable[[Trial], bool] = lambda trial: True
    # Its part of the false alarms that are allowed for doubtful findings. Classroom sizes need it.
    weight: float = 0.0
    finding: str = ""  # the id of its finding, where that is not its own
    consequence: str = ""  # of failing a general test, as a clause
    running: type[Running] | None = None  # for a check that goes on beyond the first values


def battery_test(
    id: str,
    title: str,
    fewest_values: int,
    run: Callable[[Trial, Progress], Outcome],
    consequence: str,
    *,
    stage: Stage = Stage.BATTERY,
    finding: str = "",
    of_order: bool = True,
    running: type[Running] | None = None,
) -> Check:
    """A test of uniforms. Unless it is `of_order`, it says nothing where no distribution is due."""

    def on_uniforms(trial: Trial, progress: Progress) -> Outcome:
        if not (of_order or trial.has_own_uniforms):
            return Outcome(None, "It needs a named distribution to hold single values against.")
        if trial.reference.size == 1:
            return Outcome(None, "Only one value is possible.")
        return run(trial, progress)

    return Check(
        id,
        title,
        stage,
        on_uniforms,
        kinds=(*SINGLE_VALUES, "points"),
        fewest_values=fewest_values,
        finding=finding,
        consequence=consequence,
        running=running,
    )


@dataclass(frozen=True, eq=False)
class Result:
    """One row of a report's table."""

    id: str
    name: str
    p_value: float | None
    verdict: Literal["pass", "suspect", "fail", "skipped"]
    meaning: str
    evidence: Evidence | None = field(default=None, repr=False)

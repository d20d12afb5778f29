"""What a test is, and what it reports."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from randscope.analysis.checks.sample import Sample
from randscope.analysis.evidence import Evidence
from randscope.core.types import Progress


@dataclass(frozen=True)
class Outcome:
    """What a test measured. A small p is bad, whether for too uneven or too even."""

    p_value: float | None  # None where the test could not be made
    meaning: str
    evidence: Evidence | None = None


@dataclass(frozen=True)
class BatteryTest:
    id: str
    title: str
    fewest_values: int
    run: Callable[[Sample, Progress], Outcome]
    # What failing it means for a user, as a clause.
    consequence: str


@dataclass(frozen=True)
class Result:
    id: str
    name: str
    p_value: float | None
    verdict: Literal["pass", "suspect", "fail", "skipped"]
    meaning: str
    evidence: Evidence | None


@dataclass(frozen=True)
class Verdict:
    verdict: Literal["pass", "suspect", "fail"]
    reason: str

"""Tells causes from symptoms among the checks that failed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from randscope.analysis.checks.rank import MATRIX_RANK
from randscope.analysis.checks.results import Cause, Check, Outcome, Stage
from randscope.analysis.evidence import Beside, Relation
from randscope.analysis.searches.planes import Planes
from randscope.analysis.significance import FAIL_BELOW, SUSPECT_BELOW

# The share of sound reports that may get a doubtful finding. The checks split it by their weights.
DOUBTFUL_ALARMS = 1e-3


class Failure(NamedTuple):
    check: Check
    outcome: Outcome

    @property
    def id(self) -> str:
        """Of the finding that it would be."""
        return self.cause.finding or self.check.finding or self.check.id

    @property
    def p_value(self) -> float:
        return self.outcome.p_value or 0.0

    @property
    def cause(self) -> Cause:
        return self.outcome.cause or Cause("")


def failures(
    outcomes: Sequence[tuple[Check, Outcome]], alarms: float = DOUBTFUL_ALARMS
) -> list[Failure]:
    """The fewer checks the data allow, the less evidence each needs."""
    made = [(check, o) for check, o in outcomes if o.p_value is not None]
    unit = alarms / (sum(check.weight for check, _ in made) or 1)
    found = [Failure(check, outcome) for check, outcome in made]
    return [
        f
        for f in found
        if f.p_value < SUSPECT_BELOW
        or (f.p_value < unit * f.check.weight and not f.outcome.later_look)
    ]


def causes(failed: Sequence[Failure]) -> list[Failure]:
    """Those that no other failure explains, the most important first."""

    def of(stage: Stage) -> list[Failure]:
        return [
            f for f in failed if f.check.stage is stage and f.outcome.cause and not f.cause.too_even
        ]

    damage, relations = _once_for_each_value(of(Stage.DAMAGE)), of(Stage.RELATION)
    if any(f.check is MATRIX_RANK and f.p_value < FAIL_BELOW for f in failed):
        relations = list(map(_felt, relations))
    dependence = _leader(of(Stage.DEPENDENCE))
    distribution = _leader(of(Stage.DISTRIBUTION))
    # Values that lean on each other make any histogram lumpier than it should be.
    if dependence and distribution and distribution.cause.deviance < 3 * dependence.cause.deviance:
        distribution = None
    plain = sorted(filter(None, (dependence, distribution)), key=lambda f: -f.cause.deviance)
    # Fewer possible values mean more repeats, and a mild tie between columns has many causes.
    rival = max((f.cause.deviance for f in plain), default=0)
    damage = [f for f in damage if not 0 < f.cause.deviance < 2 * rival or f.cause.decisive]
    upset = any(f.id != "invalid" for f in damage)
    # The searches allow for any distribution, but values that lean on each other mislead them.
    gross = upset or bool(dependence and dependence.p_value < FAIL_BELOW)
    harmless = [f for f in relations if f.cause.harmless and not gross]
    relations = [f for f in relations if not f.cause.harmless and (not gross or f.cause.decisive)]
    relations = [f for f in relations if not upset or _planes(f)]
    if any(f.cause.decisive for f in relations):
        plain = []
    if any(f.id == "linear" for f in relations):  # a sparse register strays far from half ones
        plain = [f for f in plain if f.id != "bit-bias" or f.cause.facts["share"] in (0, 1)]
    if relations:  # whatever ties whole values together ties their low bits too
        harmless = [f for f in harmless if f.cause.facts["bit"] == "top"]
    # Values can be that even only by leaning on each other, so the rest follows from it.
    spaced = [f for f in failed if f.cause.too_even and f.id == "shape" and f.p_value < FAIL_BELOW]
    if spaced and not (upset or any(f.cause.decisive for f in (*relations, *plain))):
        relations, plain = [], spaced
    found = [*damage, *_plainest_first(relations), *plain]
    if all(f.id == "invalid" for f in found):
        found += [f for f in failed if f.cause.too_even][:1]
    found.sort(key=lambda f: f.p_value >= SUSPECT_BELOW)
    # Beside a sure fault, a doubtful one is likelier its echo.
    return [*found[:1], *(f for f in found[1:] if f.p_value < SUSPECT_BELOW), *harmless]


def _once_for_each_value(damage: Sequence[Failure]) -> list[Failure]:
    """An error code may be a stuck stretch, a pile and a far value, and is one fault."""
    blamed: set[str] = set()
    kept = []
    for failure in damage:
        facts = failure.cause.facts
        values = {facts["value"]} if "value" in facts else set(facts.get("values", ()))
        kept += [failure] * (not values or not values <= blamed)
        blamed |= values
    return kept


def _felt(failure: Failure) -> Failure:
    """A long register is not harmless if it ties bits so near that the ranks of matrices fall."""
    if not failure.cause.harmless or failure.cause.facts["bit"] != "top":
        return failure
    hint = "That rules it out for secrets. Nearby bits are tied too, which can bias simulations."
    cause = replace(failure.cause, hint=hint, harmless=False)
    return Failure(failure.check, replace(failure.outcome, cause=cause))


def _planes(failure: Failure) -> Planes | None:
    evidence = failure.outcome.evidence
    return (
        evidence.pattern
        if isinstance(evidence, Relation) and isinstance(evidence.pattern, Planes)
        else None
    )


def _leader(rivals: Sequence[Failure]) -> Failure | None:
    """The one that explains most."""
    return max(rivals, key=lambda f: (f.cause.decisive, f.cause.deviance), default=None)


def _plainest_first(relations: Sequence[Failure]) -> list[Failure]:
    """A simple rule, else visible planes, short lags, any planes, long lags; then a register."""

    def rank(failure: Failure) -> int:
        if isinstance(failure.outcome.evidence, Beside):
            return 3
        if not isinstance(failure.outcome.evidence, Relation):
            return -1
        planes = _planes(failure)
        return 1 if not planes else 0 if planes.visible else 2

    linear = [f for f in relations if f.id == "linear"]
    shapes = [f for f in relations if f.id != "linear"]
    if linear:  # a short register has triples at long lags by the birthday paradox
        register = linear[0].cause.facts["register"]
        shapes = [f for f in shapes if rank(f) != 3 or f.cause.facts["lags"][1] <= register]
    return sorted(shapes, key=rank)[:1] + linear

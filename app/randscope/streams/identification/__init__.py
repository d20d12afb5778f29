"""Says which generator made some numbers, and what comes next, from the numbers alone."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from randscope.analysis.recovery import METHODS
from randscope.analysis.recovery.hypothesis import Confirmation, Hypothesis, Need
from randscope.analysis.recovery.numbers import Numbers
from randscope.core.errors import InputError
from randscope.core.params import Whole
from randscope.core.text import counted, number
from randscope.core.types import Array, Progress, no_progress
from randscope.streams.identification import seed_search

MOST_SEARCHED = 2**17  # values; a claim must then hold for all the others too
NEXT = Whole("next", 5, "How many values to predict", 0, 10**6)

TOO_FEW, NO_FIT, UNSUITED, FOUND = "too few", "no fit", "unsuited", "found"
_ALGEBRA_SHARE = 0.1  # of the progress


class Attempt(NamedTuple):
    method: str
    needs: str
    outcome: str


class Identification:
    """Run steps() to its end; then follow() checks the claim on any further values."""

    def __init__(
        self,
        values: Array,
        bounds: tuple[int, int] | None = None,
        seeds: bool = True,
        progress: Progress = no_progress,
    ) -> None:
        """`progress` is only given the chance to cancel. The share done is what steps() yields."""
        self.numbers = Numbers(values[:MOST_SEARCHED], bounds)
        self._rest, self._seeds, self._progress = values[MOST_SEARCHED:], seeds, progress
        self.count = len(self.numbers)
        self.attempts: list[Attempt] = []
        self.claim: Confirmation | None = None
        # The best that held beyond chance, and then failed.
        self._broken: Confirmation | None = None

    @property
    def hypothesis(self) -> Hypothesis | None:
        return self.claim.hypothesis if self.claim else None

    def steps(self) -> Iterator[float]:
        numbers = self.numbers
        for done, method in enumerate(METHODS):
            yield _ALGEBRA_SHARE * done / len(METHODS)
            if not self.claim and self._tries(method.title, method.needs(numbers)):
                proposed = method.propose(numbers, lambda _: self._progress(0))
                if any(self._accepts(Confirmation(one, numbers)) for one in proposed):
                    self.attempts[-1] = self.attempts[-1]._replace(outcome=FOUND)
        known = self.hypothesis
        wanted = self._seeds and (not known or known.generator or known.may_be_catalogued)
        if wanted and self._tries(seed_search.TITLE, seed_search.needs(numbers)):
            matches: list[Confirmation] = []
            like = known.generator if known else None
            for share in seed_search.search_seeds(numbers, matches, like):
                yield _ALGEBRA_SHARE + (1 - _ALGEBRA_SHARE) * share
            if matches and self._accepts(seed_search.worded(matches)):
                self.attempts[-1] = self.attempts[-1]._replace(outcome=FOUND)
        self.follow(self._rest)

    def follow(self, values: Array) -> None:
        self.count += len(values)
        if self.claim and len(values):
            self.claim.follow(values)
            if self.claim.broken:
                self.claim, self._broken = None, self.claim
                self.attempts = [
                    attempt._replace(outcome=NO_FIT) if attempt.outcome == FOUND else attempt
                    for attempt in self.attempts
                ]

    def predict(self, count: int) -> Array:
        if not self.claim:
            raise InputError("no generator was recovered, so nothing can be predicted")
        return self.claim.predictor.ahead(count).copy()

    @property
    def statement(self) -> str:
        if self.claim:
            return self.claim.hypothesis.statement
        return f"No generator was recovered from {counted(self.count, 'value')}."

    @property
    def evidence(self) -> str:
        """Why the claim is believed, or what the lack of one means."""
        if self.claim:
            fitted, confirmed = self.claim.hypothesis.fitted, self.claim.confirmed
            rest = {1: "the next", 2: "both others"}.get(confirmed, f"all {confirmed:,} others")
            luck = math.exp(self.claim.log_luck)
            chance = number(luck, 1) if luck > 1e-300 else "below 10⁻³⁰⁰"
            return (
                f"Fitted to the first {counted(fitted, 'value').removeprefix('1 ')}, it predicted "
                f"{rest}; the chance of that by luck is {chance}."
            )
        if self._broken:
            held, what = self._broken.reached, self._broken.hypothesis.statement
            return (
                f"The first {held:,} {what.removeprefix('These ').removesuffix('.')}; but value "
                f"{held + 1:,} does not follow. It may be mistyped, or a new stream may start "
                "there."
            )
        return (
            "That does not show them to be unpredictable: it says only that these methods failed."
        )

    def _tries(self, title: str, need: Need) -> bool:
        enough = need.fewest is not None and need.fewest <= len(self.numbers)
        outcome = NO_FIT if enough else TOO_FEW if need.fewest else UNSUITED
        if enough and len(self.numbers) < need.usual:
            outcome = TOO_FEW
        self.attempts.append(Attempt(title, need.text, outcome))
        return enough

    def _accepts(self, trial: Confirmation) -> bool:
        if trial.beyond_chance and not trial.broken:
            self.claim = trial
            return True
        if trial.beyond_chance and (not self._broken or trial.reached >= self._broken.reached):
            self._broken = trial
        return False


def as_given(values: Array) -> Array:
    """In one row, as 64-bit integers if all are whole, and else as floats."""
    values = values.ravel()
    if values.dtype.kind == "f":
        whole = (np.abs(values) < 2**63).all() and (values == np.floor(values)).all()
        return values.astype(np.int64 if whole else float)
    return values.astype(np.uint64 if values.max(initial=0) >= 2**63 else np.int64)

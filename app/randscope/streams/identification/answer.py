"""An identification as the command line and Python give it."""

from collections.abc import Sequence

import numpy as np

from randscope.core.types import Array, Json
from randscope.streams.identification import Identification

TRIED_HEADER = ("method", "values needed", "result")


class Answer:
    def __init__(self, identification: Identification, labels: Sequence[str] = ()) -> None:
        """`labels` are the symbols that the values stand for, if any."""
        self._identification, self._labels = identification, labels
        found, claim = identification.hypothesis, identification.claim
        self.family = found and found.family
        self.generator = found and found.generator
        self.seed = found and found.seed
        self.parameters: Json = found.parameters if found else {}
        self.confirmed = claim.confirmed if claim else 0
        self.sentence = f"{identification.statement} {identification.evidence}"
        self.caveats = [found.caveat] if found and found.caveat else []

    def predict(self, count: int) -> Array:
        values = self._identification.predict(count)
        if self._labels:
            return np.array(self._labels, object)[values.clip(0, len(self._labels) - 1)]
        return values

    def written(self, count: int) -> list[str]:
        """The values to come, as the data are written, and so that a program can read them."""
        text = str if self._labels else self._identification.numbers.notation.text
        return [text(value).replace("−", "-") for value in self.predict(count).tolist()]

    def lines(self, count: int) -> list[str]:
        identification = self._identification
        if found := identification.hypothesis:
            coming = f"Next: {' '.join(self.written(count))}" * bool(count)
            return [found.statement, found.detail, identification.evidence, found.caveat, coming]
        rows = [TRIED_HEADER, *identification.attempts]
        table = [f"{method:28} {needs:20} {outcome}" for method, needs, outcome in rows]
        return [identification.statement, identification.evidence, " ", *table]

"""An opened source of the user's numbers, and the cursors that read it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from randscope.core.errors import InputError, NoDataYet
from randscope.core.messages import Message
from randscope.core.types import Array, Floats, Json, Words
from randscope.data.scales import Integers, Scale
from randscope.data.stores import PIECE, Store
from randscope.data.survey import Interpretation
from randscope.generators.base import Generator, StateField, checked_words


@dataclass(frozen=True)
class Origin:
    """What a reader found out about the form of its source."""

    phrase: str  # "text, column “u”"
    columns: Sequence[str] = ()
    notes: Sequence[Message] = ()
    bits: int | None = None  # the width that the source claims for its integers


class Feed:
    """The user's numbers. Any thread may use it; each reader belongs to one thread at a time.

    A live feed learns its `length` when it ends, and may gain `notes` as it runs.
    """

    def __init__(
        self, name: str, store: Store, interpretation: Interpretation, origin: Origin
    ) -> None:
        self.name = name
        self.kind = interpretation.scale.kind
        scale = interpretation.scale
        self.integers = (
            range(scale.low, scale.high + 1) if isinstance(scale, Integers) else range(0)
        )
        self.columns = tuple(origin.columns)
        amount = "A stream of" if store.length is None else f"{store.length:,}"
        if store.length == 1:
            amount = "1 value, taken as"
        self.summary = f"{amount} {interpretation.phrase}, read from {origin.phrase}."
        self._store = store
        self._scale = interpretation.scale
        self.opening_notes = (*origin.notes, *interpretation.notes)

    @property
    def length(self) -> int | None:
        return self._store.length

    @property
    def notes(self) -> tuple[Message, ...]:
        return self.opening_notes + self._store.notes()

    def reader(self) -> Generator:
        """A new cursor at the first value."""
        return _Reader(self, self._store, self._scale)

    def close(self) -> None:
        """Let go of the file, pipe or process. Never blocks; readers soon come to an end."""
        self._store.close()


class _Reader(Generator):
    def __init__(self, feed: Feed, store: Store, scale: Scale) -> None:
        self._store = store
        self._scale = scale
        self._position = 0
        self.grid = scale.grid
        self.length = feed.length

    @property
    def raw_range(self) -> int:
        return self._scale.raw_range

    def fill(self, out: Floats) -> int:
        def deliver(kept: Array, start: int) -> None:
            self._scale.to_floats(kept, out[start : start + len(kept)])

        return self._advance(len(out), deliver)

    def raw(self, count: int) -> Words:
        out = np.empty(count, np.uint64)

        def deliver(kept: Array, start: int) -> None:
            out[start : start + len(kept)] = self._scale.to_integers(kept)

        return out[: self._advance(count, deliver)]

    def _advance(self, count: int, deliver: Callable[[Array, int], None]) -> int:
        done = 0
        while done < count:
            try:
                kept = self._store.read(self._position, min(count - done, PIECE))
            except (NoDataYet, InputError):
                if done:  # the next call meets it again
                    break
                raise
            deliver(kept, done)
            done += len(kept)
            self._position += len(kept)
            self.length = self._store.length
            # Asking a live source again would mean waiting again.
            if not len(kept) or self.length is None:
                break
        return done

    def state(self) -> Json:
        return {"position": self._position}

    def restore(self, state: Json) -> None:
        bound = 2**63 if self._store.length is None else self._store.length + 1
        (self._position,) = checked_words(state, [StateField("position", 1, bound)])

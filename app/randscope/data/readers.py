"""A cursor that reads the user's values as a stream reads a generator."""

from collections.abc import Callable

import numpy as np

from randscope.core.errors import InputError, NoDataYet
from randscope.core.types import Array, Floats, Json, Words
from randscope.data.scales import Scale
from randscope.data.stores import PIECE
from randscope.data.table import Table
from randscope.generators.base import Generator, StateField, checked_words


class Reader(Generator):
    """Gives uniforms or samples, as `scale` makes them; with `as_given`, the values themselves.

    A value that does not belong is an error. With `skipping`, the row of that many values that
    holds it is passed over instead.
    """

    def __init__(
        self, name: str, table: Table, scale: Scale, as_given: bool = False, skipping: int = 0
    ) -> None:
        self._name, self._table, self._scale = name, table, scale
        self._as_given, self._skipping = as_given, skipping
        self._position = 0
        self.grid, self.length = scale.grid, table.store.length

    @property
    def raw_range(self) -> int:
        return self._scale.raw_range

    def fill(self, out: Floats) -> int:
        return self._advance(out, np.asarray if self._as_given else self._scale.to_floats)

    def raw(self, count: int) -> Words:
        out = np.empty(count, np.uint64)
        return out[: self._advance(out, self._scale.to_integers)]

    def _advance(self, out: Array, convert: Callable[[Array], Array]) -> int:
        done = 0
        while done < len(out):
            before = self._position
            try:
                values = self._next(min(len(out) - done, PIECE))
            except (NoDataYet, InputError):
                if done:  # the next call meets it again
                    break
                raise
            out[done : done + len(values)] = convert(values)
            done += len(values)
            self.length = self._table.store.length
            # Asking a live source again would mean waiting again.
            if self._position == before or self.length is None:
                break
        return done

    def _next(self, count: int) -> Array:
        values = self._table.store.read(self._position, count)
        if self._skipping:
            good = self._in_sound_rows(len(values))
            self._position += len(values)
            return values[good]
        good = self._scale.belongs(values)
        if not good.all():
            if not good[0]:
                place = self._table.place(self._position)
                raise self._scale.complaint(place, values[0].item()).within(self._name)
            values = values[: good.argmin()]
        self._position += len(values)
        return values

    def _in_sound_rows(self, count: int) -> Array:
        width, inset = self._skipping, self._position % self._skipping
        good = np.zeros(-(-(inset + count) // width) * width, bool)
        done = 0
        while done < len(good):
            values = self._table.store.read(self._position - inset + done, len(good) - done)
            if not len(values):
                break
            good[done : done + len(values)] = self._scale.belongs(values)
            done += len(values)
        return np.repeat(good.reshape(-1, width).all(axis=1), width)[inset : inset + count]

    def state(self) -> Json:
        return {"position": self._position}

    def restore(self, state: Json) -> None:
        length = self._table.store.length
        bound = 2**63 if length is None else length + 1
        (self._position,) = checked_words(state, [StateField("position", 1, bound)])

"""Columns that end before the others, as when one group made fewer rolls."""

from collections.abc import Sequence

import numpy as np

from randscope.core.types import Array
from randscope.data.block import exact_array

Row = Sequence[float | None]  # None is an empty cell


class ShortColumns:
    """Holds back rows with empty cells, until it shows whether those are holes or ends."""

    def __init__(self, width: int) -> None:
        self._width = width
        self.rows: list[tuple[int, Row]] = []
        self.empty_since: dict[int, int] = {}  # from a column to a line

    def hole(self, filled: Sequence[bool]) -> tuple[int, int] | None:
        """The line and the column of the first empty cell that has one of these below it."""
        return min(
            ((line, at) for at, line in self.empty_since.items() if filled[at]), default=None
        )

    def drop_from(self, line: int) -> int:
        """Lets go of the rows with a hole, and says how many they were."""
        before = len(self.rows)
        while self.rows and self.rows[-1][0] >= line:
            self.rows.pop()
        self.empty_since = {at: first for at, first in self.empty_since.items() if first < line}
        return before - len(self.rows)

    def hold(self, line: int, row: Row) -> None:
        self.rows.append((line, row))
        for at, value in enumerate(row):
            if value is None:
                self.empty_since.setdefault(at, line)

    @property
    def is_last_row_cut(self) -> bool:
        """Whether it is only that the values stop within the last row."""
        empty = self.empty_since
        return len(self.rows) == 1 and min(empty) == self._width - len(empty)

    def values(self) -> Array:
        return exact_array([value for _, row in self.rows for value in row if value is not None])

    def by_columns(self, values: Array) -> Array:
        """All the table's values, which came row by row."""
        last = [at for _, row in self.rows for at, value in enumerate(row) if value is not None]
        columns = np.append(np.arange(len(values) - len(last)) % self._width, last)
        return values[np.argsort(columns, kind="stable")]

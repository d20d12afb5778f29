"""Linear algebra over GF(2), with a long integer for each row."""


class Contradiction(Exception):
    """The equations have no solution."""


class Equations:
    """Bit 0 of a row is its constant, and bit k is the coefficient of unknown k. Each sums to 0."""

    def __init__(self) -> None:
        self._pivots: dict[int, int] = {}  # by their length in bits

    @property
    def rank(self) -> int:
        return len(self._pivots)

    def add(self, row: int) -> None:
        pivots = self._pivots
        while pivot := pivots.get(row.bit_length()):
            row ^= pivot
        if row == 1:
            raise Contradiction
        if row:
            pivots[row.bit_length()] = row

    def solution(self) -> int:
        """Bit k is unknown k. Those that the equations leave free are 0."""
        solution = 1
        for length in sorted(self._pivots):
            solution |= ((self._pivots[length] & solution).bit_count() & 1) << (length - 1)
        return solution

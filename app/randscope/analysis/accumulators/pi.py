"""π from the share of a cube's points that fall inside its sphere."""

import math

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats

_MARKS_PER_DECADE = 60


class PiEstimate:
    """A point is 2u − 1 of `dimension` successive uniforms, not overlapping.

    `point_dimension` is the source's own, where it is quasi-random.
    """

    def __init__(self, dimension: int, point_dimension: int = 0) -> None:
        self.dimension, self.point_dimension = dimension, point_dimension
        self.factor = {2: 4, 3: 6}[dimension]
        self.points = self.inside = 0
        self._marks: list[tuple[int, int]] = []  # (points, inside), evenly spaced in log n
        self._next_mark = 1
        self._left_over = np.empty(0)

    def add(self, u: Floats) -> tuple[Floats, Array]:
        """Take more uniforms; return the new points, as uniforms, and which are inside."""
        if len(self._left_over):
            u = np.concatenate([self._left_over, u])
        whole = len(u) - len(u) % self.dimension
        self._left_over = u[whole:].copy()
        inside = np.empty(whole // self.dimension, bool)
        (_inside_circle if self.dimension == 2 else _inside_sphere)(u, inside)
        while self._next_mark <= self.points + len(inside):
            so_far = int(np.count_nonzero(inside[: self._next_mark - self.points]))
            self._marks.append((self._next_mark, self.inside + so_far))
            self._next_mark = math.ceil(self._next_mark * 10 ** (1 / _MARKS_PER_DECADE))
        self.points += len(inside)
        self.inside += int(np.count_nonzero(inside))
        return u[:whole].reshape(-1, self.dimension), inside

    def uniforms_for(self, points: int) -> int:
        """How many uniforms make that many more points."""
        return points * self.dimension - len(self._left_over)

    @property
    def estimate(self) -> float:
        return self.factor * self.inside / self.points if self.points else math.nan

    @property
    def stderr(self) -> float | None:
        """None for quasi-random points, whose error is not a matter of chance."""
        if self.point_dimension:
            return None
        if not self.points:
            return math.nan
        return math.sqrt(self.estimate * (self.factor - self.estimate) / self.points)

    @property
    def true_sd(self) -> float:
        """The standard deviation of an estimate from one point."""
        return math.sqrt(math.pi * (self.factor - math.pi))

    def history(self) -> tuple[Floats, Floats]:
        """Numbers of points so far, and the estimate at each."""
        rows = [*self._marks, (self.points, self.inside)] if self.points else []
        points, inside = np.array(rows, float).reshape(-1, 2).T
        return points, self.factor * inside / points


@kernel
def _inside_circle(u: Floats, inside: Array) -> None:
    for i in range(len(inside)):
        x, y = 2 * u[2 * i] - 1, 2 * u[2 * i + 1] - 1
        inside[i] = x * x + y * y <= 1


@kernel
def _inside_sphere(u: Floats, inside: Array) -> None:
    for i in range(len(inside)):
        x, y, z = 2 * u[3 * i] - 1, 2 * u[3 * i + 1] - 1, 2 * u[3 * i + 2] - 1
        inside[i] = x * x + y * y + z * z <= 1

"""A density that the user typed: checked, normalised and integrated on an adaptive mesh."""

from collections.abc import Callable, Sequence

import numpy as np

from randscope.core.errors import InputError, bad_value
from randscope.core.formula import Formula
from randscope.core.text import number
from randscope.core.types import Floats
from randscope.distributions.base import Distribution, Interval

_EVEN_CELLS = 2**15
_MOST_NODES = 400_000
_CELL_TOLERANCE = 1e-11
_FINEST = 1e-10  # of the range: what still rises at this scale counts as unbounded


class MeshDistribution(Distribution):
    """Uniform within each cell of a fine mesh."""

    def __init__(self, nodes: Floats, masses: Floats) -> None:
        self.support = (float(nodes[0]), float(nodes[-1]))
        sums = np.append(0, np.cumsum(masses))
        self.area = float(sums[-1])
        self._nodes, self._sums = nodes, sums / self.area
        self._centres, shares = (nodes[1:] + nodes[:-1]) / 2, masses / self.area
        self._heights = shares / np.diff(nodes)
        self.mean = float(np.sum(self._centres * shares))
        spread = (self._centres - self.mean) ** 2 + np.diff(nodes) ** 2 / 12
        self.variance = float(np.sum(spread * shares))

    def pdf(self, x: Floats) -> Floats:
        inside = (x >= self.support[0]) & (x <= self.support[1])
        return np.interp(x, self._centres, self._heights) * inside

    def cdf(self, x: Floats) -> Floats:
        return np.interp(x, self._nodes, self._sums)

    def ppf(self, q: Floats) -> Floats:
        return np.interp(q, self._sums, self._nodes)

    def window(self) -> Interval:
        """The whole range, unless the mass lies in a sliver of it."""
        first, last = self.ppf(np.array([1e-6, 1 - 1e-6]))
        sliver = last - first < 0.05 * (self.support[1] - self.support[0])
        return super().window() if sliver else self.support


class TypedDensity(MeshDistribution):
    """`peaks` are places to search closely, besides the numbers that the formula mentions."""

    def __init__(self, formula: Formula, low: float, high: float, peaks: Sequence[float]) -> None:
        self._formula, self._nudge = formula, (high - low) * 1e-12
        self.support = (low, high)
        places = np.array([low, high, *peaks, *landmarks(formula)])
        ladder = (high - low) * 2.0 ** -np.arange(14, 34)
        close = (places[:, None] + np.concatenate([-ladder, [0], ladder])).ravel()
        nodes = np.union1d(np.linspace(low, high, _EVEN_CELLS + 1), np.clip(close, low, high))
        nodes, heights, masses = self._refine(nodes)
        if not masses.sum() > 1e-250:
            raise bad_value("pdf", f"is zero everywhere from {number(low)} to {number(high)}")
        super().__init__(nodes, masses)
        best = int(np.argmax(heights))
        reach = float(np.diff(nodes[max(best - 1, 0) : best + 2]).max())
        (place,), self.highest = climb(self.height, [nodes[best]], [reach], [self.support])
        gap = max(_FINEST * (high - low), 8 * np.spacing(abs(place)))
        beside = self.height(np.clip([place - gap, place + gap], low, high))
        elsewhere = heights[np.abs(nodes - place) >= gap]
        if self.highest > 1.02 * max(beside[beside < self.highest].max(initial=0), elsewhere.max()):
            raise unbounded(f"x = {number(place)}")

    def height(self, x: Floats) -> Floats:
        """The formula itself, not normalised."""
        y = self._formula(x)
        holes = np.isnan(y)
        if holes.any():  # such as sin(x)/x at 0
            inward = np.where(x[holes] < sum(self.support) / 2, self._nudge, -self._nudge)
            y[holes] = self._formula(x[holes] + inward)
        return checked_heights(y, lambda index: f"x = {number(x.flat[index])}")

    def pdf(self, x: Floats) -> Floats:
        inside = (x >= self.support[0]) & (x <= self.support[1])
        return self.height(np.clip(x, *self.support)) * inside / self.area

    def _refine(self, nodes: Floats) -> tuple[Floats, Floats, Floats]:
        """Halve each cell on which Simpson's rule and the trapezium rule disagree."""
        heights = self.height(nodes)
        while True:
            middles, widths = (nodes[1:] + nodes[:-1]) / 2, np.diff(nodes)
            between, ends = self.height(middles), (heights[1:] + heights[:-1]) / 2
            masses = widths * (2 * between + ends) / 3
            coarse = widths * np.abs(between - ends) > _CELL_TOLERANCE * masses.sum()
            divisible = widths > np.maximum(self._nudge, 4 * np.spacing(np.abs(middles)))
            split = np.flatnonzero(coarse & divisible)
            if not len(split) or len(nodes) + len(split) > _MOST_NODES:
                return nodes, heights, masses
            nodes = np.insert(nodes, split + 1, middles[split])
            heights = np.insert(heights, split + 1, between[split])


def landmarks(formula: Formula) -> list[float]:
    """A narrow peak nearly always sits at a number that the formula mentions."""
    return [0.0, *(sign * value for value in formula.constants[:60] for sign in (1, -1))]


def unbounded(place: str) -> InputError:
    return bad_value("pdf", f"is unbounded near {place}; choose a range that avoids it")


def checked_heights(y: Floats, place: Callable[[int], str]) -> Floats:
    """`y`, once it is known to be finite and not negative beyond rounding."""
    if y.size == 0 or (y.min() >= 0 and y.max() < 1e200):
        return y
    if np.isnan(y).any():
        raise bad_value("pdf", f"is undefined at {place(int(np.isnan(y).argmax()))}")
    if y.min() < -1e-13 * min(y.max(), 1e6):
        where = place(int(y.argmin()))
        raise bad_value("pdf", f"is negative at {where}, and a density cannot be")
    if y.max() >= 1e200:
        raise unbounded(place(int(y.argmax())))
    return np.maximum(y, 0)


def climb(
    height: Callable[..., Floats],
    start: Sequence[float],
    reach: Sequence[float],
    box: Sequence[Interval],
) -> tuple[list[float], float]:
    """The highest point near `start`, and its height, by searching ever finer grids."""
    place, steps = list(start), np.linspace(-1, 1, 17)
    for level in range(16):
        axes = [
            np.clip(centre + steps * radius / 8.0**level, *limits)
            for centre, radius, limits in zip(place, reach, box, strict=True)
        ]
        grids = [grid.ravel() for grid in np.meshgrid(*axes)]
        heights = height(*grids)
        place = [float(grid[heights.argmax()]) for grid in grids]
    return place, float(heights.max())

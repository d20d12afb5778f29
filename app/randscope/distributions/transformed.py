"""The distribution of y = f(u), for a monotone f that the user typed."""

import math

import numpy as np

from randscope.core.errors import bad_value
from randscope.core.formula import Formula
from randscope.core.text import number
from randscope.core.types import ABOVE_ZERO, BELOW_ONE, Floats
from randscope.distributions.base import Distribution
from randscope.distributions.typed_density import landmarks

_TOO_LARGE = 1e100


class Transformed(Distribution):
    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        ends = 2.0 ** -np.arange(6, 53.01, 1 / 16)
        marks = np.clip(landmarks(formula), ABOVE_ZERO, BELOW_ONE)
        u = np.unique(np.concatenate([ends, 1 - ends, marks, np.linspace(0, 1, 2**16 + 1)[1:-1]]))
        y = self.map(u)
        self._rising = bool(y[-1] >= y[0])
        slack = 1e-12 * (np.abs(y[1:]) + np.abs(y[len(y) // 4]) + np.abs(y[len(y) // 2]))
        backward = np.diff(y) * (1 if self._rising else -1) < -slack
        if backward.any():
            turns = np.flatnonzero(np.diff(np.sign(np.diff(y))[np.diff(y) != 0]))
            turn = u[1:][np.diff(y) != 0][turns[0]] if len(turns) else u[backward.argmax()]
            raise bad_value("y", f"is not monotone; it turns near u = {number(turn, 3)}")
        if y[0] == y[-1]:
            raise bad_value("y", "is constant, so it has no density")
        self.support = (float(min(y[0], y[-1])), float(max(y[0], y[-1])))
        self.mean = self._average(u, 0.0, 1)
        self.variance = self._average(u, self.mean, 2) if math.isfinite(self.mean) else math.nan

    def map(self, u: Floats) -> Floats:
        y = self._formula(np.clip(u, ABOVE_ZERO, BELOW_ONE))
        wild = ~(np.abs(y) < _TOO_LARGE)
        if wild.any():
            fault = "undefined" if np.isnan(y[wild][0]) else "too large"
            raise bad_value("y", f"is {fault} at u = {number(u[wild][0])}")
        return y

    def ppf(self, q: Floats) -> Floats:
        return self.map(q if self._rising else 1 - q)

    def cdf(self, x: Floats) -> Floats:
        """P(y < x), by bisection. Strictly below, as a histogram's bins count."""
        low, step = np.zeros(np.shape(x)), 0.5
        for _ in range(53):
            low += step * (self.ppf(low + step) < x)
            step /= 2
        return np.where(x >= self.support[1], 1.0, low)

    def pdf(self, x: Floats) -> Floats:
        q = self.cdf(x)
        step = np.maximum(1e-5 * np.minimum(q, 1 - q), 1e-15)
        rise = self.ppf(q + step) - self.ppf(q - step)
        density = np.divide(2 * step, rise, out=np.full_like(q, np.nan), where=rise > 1e-200)
        return np.where((q > 0) & (q < 1), density, 0)

    def _average(self, u: Floats, centre: float, power: int) -> float:
        """A moment, or NaN where the extreme tails still contribute: it does not converge."""
        middles, widths = (u[1:] + u[:-1]) / 2, np.diff(u)
        gauss = [self.map(middles + side * widths / math.sqrt(12)) for side in (-1, 1)]
        terms = widths * ((gauss[0] - centre) ** power + (gauss[1] - centre) ** power) / 2
        extreme = np.abs(terms[np.minimum(middles, 1 - middles) < 1e-13]).sum()
        return math.nan if extreme > 0.02 * np.abs(terms).sum() else float(terms.sum())

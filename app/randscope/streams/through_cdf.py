"""Samples turned back into the uniforms that the searches and the tests work on."""

import math

import numpy as np

from randscope.core.types import BELOW_ONE, Floats, Json
from randscope.distributions.base import Distribution
from randscope.generators.base import Generator
from randscope.generators.scrambled import SplitMix64

_JUDGED = 512  # values, for how they were rounded
_DITHER_SEED = 0xD17E_4ED5_0F5A_3B1E


class ThroughCdf(Generator):
    """The values are uniform only if the samples follow `distribution`.

    A rounded sample, or a whole number, stands for an interval. It is given a place in that
    interval's share of probability, at random but always the same for its position. Equally
    likely integers simply become fractions, so that the tests see no bits but their own.
    """

    def __init__(self, samples: Generator, distribution: Distribution) -> None:
        self._samples, self._distribution = samples, distribution
        self._rounding: tuple[int, int] | None = None
        self.length = samples.length
        if distribution.equally_likely:
            self.grid = int(distribution.support[1] - distribution.support[0]) + 1

    def fill(self, out: Floats) -> int:
        if self._distribution.equally_likely:
            count = self._samples.fill(out)
            steps = np.clip(out[:count] - self._distribution.support[0], 0, self.grid - 1)
            out[:count] = steps / self.grid
            return count
        start = self.state()
        if self._rounding is None:
            self._rounding = _rounding(self._samples.uniforms(_JUDGED))
            self.restore(start)
        count = self._samples.fill(out)
        x = out[:count]
        half = 0.5 if self._distribution.discrete else _last_digit(x, *self._rounding) / 2
        low, high = self._distribution.cdf(x - half), self._distribution.cdf(x + half)
        dither = SplitMix64(_DITHER_SEED, skipped=start["position"]).uniforms(count)
        out[:count] = np.clip(low + dither * (high - low), 0, BELOW_ONE)
        return count

    def state(self) -> Json:
        return self._samples.state()

    def restore(self, state: Json) -> None:
        self._samples.restore(state)


def _rounding(values: Floats) -> tuple[int, int]:
    """The most decimal places, and the most significant digits, that the values show."""
    decimals, digits = -300, 1
    single = np.array_equal(values, np.clip(values, -1e38, 1e38).astype(np.float32))
    for value in values[values != 0].tolist():
        mantissa, _, exponent = np.format_float_scientific(value, trim="-").partition("e")
        length = sum(character.isdigit() for character in mantissa)
        decimals, digits = max(decimals, length - 1 - int(exponent)), max(digits, length)
    # Single precision has a little over seven digits; a coarser cell does no harm.
    return max(decimals, 0), min(digits, 5) if single else digits


def _last_digit(x: Floats, decimals: int, digits: int) -> Floats:
    """The unit of each value's last written digit."""
    magnitude = np.floor(np.log10(np.maximum(np.abs(x), math.ulp(0))))
    return 10.0 ** np.maximum(magnitude + 1 - digits, -min(decimals, 300))

"""Samples turned back into the uniforms that the searches and the tests work on."""

from randscope.analysis.reference import Reference
from randscope.core.types import Floats, Json
from randscope.generators.base import Generator
from randscope.generators.scrambled import SplitMix64

_DITHER_SEED = 0xD17E_4ED5_0F5A_3B1E


class ThroughCdf(Generator):
    """The values are uniform only if the samples follow the reference.

    The dither is random, but always the same for a position. Equally likely integers simply
    become fractions, so that the tests see no bits but their own.
    """

    def __init__(self, samples: Generator, reference: Reference) -> None:
        self._samples, self._reference = samples, reference
        self.length, self._given = samples.length, 0
        if reference.bounds:
            self.grid = reference.size

    def fill(self, out: Floats) -> int:
        count = self._samples.fill(out)
        if bounds := self._reference.bounds:
            out[:count] = (out[:count] - bounds[0]).clip(0, self.grid - 1) / self.grid
        else:
            dither = SplitMix64(_DITHER_SEED, skipped=self._given).uniforms(count)
            out[:count] = self._reference.through_cdf(out[:count], dither)
        self._given += count
        return count

    def state(self) -> Json:
        return self._samples.state()

    def restore(self, state: Json) -> None:
        self._samples.restore(state)
        self._given = state["position"]

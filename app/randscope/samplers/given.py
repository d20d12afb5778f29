"""The stand-in sampler for data that already are samples."""

from randscope.core.types import Floats
from randscope.distributions.base import Target
from randscope.samplers.base import Sampler


class GivenSamples(Sampler):
    """Passes the values on unchanged, a row to a point, to be held against `target`."""

    def __init__(self, target: Target) -> None:
        self.target, self.width = target, target.dimension
        self.passes_through = self.width == 1

    def convert(self, u: Floats, out: Floats) -> tuple[int, int]:
        count = min(len(u) // self.width, len(out))
        out[:count] = u[: count * self.width].reshape(out[:count].shape)
        return count * self.width, count

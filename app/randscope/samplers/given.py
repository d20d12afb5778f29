"""The stand-in sampler for data that already are samples."""

from randscope.core.errors import InputError
from randscope.core.types import Floats
from randscope.distributions.base import Target
from randscope.samplers.base import Sampler


class GivenSamples(Sampler):
    """Passes the values on unchanged, to be held against `target`."""

    passes_through = True

    def __init__(self, target: Target) -> None:
        if target.dimension > 1:
            raise InputError("these data are single numbers: choose a sampler of one dimension")
        self.target = target

    def convert(self, u: Floats, out: Floats) -> tuple[int, int]:
        count = min(len(u), len(out))
        out[:count] = u[:count]
        return count, count

"""Settings that several views share."""

from randscope.core.params import Flag
from randscope.samplers.base import Sampler
from randscope.samplers.given import GivenSamples

UNIFORMS = Flag(
    "uniforms", False, "Show the generator's uniforms instead of the samples", label="Uniforms"
)


def has_use(name: str, sampler: Sampler) -> bool:
    """The Uniforms switch changes nothing while the samples are the uniforms."""
    return name != "uniforms" or isinstance(sampler, GivenSamples) or not sampler.passes_through

"""Sobol's and Halton's points are even only when taken whole, so a picture sets their dimension."""

from dataclasses import replace

from randscope.generators import GENERATORS
from randscope.generators.low_discrepancy import DIMENSION, MOST_DIMENSIONS
from randscope.samplers.base import Sampler
from randscope.streams.stream import Stream
from randscope.streams.subject import Subject


def with_dimension(subject: Subject, uniforms: int) -> Subject:
    """The subject whose points have that many coordinates, unless the user or a state chose."""
    if subject.external or subject.state:
        return subject
    entry, values = GENERATORS.parse(subject.generator)
    if DIMENSION not in entry.params or values[DIMENSION.name] is not None:
        return subject
    return replace(subject, generator=entry.spec({DIMENSION.name: min(uniforms, MOST_DIMENSIONS)}))


def uniforms_behind(samples: int, sampler: Sampler) -> int:
    """How many uniforms make that many successive samples, if no attempt is rejected."""
    return -(-samples // sampler.batch) * sampler.width


def misfit(stream: Stream) -> str:
    """A warning where the sampler's attempts straddle the points, which biases its samples."""
    d, width = stream.generator.point_dimension, stream.sampler.width
    if d % width == 0:
        return ""
    return f"The sampler takes {width} uniforms at a time, which cuts across points with d = {d}."

"""Several streams of one generator, for a simulation that needs them apart."""

from randscope.generators import GENERATORS
from randscope.generators.base import Generator
from randscope.generators.scrambled import SplitMix64
from randscope.streams.subject import Subject


def substreams(subject: Subject, *indices: int) -> list[Generator]:
    """The streams with these indices, for a subject whose generator takes a seed.

    Each one's own seed is scrambled from the subject's and its index, since neighbouring seeds of
    an LCG give related streams. It is odd, so that a multiplicative LCG keeps its period.
    """
    entry, values = GENERATORS.parse(subject.generator)
    assert entry.seed is not None
    size = max(min(entry.seed.high, 2**31 - 2, entry.largest_seed(values)), 1)
    words = SplitMix64(entry.checked_seed(subject.seed) or 0).raw(max(indices) + 1).tolist()
    return [entry.build(words[index] % size | 1, **values) for index in indices]

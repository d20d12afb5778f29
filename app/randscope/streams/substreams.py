"""Several streams of one generator, for a simulation that needs them apart."""

from randscope.core.errors import InputError
from randscope.generators import GENERATORS
from randscope.generators.base import Generator
from randscope.generators.scrambled import SplitMix64
from randscope.streams.subject import Subject


def substream(subject: Subject, index: int) -> Generator:
    """Stream `index` for the subject's seed.

    Its own seed is scrambled from those two, since neighbouring seeds of an LCG give related
    streams. It is odd, so that a multiplicative LCG keeps its period.
    """
    entry, values = GENERATORS.parse(subject.generator)
    if subject.external or entry.seed is None:
        raise InputError("The queues need several seeded streams, and this source has no seed.")
    seed = entry.checked_seed(subject.seed) or 0
    size = min(entry.seed.high, 2**31 - 2, entry.largest_seed(values))
    word = int(SplitMix64(seed).raw(index + 1)[index])
    return entry.build(word % max(size, 1) | 1, **values)

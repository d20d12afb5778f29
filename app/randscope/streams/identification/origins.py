"""A recovered generator as a source that the window can open."""

import json
from contextlib import closing

from randscope.analysis.recovery.hypothesis import Origin
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject


def subject_of(origin: Origin) -> Subject:
    """From its seed if that is known, and else from the state that was recovered."""
    subject = Subject(origin.generator, origin.seed, origin.sampler).checked()
    if not origin.state:
        return subject
    with closing(Sources()) as sources:
        stream = sources.open(subject)
        stream.generator.restore(origin.state)
        return Subject(subject.generator, None, subject.sampler, json.dumps(stream.state()))

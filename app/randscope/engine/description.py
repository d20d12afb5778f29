"""What the side panel says about a subject, beyond the catalogue's fixed notes."""

import functools
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from randscope.analysis.fit_words import no_family
from randscope.core.formula import FormulaText
from randscope.core.messages import Message
from randscope.core.types import Floats
from randscope.data.parameters import as_field
from randscope.generators.lcg import Lcg
from randscope.samplers import SAMPLERS
from randscope.samplers.base import Notes
from randscope.streams.references import NO_SAMPLER
from randscope.streams.same_as import SameAs, same_as
from randscope.views.tracks.channel import Channel

if TYPE_CHECKING:
    from randscope.analysis.theory.lcg_theory import LcgTheory


@dataclass(frozen=True, eq=False)
class Description:
    warning: str
    data: str  # what was understood of the user's numbers
    theory: "LcgTheory | None"  # of the state's own sequence
    steps: int  # of the state, for each uniform
    preview: Floats | None  # of a typed formula: the density's heights, left to right
    # For the user's numbers, what a sampler would be: "sampler", "distribution" or, if neither, "".
    sampler_role: str = "sampler"
    other_readings: tuple[Message, ...] = ()
    own_scale: bool = False  # pictures show the values as they were given
    same_as: SameAs | None = None  # None for the user's numbers
    notes: Notes | None = None


def lcg_theory(generator: Lcg) -> "LcgTheory":
    return _analysed(generator.a, generator.c, generator.m, generator.x)


@functools.lru_cache(maxsize=16)
def _analysed(a: int, c: int, m: int, x: int) -> "LcgTheory":
    from randscope.analysis.theory.lcg_theory import analyze

    return analyze(a, c, m, x)


def describe(channel: Channel) -> Description:
    dataset, generator = channel.dataset, channel.generator
    preview = None
    if any(isinstance(p, FormulaText) for p in SAMPLERS.parse(channel.subject.sampler)[0].params):
        distribution = channel.target.distribution
        edges = np.linspace(*distribution.window(), 161)
        preview = distribution.cell_masses(edges)[1:-1]
    theory = lcg_theory(generator) if isinstance(generator, Lcg) else None
    steps = generator.steps if isinstance(generator, Lcg) else 1
    if not dataset:
        call, notes = same_as(channel.subject), channel.sample_stream.sampler.notes
        return Description(generator.warning, "", theory, steps, preview, same_as=call, notes=notes)
    warning = " ".join(note.sentence(as_field) for note in dataset.notes)
    role = "sampler"
    if channel.holds_samples:
        fixed = dataset.meaning.bounds and channel.subject.sampler == NO_SAMPLER
        role = "" if fixed else "distribution"
    about = f"{dataset.description} {assumption(channel)}".strip()
    return Description(
        warning, about, None, 1, preview, role, dataset.other_readings, channel.holds_samples
    )


def assumption(channel: Channel) -> str:
    """What the user's numbers are held against."""
    reference = channel.reference
    if reference is None:
        return "They feed the sampler, as a generator would."
    if reference.basis == "none":
        return no_family(reference)
    verb = "They are best fitted as" if reference.basis == "fitted" else "They are held against"
    return f"{verb} {reference.title}."

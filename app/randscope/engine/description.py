"""What the side panel says about a subject, beyond the catalogue's fixed notes."""

import functools
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from randscope.core.formula import FormulaText
from randscope.core.types import Floats
from randscope.data.options import as_field
from randscope.generators.lcg import Lcg
from randscope.samplers import SAMPLERS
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


def lcg_theory(generator: Lcg) -> "LcgTheory":
    return _analysed(generator.a, generator.c, generator.m, generator.x)


@functools.lru_cache(maxsize=16)
def _analysed(a: int, c: int, m: int, x: int) -> "LcgTheory":
    from randscope.analysis.theory.lcg_theory import analyze

    return analyze(a, c, m, x)


def describe(channel: Channel) -> Description:
    feed, generator = channel.sources.feed(channel.subject), channel.generator
    preview = None
    if any(isinstance(p, FormulaText) for p in SAMPLERS.parse(channel.subject.sampler)[0].params):
        distribution = channel.target.distribution
        edges = np.linspace(*distribution.window(), 161)
        preview = distribution.cell_masses(edges)[1:-1]
    theory = lcg_theory(generator) if isinstance(generator, Lcg) else None
    steps = generator.steps if isinstance(generator, Lcg) else 1
    warning = " ".join(n.sentence(as_field) for n in feed.notes) if feed else generator.warning
    return Description(warning, feed.summary if feed else "", theory, steps, preview)

"""The side panel's notes, as HTML with every piece of text escaped."""

import math
from html import escape

from randscope.core.text import number, whole
from randscope.engine.description import Description
from randscope.generators import GENERATORS
from randscope.generators.base import GeneratorEntry
from randscope.samplers import SAMPLERS
from randscope.streams.references import NO_SAMPLER
from randscope.streams.subject import Subject


def _paragraphs(*pairs: tuple[str, str]) -> str:
    return "".join(
        f"<p style='margin: 0 0 4px 0'><b>{escape(title)}</b> {escape(text)}</p>"
        for title, text in pairs
        if text
    )


def subject_note(subject: Subject, description: Description, named: bool) -> str:
    generator, sampler = GENERATORS.parse(subject.generator)[0], SAMPLERS.parse(subject.sampler)[0]
    if subject.external and (description.own_scale or subject.sampler == NO_SAMPLER):
        return ""
    note = f"<h4 style='margin: 0 0 4px 0'>{escape(subject.title)}</h4>" if named else ""
    note += "" if subject.external else _generator_note(generator)
    cost, about = description.notes or (sampler.cost, sampler.note)
    note += _paragraphs(("Uniforms per sample", cost), ("", about))
    # A generator with constants of its own has its theory beside their form.
    return note + ("" if generator.params else theory_note(description))


def _generator_note(entry: GeneratorEntry) -> str:
    return _paragraphs(
        ("Period", entry.period),
        ("State", entry.state_size),
        ("Used by", entry.used_by),
        ("Flaws", entry.flaws),
    )


def theory_note(description: Description) -> str:
    """Where a uniform takes several steps, the state and the uniforms are different streams."""
    theory, steps = description.theory, description.steps
    if theory is None:
        return ""
    tail = f", after a tail of {theory.tail}" if theory.tail else ""
    rows = [("dim", "ν²", "spacing", "merit")] + [
        (
            str(dim),
            f"{nu:,}" if nu < 10**9 else number(nu),
            number(theory.spacing[dim], 2),
            f"{theory.merit[dim]:.2f}",
        )
        for dim, nu in theory.nu_squared.items()
    ]
    cells = "".join(
        "<tr>" + "".join(f"<td align='right'>{cell}</td>" for cell in row) + "</tr>" for row in rows
    )
    period, tested = whole(theory.period) + tail, "(merit 1 is best)"
    if steps > 1:
        doubles = whole(theory.period // math.gcd(theory.period, steps))
        period = f"{doubles} doubles, which is {period} steps of the state"
        tested = f"of the state at every step, not of the doubles on screen {tested}"
    return (
        _paragraphs(
            ("This seed's period", period),
            ("", " ".join(theory.conditions)),
            ("Spectral test", tested),
        )
        + f"<table width='100%' cellspacing='0'>{cells}</table>"
    )

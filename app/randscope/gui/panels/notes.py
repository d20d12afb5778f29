"""The side panel's notes, as HTML with every piece of text escaped."""

from html import escape
from typing import TYPE_CHECKING

from randscope.core.text import number, whole
from randscope.generators.base import GeneratorEntry
from randscope.samplers.base import SamplerEntry

if TYPE_CHECKING:
    from randscope.analysis.lcg_theory import LcgTheory


def _paragraphs(*pairs: tuple[str, str]) -> str:
    return "".join(
        f"<p style='margin: 0 0 4px 0'><b>{escape(title)}</b> {escape(text)}</p>"
        for title, text in pairs
        if text
    )


def generator_note(entry: GeneratorEntry) -> str:
    return _paragraphs(
        ("Period", entry.period),
        ("State", entry.state_size),
        ("Used by", entry.used_by),
        ("Same as", entry.reproduces),
        ("Flaws", entry.flaws),
    )


def sampler_note(entry: SamplerEntry) -> str:
    return _paragraphs(("Uniforms per sample", entry.cost), ("", entry.note))


def theory_note(theory: "LcgTheory") -> str:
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
    return (
        _paragraphs(
            ("This seed's period", whole(theory.period) + tail),
            ("", " ".join(theory.conditions)),
            ("Spectral test", "(merit 1 is best)"),
        )
        + f"<table width='100%' cellspacing='0'>{cells}</table>"
    )

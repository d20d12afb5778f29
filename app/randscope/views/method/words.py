"""A system's own integers: the latest words bit by bit, and what its rule made of each."""

import numpy as np

from randscope.core.text import subscript, superscript
from randscope.core.types import Array
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Label, Mark, Panel, Picture
from randscope.samplers.native.bounded import R_CHUNK_BITS, WORD_BITS, Rule, bits_taken
from randscope.samplers.native.integers import NativeIntegers
from randscope.views.cells import cell_borders
from randscope.views.method.draws import DrawsTrack, Explanation, acceptance, after_rejections

_WORDS_SHOWN = 12
_MOST_DIGITS = 100
_BITS = np.arange(WORD_BITS)[::-1]  # as they are written, the highest first


def explain(sampler: NativeIntegers, track: DrawsTrack, page: Page, cell: Rect) -> Explanation:
    attempts = track.uniforms[-200 * sampler.width :].reshape(-1, sampler.width)
    values = np.array([_value(sampler, words) for words in attempts])
    shown = _WORDS_SHOWN // sampler.width
    words, kept = attempts[-shown:].ravel(), np.repeat(values[-shown:] >= 0, sampler.width)
    ones = (words.astype(np.int64)[:, None] >> _BITS) & 1
    used = np.tile(_used_bits(sampler), (len(words) // sampler.width, 1))
    area = page.bare(cell.inset(page.em, 0, 0, page.em))
    note_width = (5 + 0.62 * len(f"{sampler.n + abs(sampler.first):,}")) * page.em
    bit_width = max(area.width - note_width, area.width / 3) / WORD_BITS
    marks = _cells(ones, used, kept, bit_width > 0.6 * page.em) if len(words) else []
    for row, value in enumerate(values[-shown:].tolist(), 1):
        text = f"→ {value + sampler.first:,}".replace("-", "−") if value >= 0 else "rejected"
        color = "text" if value >= 0 else "red"
        marks.append(Label(WORD_BITS + 0.5, row * sampler.width, text, (0, 0.5), 1, color=color))
    x, y = Axis("", 0, area.width / bit_width), Axis("", 0.5, _WORDS_SHOWN + 0.5, flipped=True)
    panel = Panel(area, x, y, marks, "The latest words, highest bit first", bare=True)
    latest = ""
    if len(values):
        latest = after_rejections(values >= 0) + _working(sampler, attempts[-1], int(values[-1]))
    return Explanation([panel], latest[:1].upper() + latest[1:], *acceptance(sampler))


def _cells(ones: Array, used: Array, kept: Array, numbered: bool) -> list[Mark]:
    """A one is dark. Digits stand in the last word, and in the used bits where those are few."""
    corners = (0, 0.5), (WORD_BITS, len(ones) + 0.5)
    shades = np.where(ones, 165, 45).astype(np.uint8)
    marks: list[Mark] = [
        Picture(shades // 3 * ~used, corners, color="muted"),
        Picture(shades * (used & kept[:, None]), corners, label="bits used"),
        Picture(shades * (used & ~kept[:, None]), corners, color="red", label="rejected"),
        *cell_borders(corners, WORD_BITS, len(ones)),
    ]
    written = used & (used.sum() <= _MOST_DIGITS)
    written[-1] = True
    return marks + [
        Label(bit + 0.5, row + 1, str(ones[row, bit]), size=0.9, color="text")
        for row, bit in np.argwhere(written & numbered).tolist()
    ]


def _value(sampler: NativeIntegers, words: Array) -> int:
    """Of one attempt, counted from 0; −1 if it was rejected."""
    out = np.empty(1)
    return int(out[0]) if sampler.bounded.draw(words, out)[1] else -1


def _used_bits(sampler: NativeIntegers) -> Array:
    """A row for each word of an attempt."""
    rule, bits = sampler.rule, bits_taken(sampler.rule, sampler.n)
    if rule is Rule.CHUNKS:
        counts = [bits] if sampler.width == 1 else [bits - R_CHUNK_BITS, R_CHUNK_BITS]
        spans = [(R_CHUNK_BITS, R_CHUNK_BITS + count) for count in counts]
    elif rule is Rule.LOW_BITS:
        spans = [(0, bits)]
    elif rule is Rule.TOP_BITS or (rule is Rule.REMAINDER and sampler.n.bit_count() == 1):
        spans = [(WORD_BITS - bits, WORD_BITS)]
    else:
        spans = [(1 if rule is Rule.REMAINDER else 0, WORD_BITS)]
    return np.array([(low <= _BITS) & (high > _BITS) for low, high in spans])


def _working(sampler: NativeIntegers, words: Array, value: int) -> str:
    n, word, bits = sampler.n, int(words[0]), bits_taken(sampler.rule, sampler.n)
    if sampler.rule in (Rule.MULTIPLY, Rule.ROUNDING):
        working = f"⌊{n:,} × {word:,} / 2{superscript(WORD_BITS)}⌋ = {value:,}"
    elif sampler.rule is Rule.REMAINDER and n.bit_count() > 1:
        working = f"the top 31 bits are {word >> 1:,}, and that mod {n:,} is {value:,}"
    else:
        working = f"the marked bits are {value:0{bits}b}{subscript(2)} = {value:,}, below {n:,}"
    if sampler.first:
        working += f"; add {sampler.first:,}"
    return f"{working}  →\xa0\xa0x\xa0=\xa0{value + sampler.first:,}".replace("-", "−")

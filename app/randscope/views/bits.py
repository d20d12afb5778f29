"""The bits of the generator's integers, as pictures."""

import math

import numpy as np

from randscope.analysis.searches.repetition import find_cycle
from randscope.core.params import Choice, Whole
from randscope.core.text import counted, percent
from randscope.core.types import Words
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Axis, Figure, Panel, Picture, Pointer, Tip
from randscope.views.base import View
from randscope.views.floats import FloatTrack, draw_floats
from randscope.views.refusals import BadSetting
from randscope.views.tracks.base import Track
from randscope.views.tracks.channel import Channel
from randscope.views.tracks.kept import KeptValues

_LOW_BITS_REPORTED = 5
_SEARCHED = 2**16  # integers, for a period


def _integers(channel: Channel) -> KeptValues:
    return channel.track(KeptValues, "integers", slot="integers")


def _tracks(channel: Channel) -> list[Track]:
    floats = channel.settings("bits")["picture"] == "floats"
    return [channel.track(FloatTrack) if floats else _integers(channel)]


def _period(words: Words, bit: int) -> int | None:
    bits = (words[:_SEARCHED] >> np.uint64(bit) & np.uint64(1)).astype(np.uint8)
    cycle = find_cycle(bits, max(len(bits) // 4, 64))
    return cycle.period if cycle and cycle.tail < 64 else None


def _about(words: Words, n: int, bit: int | None, bits: int) -> tuple[str, tuple[str, ...]]:
    """The title and the lines of a tip about integer n, from 0, or about one of its bits."""
    word = int(words[n])
    lines = (f"integer {word}", f"0x{word:0{-(-bits // 4)}X}")
    if bit is None:
        return f"n = {n + 1:,}", lines
    return f"Bit {bit} at n = {n + 1:,} is {word >> bit & 1}", lines


def _bitmap(channel: Channel, page: Page, cell: Rect, bits: int) -> Figure:
    settings, words = channel.settings("bits"), _integers(channel).values
    width, bit, room = settings["width"], settings["bit"], page.plot(cell)
    if settings["picture"] == "bit" and bit >= bits:
        raise BadSetting(f"This source's integers have {bits} bits: choose from 0 to {bits - 1}.")
    # Whole device pixels to a value: resampling would draw stripes that are not in the data.
    across, down = page.pixels(room)
    side = max(across // width, 1)
    columns, rows = min(width, across), max(down // side, 1)
    shown = words[: rows * width]
    if settings["picture"] == "bit":
        ink, period = (shown >> np.uint64(bit) & np.uint64(1)) * 255, _period(words, bit)
        ones = np.count_nonzero(ink) / max(len(ink), 1)
        sentence = (
            f"Bit {bit} of {counted(len(shown), 'integer')}, {width} to a row: {percent(ones)} "
            "are ones"
        )
        sentence += f", and it repeats every {period:,}." if period else "; no short period."
    else:
        ink, period = np.minimum(shown * (256 / channel.generator.raw_range), 255), None
        sentence = f"{counted(len(shown), 'value')} as shades, {width} to a row."
    if columns < width:
        sentence += f" Only the first {columns} columns fit."
    levels = np.zeros(rows * width, np.uint8)
    levels[: len(ink)] = ink
    size = columns * side / page.ratio, min(rows * side, down) / page.ratio
    area = page.snapped(Rect(room.x + (room.width - size[0]) / 2, room.y, *size))
    label = "one" if settings["picture"] == "bit" else "large"
    picture = Picture(levels.reshape(rows, width)[:, :columns].copy(), color="text", label=label)
    axes = Axis("column", 0, columns, whole=True), Axis("row", 0, rows, whole=True, flipped=True)

    def probe(pointer: Pointer) -> Tip | None:
        column, row = math.floor(pointer.x), math.floor(pointer.y)
        if not (0 <= column < columns and 0 <= (n := row * width + column) < len(shown)):
            return None
        about = _about(shown, n, bit if settings["picture"] == "bit" else None, bits)
        return Tip(*about, (column, column + 1), (row, row + 1))

    return Figure([Panel(area, *axes, [picture], probe=probe)], sentence, facts={"period": period})


def _word_rows(channel: Channel, page: Page, cell: Rect, bits: int) -> Figure:
    words = _integers(channel).values
    rows = int(np.clip(page.plot(cell).height // (8 * page.weight), 8, 128))
    area = page.plot(cell, aspect=max(1.6 * bits / rows, 0.7))
    levels = np.zeros((rows, bits), np.uint8)
    levels[: len(words)] = (
        words[:rows, None] >> np.arange(bits, dtype=np.uint64) & np.uint64(1)
    ) * 255
    periods = [_period(words, bit) for bit in range(min(bits, _LOW_BITS_REPORTED))]
    found = [f"bit {bit} every {period}" for bit, period in enumerate(periods) if period]
    sentence = f"The first {counted(min(rows, len(words)), 'integer')}, one to a row. "
    if found:
        sentence += f"The low bits repeat: {', '.join(found)}."
    elif len(words) > 256:
        sentence += f"None of the {len(periods)} lowest bits has a short period."
    x = Axis("bit (0 is the lowest)", -0.5, bits - 0.5, whole=True, flipped=True)
    y = Axis("integer n", 0.5, rows + 0.5, whole=True, flipped=True)

    def probe(pointer: Pointer) -> Tip | None:
        bit, n = round(pointer.x), round(pointer.y)
        if not (0 <= bit < bits and 1 <= n <= min(rows, len(words))):
            return None
        return Tip(*_about(words, n - 1, bit, bits), (bit - 0.5, bit + 0.5), (n - 0.5, n + 0.5))

    panel = Panel(area, x, y, [Picture(levels, label="one")], probe=probe)
    return Figure([panel], sentence, facts={"periods": periods})


def _draw(channel: Channel, page: Page, cell: Rect) -> Figure:
    picture = channel.settings("bits")["picture"]
    if picture == "floats":
        return draw_floats(channel.track(FloatTrack), page, cell)
    bits = max(math.ceil(math.log2(channel.generator.raw_range)), 1)
    return (_word_rows if picture == "words" else _bitmap)(channel, page, cell, bits)


def _has_bits(channel: Channel) -> bool:
    words = channel.kind == "integers" and channel.generator.raw_range.bit_count() == 1
    return words or not channel.holds_samples


BITS = View(
    id="bits",
    title="Bits",
    help="The bits of the generator's own integers, whatever the sampler.",
    params=(
        Choice(
            "picture",
            "words",
            "What to draw",
            {
                "words": "Integers as rows",
                "bit": "One bit",
                "grey": "Values in grey",
                "floats": "Floating point",
            },
            label="Picture",
        ),
        Whole(
            "bit", 0, "Which bit; 0 is the lowest", 0, 63, label="Bit", when=("picture", ("bit",))
        ),
        Whole(
            "width",
            256,
            "Values to a row",
            2,
            4096,
            label="Width",
            when=("picture", ("bit", "grey")),
        ),
    ),
    tracks=_tracks,
    draw=_draw,
    uses_sampler=False,
    reframing=("width",),
    suits=_has_bits,
)

"""The floating-point picture of the Bits view: which floats a generator can reach."""

import numpy as np

from randscope.analysis.accumulators.floats import TOY_FLOATS, TOY_GAPS, FloatCensus
from randscope.core.text import counted, number, superscript
from randscope.core.types import Floats
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Area, Axis, Figure, Line, Panel, segments, steps
from randscope.views.tracks.base import StreamTrack
from randscope.views.tracks.channel import Channel


class FloatTrack(StreamTrack):
    def __init__(self, channel: Channel) -> None:
        super().__init__(channel.stream(uniforms=True))
        self.census = FloatCensus(channel.generator.grid)

    def add(self, samples: Floats) -> None:
        self.census.add(samples)


def draw_floats(track: FloatTrack, page: Page, cell: Rect) -> Figure:
    toy, real = cell.columns(3, 2) if cell.width > 1.2 * cell.height else cell.rows(1, 1)
    measured = track.census.toy_counts / max(track.count, 1)
    toy_panel = Panel(
        page.plot(toy),
        Axis("the 32 floats of a toy format with ulp 2⁻⁴", 0, 1),
        Axis("frequency", 0, max(0.075, 1.1 * measured.max())),
        [
            Line(*segments(TOY_FLOATS, 0, TOY_FLOATS, measured), 2.5, label="measured"),
            Line(*steps(np.append(TOY_FLOATS, 1), TOY_GAPS), 1.6, color="orange", label="ideal"),
        ],
    )
    shares = track.census.reachable_shares()
    floor = min(shares.min(initial=1) / 8, 1e-4)
    x, y = steps(np.arange(0.5, len(shares) + 1, dtype=float), shares, gap=0.25)
    real_panel = Panel(
        page.plot(real),
        Axis("octave k: from 2⁻ᵏ to twice that", 0.4, max(len(shares), 8) + 0.6, whole=True),
        Axis("share of its doubles that can occur", floor, 2, log=True),
        [Area(x, 0, y, opacity=0.75, label="the real stream")],
    )
    reached = int(np.count_nonzero(measured))
    sentence = (
        f"Scaled down to the toy format, {counted(track.count, 'value')} reach {reached} of its "
        "32 floats."
    )
    if len(shares):
        share = (
            "every double" if shares[-1] == 1 else f"only 1 double in {number(1 / shares[-1], 3)}"
        )
        low, high = (f"2{superscript(-k)}" for k in (len(shares), len(shares) - 1))
        sentence += f" In the real stream, {share} between {low} and {high} can occur."
    facts = {"toy_floats": reached, "shares": shares.tolist()}
    return Figure([toy_panel, real_panel], sentence, f"{reached} of 32 floats", facts)

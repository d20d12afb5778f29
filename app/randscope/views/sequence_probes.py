"""What a value of the sequence, or a lag of its autocorrelation, says of itself."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from randscope.core.text import number, subscript
from randscope.core.types import Floats
from randscope.figure.marks import Pointer, Probe, Tip
from randscope.views.probes import nearest, spot


def value_probe(
    series: Sequence[Floats],
    start: int,
    shown: int,
    symbol: str,
    name_of: Callable[[float], str] | None,
) -> Probe:
    """`series` holds the values of each side, and `start` counts from 1."""

    def probe(pointer: Pointer) -> Tip | None:
        for side, values in enumerate(series):
            y = values[start - 1 :][:shown]
            if (at := nearest(np.array([start + np.arange(len(y)), y]), pointer)) is not None:
                n, value = start + at, float(y[at])
                whose = ("First", "Second")[side] + " stream, " if len(series) > 1 else ""
                text = name_of(value) if name_of else number(value, 15)
                lines = (f"{symbol}{subscript(n)} = {text}",)
                return Tip(f"{whose}n = {n:,}", lines, *spot(n, value))
        return None

    return probe


def lag_probe(r: Floats, count: int) -> Probe:
    def probe(pointer: Pointer) -> Tip | None:
        lag = round(pointer.x)
        if not 1 <= lag <= len(r):
            return None
        value = float(r[lag - 1])
        errors = f"{abs(value) * math.sqrt(count):,.2f} standard errors from 0"
        return Tip(f"Lag {lag}", (f"r = {number(value, 3)}", errors), *spot(lag, value))

    return probe

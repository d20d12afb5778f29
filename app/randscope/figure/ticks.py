"""Round, short tick labels for any range, however deep the zoom."""

import math
from dataclasses import replace

from randscope.core.text import number, superscript
from randscope.figure.marks import Axis

Ticks = list[tuple[float, str]]


def ticks(axis: Axis, most: int, longest: int) -> tuple[Ticks, str]:
    """Places with their labels (on a log axis, as logarithms), and the axis's own label.

    There are about `most`, and where possible at least two, of up to `longest` characters.
    """
    most = max(most, 2)
    if axis.names:
        return _named(axis, most, longest), axis.label
    if axis.whole and axis.high - axis.low <= 2 * most and max(-axis.low, axis.high) < 100:
        most *= 2  # every face of a die
    if axis.log:
        first, last = (
            math.ceil(math.log10(axis.low) - 1e-9),
            math.floor(math.log10(axis.high) + 1e-9),
        )
        every = max(math.ceil((last - first + 1) / most), 1)
        powers = [power for power in range(first, last + 1) if power % every == 0]
        if first >= last:
            return _within_a_decade(axis, most, longest)
        if len(powers) < 2:
            powers = [first, last]
        return [(power, _power_of_ten(power)) for power in powers], axis.label
    rough = max((axis.high - axis.low) / most, 1 if axis.whole else 1e-300)
    power = math.floor(math.log10(rough))
    multiple = next(m for m in (1, 2, 5, 10) if m * 10.0**power >= rough * (1 - 1e-9))
    multiple, power = (1, power + 1) if multiple == 10 else (multiple, power)
    step = multiple * 10.0**power
    indices = range(math.ceil(axis.low / step - 1e-9), math.floor(axis.high / step + 1e-9) + 1)
    if len(indices) < 2 and most < 6:
        return ticks(axis, most + 1, longest)
    units = [index * multiple for index in indices]  # of 10^power
    labels, title = [_decimal(unit, power) for unit in units], axis.label
    if any(len(label) > longest for label in labels):
        # Labels count from a round origin, in a round unit; the title names both.
        origin = units[0] // 100 * 100 if max(map(abs, units)) > 9999 else 0
        labels = [_decimal(unit - origin, 0) for unit in units]
        if origin:
            digits = len(str(abs(origin)))
            title += f" {'−' if origin > 0 else '+'} {number(abs(origin) * 10.0**power, digits)}"
        if power:
            title += f"  (×10{superscript(power)})"
    return [(unit * 10.0**power, label) for unit, label in zip(units, labels, strict=True)], title


def reading(axis: Axis, value: float) -> str:
    """A value with as many digits as a pixel can tell."""
    if 0 <= round(value) < len(axis.names):
        return axis.names[round(value)]
    if axis.whole:
        return f"{round(value):,}".replace("-", "−")
    extra = math.log10(max(abs(value) / (axis.high - axis.low), 1))
    return number(value, 4 + int(extra))


def _within_a_decade(axis: Axis, most: int, longest: int) -> tuple[Ticks, str]:
    """For a log axis that spans fewer than two powers of ten."""
    places, title = ticks(replace(axis, log=False), most, longest)
    decade = math.floor(math.log10(axis.low))
    rounds = [
        digit * 10.0**power for power in (decade, decade + 1, decade + 2) for digit in (1, 2, 5)
    ]
    rounds = [value for value in rounds if axis.low <= value <= axis.high]
    if len(rounds) > 2:  # even steps would crowd at the high end
        places, title = [(value, number(value, 1)) for value in rounds], axis.label
    return [(math.log10(value), label) for value, label in places if value > 0], title


def _named(axis: Axis, most: int, longest: int) -> Ticks:
    places = range(max(math.ceil(axis.low), 0), min(math.floor(axis.high) + 1, len(axis.names)))
    names = [axis.names[at] for at in places]
    names = [name if len(name) <= longest else name[: longest - 1] + "…" for name in names]
    # `most` counts labels of full length. Up an axis, they stand about twice as close as that.
    room = most * (2 if longest < 8 else 9 / (max(map(len, names), default=0) + 1))
    return list(zip(map(float, places), names, strict=True))[
        :: max(math.ceil(len(names) / room), 1)
    ]


def _decimal(units: int, power: int) -> str:
    return f"{units * 10.0**power:,.{max(-power, 0)}f}".replace("-", "−") if units else "0"


def _power_of_ten(power: int) -> str:
    return _decimal(1, power) if -2 <= power <= 2 else "10" + superscript(power)

"""Amounts and ratios in plain words."""

import math

from randscope.core.text import number, percent

_TIMES = {1: "once", 2: "twice", 3: "three times", 4: "four times", 5: "five times"}
_FRACTIONS = {2: "half", 3: "a third", 4: "a quarter"}


def times(count: int) -> str:
    return _TIMES.get(count, f"{count:,} times")


def is_near(ratio: float, target: float, slack: float = 0.12) -> bool:
    return ratio > 0 and target > 0 and abs(math.log(ratio / target)) < slack


def how_often(ratio: float) -> str:
    """Such as “half as often as” or “25% more often than”."""
    for parts, name in _FRACTIONS.items():
        if is_near(ratio, 1 / parts):
            return f"{name} as often as"
    if is_near(ratio, 2, 0.08):
        return "twice as often as"
    if ratio > 2:
        return f"{number(ratio, 2)} times as often as"
    return f"{number(100 * abs(ratio - 1), 2)}% {'more' if ratio > 1 else 'less'} often than"


def share(part: float) -> str:
    """A percentage, with enough digits to tell it from none, a half and all."""
    gap = min(abs(part - plain) for plain in (0, 0.5, 1)) or 1
    return percent(part, min(max(math.ceil(-math.log10(gap) - 1.3), 0), 4))

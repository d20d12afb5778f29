"""Numbers and names, set as they would be in print."""

import difflib
import math
from collections.abc import Iterable, Sequence

_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_SUBSCRIPTS = str.maketrans("0123456789+-n", "₀₁₂₃₄₅₆₇₈₉₊₋ₙ")


def superscript(value: int) -> str:
    return str(value).translate(_SUPERSCRIPTS)


def subscript(value: int | str) -> str:
    return str(value).translate(_SUBSCRIPTS)


def lagged(lag: int, symbol: str = "x") -> str:
    """xₙ, xₙ₊₁ and so on."""
    return symbol + subscript(f"n+{lag}" if lag else "n")


def number(value: float, digits: int = 4) -> str:
    """`digits` significant digits, with a true minus sign and a power of ten where needed."""
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if 10 ** (digits - 1) <= abs(value) < 1e9:
        return f"{value:,.0f}".replace("-", "−")
    mantissa, _, exponent = f"{value + 0.0:.{digits}g}".replace("-", "−").partition("e")
    if not exponent:
        return mantissa
    power = "10" + superscript(int(exponent.replace("−", "-")))
    return power if mantissa == "1" else f"{mantissa}×{power}"


def whole(value: int) -> str:
    """An exact whole number: 2³¹ − 1 where that is shorter, else with separators."""
    if value < -1000:
        return f"−{whole(-value)}" if (-value).bit_count() == 1 else f"−{-value:,}"
    if value >= 10**9 and str(value).rstrip("0") == "1":
        return f"10{superscript(len(str(value)) - 1)}"
    for offset, suffix in ((0, ""), (1, " − 1"), (2, " − 2")):
        power = value + offset
        if power > 2**16 and power & (power - 1) == 0:
            return f"2{superscript(power.bit_length() - 1)}{suffix}"
    return f"{value:,}".replace("-", "−")


def percent(share: float, decimals: int = 2) -> str:
    if 0 < share < 10 ** -(decimals + 2):
        return number(100 * share, 2) + "%"
    return f"{100 * share:.{decimals}f}%"


def p_value(p: float) -> str:
    return "p < 10⁻³⁰⁰" if p < 1e-300 else f"p = {number(p, 2)}"


def bare_p_value(p: float) -> str:
    """For a column of p-values."""
    return p_value(p).removeprefix("p ").removeprefix("= ")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def listed(words: Sequence[str], conjunction: str = "and") -> str:
    """“a, b and c”."""
    return f" {conjunction} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def quoted(value: object, longest: int = 60) -> str:
    """A user's text inside a one-line message."""
    text = "".join(c if c.isprintable() else " " for c in str(value)[: longest + 1])
    return f"“{text[:longest]}…”" if len(text) > longest else f"“{text}”"


def suggestion(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """The nearest matches to a wrong name, or else `otherwise`, or all the choices."""
    names = list(known)
    near = [other for other in names if name and other.startswith(name)]
    near = near or difflib.get_close_matches(name[:60], names, n=3, cutoff=0.6)
    near = near or [other for other in names if name and name in other]
    if near:
        return f"did you mean {listed(near, 'or')}?"
    return otherwise or (f"the choices are {', '.join(names)}" if names else "there are none")

"""Numbers as people type them: 2^31-1, 2**64, 0x5DEECE66D, 1e6, 1_000_000, 1/3."""

import math
import re
from fractions import Fraction

from randscope.core.errors import InputError
from randscope.core.text import quoted

MAX_BITS = 4096
MAX_LENGTH = 400

_TOKEN = re.compile(
    r"0x[0-9a-f]+|0b[01]+|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?|pi|[-+*/^()]"
)
_GROUPED = re.compile(r"-?[1-9][0-9]{0,2}(,[0-9]{3})+")
_SPELLINGS = {"**": "^", "−": "-", "×": "*", "π": "pi", "_": ""}


def parse_whole(text: str) -> int:
    """The exact whole number that `text` spells."""
    if _GROUPED.fullmatch(text.strip()):
        text = text.replace(",", "")
    value = _evaluate(text)
    if value.denominator != 1:
        raise InputError(f"{quoted(text)} is not a whole number")
    return int(value)


def parse_real(text: str) -> float:
    """The finite number that `text` spells."""
    try:
        return float(_evaluate(text))
    except OverflowError:
        raise InputError(f"{quoted(text)} is too large") from None


def _evaluate(text: str) -> Fraction:
    if not text.strip():
        raise InputError("a number is needed here")
    if len(text) > MAX_LENGTH:
        raise InputError(f"a number can have at most {MAX_LENGTH} characters")
    plain = text.lower()
    for spelling, meaning in _SPELLINGS.items():
        plain = plain.replace(spelling, meaning)
    tokens = _TOKEN.findall(plain)
    try:
        if "".join(tokens) != "".join(plain.split()):
            raise SyntaxError
        pending = ["", *reversed(tokens)]
        value = _sum(pending)
        if pending != [""]:
            raise SyntaxError
    except (SyntaxError, RecursionError):
        hint = "; write decimals with a point" if "," in text else ""
        raise InputError(f"{quoted(text)} is not a number{hint}") from None
    except OverflowError:
        raise InputError(f"{quoted(text)} has too many digits") from None
    except ZeroDivisionError:
        raise InputError(f"{quoted(text)} divides by zero") from None
    return value


def _sum(pending: list[str]) -> Fraction:
    value = _product(pending)
    while pending[-1] in ("+", "-"):
        value += _product(pending) if pending.pop() == "+" else -_product(pending)
    return value


def _product(pending: list[str]) -> Fraction:
    value = _power(pending)
    while pending[-1] in ("*", "/"):
        value *= _power(pending) if pending.pop() == "*" else 1 / _power(pending)
        _check_size(value, 1)
    return value


def _power(pending: list[str]) -> Fraction:
    if pending[-1] in ("+", "-"):
        return _power(pending) if pending.pop() == "+" else -_power(pending)
    base = _atom(pending)
    if pending[-1] != "^":
        return base
    pending.pop()
    exponent = _power(pending)
    if exponent.denominator != 1:
        raise SyntaxError
    _check_size(base, abs(int(exponent)))
    return base ** int(exponent)


def _atom(pending: list[str]) -> Fraction:
    token = pending.pop()
    if token == "(":
        value = _sum(pending)
        if pending.pop() != ")":
            raise SyntaxError
        return value
    if token == "pi":
        return Fraction(math.pi)
    if token in "+-*/^)":
        raise SyntaxError
    if token[:2] in ("0x", "0b"):
        return Fraction(int(token, 0))
    _check_size(Fraction(10), abs(int(token.partition("e")[2] or 0)))
    return Fraction(token)


def _check_size(base: Fraction, exponent: int) -> None:
    if max(base.numerator.bit_length(), base.denominator.bit_length()) * exponent > MAX_BITS:
        raise OverflowError

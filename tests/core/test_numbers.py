import math
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from randscope import InputError
from randscope.core.numbers import parse_real, parse_whole
from randscope.core.text import number, whole


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2^31-1", 2147483647),
        ("2**64", 18446744073709551616),
        ("0x5DEECE66D", 25214903917),
        ("1e6", 1000000),
        ("1_000_000", 1000000),
        ("100,000", 100000),
        ("1.5e3", 1500),
        ("9007199254740993", 9007199254740993),
        ("1e23", 10**23),
        ("-2^3", -8),
        ("2^3^2", 512),
        (" 2 ^ 61 − 1 ", 2**61 - 1),
    ],
)
def test_whole_numbers_stay_exact(text, value):
    assert parse_whole(text) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "needed"),
        ("1.5", "not a whole"),
        ("nan", "not a number"),
        ("inf", "not a number"),
        ("9^9^9^9", "too many digits"),
        ("1e999999999", "too many digits"),
        ("1/0", "zero"),
        ("0,5", "with a point"),
        ("1 2", "not a number"),
        ("__import__('os')", "not a number"),
    ],
)
def test_bad_numbers_name_their_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_whole(text)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_every_float_reads_back(value):
    assert parse_real(repr(value)) == value


@given(st.text("0123456789e.^*/()+-_x, pi", max_size=14))
def test_any_text_is_a_finite_number_or_a_clear_error(text):
    with suppress(InputError):
        assert math.isfinite(parse_real(text))


def test_typography():
    assert [number(x) for x in (-0.5, 1.7e-5, 1e-5, 12345.6, -0.0)] == [
        "−0.5",
        "1.7×10⁻⁵",
        "10⁻⁵",
        "12,346",
        "0",
    ]
    assert [whole(x) for x in (2**31 - 1, 2**64, 30, -(2**63))] == ["2³¹ − 1", "2⁶⁴", "30", "−2⁶³"]

"""What printing does to numbers: dropped zeros, lost digits, and comments beside them."""

import numpy as np
import pytest

import randscope
from data.reading import check, each, in_python, joined, opened, said, table, values, wrapped


def integers(high, size=1000):
    return np.random.default_rng(1).integers(0, high, size)


@pytest.mark.parametrize("size", [4, 8, 16, 64])
def test_hexadecimal_strings_that_lost_their_zeros_are_pointed_out(size):
    rows = integers(256, (400, size)).tolist()
    dropped = each("{x}", [joined(f"{byte:x}" for byte in row) for row in rows])
    assert "zeros may have been dropped" in said(opened(dropped))
    padded = [bytes(row).hex() for row in rows]
    whole_bytes = [line[: len(line) - 2 * (at % 9 == 0)] for at, line in enumerate(padded)]
    for text in (each("{x}", padded), each("{x}", whole_bytes), wrapped(joined(padded), 75)):
        assert "dropped" not in said(opened(text))


@pytest.mark.parametrize("bits", [15, 16, 29, 31, 32, 63])
def test_hexadecimal_numbers_need_no_leading_zeros(bits):
    dataset = opened(each("{x:x}", integers(2**bits)))
    check(dataset, "integers", integers(2**bits))
    assert "dropped" not in said(dataset)


@pytest.mark.parametrize("template", ["{x:x}", "{x:#x}", "{x:#b}", "value = {x:#x}"])
@pytest.mark.parametrize("bits", [8, 32, 63])
def test_a_minus_sign_counts_in_any_base(template, bits):
    signed = integers(2**bits) - 2 ** (bits - 1)
    check(opened(each(template, signed)), "integers", signed)


def test_a_dash_between_hexadecimal_bytes_is_no_sign():
    data = bytes(integers(256).tolist())
    assert values(data.hex("-").upper()) == list(data)


@pytest.mark.parametrize(
    ("template", "high", "digits"),
    [
        ("{x:g}", 2**31, 6),
        ("{x:g}", 2**20, 6),
        ("{x:.2E}", 2**31, 3),
        ("{n};{x:e}", 2**31, 7),
        ("value: {x:g}", 2**31, 6),
        ("{x:.18e}", 2**63, 16),
    ],
)
def test_integers_that_printing_has_rounded_are_samples(template, high, digits):
    dataset = opened(each(template, integers(high)))
    assert dataset.kind == "samples" and f"to {digits} digits" in said(dataset)
    np.testing.assert_allclose(dataset.values, integers(high), rtol=10.0 ** (1 - digits))


@pytest.mark.parametrize("stray", [-1, 2**64, "nan"])
def test_a_stray_that_turns_64_bit_words_into_floats_is_neither_wrapped_nor_silent(stray):
    words = np.random.default_rng(1).integers(0, 2**64, 1000, np.uint64).tolist()
    check(opened(joined(words, "\n")), "integers", np.array(words, np.uint64))
    dataset = opened(joined([*words, stray], "\n"))
    assert dataset.kind == "samples" and "low bits are lost" in said(dataset)
    np.testing.assert_array_equal(dataset.values, [float(x) for x in (*words, stray)])


def test_negative_numbers_after_a_long_run_of_64_bit_words_keep_their_sign():
    words = np.random.default_rng(1).integers(0, 2**64, 100_000, np.uint64).tolist()
    assert values(joined([*words, "nan", -3, 7], "\n"))[-2:] == [-3, 7]


@pytest.mark.parametrize(("kind", "bits"), [(np.float64, 63), (np.float32, 31)])
def test_floats_too_large_for_their_low_bits_are_not_blamed_for_them(kind, bits):
    dataset = in_python(integers(2**bits, 5000).astype(kind))
    assert dataset.kind == "samples" and "low bits are lost" in said(dataset)
    assert not randscope.test(dataset).findings
    assert in_python(integers(2**24, 5000).astype(kind)).kind == "integers"


def test_rounded_integers_fail_only_for_their_own_faults():
    assert not randscope.test(opened(each("{x:g}", integers(2**31, 2000)))).findings
    assert randscope.test(opened(each("{x:g}", np.tile(integers(2**31, 500), 4)))).findings


@pytest.mark.parametrize(
    ("template", "high"),
    [("{x:.18e}", 6), ("{x:.18e}", 2**32), ("{x:e}", 10**7), ("{x:g}", 10**6), ("{x:.9e}", 2**31)],
)
def test_integers_that_are_exact_despite_an_exponent_stay_integers(template, high):
    dataset = opened(each(template, integers(high)))
    check(dataset, "integers", integers(high))
    assert "rounded" not in said(dataset)


def test_round_numbers_as_r_prints_them_and_a_rounded_column_that_is_not_read():
    numbers = [100_000, 200_000, 300_000, *integers(10**6).tolist()]
    check(opened("1e+05\n2e+05\n3e+05\n" + each("{x}", numbers[3:])), "integers", numbers)
    rows = [(f"{big:g}", small) for big, small in zip(integers(2**31), integers(6), strict=True)]
    check(opened(table(rows, "a,b\n"), column="b"), "integers", integers(6))


@pytest.mark.parametrize("comment", [" # comment", "\t// a note", " # face"])
@pytest.mark.parametrize(
    "template", ["0x{:02x},0x{:02x}", "0x{:X} 0x{:X}", "{:02x} {:02x}", "[{}, {}]", "{}. {}."]
)
def test_a_comment_costs_no_value_however_the_value_ends(template, comment):
    rows = integers(256, (50, 2))
    lines = [template.format(*row) + comment for row in rows]
    assert values(each("{x}", lines)) == rows.ravel().tolist()


def test_comments_after_values_that_all_end_in_a_letter_and_signs_in_headings():
    rows = 16 * integers(16, (50, 2)) + [0xA, 0xC]
    for comment in (" # comment", "# comment", " % comment"):
        assert values(each("{x[0]:#x},{x[1]:#x}" + comment, rows)) == rows.ravel().tolist()
    text = each("{n},{x}", integers(6, 50), "Trial #,Face\n")
    assert values(text, column="Face") == integers(6, 50).tolist()

"""What printing does to numbers: dropped zeros, lost digits, and comments beside them."""

import numpy as np
import pytest

import randscope
from data.reading import check, each, joined, opened, said, table, values, wrapped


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

"""The kernels that are tuned past reading, beside their published algorithms in plain Python."""

import numpy as np
import pytest

from randscope.generators import make_generator
from randscope.generators.r_seeding import r_words

WORD = 2**64 - 1
M1, M2 = 4294967087, 4294944443


def rotated(x, bits):
    return ((x << bits) | (x >> (64 - bits))) & WORD


def xoshiro256pp(s0, s1, s2, s3):
    while True:
        yield (((rotated((s0 + s3) & WORD, 23) + s0) & WORD) >> 11) / 2**53
        t = (s1 << 17) & WORD
        s2 ^= s0
        s3 ^= s1
        s1 ^= s2
        s0 ^= s3
        s2 ^= t
        s3 = rotated(s3, 45)


def mrg32k3a(x, y):
    while True:
        x = x[1], x[2], (1403580 * x[1] - 810728 * x[0]) % M1
        y = y[1], y[2], (527612 * y[2] - 1370589 * y[0]) % M2
        yield (x[2] - y[2]) % M1 or M1


def test_xoshiro_in_lanes():
    generator = make_generator("xoshiro256pp", 5)
    expected = np.fromiter(xoshiro256pp(*generator.state()["s"]), float, 200_000)
    pieces = [generator.uniforms(size) for size in (3, 131_000, 65_408, 3589)]
    assert np.array_equal(np.concatenate(pieces), expected)


@pytest.mark.parametrize(
    ("x", "y"), [([M1 - 1] * 3, [M2 - 1] * 3), ([0, 0, 1], [0, 1, 0]), ([12345] * 3, [12345] * 3)]
)
def test_mrg32k3a_by_jumps(x, y):
    generator = make_generator("mrg32k3a")
    generator.restore({"x": x, "y": y})
    assert np.array_equal(generator.raw(20_000), np.fromiter(mrg32k3a(x, y), np.uint64, 20_000))


@pytest.mark.parametrize("m", [2, 2**16, 2**31 - 1, 2**31, 2**32, 2**33])
def test_an_lcg_by_jumps(m):
    for a, c, x in (
        (m - 1, m - 1, m - 1),
        (16807 % m, 0, 1),
        (69069 % m, m // 3, 0),
        (1, 1, m - 9),
    ):
        generator = make_generator(f"lcg:a={a},c={c},m={m}", x % m)
        expected = [x := (a * x + c) % m for _ in range(1200)]
        assert generator.uniforms(700).tolist() == [k / m for k in expected[:700]]
        assert generator.raw(500).tolist() == expected[700:]


@pytest.mark.parametrize("seed", [0, -1, 2**31 - 1])
def test_rs_seeding_in_closed_form(seed):
    x = seed
    assert r_words(seed, 625).tolist() == [x := (69069 * x + 1) % 2**32 for _ in range(675)][50:]

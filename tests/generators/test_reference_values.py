"""Value for value against the systems that people use. Each test names its source."""

import ctypes
import platform
import random
from decimal import Decimal, localcontext

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import randscope
from randscope.generators import make_generator
from support import REFERENCE_STREAMS

SEEDS_32 = [0, 1, 2**31 - 1, 2**31, 2**32 - 1]


@pytest.mark.parametrize("entry", REFERENCE_STREAMS, ids=lambda e: f"{e['generator']}-{e['seed']}")
def test_reference_streams(entry):
    places = np.array(list(entry["values"]), int)
    values = randscope.stream(entry["generator"], entry["seed"], entry["sampler"]).take(
        places.max()
    )
    assert values[places - 1] == pytest.approx(list(entry["values"].values()), abs=1e-15, rel=0), (
        entry["source"]
    )


@pytest.mark.parametrize("seed", SEEDS_32)
def test_twister_is_numpys_random_state(seed):
    expected = np.random.RandomState(seed).random_sample(1000)
    assert np.array_equal(make_generator("mt19937", seed).uniforms(1000), expected)


@pytest.mark.parametrize("seed", [0, 2**64, 2**256])
@pytest.mark.parametrize("kind", ["PCG64", "PCG64DXSM", "Philox", "SFC64"])
def test_numpys_bit_generators(kind, seed):
    ours, bits = make_generator(kind.lower(), seed), getattr(np.random, kind)(seed)
    assert np.array_equal(ours.raw(5), bits.random_raw(5))
    assert np.array_equal(ours.uniforms(10_001), np.random.Generator(bits).random(10_001))
    assert np.array_equal(ours.raw(5), bits.random_raw(5))


def test_default_engines_meet_the_cpp_standard():
    # [rand.predef] gives each one's 10000th value.
    required = {
        "mt19937": 4123659995,
        "mt19937-64": 9981545732273789042,
        "minstd": 1043618065,
        "minstd48271": 399268537,
        "ranlux24-base": 7937952,
        "ranlux24": 9901578,
        "knuth-b": 1112339016,
    }
    assert {name: int(make_generator(name).raw(10_000)[-1]) for name in required} == required


def test_ranmar_starts_from_its_authors_example():
    # Marsaglia, Zaman and Tsang's check: seeds 1802 and 9373, after 20,000 values.
    assert make_generator("ranmar").raw(20_003)[-3:].tolist() == [6533892, 14220222, 7275067]


def test_twister_doubles_after_an_odd_number_of_words_are_cpythons():
    ours, theirs = make_generator("python", 7), random.Random(7)
    assert ours.raw(1)[0] == theirs.getrandbits(32)
    assert ours.uniforms(700).tolist() == [theirs.random() for _ in range(700)]


@pytest.mark.parametrize("seed", [0, -5, 2**32, 10**30])
def test_python_is_cpythons_random(seed):
    theirs = random.Random(seed)
    assert make_generator("python", seed).uniforms(5).tolist() == [
        theirs.random() for _ in range(5)
    ]


def test_matlab_starts_as_its_documentation_shows():
    assert f"{make_generator('matlab').uniforms(1)[0]:.15f}" == "0.814723686393179"
    assert f"{make_generator('matlab5').uniforms(1)[0]:.14f}" == "0.95012928514718"


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="needs the GNU C library")
@pytest.mark.parametrize("seed", SEEDS_32)
def test_glibc_and_drand48_are_this_computers_c_library(seed):
    libc = ctypes.CDLL(None)
    libc.srand(ctypes.c_uint(seed))
    assert make_generator("glibc", seed).raw(400).tolist() == [libc.rand() for _ in range(400)]
    libc.drand48.restype = ctypes.c_double
    libc.srand48(ctypes.c_long(-seed))
    assert make_generator("drand48", -seed).uniforms(9).tolist() == [
        libc.drand48() for _ in range(9)
    ]


MODULI = st.integers(2, 2**64) | st.sampled_from(
    [2, 2**31 - 1, 2**32, 2**53 + 1, 2**61 - 1, 2**63, 2**64 - 59, 2**64 - 1, 2**64]
)
WORDS = st.integers(0, 2**64 - 1)


@given(WORDS, WORDS, MODULI, WORDS)
def test_any_lcg_is_exact_against_pythons_integers(a, c, m, seed):
    spec, x, expected = f"lcg:a={a},c={c},m={m}", seed, []
    for _ in range(300):
        expected.append(x := (a * x + c) % m)
    assert make_generator(spec, seed).raw(300).tolist() == expected
    u = make_generator(spec, seed).uniforms(300)
    assert u == pytest.approx([x / m for x in expected], abs=3e-16, rel=0)
    assert u.max() < 1


@pytest.mark.parametrize("m", [2**31 - 1, 2**64 - 1, 2**64])
def test_the_largest_state_is_never_rounded_up_to_one(m):
    assert 0.999 < make_generator(f"lcg:a=1,c=0,m={m}", m - 1).uniforms(1)[0] < 1


@pytest.mark.parametrize("digits", [2, 4, 10, 18])
def test_middle_square_against_the_digits_as_text(digits):
    x = seed = 577215664901532860 % 10**digits
    expected = [x := int(f"{x * x:0{2 * digits}}"[digits // 2 :][:digits]) for _ in range(50)]
    assert make_generator(f"middle-square:digits={digits}", seed).raw(50).tolist() == expected


def test_golden_does_not_drift_from_decimal_arithmetic():
    with localcontext(prec=60):
        phi = (1 + Decimal(5).sqrt()) / 2
        expected = [float((10**12 + k) * phi % 1) for k in (1, 100_000)]
    assert make_generator("golden", 10**12).uniforms(100_000)[[0, -1]] == pytest.approx(
        expected, abs=2e-16, rel=0
    )


def test_matlab5_without_its_xor_gives_only_multiples_of_one_ulp():
    plain, scrambled = (
        make_generator(f"matlab5:xor={xor}").uniforms(1000) * 2**53 for xor in ("off", "on")
    )
    assert np.all(plain % 1 == 0)
    assert np.mean(scrambled % 1 != 0) > 0.2

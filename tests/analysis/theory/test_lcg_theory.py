"""Periods against stepping, the spectral test against reference values and exhaustive search."""

import itertools
import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from randscope.analysis.theory.factoring import factorize, is_prime
from randscope.analysis.theory.lattice import Lattice
from randscope.analysis.theory.lcg_theory import analyze
from support import DATA

SPECTRAL = json.loads((DATA / "spectral.json").read_text())
# The two largest primes below 2³², and the largest below 2⁶⁴ (Knuth, TAOCP 4.5.4, table 2).
P, Q, PRIME_64 = 2**32 - 5, 2**32 - 17, 2**64 - 59


@st.composite
def small_lcgs(draw, largest=400):
    m = draw(st.integers(2, largest) | st.sampled_from([4, 8, 16, 27, 32, 36]))
    residues = st.integers(0, m - 1)
    return draw(residues), draw(st.just(0) | residues), m, draw(residues)


def stepped(a, c, m, x):
    """(period, tail), by running the generator until a state comes back."""
    seen = {}
    while x not in seen:
        seen[x] = len(seen)
        x = (a * x + c) % m
    return len(seen) - seen[x], seen[x]


@given(small_lcgs())
def test_period_and_tail_agree_with_stepping(lcg):
    theory = analyze(*lcg)
    assert (theory.period, theory.tail) == stepped(*lcg)
    assert theory.full_period == (theory.period == theory.longest_period)
    if lcg[1]:
        assert theory.full_period == ("conditions hold" in theory.conditions[0])


@pytest.mark.parametrize("m", [2, 4, 7, 8, 12, 16, 45, 64, 77])
def test_longest_period_is_the_best_of_all_multipliers(m):
    assert analyze(1, 0, m, 1).longest_period == max(stepped(a, 0, m, 1)[0] for a in range(m))


@pytest.mark.parametrize("case", SPECTRAL, ids=lambda case: str(case["a"]))
def test_spectral_test_matches_the_reference_file(case):
    a, m = case["a"], case["m"]
    theory = analyze(a, 1, m, 1)
    assert theory.nu_squared == {int(dim): value for dim, value in case["nu_squared"].items()}
    for dim, normal in theory.normals.items():
        assert sum(h * a**i for i, h in enumerate(normal)) % m == 0
        assert theory.spacing[dim] == pytest.approx(1 / math.hypot(*normal))
        assert 0 < theory.merit[dim] <= 1


@given(small_lcgs(largest=100))
def test_spectral_test_agrees_with_exhaustive_search(lcg):
    a, _, m, _ = lcg
    theory = analyze(*lcg)
    for dim, reach in ((2, 11), (3, 5), (4, 3)):  # Hermite's bound for m ≤ 100
        assert theory.nu_squared[dim] == min(
            sum(h * h for h in normal)
            for normal in itertools.product(range(-reach, reach + 1), repeat=dim)
            if any(normal) and sum(h * a**i for i, h in enumerate(normal)) % m == 0
        )


def test_minstd_has_its_published_figures_of_merit():
    """Fishman and Moore (1986) give S₂ to S₆ for 16807."""
    theory = analyze(16807, 0, 2**31 - 1, 1)
    published = [0.3375, 0.4412, 0.5752, 0.7361, 0.6454]
    assert [theory.merit[dim] for dim in range(2, 7)] == pytest.approx(published, abs=1e-4)
    assert theory.period == 2**31 - 2


@pytest.mark.parametrize(
    ("lcg", "period", "tail"),
    [
        ((65539, 0, 2**31, 1), 2**29, 0),  # a ≡ 3 mod 8 gives m/4
        ((6364136223846793005, 1, 2**64, 0), 2**64, 0),  # Hull–Dobell
        ((2, 0, 2**64, 1), 1, 64),  # the bit is shifted out
        ((0, 5, P * Q, 1), 1, 1),
        ((1, P, P * Q, 1), Q, 0),  # an arithmetic progression
        ((1 + P, 1, P * P, 0), P * P, 0),  # Hull–Dobell
        ((PRIME_64 - 1, 0, PRIME_64, 3), 2, 0),  # a = −1
    ],
)
def test_large_moduli_whose_periods_follow_from_their_form(lcg, period, tail):
    theory = analyze(*lcg)
    assert (theory.period, theory.tail) == (period, tail)


@pytest.mark.parametrize(
    ("lcg", "words"),
    [
        ((5, 2, 16, 1), "they share 2"),
        ((3, 1, 16, 1), "divisible by 4"),
        ((4, 1, 15, 1), "not divisible by 5"),
        ((2, 0, 7, 1), "not a primitive root of m: its order is only 3"),
        ((3, 0, 7, 1), "is a primitive root"),
        ((3, 0, 7, 0), "0 stays 0"),
        ((5, 0, 64, 4), "seed shares the factor 4"),
        ((7, 0, 64, 1), "3 or 5"),
        ((6, 0, 64, 1), "a and m share the factor 2"),
    ],
)
def test_the_condition_that_fails_is_named(lcg, words):
    assert words in " ".join(analyze(*lcg).conditions)


@given(st.integers(1, 2**48))
def test_factors_are_primes_that_multiply_back(n):
    factors = factorize(n)
    assert math.prod(p**e for p, e in factors.items()) == n
    assert all(p % d for p in factors for d in range(2, min(math.isqrt(p) + 1, 2000)))


def test_hard_numbers_are_factored():
    assert factorize(P * Q) == {Q: 1, P: 1}
    assert factorize(41**3 * 43**5) == {41: 3, 43: 5}
    assert is_prime(PRIME_64)
    assert not is_prime(149491 * 747451 * 34233211)  # fools every prime base up to 31


def test_a_dependent_vector_is_left_out_of_a_lattice():
    lattice = Lattice([(0, 0, 0), (7, 1, 0), (14, 2, 0), (8, 1, 0)])
    assert len(lattice.basis) == 2
    assert lattice.shortest() == (1, 0, 0)

"""Find pattern, against the spectral test and the generators' published recurrences.

A search reports at p < 10⁻¹⁰, so that is each test's false-alarm rate. All are seeded.
"""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from randscope.analysis.resolution import infer_resolution
from randscope.analysis.searches.lags import search_lags
from randscope.analysis.searches.patterns import PATTERN_VALUES, find_pattern
from randscope.analysis.searches.planes import find_planes
from randscope.analysis.searches.repetition import Cycle, find_repetition
from randscope.analysis.theory.lcg_theory import analyze
from randscope.core.errors import Cancelled, InputError
from randscope.core.types import BELOW_ONE
from randscope.generators import make_generator
from randscope.generators.lcg import Lcg


def stream(spec, count=PATTERN_VALUES, seed=None):
    return make_generator(spec, seed).uniforms(count)


def printed(u, style):
    return np.minimum([float(format(value, style)) for value in u], BELOW_ONE)


def on_grid(u, grid):
    return np.floor(u * grid) / grid


def test_randu_has_marsaglias_fifteen_planes():
    finding = find_pattern(stream("randu"))
    planes = finding.planes
    assert (planes.normal, planes.count, planes.offset) == ((9, -6, 1), 15, 0)
    assert planes.spacing == pytest.approx(118**-0.5)
    assert planes.strength == pytest.approx(1)
    assert finding.triple is None
    assert "15 planes" in finding.sentence
    assert "9xₙ − 6xₙ₊₁ + xₙ₊₂ is an integer" in finding.sentence


@pytest.mark.parametrize("style", [".3f", ".4f", ".6f", ".9f", ".12f", ".17f", ".7g", "float32"])
def test_randu_is_found_in_900_rounded_values(style):
    u = stream("randu", 900, seed=1)
    planes = find_pattern(u.astype(np.float32) if style == "float32" else printed(u, style)).planes
    assert (planes.normal, planes.count) == ((9, -6, 1), 15)


def test_minstd_is_shown_in_three_dimensions():
    assert (90 - 44 * 16807 + 631 * 16807**2) % (2**31 - 1) == 0
    u = stream("minstd")
    assert find_pattern(u).planes.normal == (90, -44, 631)
    assert find_planes(u, 2).normal == (16807, -1)
    assert find_planes(printed(u[:2000], ".6f"), 3).normal == (90, -44, 631)


@pytest.mark.parametrize(
    ("a", "c", "m"), [(13, 0, 31), (5, 0, 7), (2, 0, 11), (137, 187, 256), (1, 1, 2**32)]
)
def test_toy_lcgs_show_the_lines_that_their_pairs_really_lie_on(a, c, m):
    source = Lcg(1, a, c, m)
    planes = find_pattern(source.uniforms(PATTERN_VALUES)).planes
    assert planes.normal == analyze(a, c, m, 1).normals[2]
    assert planes.offset == pytest.approx(planes.normal[1] * c % m / m, abs=1e-12)


def test_golden_lies_on_two_lines():
    planes = find_pattern(stream("golden")).planes
    assert (planes.normal, planes.count) == ((1, -1), 2)
    assert planes.offset == pytest.approx((3 - 5**0.5) / 2)


@settings(max_examples=40)
@given(st.sampled_from([2**31 - 1, 2**61 - 1, 2**64 - 59]), st.integers(2, 8), st.integers(0, 999))
def test_the_normal_found_is_as_short_as_the_spectral_test_says(m, dim, seed):
    a = int(np.random.default_rng(seed).integers(2, m, dtype=np.uint64))
    planes = find_planes(Lcg(1, a, 7, m).uniforms(500), dim)
    assert sum(h * h for h in planes.normal) == analyze(a, 7, m, 1).nu_squared[dim]


def test_an_approximate_lattice_has_no_count():
    """RANLIB is only close to an LCG, whose normals suit both of its components."""
    planes = find_planes(stream("ranlib"), 4)
    assert planes.count is None
    for a, m in ((40014, 2147483563), (40692, 2147483399)):
        assert sum(h * a**i for i, h in enumerate(planes.normal)) % m == 0


@pytest.mark.parametrize(
    ("spec", "lags", "signs"),
    [("glibc", (28, 31), (1, 1, -1)), ("r250", (103, 250), None), ("matlab5", (15, 27), None)],
)
def test_lagged_generators_give_the_lags_of_their_recurrence(spec, lags, signs):
    finding = find_pattern(stream(spec))
    assert finding.planes is None
    assert finding.triple.lags == lags
    assert signs in (None, finding.triple.signs)
    assert f"lags {lags[0]} and {lags[1]}" in finding.sentence


@pytest.mark.parametrize("signs", [(1, 1, 1), (1, 1, -1), (1, -1, 1), (1, -1, -1)])
def test_a_planted_triple_is_found_with_its_signs_and_offset(signs):
    u = stream("pcg64", 900)
    for n in range(len(u) - 40):
        u[n + 40] = signs[2] * (0.25 - u[n] - signs[1] * u[n + 7]) % 1
    triple = search_lags(u).triple
    assert (triple.lags, triple.signs) == ((7, 40), signs)
    assert triple.offset == pytest.approx(0.25, abs=1e-4)


@pytest.mark.parametrize(
    "change",
    [
        *(lambda u, d=d: printed(u, f".{d}f") for d in (2, 3, 6, 10)),
        *(lambda u, bits=bits: on_grid(u, 2**bits) for bits in (1, 8, 15, 24)),
        lambda u: u,
        lambda u: u**4,  # uneven, but independent
        lambda u: u / 1000,
        lambda u: (u > 0.99) / 2,
    ],
)
def test_independent_values_have_no_pattern_whatever_their_grid_or_histogram(change):
    finding = find_pattern(change(stream("mrg32k3a", 4000)))
    assert finding.planes is finding.triple is None
    assert "2 to 8 dimensions" in finding.sentence


@pytest.mark.parametrize(
    ("u", "words"),
    [
        (np.empty(0), "Too little data"),
        (np.full(63, 0.5), "Too little data"),
        (np.zeros(1000), "constant"),
        (np.full(1000, BELOW_ONE), "constant"),
        (np.resize(np.random.default_rng(1).random(4), 1000), "period 4"),
        (np.resize(np.random.default_rng(2).random(300), 9000), "period 300"),
        (np.random.default_rng(3).random(100), "too few for lags"),
    ],
)
def test_degenerate_data_gets_an_honest_sentence(u, words):
    finding = find_pattern(u)
    assert finding.planes is finding.triple is None
    assert words in finding.sentence


@pytest.mark.parametrize("grid", [2, 6, 31, 10**6, 2**15, 2**31 - 1, 4294967088, 2**48])
def test_the_grid_is_inferred(grid):
    assert infer_resolution(on_grid(stream("pcg64", 900), grid)).grid == grid


def test_a_grid_is_seen_behind_the_decimals_that_it_was_printed_with():
    assert infer_resolution(printed(on_grid(stream("pcg64", 900), 2**15), ".6f")).grid == 2**15
    assert infer_resolution(printed(stream("pcg64", 900), ".7g")).grid == 10**7


def test_a_cycle_is_told_from_its_tail():
    u = np.concatenate([[0.9, 0.8], np.resize([0.1, 0.1, 0.3], 200)])
    assert find_repetition(u) == Cycle(tail=2, period=3)


def test_a_dimension_out_of_range_is_refused():
    with pytest.raises(InputError, match="from 2 to 8"):
        find_planes(stream("randu", 100), 9)


def test_the_search_can_be_cancelled():
    def cancel_late(fraction):
        if fraction > 0.6:
            raise Cancelled

    with pytest.raises(Cancelled):
        find_pattern(stream("pcg64"), cancel_late)

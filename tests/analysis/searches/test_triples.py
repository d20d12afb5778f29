"""Exact triples, against the recurrences that made the values. A false one has p < 10⁻¹⁰."""

import numpy as np
import pytest

from analysis.flawed import lagged, ranmar
from randscope.analysis.searches.triples import find_triple, search_triples


@pytest.mark.parametrize(
    ("lags", "combine", "operation", "signs"),
    [
        ((273, 607), np.add, "sum", (1, 1)),
        ((21034, 44497), np.subtract, "difference", (1, -1)),
        ((861, 1279), lambda near, far: far - near, "difference", (-1, 1)),
        ((5, 17), lambda near, far: ~(near + far), "negated sum", (-1, -1)),
        ((37_001, 99_991), np.bitwise_xor, "xor", (1, 1)),
    ],
)
@pytest.mark.parametrize("decimals", [6, 17])
def test_the_recurrence_is_found_behind_printed_digits(lags, combine, operation, signs, decimals):
    triple = find_triple((lagged(110_000, *lags, combine) / 2**32).round(decimals))
    assert (triple.lags, triple.operation, triple.signs) == (lags, operation, signs)
    assert not triple.shifted and triple.p_value < 1e-10


def test_it_takes_the_longer_lag_and_ten_values():
    u = (lagged(617, 273, 607, np.add) / 2**32).round(6)
    assert find_triple(u).lags == (273, 607) and find_triple(u[:608]) is None


def test_an_added_arithmetic_sequence_does_not_hide_it():
    u = ranmar(1000)
    triple = find_triple(u)
    assert (triple.lags, triple.signs, triple.shifted) == ((33, 97), (-1, 1), True)
    predicted, seen = triple.sides(u)
    assert np.abs((seen - predicted + 0.5) % 1 - 0.5).max() < 1e-6


@pytest.mark.parametrize(
    "change",
    [
        lambda u: u,
        lambda u: u.round(3),
        lambda u: np.floor(u * 256) / 256,
        lambda u: u**40,
        lambda u: np.sort(u),
        lambda u: np.resize(u[:100], len(u)),
        lambda u: np.where(np.arange(len(u)) % 500 > 450, 0, u),
        lambda u: np.where(u < 0.9, 0.25, u),
        lambda u: np.cumsum(u / 1e4) % 1,
        lambda u: np.arange(len(u)) * 0.618034 % 1,
    ],
)
@pytest.mark.parametrize("count", [12, 40, 20_000])
def test_other_values_have_none_however_they_crowd(change, count):
    assert find_triple(change(np.random.default_rng(count).random(count))) is None


def test_coarse_values_say_how_far_the_search_reached():
    u = np.random.default_rng(1).random(110_000)
    reaches = [search_triples(u.round(decimals))[1] for decimals in (6, 4, 1)]
    assert reaches[0] == 100_000 > reaches[1] > 10_000 and reaches[2] == 0

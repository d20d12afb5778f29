"""Dice, coins and weighted words as a class brings them. Each sound case is seeded, and would get a
finding about once in 1,000 seeds."""

import itertools

import numpy as np
import pytest
from scipy import stats

import randscope
from randscope.analysis.goodness_of_fit import GoodnessOfFit


def rng():
    return np.random.default_rng(1)


def die_fit(counts):
    return GoodnessOfFit(np.pad(counts, 1), np.pad(np.full(6, 1 / 6), 1), np.arange(7) + 0.5)


@pytest.mark.parametrize(
    "counts", [[6, 6, 6, 6, 6, 30], [10, 10, 10, 10, 0, 20], [5, 5, 5, 5, 5, 25]]
)
def test_a_loaded_face_is_never_pooled_with_its_neighbour(counts):
    fit = die_fit(counts)
    assert fit.chi_square.statistic == pytest.approx(stats.chisquare(counts).statistic)
    assert fit.chi_square.freedom == 5 and fit.p_value < 0.002


def test_the_fit_of_few_rolls_has_the_multinomials_exact_p_value():
    counts = np.array([1, 2, 2, 3, 4, 12])
    cuts = np.array(list(itertools.combinations(range(29), 5)))
    every = np.diff(cuts, prepend=-1, append=29) - 1
    worse = every[(every**2).sum(axis=1) >= counts @ counts]
    exact = stats.multinomial.pmf(worse, 24, [1 / 6] * 6).sum()
    assert die_fit(counts).p_value == pytest.approx(exact)


def test_words_are_matched_to_their_weights_and_the_report_says_how():
    words, weights = ["common", "rare", "epic"], "discrete:weights=[70,25,5]"
    sound = randscope.test(rng().choice(words, 5000, p=[0.7, 0.25, 0.05]).tolist(), weights)
    assert sound.verdict == "pass" and "5 for “epic” and 25 for “rare”" in sound._repr_html_()
    stingy = randscope.test(rng().choice(words, 5000, p=[0.74, 0.25, 0.01]).tolist(), weights)
    assert stingy.verdict == "fail" and "epic" in stingy.findings[0].sentence


@pytest.mark.parametrize(
    ("against", "mended"),
    [
        ("integers:n=6", "integers:n=6,first=1"),
        ("discrete:weights=[1,1,1,1,1,1]", "discrete:weights=[0,1,1,1,1,1,1]"),
    ],
)
def test_dice_against_a_distribution_from_0_are_told_how_to_move_it(against, mended):
    dice = rng().integers(1, 7, 600)
    assert "count from 1" in randscope.test(dice, against).findings[0].sentence
    assert randscope.test(dice, mended).verdict == "pass"


def test_sorted_dice_are_called_sorted():
    (finding,) = randscope.test(np.sort(rng().integers(1, 7, 300))).findings
    assert "sorted order" in finding.sentence


def test_coins_that_are_uneven_by_design_are_told_what_to_name():
    coins = (rng().random(2000) < 0.3).astype(int)
    assert "binomial:n=1" in randscope.test(coins).findings[0].sentence
    assert randscope.test(coins, "binomial:n=1,p=0.3").verdict == "pass"


def test_a_die_that_shows_0_is_pointed_out():
    dice = rng().integers(0, 7, 600)
    assert any("range='1..6'" in warning for warning in randscope.test(dice).warnings)
    assert randscope.test(dice, range="1..6").findings[0].id == "invalid"

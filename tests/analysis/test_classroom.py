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


def rolls(low, high, size=600):
    return np.random.default_rng(1).integers(low, high + 1, size)


def verdict(x, **options):
    return str(randscope.test(x, **options)).splitlines()[0]


@pytest.mark.parametrize(
    ("values", "proviso", "as_a_die"),
    [
        (rolls(1, 5), "But 6 never occurs", {"range": "1..6"}),
        (rolls(2, 6), "But 1 never occurs", {"range": "1..6"}),
        (rolls(0, 6), "But 0 occurs", {"range": "1..6"}),
        (rolls(1, 6, (600, 3)).max(axis=1), "not judged. But they look", {"values": "integers"}),
    ],
)
def test_a_pass_that_a_die_would_not_get_says_so_in_the_same_breath(values, proviso, as_a_die):
    assert verdict(values).startswith("Verdict: pass") and proviso in verdict(values)
    assert verdict(values, **as_a_die).startswith("Verdict: fail")


def test_a_fair_die_and_a_range_that_was_given_get_no_proviso():
    for said in (verdict(rolls(1, 6)), verdict(rolls(0, 5)), verdict(rolls(1, 5), range="1..5")):
        assert said.endswith("only a gross fault would show.")


def test_fifteen_sixes_in_thirty_are_mentioned_though_they_prove_nothing():
    values = np.random.default_rng(1).permutation([6] * 15 + [1, 2, 3, 4, 5] * 3)
    assert verdict(values).startswith("Verdict: pass")
    assert "could still be chance: 6 comes up 5 times as often" in verdict(values)


@pytest.mark.parametrize(("keep", "which"), [(np.max, "higher"), (np.min, "lower")])
@pytest.mark.parametrize("faces", [6, 20])
def test_the_better_of_two_rolls_is_named_and_the_best_of_three_is_not(keep, which, faces):
    two, three = (keep(rolls(1, faces, (3000, tries)), axis=1) for tries in (2, 3))
    assert f"the {which} of two tries" in verdict(two, range=(1, faces))
    assert "two tries" not in verdict(three, range=(1, faces))

"""Linear low bits, long lags and missing repeats, each beside its sound twin.

The registers' lengths and the lags are those of the generators' papers. All are seeded.
"""

import numpy as np
import pytest

import randscope
from analysis.flawed import hashed_counter, lagged, ranmar, xorshift128_plus, xorwow
from analysis.reporting import report_on
from randscope.analysis.checks.repeats import REPEATS
from randscope.analysis.checks.trial import Trial, WholeWords
from randscope.analysis.searches.registers import complexity_profile, find_register
from randscope.core.types import no_progress


@pytest.mark.parametrize(
    ("words", "register", "phrase"),
    [
        (xorshift128_plus(400), 128, "The lowest bit of each 64-bit word"),
        (xorwow(500), 162, "The lowest bit of each 32-bit word"),
        (xorwow(500) / 2**32, 162, "The lowest bit of each 32-bit word"),
        ((xorshift128_plus(400) % 2**53) / 2**53, 128, "The lowest bit of each 53-bit word"),
        (xorshift128_plus(400).view(np.uint8), 128, "one value in every 8"),
        (xorwow(1000).view(np.uint64).byteswap(), 161, "Bit 24, counting from the lowest"),
    ],
    ids=range(6),
)
def test_a_linear_low_bit_is_found_and_is_only_suspect(words, register, phrase):
    report = randscope.test(words)
    (finding,) = report.findings
    assert (report.verdict, finding.id) == ("suspect", "linear")
    assert finding.facts["register"] == register
    assert phrase in finding.sentence and "hardly affected" in finding.sentence


def test_a_generators_own_words_show_what_its_uniforms_drop():
    words = xorshift128_plus(400)
    u = (words >> 11) / 2**53
    assert report_on(Trial.of_uniforms(u)).verdict == "pass"
    (finding,) = report_on(Trial.of_uniforms(u, WholeWords(words, 64))).findings
    by_bit = finding.evidence.right
    assert by_bit.observed[0] == 128 and np.flatnonzero(by_bit.marked).tolist() == [0]


def test_a_long_register_is_measured_across_words():
    bits = lagged(9000, 1029, 2281, np.bitwise_xor) & 1
    assert find_register(bits).length == 2281
    assert complexity_profile(np.arange(500) == 333)[-1] == 334
    assert find_register(np.random.default_rng(1).random(9000) < 0.75) is None


@pytest.mark.parametrize(
    ("u", "lags"),
    [((lagged(900, 273, 607, np.add, 63) / 2**63).round(6), (273, 607)), (ranmar(900), (33, 97))],
    ids=["go", "ranmar"],
)
def test_an_exact_triple_fails_and_its_picture_is_a_diagonal(u, lags):
    (finding,) = randscope.test(u).findings
    assert (finding.id, finding.verdict, finding.facts["lags"]) == ("lags", "fail", lags)
    found, by_chance = (
        np.abs((pairs.y - pairs.x + 0.5) % 1 - 0.5).mean()
        for pairs in (finding.evidence.left, finding.evidence.right)
    )
    assert found < 1e-5 and by_chance > 0.2


@pytest.mark.parametrize("joined", [False, True])
def test_a_hashed_counter_lacks_the_birthday_problems_repeats(joined):
    """2¹⁹ values of 32 bits should hold 2³⁸/2³³ = 32 repeats."""

    def outcome(words):
        u = (words.view(np.uint64) >> 11) / 2**53 if joined else words[: 2**19] / 2**32
        return REPEATS.run(Trial.of_uniforms(u), no_progress)

    flawed = outcome(hashed_counter(2**20))
    assert flawed.p_value < 1e-10 and flawed.cause.facts["repeats"] == 0
    assert flawed.evidence.expected[-1] == pytest.approx(32, rel=1e-3)
    assert outcome(np.random.default_rng(1).integers(0, 2**32, 2**20, np.uint32)).p_value > 0.01

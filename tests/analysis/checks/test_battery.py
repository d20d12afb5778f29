"""The battery's verdicts, and its statistics against SciPy and textbook values.

All are seeded. A sound stream has any row below "pass" about once in 8,000 runs.
"""

import functools
import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from analysis.reporting import report_on
from randscope.analysis.checks import CHECKS
from randscope.analysis.checks.counting import binomial_p_value, poisson_p_value
from randscope.analysis.checks.rank import rank_over_gf2, shortfall_chances
from randscope.analysis.checks.results import Outcome
from randscope.analysis.checks.trial import Trial, WholeWords
from randscope.analysis.chi_square import chi_square
from randscope.analysis.correlation import autocorrelation, strongest_lag
from randscope.analysis.evidence import Chart
from randscope.analysis.examining import MOST_TESTED, run_checks
from randscope.analysis.ranking import sorting_order
from randscope.analysis.report import conclude
from randscope.analysis.searches.registers import complexity_profile
from randscope.core.errors import Cancelled
from randscope.core.types import BELOW_ONE, no_progress
from randscope.generators import make_generator

TESTS = CHECKS[:13]
IDS = [test.id for test in TESTS]


def stream(spec, count, seed=None):
    return make_generator(spec, seed).uniforms(count)


def report(u):
    return report_on(Trial.of_uniforms(u))


def battery(u):
    """The results by id, once they are known to be fit to show."""
    results = {result.id: result for result in report(u).tests[:13]}
    assert list(results) == IDS
    for result in results.values():
        assert (result.p_value is None) == (result.verdict == "skipped")
        assert result.p_value is None or 0 <= result.p_value <= 1
        assert len(result.meaning) <= 115
        if isinstance(chart := result.evidence, Chart):
            curves = np.array([chart.x, chart.observed, chart.expected, *chart.band])
            assert np.isfinite(curves).all()
            assert 0 < len(chart.x) <= 2000
    return results


def one_test(test_id, u):
    return TESTS[IDS.index(test_id)].run(Trial.of_uniforms(u), no_progress)


@pytest.mark.parametrize(
    ("spec", "test_id"),
    [
        *((spec, "planes") for spec in ("randu", "minstd", "minstd48271", "vax", "ranqd1")),
        *((spec, "planes") for spec in ("ansi-c", "msvc", "drand48", "java", "mwc1616")),
        ("wichmann-hill", "planes"),
        ("glibc", "lags"),
        ("r250", "lags"),
        ("xorshift32", "matrix-rank"),
        ("golden", "serial"),
        ("middle-square", "equidistribution"),
        ("ranlib", "planes"),
        ("matlab5", "lags"),
        ("lcg:a=2862933555777941757,c=3037000493,m=2^64", "planes"),
        ("lcg:a=13891176665706064842,c=0,m=2^64-59", "planes"),
    ],
)
def test_flawed_generators_fail_even_on_few_values(spec, test_id):
    """The first 14 are those that TestU01's SmallCrush fails."""
    result = report(stream(spec, 4096))
    assert result.tests[IDS.index(test_id)].verdict == result.verdict == "fail"


def test_the_twister_is_suspect_for_its_linearity_alone():
    """Its recurrence has degree 19,937 (Matsumoto and Nishimura, 1998)."""
    result = report(stream("mt19937", MOST_TESTED))
    (doubted,) = [test for test in result.tests if test.verdict not in ("pass", "skipped")]
    assert doubted.id == "linear-complexity" and doubted.evidence.observed[-1] == 19937
    assert result.verdict == "suspect" and "secrets" in result.reason


@pytest.mark.parametrize(
    ("test_id", "spec", "count"),
    [
        ("equidistribution", "golden", 2**14),
        ("serial", "randu", 2**18),
        ("gap", "glibc", 2**22),
        ("runs", "golden", 2**12),
        ("birthday-spacings", "minstd", 2**17),
        ("collisions", "minstd", 2**22),
        ("maximum-of-t", "golden", 2**14),
        ("per-bit", "vax", 2**12),
        ("matrix-rank", "r250", 2**16),
        ("linear-complexity", "xorshift32", 1000),
        ("lags", "golden", 2**12),
    ],
)
def test_each_test_catches_a_flaw_and_its_chart_shows_it(test_id, spec, count):
    outcome = one_test(test_id, stream(spec, count))
    assert outcome.p_value < 1e-10
    chart = outcome.evidence
    low, high = chart.band
    if test_id == "equidistribution":
        assert "too even" in outcome.meaning
        assert np.ptp(chart.observed) < (high - low).min() / 4
    else:
        assert np.any(np.maximum(low - chart.observed, chart.observed - high) > (high - low) / 2)


def test_a_weak_correlation_fails_and_its_lag_is_named():
    """Uniforms by the normal CDF of a moving average, whose correlation at lag 3 is about 0.08."""
    noise = np.random.default_rng(1).standard_normal(20_003)
    u = stats.norm.cdf((noise[3:] + 0.08 * noise[:-3]) / np.hypot(1, 0.08))
    result = battery(u)["autocorrelation"]
    assert result.verdict == "fail" and "lag 3" in result.meaning
    expected = stats.pearsonr(u[3:], u[:-3]).statistic * np.sqrt(len(u))
    assert result.evidence.observed[2] == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("family", [stats.cauchy(), stats.lognorm(2), stats.poisson(0.01)])
def test_heavy_tails_and_rare_events_are_not_taken_for_correlation(family):
    """At a true rate of 1%, more than 9 of 200 come about once in 25,000 seeds."""
    runs = family.rvs((200, 2000), random_state=1).astype(float)
    assert sum(strongest_lag(x, autocorrelation(x, 40)).p_value < 0.01 for x in runs) <= 9


def test_a_stuck_bit_is_named():
    words = (stream("pcg64", 5000) * 2**32).astype(np.int64) | 2**27
    assert one_test("per-bit", words / 2**32).meaning.startswith(
        "Bit 5 of 32, from the top, is 1 in 100"
    )


@pytest.mark.parametrize("spec", ["pcg64", "philox", "xoshiro256pp", "splitmix64", "mrg32k3a"])
def test_sound_generators_pass(spec):
    result = report(stream(spec, 2**18, seed=2024))
    assert {test.verdict for test in result.tests} == {"pass"} == {result.verdict}


@pytest.mark.parametrize(
    "coarsen",
    [
        lambda u: np.floor(u * 2**15) / 2**15,
        lambda u: np.round(u, 6),
        lambda u: np.round(u, 2),
        lambda u: np.round(np.floor(u * 2**15) / 2**15, 6),
        lambda u: np.floor(u * (2**31 - 1)) / (2**31 - 1),
        lambda u: np.floor(u * 256) / 255,
        lambda u: np.floor(u * 6) / 6,
        lambda u: u.astype(np.float32).astype(float),
    ],
)
def test_sound_values_are_not_failed_for_their_resolution(coarsen):
    results = battery(np.minimum(coarsen(stream("philox", 2**18)), BELOW_ONE))
    assert {result.verdict for result in results.values()} == {"pass"}


@pytest.mark.parametrize("test", TESTS[:-2], ids=IDS[:-2])
def test_p_values_are_calibrated(test):
    """A distortion of 0.09 shows, and a false alarm comes once in 10,000 choices of seeds.

    The searches are slower, and left to benchmarks/false_alarms.py.
    """
    p_values = [test.run(sample, no_progress).p_value for sample in sound_samples()]
    if test.id == "matrix-rank":  # seven matrices give few distinct mid-p-values, of mean ½
        assert np.mean(p_values) == pytest.approx(0.5, abs=0.05)
    else:
        assert stats.kstest(p_values, "uniform").pvalue > 1e-4


@functools.cache
def sound_samples():
    """They share the first one's resolution, and have two low bits for the search to try."""
    first, *blocks = stream("pcg64", 601 * 8000).reshape(601, -1)
    first = Trial.of_uniforms(first)
    low_bits = [WholeWords((u * 2**53).astype(np.uint64) % 4, 2) for u in blocks]
    return [
        replace(first.followed_by(u, 0), raw=raw) for u, raw in zip(blocks, low_bits, strict=True)
    ]


@settings(max_examples=25)
@given(
    st.lists(st.floats(0, 1, exclude_max=True), min_size=1, max_size=6),
    st.sampled_from([1, 63, 64, 100, 128, 200, 300, 400, 500, 800, 1500]),
    st.booleans(),
)
def test_any_data_gets_a_result_from_every_test(values, count, shuffled):
    u = np.resize(values, count)
    battery(np.random.default_rng(0).permutation(u) if shuffled else u)


def test_a_constant_fails():
    assert report(np.full(2000, 0.25)).verdict == "fail"


@pytest.mark.parametrize(
    ("p_values", "expected", "words"),
    [
        ({}, "pass", "Nothing was found by 13 tests"),
        ({"gap": None}, "pass", "12 tests"),
        ({"gap": 1e-4}, "pass", "13 tests"),
        ({"gap": 1e-6}, "suspect", "close to failing the gap test"),
        ({"gap": 1e-12, "matrix-rank": 1e-30}, "fail", "xors"),
    ],
)
def test_a_failure_that_no_cause_explains_is_a_finding_of_its_own(p_values, expected, words):
    outcomes = [(test, Outcome(p_values.get(test.id, 0.5), "")) for test in TESTS]
    result = conclude(Trial.of_uniforms(stream("pcg64", 2000)), outcomes)
    assert result.verdict == expected and words in result.reason
    assert [finding.id for finding in result.findings] == ["battery"] * (expected != "pass")


def test_progress_rises_to_one_and_can_cancel():
    trial, seen = Trial.of_uniforms(stream("pcg64", 2000)), []
    list(run_checks(trial, seen.append))
    assert seen == sorted(seen)
    assert seen[-1] == 1

    def cancel(fraction):
        raise Cancelled

    with pytest.raises(Cancelled):
        next(run_checks(trial, cancel))


@pytest.mark.parametrize("count", [0, 3, 20, 41, 100])
def test_mid_p_values_agree_with_scipy(count):
    for ours, law in (
        (poisson_p_value(count, 20), stats.poisson(20)),
        (binomial_p_value(count, 100, 0.2), stats.binom(100, 0.2)),
    ):
        tail = min(law.cdf(count - 1), law.sf(count))
        assert ours == pytest.approx(min(1, 2 * tail + law.pmf(count)), rel=1e-9, abs=0)


@pytest.mark.parametrize("trials", [2**23, 2**24 - 1, 2**31, 2**40])
@pytest.mark.parametrize("z", [0, 0.3, -2, 6])
def test_mid_p_values_of_very_many_trials_are_those_of_the_normal_limit(trials, z):
    spread = math.sqrt(trials) / 2
    count = round(trials / 2 + z * spread)
    limit = math.erfc(abs(count - trials / 2) / spread / math.sqrt(2))
    assert binomial_p_value(count, trials, 0.5) == pytest.approx(limit, rel=1e-3, abs=0)


@pytest.mark.parametrize("share", [1e-13, 2.0**-64])
def test_one_hit_at_a_tiny_chance_has_the_p_value_of_the_poisson_limit(share):
    assert binomial_p_value(1, 1000, share) == pytest.approx(1000 * share, rel=1e-9, abs=0)


def test_ties_are_broken_as_by_a_stable_sort_whatever_the_processor():
    x = np.random.default_rng(1).integers(0, 5, 3000) / 5
    shuffled = np.random.default_rng(7).permutation(len(x)).tolist()
    assert sorting_order(x, 7).tolist() == sorted(shuffled, key=x.__getitem__)


def test_chi_square_agrees_with_scipy():
    counts = np.array([120, 80, 135, 65])
    assert chi_square(counts, 100).two_sided == pytest.approx(2 * stats.chisquare(counts).pvalue)


def test_rank_chances_are_those_of_nist_sp_800_22():
    assert shortfall_chances(32)[:2] == pytest.approx([0.2888, 0.5776], abs=1e-4)


@given(st.lists(st.integers(0, 255), min_size=1, max_size=8))
def test_rank_counts_the_span_of_the_rows(rows):
    span = {0}
    for row in rows:
        span |= {row ^ other for other in span}
    matrix = np.array([[row & 15, row >> 4 << 60] for row in rows], np.uint64)
    assert 2 ** rank_over_gf2(matrix) == len(span)


@given(st.lists(st.integers(0, 1), min_size=1, max_size=10))
def test_linear_complexity_agrees_with_trying_every_register(bits):
    def makes_the_bits(taps):
        return all(
            bits[n] == sum(tap * bits[n - 1 - i] for i, tap in enumerate(taps)) % 2
            for n in range(len(taps), len(bits))
        )

    shortest = next(
        length
        for length in itertools.count()
        if any(map(makes_the_bits, itertools.product((0, 1), repeat=length)))
    )
    assert complexity_profile(np.array(bits))[-1] == shortest

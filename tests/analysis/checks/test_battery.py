"""The battery's verdicts, and its statistics against SciPy and textbook values.

All are seeded. A sound stream has any row below "pass" about once in 8,000 runs.
"""

import functools
import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from randscope.analysis.checks import BATTERY_VALUES, TESTS, Result, overall, run_battery
from randscope.analysis.checks.complexity import complexity_profile
from randscope.analysis.checks.counting import binomial_p_value, poisson_p_value
from randscope.analysis.checks.rank import rank_over_gf2, shortfall_chances
from randscope.analysis.checks.sample import Sample
from randscope.analysis.chi_square import chi_square
from randscope.analysis.correlation import autocorrelation, strongest_lag
from randscope.analysis.evidence import Chart
from randscope.core.errors import Cancelled
from randscope.core.types import BELOW_ONE, no_progress
from randscope.generators import make_generator

IDS = [test.id for test in TESTS]


def stream(spec, count, seed=None):
    return make_generator(spec, seed).uniforms(count)


def battery(u):
    """The results by id, once they are known to be fit to show."""
    results = {result.id: result for result in run_battery(u)}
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
    return TESTS[IDS.index(test_id)].run(Sample(u, no_progress), no_progress)


def rows(**verdicts):
    return [
        Result(id_, id_, 0.5, verdicts.get(id_.replace("-", "_"), "pass"), "", None) for id_ in IDS
    ]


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
    results = battery(stream(spec, 4096))
    assert results[test_id].verdict == "fail"
    assert overall(results.values()).verdict == "fail"


def test_the_twister_is_suspect_for_its_linearity_alone():
    """Its recurrence has degree 19,937 (Matsumoto and Nishimura, 1998)."""
    results = battery(stream("mt19937", BATTERY_VALUES))
    assert [id_ for id_ in IDS if results[id_].verdict != "pass"] == ["linear-complexity"]
    assert results["linear-complexity"].evidence.observed[-1] == 19937
    verdict = overall(results.values())
    assert verdict.verdict == "suspect"
    assert "secrets" in verdict.reason


@pytest.mark.parametrize(
    ("test_id", "spec", "count"),
    [
        ("equidistribution", "golden", 2**14),
        ("serial", "randu", 2**18),
        ("autocorrelation", "golden", 2**12),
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
    assert result.evidence.observed[2] == pytest.approx(expected, rel=1e-3)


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
    results = battery(stream(spec, 2**18, seed=2024))
    assert {result.verdict for result in results.values()} == {"pass"}
    assert overall(results.values()).verdict == "pass"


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
    return [Sample(stream("pcg64", 8000, seed), no_progress) for seed in range(600)]


@settings(max_examples=25)
@given(
    st.lists(st.floats(0, 1, exclude_max=True), min_size=1, max_size=6),
    st.sampled_from([0, 1, 63, 64, 100, 128, 200, 300, 400, 500, 800, 1500]),
    st.booleans(),
)
def test_any_data_gets_a_result_from_every_test(values, count, shuffled):
    u = np.resize(values, count)
    overall(battery(np.random.default_rng(0).permutation(u) if shuffled else u).values())


def test_a_constant_fails():
    assert overall(run_battery(np.full(2000, 0.25))).verdict == "fail"


def test_too_little_data_is_said_and_not_passed():
    results = battery(stream("pcg64", 50))
    assert all("Not enough data" in result.meaning for result in results.values())
    verdict = overall(results.values())
    assert verdict.verdict == "suspect"
    assert "Too little data" in verdict.reason


@pytest.mark.parametrize(
    ("verdicts", "expected", "words"),
    [
        ({}, "pass", "all 13"),
        ({"gap": "skipped"}, "pass", "12 tests that had enough"),
        ({"gap": "suspect"}, "suspect", "close to failing gap"),
        ({"linear_complexity": "fail"}, "suspect", "harmless"),
        ({"linear_complexity": "fail", "matrix_rank": "fail"}, "fail", "xors"),
        ({"planes": "fail"}, "fail", "lattice"),
        ({"gap": "fail", "lags": "fail"}, "fail", "two earlier"),
    ],
)
def test_the_verdict_follows_from_the_rows(verdicts, expected, words):
    verdict = overall(rows(**verdicts))
    assert verdict.verdict == expected
    assert words in verdict.reason


def test_progress_rises_to_one_and_can_cancel():
    u, seen = stream("pcg64", 2000), []
    list(run_battery(u, seen.append))
    assert seen == sorted(seen)
    assert seen[-1] == 1

    def cancel(fraction):
        raise Cancelled

    with pytest.raises(Cancelled):
        next(run_battery(u, cancel))


@pytest.mark.parametrize("count", [0, 3, 20, 41, 100])
def test_mid_p_values_agree_with_scipy(count):
    for ours, law in (
        (poisson_p_value(count, 20), stats.poisson(20)),
        (binomial_p_value(count, 100, 0.2), stats.binom(100, 0.2)),
    ):
        tail = min(law.cdf(count - 1), law.sf(count))
        assert ours == pytest.approx(min(1, 2 * tail + law.pmf(count)), rel=1e-9, abs=0)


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

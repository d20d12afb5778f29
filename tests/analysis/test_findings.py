"""Each fault gets its cause as the first finding, and sound data get none.

All are seeded. Over all the checks, a sound report has a finding about once in 1,500 seeds.
"""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import randscope
from analysis.faults import FAULTY, SOUND, flips, xorshift128
from randscope.analysis.checks.shuffles.places import swapped_with_any
from randscope.analysis.checks.switches import chance_of_no_run
from randscope.analysis.chi_square import equal_cells
from randscope.analysis.searches.copies import find_stretches
from randscope.figure.layout import Rect
from randscope.figure.ticks import ticks
from randscope.views.evidence import evidence_panels
from support import PAGE


def rng(seed=1):
    return np.random.default_rng(seed)


def drawn(report):
    """Every picture of the report, once it is known to have axes that can be drawn."""
    pictures = [test.evidence for test in report.tests if test.evidence is not None]
    panels = [p for e in pictures for p in evidence_panels(e, PAGE, Rect(0, 0, 900, 500))]
    for axis in (axis for panel in panels for axis in (panel.x, panel.y)):
        assert math.isfinite(axis.high - axis.low) and axis.low < axis.high
    return panels


@pytest.mark.parametrize("name", FAULTY)
def test_a_fault_is_named_first_and_alone_and_has_its_picture(name):
    make, keywords, expected, words = FAULTY[name]
    report = randscope.test(make(rng()), **keywords)
    (finding,) = report.findings
    assert finding.id == expected and words in finding.sentence
    assert report.verdict != "pass" and finding.evidence is not None and drawn(report)


@pytest.mark.parametrize("count", [100, 5000])
@pytest.mark.parametrize("name", SOUND)
def test_sound_data_get_no_finding(name, count):
    make, keywords = SOUND[name]
    report = randscope.test(make(rng(count), count), **keywords)
    assert (report.verdict, report.findings) == ("pass", [])


def test_a_misfit_too_slight_to_see_in_the_counts_is_drawn_as_deviations():
    sums = rng().random((400_000, 12)).sum(axis=1) - 6
    report = randscope.test(sums, against="normal-polar")
    chart = next(test.evidence for test in report.tests if test.id == "shape")
    assert "(σ)" in chart.y_label and not chart.expected.any() and abs(chart.observed).max() > 3


def test_a_second_fault_is_found_behind_the_first():
    batches = np.rint(1 + 5 * rng().random((60, 100))).astype(int)
    findings = randscope.test(np.repeat(batches, 2, axis=0).ravel()).findings
    assert [finding.id for finding in findings] == ["copies", "frequencies"]
    assert (findings[0].facts["length"], findings[0].facts["times"]) == (100, 2)
    assert findings[1].facts["values"] == ["1", "6"]


def test_a_dependent_stream_written_in_rows_is_no_fault_of_its_columns():
    noise = rng().normal(size=4001)
    (finding,) = randscope.test((noise[1:] + noise[:-1]).reshape(-1, 4)).findings
    assert finding.id == "autocorrelation"


def test_a_misfit_is_no_fault_where_no_distribution_was_named():
    two_humps = rng().normal(size=5000) + 6 * rng(2).integers(0, 2, 5000)
    report = randscope.test(two_humps)
    assert report.verdict == "pass" and "None of the usual families fits" in repr(report)
    assert randscope.test(np.tile(two_humps, 2)).findings[0].id == "period"


def test_too_little_data_is_no_suspicion():
    report = randscope.test([0.3, 0.9, 0.1, 0.7, 0.4])
    assert report.verdict == "pass" and "too little data" in repr(report)


def test_only_a_long_register_is_harmless():
    """The Twister's recurrence has degree 19,937 (Matsumoto and Nishimura, 1998)."""
    twister = randscope.test(randscope.stream("mt19937"), count=60_000)
    assert twister.verdict == "suspect" and twister.findings[0].facts["register"] == 19937
    assert "harmless" in repr(twister)
    short = randscope.test(xorshift128(2000))
    assert short.verdict == "fail" and "harmless" not in repr(short)


@pytest.mark.parametrize(
    ("generator", "expected"), [("r250", ["lags", "linear"]), ("javascript", ["linear"])]
)
def test_uneven_bits_and_low_ranks_are_symptoms_of_a_register(generator, expected):
    report = randscope.test(randscope.stream(generator), count=20_000)
    assert [finding.id for finding in report.findings] == expected and report.verdict == "fail"
    assert {test.id: test.verdict for test in report.tests}["matrix-rank"] == "fail"


def test_shuffles_may_be_held_against_a_shuffle_of_as_many_items():
    fair, naive = (
        randscope.stream("pcg64", 1, f"shuffle:n=4,method={m}") for m in ("fisher-yates", "naive")
    )
    assert randscope.test(fair, count=2000).verdict == "pass"
    assert randscope.test(naive.take(2000), "shuffle:n=4").findings[0].id == "order"
    with pytest.raises(randscope.InputError, match="not hold shuffles of 5 items"):
        randscope.test(fair.take(2000), "shuffle:n=5")


def test_samples_that_round_to_an_end_of_their_range_are_sound():
    assert randscope.test(rng().beta(0.05, 0.05, 5000), "beta:a=0.05,b=0.05").verdict == "pass"
    assert randscope.test(rng().gamma(0.001, size=300), "gamma:shape=0.001").verdict == "pass"


def test_a_burst_is_drawn_close_up():
    x = np.insert(rng().normal(size=20_000), np.repeat([3000, 8000, 9000, 15_000], [4, 6, 4, 4]), 0)
    trace = randscope.test(x).findings[0].evidence
    assert trace.spans == ((8005, 8010),) and len(trace.values) < 200


def test_the_copies_of_a_die_are_drawn_against_its_six_faces():
    copies = randscope.test(np.tile(rng().integers(1, 7, 100), 3)).findings[0].evidence
    whole, _ = evidence_panels(copies, PAGE, Rect(0, 0, 900, 500))
    assert [label for _, label in ticks(whole.y, 8, 6)[0]] == list("123456")


def test_a_hundred_flips_get_scipys_exact_binomial():
    bits = rng().permutation(np.arange(100) < 61).astype(int)
    rows = {test.id: test.p_value for test in randscope.test(flips(bits)).tests}
    assert rows["frequencies"] == pytest.approx(stats.binomtest(61, 100).pvalue)


@pytest.mark.parametrize("counts", [(9, 1, 1, 1), (3, 3, 3, 3), (6, 4, 2, 0), (12, 0, 0, 0)])
def test_few_counts_get_the_exact_multinomial_tail(counts):
    """By summing SciPy's multinomial over every outcome."""
    outcomes = [c for c in itertools.product(range(13), repeat=4) if sum(c) == 12]
    as_uneven = [c for c in outcomes if np.dot(c, c) >= np.dot(counts, counts)]
    expected = stats.multinomial(12, [0.25] * 4).pmf(as_uneven).sum()
    assert equal_cells(np.array(counts)).p_value == pytest.approx(expected, rel=1e-6)


def test_sparse_counts_keep_their_false_alarm_rate():
    """At a true rate of 0.5%, more than 42 of 4,000 come about once in 200,000 seeds."""
    counts = rng().multinomial(1500, np.full(1000, 1e-3), 4000)
    assert sum(equal_cells(row).p_value < 0.005 for row in counts) <= 42


@pytest.mark.parametrize("length", [2, 3, 5, 12])
def test_the_longest_run_agrees_with_counting_every_sequence(length):
    sequences = ["".join(s) for s in itertools.product("HT", repeat=12)]
    without = sum("H" * length not in s and "T" * length not in s for s in sequences)
    assert chance_of_no_run(length, 12, 0.5) == pytest.approx(without / 2**12)


def test_the_naive_shuffles_chances_agree_with_trying_every_choice():
    counts = np.zeros((4, 4))
    for partners in itertools.product(range(4), repeat=4):
        deck = [0, 1, 2, 3]
        for i, j in enumerate(partners):
            deck[i], deck[j] = deck[j], deck[i]
        counts[range(4), deck] += 1
    assert swapped_with_any(4) == pytest.approx(counts / 4**4)


@given(st.lists(st.integers(0, 3), min_size=8, max_size=60), st.integers(2, 4))
def test_every_stretch_that_is_found_is_a_true_copy(values, shortest):
    for start, length, distance, _ in find_stretches(np.array(values, "u8"), shortest).tolist():
        assert length >= shortest and values[start:][:length] == values[start - distance :][:length]


ODD_VALUES = st.sampled_from([0, 1, 2, 7, -3, 0.5, 0.25, 1e-300, 1e99, 2**63, math.inf, math.nan])


@settings(max_examples=120)
@given(
    st.lists(ODD_VALUES | st.floats(-3, 3), min_size=1, max_size=7),
    st.sampled_from([1, 2, 9, 30, 60, 400]),
    st.sampled_from([1, 1, 2, 3]),
    st.booleans(),
    st.sampled_from([None, None, "normal-polar", "poisson", "integers:n=3", "uniform", "disc"]),
)
def test_any_data_get_a_report_or_a_clear_error(values, rows, width, shuffled, against):
    x = np.resize(np.array(values, float), rows * width)
    try:
        report = randscope.test(
            (rng().permutation(x) if shuffled else x).reshape(-1, width), against
        )
    except randscope.InputError as error:
        assert len(str(error).splitlines()) == 1
        return
    assert all(test.p_value is None or 0 <= test.p_value <= 1 for test in report.tests)
    assert (report.verdict == "pass") == (not report.findings)
    drawn(report)


@pytest.mark.parametrize("seed", range(12))
def test_rare_ones_are_a_bias_and_their_long_gaps_are_not_stuck(seed):
    assert randscope.test(rng(seed).random(200) < 0.1).findings[0].id == "bit-bias"

import heapq
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import randscope
from randscope.analysis.accumulators.cloud import Cloud, Tuples
from randscope.analysis.accumulators.histogram import Histogram
from randscope.analysis.accumulators.pi import PiEstimate
from randscope.analysis.accumulators.queues import SingleServer, grocery_wait, mm1_wait
from randscope.analysis.chi_square import pooled_chi_square
from randscope.analysis.correlation import autocorrelation
from randscope.analysis.searches.repetition import find_cycle
from randscope.distributions.elementary import Normal

NORMALS = np.random.default_rng(1).standard_normal(20_000)
UNIFORMS = np.random.default_rng(2).random(5000)
CUTS = st.lists(st.integers(0, 5000), max_size=5).map(sorted)


@given(CUTS)
def test_histogram_is_numpys_whatever_the_blocks(cuts):
    edges = np.linspace(-1, 2, 31)
    whole, pieces = Histogram(edges), Histogram(edges)
    whole.add(NORMALS)
    for piece in np.split(NORMALS, cuts):
        pieces.add(piece)
    assert pieces.cells.tolist() == [
        np.sum(NORMALS < -1),
        *np.histogram(NORMALS, edges)[0],
        np.sum(NORMALS > 2),
    ]
    assert (pieces.mean, pieces.variance) == (whole.mean, whole.variance)
    assert (pieces.mean, pieces.variance) == pytest.approx((NORMALS.mean(), NORMALS.var(ddof=1)))


def test_moments_survive_a_large_offset():
    histogram = Histogram(np.array([0.0, 1.0]))
    histogram.add(NORMALS + 1e9)
    assert histogram.variance == pytest.approx(NORMALS.var(ddof=1), rel=1e-6)


def test_chi_square_pools_sparse_cells_and_is_scipys():
    test = pooled_chi_square(
        np.array([1, 3, 12, 40, 38, 5, 1]), np.array([2, 4, 14, 35, 39, 4, 2]) / 100
    )
    expected = stats.chisquare([16, 40, 44], [20, 35, 45])
    assert (test.statistic, test.freedom, test.p_value) == pytest.approx(
        (expected.statistic, 2, expected.pvalue)
    )
    assert pooled_chi_square(np.array([3, 4]), np.array([0.5, 0.5])) is None


@pytest.mark.parametrize(("name", "inside"), [("randu", 5265), ("minstd", 5275), ("mt19937", 5234)])
def test_pi_counts_match_a_direct_count(name, inside):
    u, pi = randscope.stream(name).take(30_000), PiEstimate(3)
    for piece in np.split(u, [1, 2, 100, 20_000]):
        pi.add(piece)
    assert pi.inside == inside == np.sum(((2 * u.reshape(-1, 3) - 1) ** 2).sum(axis=1) <= 1)
    assert pi.stderr == pytest.approx(6 * math.sqrt(inside * (10_000 - inside) / 10_000**3))


@given(CUTS, st.integers(1, 40), st.integers(1, 50), st.integers(1, 3000))
def test_a_cloud_keeps_what_numpy_slicing_would(cuts, lag, stride, most):
    cloud = Cloud(Tuples((0, lag), stride), ((0.25, 0.75), (0, 0.5)), 5000)
    for piece in np.split(UNIFORMS, cuts):
        cloud.add(piece, most)
    x, y = UNIFORMS[:-lag:stride], UNIFORMS[lag::stride]
    inside = (x >= 0.25) & (x <= 0.75) & (y <= 0.5)
    expected = np.array([2 * x[inside] - 0.5, 2 * y[inside]])[:, :most]
    assert np.array_equal(cloud.points[:, : cloud.kept], expected.astype(np.float32))


def test_cycles_are_found_where_they_begin():
    assert find_cycle(np.array([9, 8, 1, 2, 3, 1, 2, 3, 1.0]), 1) == (2, 3)
    assert find_cycle(UNIFORMS, 1) is None
    square_wave = (np.arange(9000) // 512 % 2).astype(np.uint8)
    assert find_cycle(square_wave, 2000) == (0, 1024)


def test_autocorrelation_is_numpys():
    centred = UNIFORMS - UNIFORMS.mean()
    full = np.correlate(centred, centred, "full")[len(centred) - 1 :]
    assert autocorrelation(UNIFORMS, 10) == pytest.approx(full[1:11] / full[0])


def test_mm1_intervals_cover_the_theory():
    """Of 100 true 95% intervals, fewer than 86 cover with probability 10⁻⁴."""
    assert mm1_wait(0.8, 1) == pytest.approx(4) and mm1_wait(1, 1) == math.inf
    rng, covered = np.random.default_rng(5), 0
    for _ in range(100):
        queue = SingleServer(0.8, 1)
        queue.add(*rng.random((2, 100_000)))
        covered += abs(queue.mean_wait().mean - 4) <= queue.mean_wait().margin
    assert covered >= 86


@pytest.mark.parametrize(("load", "customers"), [(0.8, 1100), (0.95, 10_000), (1.1, 10**5)])
def test_no_interval_is_given_for_a_run_too_short_to_trust(load, customers):
    queue = SingleServer(load, 1)
    queue.add(*np.random.default_rng(5).random((2, customers)))
    assert math.isnan(queue.mean_wait().margin) and queue.mean_wait().mean > 0


def test_grocery_waits_agree_with_a_heap_of_lanes():
    arrivals, baskets = np.random.default_rng(6).random((2, 500))
    times = np.cumsum(stats.expon(scale=2.5 / (0.9 * 4)).ppf(arrivals))
    free, waits = [0.0] * 4, []
    for now, items in zip(times, stats.geom(1 / 20).ppf(baskets), strict=True):
        waits.append(max(heapq.heappop(free) - now, 0))
        heapq.heappush(free, now + waits[-1] + 0.5 + 0.1 * items)
    assert grocery_wait(arrivals, baskets, 0.9, 0) == pytest.approx(np.mean(waits))


@pytest.mark.parametrize("far", [8.0, -999.0, 1e30])
def test_one_far_value_spoils_a_fit_whose_bins_cannot_show_it(far):
    histogram = Histogram(np.linspace(-4, 4, 41))
    histogram.add(NORMALS)
    assert not histogram.against(Normal(0, 1)).rejected
    histogram.add(np.array([far]))
    fit = histogram.against(Normal(0, 1))
    assert fit.rejected and fit.outlier.value == far
    assert fit.p_value >= stats.norm.sf(abs(far)) * len(NORMALS)  # never less than SciPy's

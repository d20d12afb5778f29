import numpy as np
import pytest
from scipy import stats

import randscope
from randscope.samplers import make_sampler
from randscope.samplers.ziggurat import CORE, REJECTED, WEDGE, plain_ziggurat, solve_sections

LEVEL = 1e-4  # for each of the 15 seeded tests below


@pytest.mark.parametrize(
    ("layers", "r", "area", "core", "accepted"),
    [
        (8, 2.338371698247, 0.176173640119, 0.7280, 0.8893),
        (128, 3.442619855897, 0.009912563035, 0.9724, 0.9878),
        (256, 3.654152885361, 0.004928673234, 0.9851, 0.9933),
    ],
)
def test_constants_are_marsaglia_and_tsangs(layers, r, area, core, accepted):
    sections = solve_sections(layers)
    assert (sections.r, sections.area) == pytest.approx((r, area), abs=1e-12)
    assert (sections.shares[CORE], 1 - sections.shares[REJECTED]) == pytest.approx(
        (core, accepted), abs=5e-5
    )


@pytest.mark.parametrize("layers", [2, 3, 100, 1024])
def test_all_sections_have_the_same_area(layers):
    sections = solve_sections(layers)
    assert sections.widths * -np.diff(sections.levels) == pytest.approx(sections.area, rel=1e-9)


@pytest.mark.parametrize("layers", [2, 3, 8, 128, 1024])
def test_a_wedge_keeps_exactly_the_points_under_the_curve(layers):
    """The chord's shortcut, against the definition worked in NumPy."""
    sampler = make_sampler(f"normal-ziggurat:layers={layers}")
    trace = sampler.explain(np.random.default_rng(layers).random(2 * 10**6))
    tried = trace[np.isin(trace["outcome"], (WEDGE, REJECTED))]
    under = tried["height"] <= np.exp(-(tried["x"] ** 2) / 2)
    assert len(tried) > 3000 and np.array_equal(tried["outcome"] == WEDGE, under)


def test_the_1984_table_is_that_of_molers_randntx():
    sections = make_sampler("normal-ziggurat1984").sections
    assert (sections.cores[0], sections.widths[-1]) == (0.340945, 2.7769942)


@pytest.mark.parametrize("layers", [2, 8, 128])
def test_a_hundred_million_samples_and_their_tail_fit_scipys_normal(layers):
    stream = randscope.stream("xoshiro256pp", layers, f"normal-ziggurat:layers={layers}")
    sections = stream.sampler.sections
    counts, tails = np.zeros(400, int), []
    for _ in range(100):
        x = stream.take(10**6)
        counts += np.bincount((x * 40 + 200).clip(0, 399).astype(np.int32), minlength=400)
        tails.append(x[np.abs(x) > sections.r][:2000])
    expected = 10**8 * np.diff([0, *stats.norm.cdf(np.arange(-199, 200) / 40), 1])
    assert stats.chisquare(counts, expected).pvalue > LEVEL
    tail = np.concatenate(tails)
    assert stats.kstest(np.abs(tail), stats.truncnorm(sections.r, np.inf).cdf).pvalue > LEVEL
    assert stats.binomtest(int(np.sum(tail > 0)), len(tail)).pvalue > LEVEL
    tallies = stream.sampler.tallies
    assert stats.binomtest(int(tallies[3]), 10**8, 2 * stats.norm.sf(sections.r)).pvalue > LEVEL
    assert stats.chisquare(tallies, sections.shares * tallies.sum()).pvalue > LEVEL


@pytest.mark.parametrize("layers", [2, 8, 128])
def test_the_tuned_kernel_gives_what_the_plain_algorithm_does(layers):
    uniforms, sections = iter(randscope.stream().take(10**5).tolist()), solve_sections(layers)
    plain = [plain_ziggurat(uniforms, sections) for _ in range(20_000)]
    tuned = randscope.stream(sampler=f"normal-ziggurat:layers={layers}").take(20_000)
    np.testing.assert_allclose(tuned, plain, rtol=1e-14)

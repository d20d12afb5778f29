"""Each method uses its uniforms as its formula says, and its mistakes are caught."""

import math

import numpy as np
import pytest
from scipy import stats

import randscope
from randscope import InputError
from randscope.analysis.accumulators.fit import Fit
from randscope.samplers import make_sampler
from randscope.streams.stream import Stream
from support import Scripted, figure_of, scene

POLAR_W = math.sqrt(-2 * math.log(0.25) / 0.25)


def samples_from(spec, uniforms, grid=2**53):
    return Stream(Scripted(uniforms), make_sampler(spec, grid), ("", "")).take(len(uniforms))


@pytest.mark.parametrize(
    ("spec", "uniforms", "by_hand"),
    [
        ("exponential", [0.8], [math.log(5)]),
        ("normal-box-muller", [1 - math.exp(-2), 1 / 12], [math.sqrt(3), 1]),
        ("normal-polar", [0.99, 0.99, 0.5, 0.5, 0.65, 0.3], [0.3 * POLAR_W, -0.4 * POLAR_W]),
        ("normal-sum12", [0.75] * 12, [3]),
        ("normal-rejection:mean=5,sd=1.25,low=0,high=10", [0.1, 0.5, 0.6, 0.7, 0.6, 0.73], [6]),
        ("binomial:n=2", [0, 0.249, 0.251, 0.76], [0, 0, 1, 2]),
        ("discrete:weights=[0,1,0,1,0]", [0, 0.5, 1 - 2**-53], [1, 3, 3]),
        ("ball:radius=2", [0.5, 0.25, 0.125], [0, 1, 0]),
        ("custom:pdf=x,low=0,high=1,method=table,size=2", [0.1, 0.9], [0.5, math.sqrt(0.75)]),
    ],
)
def test_worked_examples(spec, uniforms, by_hand):
    assert samples_from(spec, uniforms).ravel() == pytest.approx(by_hand, abs=1e-8)


@pytest.mark.parametrize("n", [3, 6, 7, 2**31 - 1, 10**14 + 31])
def test_exact_integers_are_exact_at_the_ends_of_each_share(n):
    """Against Python's whole-number division."""
    share = 2**53 // n
    ks = [v * share + d for v in (1, 2, n // 3, n - 1, n) for d in (-1, 0, 1)]
    ks = [k for k in ks if k < 2**53]
    by_hand = [k // share for k in ks if k // share < n]
    assert samples_from(f"integers:n={n}", np.array(ks) / 2**53).tolist() == by_hand


@pytest.mark.parametrize(
    "spec",
    [
        "normal-polar:mean=2,sd=3",
        "integers:n=140737488355329,first=-9",
        "poisson",
        "binomial:n=1e6",
    ],
)
def test_a_tuned_sampler_gives_what_its_plain_formula_does(spec):
    sampler, u = make_sampler(spec), randscope.stream().take(20_000)
    _, values, kept = sampler.explain(u)
    if spec.startswith(("poisson", "binomial")):
        values = sampler.target.distribution.ppf(u)
    assert np.array_equal(samples_from(spec, u), values[kept].ravel())


@pytest.mark.parametrize("mean", [10, 14, 1000])
def test_large_poisson_counts_are_numpys(mean):
    ours = randscope.stream("pcg64", 1, f"poisson:mean={mean}").take(10**5)
    assert np.array_equal(ours, np.random.default_rng(1).poisson(mean, 10**5))


def test_exact_integers_share_every_output_of_a_grid_equally():
    every = np.arange(32768) / 32768
    assert set(np.bincount(samples_from("integers:n=20000", every, 32768).astype(int))) == {1}
    pairs = np.array(np.meshgrid(range(31), range(31))).T.ravel() / 31
    assert np.bincount(samples_from("integers:n=100", pairs, 31).astype(int)).tolist() == [9] * 100


@pytest.mark.parametrize(
    ("generator", "spec", "count"),
    [
        ("mt19937", "normal-sum12", 10**7),
        ("mt19937", "disc:method=naive", 10**5),
        ("mt19937", "sphere:method=naive", 10**5),
        ("mt19937", "sphere:method=cube", 10**5),
        ("mt19937", "ball:method=naive", 10**5),
        ("mt19937", "custom:method=table,size=16", 10**5),
        ("msvc", "integers:n=20000,method=modulo", 10**5),
    ],
)
def test_mistakes_are_rejected_by_the_fit_and_by_the_view(generator, spec, count):
    stream = randscope.stream(generator, sampler=spec)
    fit = Fit(stream.sampler.target)
    fit.add(stream.take(count))
    assert fit.p_value() < 1e-12
    assert "they do not fit" in figure_of(scene("histogram", generator, spec, count)).sentence


def test_the_bias_of_floor_shows_value_by_value():
    stream = randscope.stream("msvc", sampler="integers:n=20000,method=floor")
    fit = Fit(stream.sampler.target)
    fit.add(stream.take(10**6))
    assert fit.p_value() < 1e-12


@pytest.mark.parametrize(
    ("generator", "seed", "spec"),
    [
        ("randu", 0, "normal-polar"),
        ("randu", 0, "ball:method=rejection"),
        ("lcg:a=1,m=10", 9, "normal-rejection"),
        ("lcg:a=1,m=2^20", 2**20 - 1, "normal-ziggurat:layers=2"),
    ],
)
def test_a_generator_that_can_never_be_accepted_is_reported(generator, seed, spec):
    with pytest.raises(InputError, match="accepted nothing"):
        randscope.stream(generator, seed, spec).take(1)


def test_a_rare_acceptance_is_not_mistaken_for_that():
    stream = randscope.stream(sampler="normal-rejection:low=-1e5,high=1e5")
    assert len(stream.take(40)) == 40


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("custom:pdf=sin(x)", "negative at x = "),
        ("custom:pdf=0*x", "zero everywhere"),
        ("custom:pdf=1/x", "unbounded near x = 0"),
        ("custom:pdf=1/sqrt(abs(x-1/3))", "unbounded near x = 0.3333"),
        ("custom:pdf=1/abs(x^2-2)", "unbounded near x = 1.414"),
        ("custom:pdf=sqrt(x-1)", "undefined at x = 0"),
        ("custom:pdf=9^9^9^9", "too large"),
        ("custom:low=2,high=1", "high: must be greater"),
        ("custom:pdf=exp(-x),high=1e7", "narrow the range"),
        ("custom2d:pdf=x", "negative at"),
        ("custom2d:pdf=1/(x^2+y^2)", "unbounded near"),
        ("transform:y=sin(2pi*u)", "not monotone; it turns near u = 0.25"),
        ("transform:y=1/(u-0.3)", "y: is"),
        ("transform:y=3", "constant"),
        ("multinormal:cov=[[1,0.5],[0.2,1]]", "not symmetric"),
        ("multinormal:cov=[[1,2],[2,1]]", "not positive semi-definite"),
        ("multinormal:cov=[[0,1e-6],[1e-6,1]]", "not positive semi-definite"),
        ("multinormal:mean=[1,2]", "has 2 entries"),
        ("scipy:name=gama", "did you mean gamma"),
        ("scipy:name=gamma", r"takes \[a=…\]"),
        ("scipy:name=gamma,a=-1", "cannot work"),
        ("scipy:name=ksone,n=1e9", "too slowly"),
        ("discrete:weights=[0,0]", "one must be above 0"),
        ("normal-polar:mean=1e20,sd=1", "too small beside"),
    ],
)
def test_impossible_samplers_name_their_cause(spec, cause):
    with pytest.raises(InputError, match=cause):
        make_sampler(spec)


@pytest.mark.parametrize(
    ("pdf", "low", "high", "mean"),
    [
        ("sin(x)/x", 0, math.pi, 2 / 1.851937051982466),
        ("x>1/3", 0, 1, 2 / 3),
        ("sqrt(1-x^2)", -1, 1, 0),
    ],
)
def test_holes_steps_and_steep_ends_are_integrated(pdf, low, high, mean):
    # 1.8519… is Si(π), the Wilbraham–Gibbs constant.
    target = make_sampler(f"custom:pdf={pdf},low={low},high={high}").target
    assert target.distribution.mean == pytest.approx(mean, abs=1e-8)


def test_a_narrow_peak_gets_its_true_share():
    x = randscope.stream(
        sampler="custom:pdf=1+1000exp(-((x-0.7)/1e-6)^2),low=0,high=1,method=inverse"
    ).take(10**6)
    peak = 1e-3 * math.sqrt(math.pi)
    assert (
        stats.binomtest(int(np.sum(abs(x - 0.7) < 1e-5)), len(x), (peak + 2e-5) / (1 + peak)).pvalue
        > 1e-4
    )


def test_a_peak_that_the_search_missed_raises_the_envelope_and_says_so():
    spec = "custom:pdf=1+9*(abs(x^3-0.2)<2e-6),low=0,high=1"
    stream = randscope.stream(sampler=spec)
    assert stream.sampler.acceptance == pytest.approx(1)
    x = stream.take(1_500_000)
    assert "above the envelope" in stream.sampler.warning
    assert stream.sampler.acceptance == pytest.approx(0.1, rel=1e-3)
    pieces = randscope.stream(sampler=spec)
    assert np.array_equal(np.concatenate([pieces.take(n) for n in (1, 499_999, 10**6)]), x)
    pieces = randscope.stream(sampler=spec)
    pieces.restore(stream.state())
    assert np.array_equal(pieces.take(100), stream.take(100))


def test_a_singular_covariance_puts_its_points_on_a_line():
    x = randscope.stream(sampler="multinormal:cov=[[1,2],[2,4]]").take(1000)
    assert x[:, 1] == pytest.approx(2 * x[:, 0])


def test_moments_that_do_not_exist_are_not_invented():
    cauchy = make_sampler("transform:y=tan(pi*(u-1/2))").target.distribution
    assert math.isnan(cauchy.mean) and math.isnan(cauchy.variance)
    exponential = make_sampler("transform:y=-log(u)").target.distribution
    assert (exponential.mean, exponential.variance) == pytest.approx((1, 1), rel=1e-4)


def test_true_moments_are_the_textbooks():
    assert make_sampler("integers:n=2^48").target.distribution.variance == pytest.approx(2**96 / 12)
    pareto = make_sampler("transform:y=u^(-0.4)").target.distribution
    assert pareto.variance == pytest.approx(stats.pareto(2.5).var(), rel=2e-3)


def test_a_tail_too_heavy_to_sum_is_still_sampled():
    x = randscope.stream(sampler="scipy:name=zipf,a=1.5").take(5000)
    assert stats.binomtest(int(np.sum(x <= 100)), len(x), stats.zipf(1.5).cdf(100)).pvalue > 1e-4
    assert x.min() == 1 and x.max() > 10**6


@pytest.mark.parametrize("method", ["rejection", "floor", "modulo"])
def test_integers_can_start_anywhere(method):
    plain, shifted = (
        randscope.stream(sampler=f"integers:method={method},first={first}") for first in (0, -2)
    )
    assert np.array_equal(shifted.take(1000), plain.take(1000) - 2)
    assert shifted.sampler.target.distribution.support == (-2, 3)

"""What every registered sampler promises.

The seeded fits use a level of 10⁻⁴ each; a correct sampler would fail one of the 80 or so with
probability under 1%.
"""

import json
import math

import numpy as np
import pytest
from scipy import stats

import randscope
from randscope.analysis.accumulators.fit import Fit
from randscope.core.params import Real, Whole
from randscope.samplers import SAMPLERS, make_sampler
from randscope.streams.stream import Stream
from support import Scripted

LEVEL = 1e-4
COVARIANCE = np.array([[4, 1.2, -1], [1.2, 1, 0], [-1, 0, 2]])


def radius(points):
    return np.linalg.norm(points, axis=1)


def azimuth(points):
    return np.arctan2(points[:, 1], points[:, 0])


def same(values):
    return values


NORMAL = [(same, stats.norm(5, 3))]
AROUND = (azimuth, stats.uniform(-math.pi, 2 * math.pi))
HEIGHT = (lambda p: p[:, 2] / radius(p), stats.uniform(-1, 2))
GAMMA = [(same, stats.gamma(3))]

# For each SPEC: numbers measured on its samples, and SciPy's own distribution for each.
EXPECTED = {
    "uniform:low=-2,high=3": [(same, stats.uniform(-2, 5))],
    "exponential:mean=2": [(same, stats.expon(scale=2))],
    "semicircle": [(same, stats.semicircular())],
    "normal-ziggurat:mean=5,sd=3": NORMAL,
    "normal-ziggurat1984:mean=5,sd=3": NORMAL,
    "normal-polar:mean=5,sd=3": NORMAL,
    "normal-box-muller:mean=5,sd=3": NORMAL,
    "normal-inverse:mean=5,sd=3": NORMAL,
    "normal-rejection:mean=5,sd=1.25,low=4,high=10": [(same, stats.truncnorm(-0.8, 4, 5, 1.25))],
    "normal-rejection:low=3,high=5": [(same, stats.truncnorm(3, 5))],
    "normal-sum12:terms=3": [(same, stats.irwinhall(3, -3, 2))],
    "gamma:shape=0.4,scale=3": [(same, stats.gamma(0.4, scale=3))],
    "chi-square:df=7": [(same, stats.chi2(7))],
    "beta:a=0.5,b=3": [(same, stats.beta(0.5, 3))],
    "student-t:df=3": [(same, stats.t(3))],
    "lognormal:mu=1,sigma=0.5": [(same, stats.lognorm(0.5, scale=math.e))],
    "cauchy:location=2,scale=3": [(same, stats.cauchy(2, 3))],
    "weibull:shape=0.7,scale=2": [(same, stats.weibull_min(0.7, scale=2))],
    "triangular:low=-1,mode=0,high=3": [(same, stats.triang(0.25, -1, 4))],
    "geometric:p=0.2": [(same, stats.geom(0.2))],
    "discrete:weights=[1,0,3,4],method=alias": [
        (same, stats.rv_discrete(values=([0, 2, 3], [1 / 8, 3 / 8, 1 / 2])))
    ],
    "binomial:n=40,p=0.3": [(same, stats.binom(40, 0.3))],
    "binomial:n=1e9,p=0.5": [(same, stats.binom(10**9, 0.5))],
    "poisson:mean=3.5": [(same, stats.poisson(3.5))],
    "poisson:mean=10": [(same, stats.poisson(10))],
    "poisson:mean=1e6": [(same, stats.poisson(1e6))],
    "discrete:weights=[1,0,3,4]": [
        (same, stats.rv_discrete(values=([0, 2, 3], [1 / 8, 3 / 8, 1 / 2])))
    ],
    **{
        f"integers:n=37,method={m}": [(same, stats.randint(0, 37))]
        for m in ("rejection", "floor", "modulo")
    },
    **{
        f"disc:radius=2,method={m}": [AROUND, (radius, stats.powerlaw(2, scale=2))]
        for m in ("inverse", "rejection")
    },
    **{f"sphere:method={m}": [AROUND, HEIGHT] for m in ("inverse", "rejection")},
    **{
        f"ball:method={m}": [AROUND, HEIGHT, (radius, stats.powerlaw(3))]
        for m in ("inverse", "rejection")
    },
    "normal2d:mean1=1,sd1=2,rho=-0.5": [
        (lambda p: p[:, 1], stats.norm()),
        (lambda p: p.sum(axis=1), stats.norm(1, math.sqrt(3))),
    ],
    f"multinormal:mean=[1,2,3],cov={COVARIANCE.tolist()}": [
        (lambda p, w=w: p @ w, stats.norm(w @ [1, 2, 3], math.sqrt(w @ COVARIANCE @ w)))
        for w in np.array([[1, 0, 0], [1, -1, 0], [1, 1, 1]])
    ],
    "custom:high=30": GAMMA,
    "custom:high=30,method=inverse": GAMMA,
    "custom:high=30,method=table,size=2^20": GAMMA,
    "custom2d:pdf=xy^2,xlow=0,xhigh=1,ylow=0,yhigh=2": [
        (lambda p: p[:, 0], stats.powerlaw(2)),
        (lambda p: p[:, 1], stats.powerlaw(3, scale=2)),
    ],
    "transform:y=-2log(u)": [(same, stats.expon(scale=2))],
    "transform:y=tan(pi*(u-1/2))": [(same, stats.cauchy())],
    "scipy:name=weibull_min,c=1.5,scale=2": [(same, stats.weibull_min(1.5, scale=2))],
    "scipy:name=exponnorm,K=1.5": [(same, stats.exponnorm(1.5))],
    "scipy:name=logser,p=0.6": [(same, stats.logser(0.6))],
    "scipy:name=geom,shapes=[0.2]": [(same, stats.geom(0.2))],
}


def test_every_sampler_is_covered():
    covered = {spec.partition(":")[0] for spec in EXPECTED}
    # Those that follow another system are held against its output, in test_native.py.
    assert covered == {entry.id for entry in SAMPLERS if not entry.needs_generator}
    assert all(entry.formula and entry.cost for entry in SAMPLERS)


@pytest.mark.parametrize("spec", EXPECTED)
def test_a_million_samples_fit_scipys_distribution(spec):
    stream = randscope.stream("pcg64", 2024, spec)
    samples = stream.take(10**6)
    for measure, distribution in EXPECTED[spec]:
        edges = np.unique(distribution.ppf([1e-4, *np.linspace(0.01, 0.99, 50), 1 - 1e-4]))
        counts = np.bincount(np.searchsorted(edges, measure(samples)), minlength=len(edges) + 1)
        expected = np.diff([0, *distribution.cdf(edges), 1]) * len(samples)
        possible = expected > 1e-6
        assert not counts[~possible].any()
        assert stats.chisquare(counts[possible], expected[possible]).pvalue > LEVEL
    sampler = stream.sampler
    if sampler.attempts:
        assert (
            stats.binomtest(sampler.accepted, sampler.attempts, sampler.acceptance).pvalue > LEVEL
        )
    if not spec.startswith("normal-sum12"):  # its target is the normal, which it is not
        fit = Fit(sampler.target)
        fit.add(samples)
        assert fit.p_value() > LEVEL


@pytest.mark.parametrize("spec", EXPECTED)
def test_block_size_and_saved_states_change_nothing(spec):
    sizes = [1, 1, 1, 0, 2, 7, 1001, 40_000, 3]
    whole = randscope.stream("xoshiro256pp", 5, spec).take(2 * sum(sizes))
    stream = randscope.stream("xoshiro256pp", 5, spec)
    pieces = [stream.take(size) for size in sizes]
    for size in sizes:
        saved, stream = json.dumps(stream.state()), randscope.stream("xoshiro256pp", 99, spec)
        stream.restore(json.loads(saved))
        pieces.append(stream.take(size))
    assert np.array_equal(np.concatenate(pieces), whole)


@pytest.mark.parametrize("spec", [*EXPECTED, "sphere:method=cube", "ball:method=naive"])
def test_output_is_finite_at_the_ends_of_the_unit_interval(spec):
    rng = np.random.default_rng(3)
    u = rng.choice([0, 1 - 2**-53, 0.5, *rng.random(3)], 6000)
    samples = Stream(Scripted(u), make_sampler(spec), ("", "")).take(6000)
    assert len(samples) and np.isfinite(samples).all()


@pytest.mark.parametrize("entry", list(SAMPLERS), ids=lambda entry: entry.id)
def test_it_can_be_searched_for_and_its_numbers_dragged(entry):
    assert entry.keywords
    for param in entry.params:
        if isinstance(param, Real | Whole):
            low, high = map(param.parse, param.slider or (param.low, param.high))
            assert 0 < high - low <= 1024
            assert param.default is None or low <= param.default <= high

"""The named distributions and the alias table. tests/benchmarks/distributions.py runs longer."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

import randscope
from randscope import InputError
from randscope.core.text import number
from randscope.figure.marks import Area
from randscope.samplers import make_sampler
from randscope.samplers.gamma_family import Cube
from randscope.samplers.ziggurat import plain_ziggurat, solve_sections
from randscope.streams.stream import Stream
from samplers.named_cases import CASES, p_values
from support import figure_of, marks, scene


@pytest.mark.parametrize("spec", CASES, ids=lambda spec: spec[:40])
def test_small_and_large_parameters_fit_scipy_and_are_drawn(spec):
    """Seeded: right samplers fail one of these with probability under 1%."""
    assert min(p_values(spec, 10**5)) > 1e-4
    figure = figure_of(scene("method", sampler=spec, count=500))
    assert figure.panels and "do not fit" not in figure.sentence
    assert all(-math.inf < a.low < a.high < math.inf for p in figure.panels for a in (p.x, p.y))


def papers_gamma(uniforms, shape, sections):
    """As Marsaglia and Tsang print it, with no squeeze."""
    d = shape + (shape < 1) - 1 / 3
    while True:
        z, u = plain_ziggurat(uniforms, sections), next(uniforms)
        v = (1 + z / math.sqrt(9 * d)) ** 3
        if v > 0 and math.log(u) < z * z / 2 + d - d * v + d * math.log(v):
            return d * v * ((1 - next(uniforms)) ** (1 / shape) if shape < 1 else 1)


@pytest.mark.parametrize("shape", [0.3, 1, 40])
def test_the_tuned_kernel_gives_what_the_papers_algorithm_does_in_blocks_of_any_size(shape):
    uniforms, sections = iter(randscope.stream().take(10**5).tolist()), solve_sections(256)
    plain = [papers_gamma(uniforms, shape, sections) for _ in range(20_000)]
    start = randscope.stream(sampler=f"gamma:shape={shape}")
    tuned = Stream(start.generator, start.sampler, start.names, block=61).take(20_000)
    np.testing.assert_allclose(tuned, plain, rtol=1e-11)


@pytest.mark.parametrize("shape", [1, 3, 9999, 10**5])
def test_the_predicted_acceptance_is_the_integral_of_the_drawn_curve(shape):
    cube = Cube.of(shape)
    lost, _ = integrate.quad(lambda z: stats.norm.pdf(z) * (1 - cube.chance(z)), -9, 9)
    assert 1 - cube.acceptance == pytest.approx(lost, rel=1e-3)


@pytest.mark.parametrize(
    ("spec", "mean"),
    [
        ("student-t:df=1", math.nan),
        ("cauchy", math.nan),
        ("weibull:shape=0.02", math.factorial(50)),
    ],
)
def test_the_true_mean_is_the_textbooks(spec, mean):
    assert make_sampler(spec).target.distribution.tidy_mean == pytest.approx(mean, nan_ok=True)


@pytest.mark.parametrize("spec", ["beta:a=1e12,b=1", "beta:a=1e-3,b=1e12", "geometric:p=1"])
def test_a_distribution_crowded_into_a_point_still_has_a_histogram(spec):
    figure = figure_of(scene("histogram", sampler=spec, count=2000))
    assert figure.panels and "do not fit" not in figure.sentence


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("gamma:shape=0", "shape: must be from 0.001"),
        ("triangular:mode=2", "mode: must be from low to high"),
        ("triangular:low=1", "high: must be greater"),
        ("cauchy:location=1e20", "scale: is too small"),
        ("geometric:p=0", "p: must be from"),
        ("discrete:weights=[0,0],method=alias", "one must be above 0"),
    ],
)
def test_impossible_parameters_name_their_cause(spec, cause):
    with pytest.raises(InputError, match=cause):
        make_sampler(spec)


@pytest.mark.parametrize(
    "spec",
    [
        *("gamma", "gamma:shape=0.5,scale=3", "beta:a=0.5", "student-t:df=1", "lognormal"),
        *("cauchy", "weibull", "geometric", "discrete:method=alias"),
    ],
)
def test_the_method_view_writes_out_the_sample_that_the_stream_made(spec):
    for count in (1, 30_001):
        last = randscope.stream(sampler=spec).take(count)[-1]
        text = figure_of(scene("method", sampler=spec, count=count)).parts[0].text
        assert text.split()[-1] == number(last)


def test_the_gamma_picture_rings_a_point_under_the_curve():
    figure = figure_of(scene("method", sampler="gamma:shape=1", count=77))
    ring, _ = marks(figure, "this draw")
    assert ring.y[0] < Cube.of(1).chance(ring.x[0])
    assert 2 / 3 * (1 + ring.x[0] / math.sqrt(6)) ** 3 == pytest.approx(
        randscope.stream(sampler="gamma:shape=1").take(77)[-1]
    )


@pytest.mark.parametrize("weights", [[1], [1, 1, 1], [0, 0, 5], [1e-300, 1e100, 0, 7], range(500)])
def test_every_stage_of_the_alias_table_keeps_each_weight(weights):
    sampler = make_sampler(f"discrete:method=alias,weights={list(weights)}")
    shares = np.array(weights) / sum(weights)
    for done in range(0, len(sampler.pours) + 1, 1 + len(shares) // 10):
        own, poured, alias = sampler.after(done)
        areas = own + np.bincount(alias, poured, len(own))
        np.testing.assert_allclose(areas / len(own), shares, rtol=1e-10)
    np.testing.assert_allclose(sampler.table.own + sampler.table.poured, 1)


def test_the_alias_table_is_drawn_being_filled():
    """Weights 1, 2, 4, 3 stand 0.4, 0.8, 1.6 and 1.2 tall; the pours are worked by hand."""

    def heights(panel):
        return np.max([mark.high[::2] for mark in panel.marks if isinstance(mark, Area)], axis=0)

    figure = figure_of(scene("method", sampler="discrete:method=alias", step=1))
    table, *film, _ = figure.panels
    stages = [[0.4, 0.8, 1.6, 1.2], [1, 0.8, 1, 1.2], [1, 1, 0.8, 1.2], [1, 1, 1, 1]]
    np.testing.assert_allclose([heights(frame) for frame in film], stages)
    np.testing.assert_allclose(heights(table), stages[1])
    assert figure.parts[0].text == "Pour 1 of 3: value 2 gives 0.6 to fill column 0"

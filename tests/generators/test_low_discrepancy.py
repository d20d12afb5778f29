"""Sobol's and Halton's points against scipy.stats.qmc, unscrambled."""

import numpy as np
import pytest
from scipy.stats import qmc

import randscope
from randscope.generators import make_generator

ENGINES = {"sobol": qmc.Sobol, "halton": qmc.Halton}


@pytest.mark.parametrize("d", [1, 5, 32])
@pytest.mark.parametrize("name", ENGINES)
def test_points_are_scipys(name, d):
    points = randscope.stream(f"{name}:d={d}").take(4096 * d).reshape(-1, d)
    assert np.array_equal(points, ENGINES[name](d, scramble=False).random(4096))


@pytest.mark.parametrize("name", ENGINES)
def test_three_dimensions_unless_told(name):
    assert np.array_equal(randscope.stream(name).take(30), randscope.stream(f"{name}:d=3").take(30))


def test_sobol_far_along_is_scipys():
    ours, theirs = make_generator("sobol:d=32"), qmc.Sobol(32, scramble=False)
    ours.restore({"position": 32 * (2**19 - 2)})
    assert np.array_equal(ours.uniforms(128), theirs.fast_forward(2**19 - 2).random(4).ravel())


def test_sobol_goes_on_where_thirty_bits_would_repeat():
    generator = make_generator("sobol:d=1")
    generator.restore({"position": 2**30 - 1})
    assert generator.uniforms(2).tolist() == [2.0**-30, 3 * 2.0**-31]


def test_halton_far_along_mirrors_the_digits():
    generator, n = make_generator("halton:d=3"), 10**15 + 7
    generator.restore({"position": 3 * n})
    digits = {base: np.base_repr(n, base) for base in (2, 3, 5)}
    expected = [int(text[::-1], base) / base ** len(text) for base, text in digits.items()]
    assert generator.uniforms(3) == pytest.approx(expected, abs=1e-15, rel=0)


@pytest.mark.parametrize(
    ("spec", "seed", "words"), [("sobol:d=33", None, "from 1 to 32"), ("halton", 1, "no seed")]
)
def test_refusals(spec, seed, words):
    with pytest.raises(randscope.InputError, match=words):
        randscope.stream(spec, seed)

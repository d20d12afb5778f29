"""What against= takes. NumPy draws the values; a sound one has a finding once in 500 seeds."""

import numpy as np
import pytest
from scipy import stats

import randscope
from randscope.api.against import _PLAIN_NAMES, sampler_of
from randscope.samplers import SAMPLERS


@pytest.mark.parametrize("against", ["Normal:mean=5,sd=3", stats.norm(5, scale=3)])
def test_a_normal_by_its_plain_name_or_from_scipy(against):
    values = np.random.default_rng(1).normal(size=2000)
    assert randscope.test(5 + 3 * values, against).verdict == "pass"
    assert randscope.test(5 + 9 * values, against).verdict == "fail"


@pytest.mark.parametrize("frozen", [stats.gamma(2, 1, scale=3), stats.hypergeom(20, 7, N=12)])
def test_a_frozen_distribution_keeps_its_parameters(frozen):
    values = randscope.stream("pcg64", sampler=sampler_of(frozen)).take(4000)
    assert values.mean() == pytest.approx(frozen.mean(), abs=5 * frozen.std() / 4000**0.5)


def test_plain_names_hide_no_sampler_and_stay_out_of_streams():
    assert not _PLAIN_NAMES.keys() & {entry.id for entry in SAMPLERS}
    assert all(map(sampler_of, _PLAIN_NAMES))
    assert sampler_of("bernoulli:p=0.3") == "binomial:n=1,p=0.3"
    with pytest.raises(randscope.InputError, match="no sampler"):
        randscope.stream(sampler="normal")


@pytest.mark.parametrize(
    ("against", "words"),
    [(3, "normal:mean=5"), (stats.gamma, r"gamma\(a\)"), (stats.norm([1, 2]), "one number")],
)
def test_anything_else_is_told_what_to_write(against, words):
    with pytest.raises(randscope.InputError, match=words):
        randscope.test([0.1, 0.2], against)

"""What data are taken to be. NumPy makes each from a seed, so its true kind is known."""

import numpy as np
import pytest

import randscope
from randscope.streams.references import reference_for


def rng():
    return np.random.default_rng(3)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda r: r.integers(1, 7, 40), "integers from 1 to 6"),
        (lambda r: r.integers(0, 37, 900), "integers from 0 to 36"),
        (lambda r: r.integers(18, 66, 900), "integers from 18 to 65"),
        (lambda r: r.integers(-50, 51, 5000), "integers from −50 to 50"),
        (lambda r: r.integers(0, 2**31, 100), "integers from 0 to 2³¹ − 1"),
        (lambda r: r.choice(6, 900, p=[0.5] + [0.1] * 5) + 1, "integers from 1 to 6"),
        (lambda r: np.append(r.integers(1, 7, 900), 66), "integers from 1 to 6"),
        (lambda r: r.integers(0, 256, 900) & 0xF7, "integers from 0 to 255"),
        (lambda r: r.integers(0, 2, 900) * 2 - 1, "symbols (2 different: “-1” and “1”)"),
        (lambda r: r.random(900).round(3), "uniforms to 3 decimals"),
        (lambda r: r.random(900) ** 2, "uniforms"),
    ],
)
def test_even_spreads_keep_their_range_though_they_are_faulty(make, words):
    assert words in randscope.read(make(rng())).description


@pytest.mark.parametrize(
    ("make", "family"),
    [
        (lambda r: r.normal(100, 15, 5000), "normal"),
        (lambda r: r.normal(170, 8, 5000).round(), "normal"),
        (lambda r: r.normal(0.5, 0.05, 5000), "normal"),
        (lambda r: r.normal(size=5000).astype(np.float16), "normal"),
        (lambda r: r.exponential(3, 5000).round(2), "exponential"),
        (lambda r: r.gamma(2.5, 3, 5000), "gamma"),
        (lambda r: r.lognormal(size=5000), "lognormal"),
        (lambda r: r.standard_t(3, 5000), "Student's t"),
        (lambda r: r.uniform(-5, 5, 5000), "uniform"),
        (lambda r: r.poisson(3, 10_000), "Poisson"),
        (lambda r: r.poisson(0.1, 5000), "Poisson"),
        (lambda r: r.binomial(10, 0.3, 5000), "binomial"),
        (lambda r: r.geometric(0.3, 5000), "geometric"),
        (lambda r: r.integers(1, 7, (500, 2)).sum(axis=1), "sum of 2 dice"),
    ],
)
def test_samples_are_fitted_by_the_family_that_made_them(make, family):
    """A fit is rejected by chance once in 1,000 seeds."""
    dataset = randscope.read(make(rng()))
    reference = reference_for(dataset, "uniform")
    assert (dataset.kind, reference.basis) == ("samples", "fitted")
    assert reference.title.startswith(f"{family} (")


@pytest.mark.parametrize(
    "make",
    [
        lambda r: r.integers(1, 7, 500),
        lambda r: r.poisson(3, 500),
        lambda r: r.random(500) ** 3,
        lambda r: r.normal(0.5, 0.05, 500),
        lambda r: r.integers(0, 2, 500) * 2 - 1,
        lambda r: r.permuted(np.tile(np.arange(6), (90, 1)), axis=1),
    ],
)
def test_each_other_reading_on_offer_is_the_one_that_is_then_taken(make):
    values = make(rng())
    (other,) = randscope.read(values).other_readings
    (remedy,) = other.remedies
    assert randscope.read(values, **{remedy.option: remedy.value}).kind == remedy.value


def test_a_range_that_is_one_short_is_pointed_out():
    dataset = randscope.read(rng().integers(0, 99, 50_000))
    assert "99 never occurs" in dataset.warnings[0] and "range='0..99'" in dataset.warnings[0]
    assert "99 never" in randscope.test(dataset, range="0..99").findings[0].sentence


def test_invalid_values_are_kept_counted_and_passed_over_in_pictures():
    points = rng().normal(size=(50, 3))
    points[7, 1] = points[30, 2] = np.inf
    dataset = randscope.read(points, values="points")
    assert np.array_equal(dataset.values, points) and "2 values are invalid" in dataset.warnings[0]
    reader = dataset.tolerant_reader(as_given=True)
    pieces = [reader.uniforms(7) for _ in range(30)]
    assert np.array_equal(np.concatenate(pieces), np.delete(points, [7, 30], 0).ravel())
    with pytest.raises(randscope.InputError, match="inf is not a finite number"):
        dataset.reader()


@pytest.mark.parametrize("seed", range(10))
def test_a_classroom_of_counts_is_not_taken_for_a_die_with_a_stray(seed):
    r = np.random.default_rng(seed)
    for counts in (r.poisson(1, 100), r.poisson(0.5, 100), r.geometric(0.5, 60)):
        assert randscope.read(counts).kind == "samples"
    assert randscope.read(np.append(r.integers(1, 7, 100), 7)).kind == "integers"

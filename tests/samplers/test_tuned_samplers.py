"""The samplers' quick paths, beside the plain arithmetic that they stand for."""

import math

import numpy as np
import pytest

import randscope
from randscope.samplers import make_sampler
from randscope.samplers.vector_math import exps, take_logs

UNIFORMS = np.random.default_rng(1).random(40_000)


def test_logarithms_and_exponentials_are_the_c_librarys_down_to_underflow():
    x = np.array([1, 0.5, 2.0**-53, 1 - 2.0**-53, math.sqrt(0.5), *UNIFORMS, *UNIFORMS**9])
    logs = x.copy()
    take_logs(logs, 1.0)
    np.testing.assert_allclose(logs, list(map(math.log, x)), rtol=7e-16)
    y = np.array([0, -1e-300, -1e9, -math.inf, *-UNIFORMS, *-760 * UNIFORMS])
    np.testing.assert_allclose(exps(y), list(map(math.exp, y)), rtol=7e-16, atol=5e-324)


@pytest.mark.parametrize("n", [1, 6, 4095, 4096, 4097])
def test_integers_on_the_edges_of_their_shares(n):
    """Against Python's own whole numbers, one at a time so that none hides behind another."""
    sampler, share, out = make_sampler(f"integers:n={n},first=-2"), 2**53 // n, np.empty(1)
    for edge in {0, share, share * (n // 2), share * (n - 1), share * n, 2**53}:
        for k in (edge + step for step in (-(2**40), -(2**14), -n, -1, 0, 1, n, 2**14, 2**40)):
            if 0 <= k < 2**53:
                made = sampler.convert(np.array([k / 2**53]), out)[1]
                assert out[:made].tolist() == [k // share - 2] * (k // share < n)


@pytest.mark.parametrize("mean", [10, 50.5, 1e9])
def test_poisson_counts_within_their_table_and_beyond_it(mean):
    """A height of 0 is under the curve however far out the count is."""
    rows = UNIFORMS.reshape(-1, 2).copy()
    rows[::100] = np.column_stack([np.linspace(0, 0.01, 200), np.zeros(200)])
    rows[1::100] = np.column_stack([np.linspace(0.99, 1 - 2**-53, 200), np.zeros(200)])
    sampler, u, counts = make_sampler(f"poisson:mean={mean}"), rows.ravel(), []
    values, kept = sampler.propose(rows)
    while len(u):
        used, made = sampler.convert(u, out := np.empty(777))
        u, counts = u[used:], [*counts, *out[:made]]
    assert counts == values[kept].tolist() and max(counts) > mean + 10 * math.sqrt(mean)
    assert (sampler.attempts, sampler.accepted) == (len(rows), len(counts))


@pytest.mark.parametrize(("generator", "spec"), [("pcg64", "integers-native"), ("r", "gamma")])
def test_a_long_request_gives_the_samples_and_the_state_of_short_ones(generator, spec):
    at_once, in_pieces = (randscope.stream(generator, 1, spec) for _ in range(2))
    whole = [*at_once.take(1), *at_once.take(600_000)]
    assert whole == np.concatenate([in_pieces.take(n) for n in (1, *[50_000] * 12)]).tolist()
    assert at_once.state() == in_pieces.state()

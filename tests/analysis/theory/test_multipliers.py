"""The map of multipliers, against exhaustive search and Knuth's table (TAOCP 3.3.4)."""

import itertools

import numpy as np
import pytest

from randscope.analysis.theory import multipliers
from randscope.analysis.theory.corner import corner


def period(a, c, m):
    """From 1 back to 1; or 0, if it never returns."""
    x = 1
    for steps in range(1, m + 1):
        if (x := (a * x + c) % m) == 1:
            return steps
    return 0


@pytest.mark.parametrize(("c", "m"), [(1, 256), (0, 256), (0, 251), (7, 360), (0, 360), (2, 64)])
def test_a_full_period_is_the_longest_that_any_multiplier_has(c, m):
    judged = multipliers.batch(c, m, 0)
    periods = np.array([period(a, c, m) for a in judged.a.tolist()])
    assert judged.a.tolist() == list(range(1, m))
    assert judged.full.tolist() == (periods == (m if c else periods.max())).tolist()


def test_merits_are_those_of_the_shortest_normals():
    m, judged = 251, multipliers.batch(0, 251, 0)
    for dimension, hermite, merits in ((2, 4 / 3, judged.pairs), (3, 2, judged.triples)):
        normals = np.array(
            [h for h in itertools.product(range(-18, 19), repeat=dimension) if any(h)]
        )
        longest = hermite ** (1 / (2 * dimension)) * m ** (1 / dimension)
        for a in range(1, m, 7):
            valid = normals[normals @ a ** np.arange(dimension) % m == 0]
            assert merits[a - 1] == pytest.approx(np.linalg.norm(valid, axis=1).min() / longest)


def test_knuths_line_for_137_mod_256():
    judged = multipliers.batch(187, 256, 0)
    assert judged.pairs[136] ** 2 * 256 * (4 / 3) ** 0.5 == pytest.approx(274)
    assert judged.triples[136] ** 2 * 256 ** (2 / 3) * 2 ** (1 / 3) == pytest.approx(30)


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize(("a", "c", "m"), [(75, 74, 65537), (3, 0, 2**16), (25173, 13849, 2**16)])
def test_a_corner_holds_just_the_tuples_that_the_recurrence_makes(a, c, m, dimension):
    points, side = corner(a, c, m, dimension, 500)
    tuples = [np.arange(m)]
    while len(tuples) < dimension:
        tuples.append((a * tuples[-1] + c) % m)
    inside = np.array(tuples)[:, (np.array(tuples) < side * m).all(axis=0)]
    assert sorted(np.rint(points.T * m).tolist()) == inside.T.tolist()

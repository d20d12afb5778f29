import numpy as np

from randscope.figure.clipping import clamped, cut_to_box


def test_a_line_from_far_outside_keeps_its_course_through_the_box():
    x, y = cut_to_box(np.array([-1e9, 1e9]), np.array([10 - 5e8, 10 + 5e8]), 100, 100)
    np.testing.assert_allclose([x[1:], y[1:]], [[0, 100], [10, 60]], atol=0.02)


def test_a_line_that_leaves_and_returns_is_parted():
    x, _ = cut_to_box(np.array([10, 20, 30.0]), np.array([50, 150, 50.0]), 100, 100)
    np.testing.assert_allclose(x, [np.nan, 10, 15, np.nan, 25, 30], atol=0.01)


def test_a_huge_triangle_still_covers_half_of_the_box():
    """By the shoelace formula."""
    triangle = np.array([[-1e9, 1e9, 1e9, -1e9], [-1e9, 1e9, -1e9, -1e9]])
    x, y = clamped(triangle, (100, 100), 0)
    assert abs(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2 == 5000 and x.max() == 100

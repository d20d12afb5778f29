import numpy as np
import pytest

from randscope.figure.raster import rasterise


def flat(points, size=200):
    projection = np.array([[size, 0, 0, 0], [0, size, 0, 0], [0, 0, 0, 1.0]])
    return rasterise(np.asarray(points, np.float32), projection, (size, size), size * size, 4, 1)


@pytest.mark.parametrize("count", [3000, 100_000, 4_000_000])
def test_an_even_cloud_is_drawn_evenly_and_never_saturated(count):
    image = flat(np.random.default_rng(count).random((2, count)))
    tiles = image.reshape(4, 50, 4, 50).mean(axis=(1, 3))
    assert tiles.std() < 0.12 * tiles.mean()
    assert 20 < image.mean() < 190


def test_points_that_coincide_stay_a_bold_dot_and_strays_are_ignored():
    image = flat([[0.25] * 200_000 + [-1, 2, np.nan], [0.75] * 200_000 + [0, 0, 0]])
    assert image[150, 50] > 200
    assert 30 < np.count_nonzero(image) < 90

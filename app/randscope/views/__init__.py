"""Each view says which tracks it needs and draws a Figure from them. Nothing here knows Qt."""

from randscope.core.registry import Registry
from randscope.views import (
    bits,
    cloud2d,
    cloud3d,
    histogram,
    method,
    multipliers,
    overview,
    pi,
    predict,
    queue,
    seeds,
    sequence,
    tests,
)

VIEWS = Registry(
    "view",
    [
        overview.OVERVIEW,
        cloud2d.CLOUD_2D,
        cloud3d.CLOUD_3D,
        histogram.HISTOGRAM,
        method.METHOD,
        pi.PI,
        sequence.SEQUENCE,
        bits.BITS,
        seeds.SEEDS,
        tests.TESTS_VIEW,
        predict.PREDICT,
        queue.QUEUE,
        multipliers.MULTIPLIERS,
    ],
)

"""A curve that turns one number into another, with the paths of the latest draws."""

import numpy as np

from randscope.core.types import Floats
from randscope.figure.marks import Axis, Dots, Line, Mark, segments

_TRAILS = 12
_TICKS = 200


def trails(inputs: Floats, samples: Floats, x: Axis, y: Axis) -> list[Mark]:
    """From each input on the vertical axis, across to the curve, and down to its sample."""

    def paths(chosen: slice) -> tuple[Floats, Floats]:
        across = segments(x.low, inputs[chosen], samples[chosen], inputs[chosen])
        down = segments(samples[chosen], inputs[chosen], samples[chosen], y.low)
        return np.append(across[0], down[0]), np.append(across[1], down[1])

    right, top = x.low + 0.025 * (x.high - x.low), y.low + 0.03 * (y.high - y.low)
    return [
        Line(*paths(slice(-_TRAILS, -1)), 1, opacity=0.3),
        Line(*segments(x.low, inputs[-_TICKS:], right, inputs[-_TICKS:]), 1, opacity=0.6),
        Line(*segments(samples[-_TICKS:], y.low, samples[-_TICKS:], top), 1, opacity=0.6),
        Line(*paths(slice(-1, None)), 2.6, label="this draw"),
        Dots(samples[-1:], inputs[-1:], 11),
    ]

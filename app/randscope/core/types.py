"""Names for the arrays and callbacks that the layers exchange."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Words = NDArray[np.uint64]
Array = NDArray[Any]
Json = dict[str, Any]

# Told the fraction done; may raise Cancelled.
Progress = Callable[[float], None]

ABOVE_ZERO = 2.0**-53
BELOW_ONE = 1.0 - ABOVE_ZERO


def no_progress(fraction: float) -> None:
    """The callback for work that nobody watches."""

"""Values as they were read, with a way to say where each one stood."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from randscope.core.errors import InputError
from randscope.core.types import Array

EXACT_IN_FLOAT = 2**53


class Block(NamedTuple):
    values: Array
    place: Callable[[int], str] | None = None  # an index into values → "line 12"
    failure: InputError | None = None  # what stopped the source after these values


def native(values: Array) -> Array:
    """In this computer's byte order. NumPy before 2.2.1 crashes on comparing others with 2³²."""
    return values.astype(values.dtype.newbyteorder("="), copy=False)


def exact_array(numbers: Sequence[float]) -> Array:
    """Floats, unless they are integers that only a 64-bit type holds exactly."""
    floats = np.array(numbers, np.float64)
    if is_wide(floats) and all(type(number) is int for number in numbers):
        low, high = min(numbers), max(numbers)
        if fits_64_bits(low, high):
            return np.array(numbers, np.int64 if low < 0 else np.uint64)
    return floats


def fits_64_bits(low: float, high: float) -> bool:
    return low >= -(2**63) and high < (2**63 if low < 0 else 2**64)


def is_whole(values: Array) -> bool:
    return values.dtype.kind != "f" or bool((values == np.floor(values)).all())


def is_wide(floats: Array) -> bool:
    """Whether these could be 64-bit integers that have lost their last digits."""
    return bool(floats.size and EXACT_IN_FLOAT <= np.abs(floats).max() <= 2.0**64)


def joined(parts: Sequence[Array]) -> Array:
    """One array of all the parts, in a type that keeps 64-bit integers exact where it can."""
    parts = [part for part in parts if len(part)]
    if not parts:
        return np.empty(0)
    if len({part.dtype for part in parts}) == 1:
        return np.concatenate(parts)
    common: type = np.float64
    if any(part.dtype.kind != "f" for part in parts) and all(map(is_whole, parts)):
        low = min(part.min().item() for part in parts)
        high = max(part.max().item() for part in parts)
        if fits_64_bits(low, high):
            common = np.int64 if low < 0 else np.uint64
    return np.concatenate(parts, dtype=common, casting="unsafe")

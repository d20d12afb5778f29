"""The seeds that people choose, the likeliest first."""

import functools
from datetime import date

import numpy as np

from randscope.core.types import Array
from randscope.generators import GENERATORS

LARGEST_SMALL = 10_000
FIRST_YEAR, LAST_YEAR = 1970, 2035

_FAVOURITES = (
    *range(13),
    *(13, 17, 21, 23, 42, 69, 99, 100, 101, 111, 123, 321, 420, 666, 777, 999, 1000, 1337),
    *(1234, 12345, 123456, 1234567, 12345678, 123456789, 1234567890),
    *range(2015, 2031),
)
_HABITS = (
    *(int("123456789"[:k][::-1]) for k in range(5, 10)),
    *(int("9876543210"[:k]) for k in range(5, 11)),
    *(int(str(digit) * k) for digit in range(1, 10) for k in range(5, 10)),
    *(
        int(digits[:k])
        for digits in ("3141592653", "2718281828", "1618033988")
        for k in range(5, 11)
    ),
    *(10**k for k in range(5, 10)),
    *(2**k - less for k in range(14, 33) for less in (0, 1)),
    *(123123, 123321, 121212, 112358, 424242, 24601, 90210, 8675309, 31337),
    *(0xC0FFEE, 0xDEADBEEF, 0xCAFEBABE, 0x12345678, 0xDEAD, 0xBEEF, 0x5EED),
    19680801,  # Matplotlib's examples
)


@functools.cache
def favourites() -> tuple[int, ...]:
    return tuple(sorted({*_FAVOURITES, *(e.seed.default for e in GENERATORS if e.seed)}))


@functools.cache
def all_seeds() -> Array:
    """The favourites, then the other small and habitual ones, then dates such as 20240315."""
    days = range(date(FIRST_YEAR, 1, 1).toordinal(), date(LAST_YEAR, 12, 31).toordinal() + 1)
    dates = [10_000 * d.year + 100 * d.month + d.day for d in map(date.fromordinal, days)]
    return np.array(
        list(dict.fromkeys([*favourites(), *range(LARGEST_SMALL + 1), *_HABITS, *dates]))
    )

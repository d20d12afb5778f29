"""Item against place: the counts of some draws, as evidence."""

import numpy as np

from randscope.analysis.evidence import Grid
from randscope.analysis.reference import Reference
from randscope.core.types import Array

_MOST_SHOWN = 64  # rows or columns of a grid


def group_starts(size: int, most: int) -> Array:
    """Where each of at most `most` nearly equal groups of neighbours starts."""
    groups = min(size, most)
    return np.arange(groups) * size // groups


def grouped(counts: Array, most: int) -> Array:
    for axis, size in enumerate(counts.shape):
        counts = np.add.reduceat(counts, group_starts(size, most), axis)
    return counts


def places_grid(counts: Array, reference: Reference, most: int = _MOST_SHOWN) -> Grid:
    """`counts` has a row for each place and a column for each item."""
    assert reference.bounds
    (low, high), shown = reference.bounds, grouped(counts, most)
    expected = np.outer(shown.sum(axis=1), shown.sum(axis=0)) / max(shown.sum(), 1)
    places, items = (0.5, len(counts) + 0.5), (low - 0.5, high + 0.5)
    return Grid(shown, expected, places, items, "place", "item", reference.labels)

"""Signs that values are counts or measurements, and were never meant to be equally likely."""

import math

import numpy as np

from randscope.core.types import Array, Floats

_LARGEST_SMALL_COUNT = 12
_PICKED_RANGES = ((1, 10), (0, 9), (1, 20), (1, 100))


def taper(ordered: Floats, whole: bool) -> float:
    """How far the values thin out at an end, as counts and measurements do.

    It is the log-likelihood by which a normal or an exponential distribution beats an even
    spread, or 0. An even spread with a fault, such as one value too common, gives 0.
    """
    values, counts = np.unique(ordered, return_counts=True)
    if len(values) < 3 or len(ordered) < 8:
        return 0.0
    counts = np.minimum(counts, np.partition(counts, -2)[-2])
    offsets, total = values - values[0], int(counts.sum())
    size = offsets[-1] + 1 if whole else offsets[-1] * (total + 1) / (total - 1)
    shares = offsets / size
    mean = float(np.average(shares, weights=counts))
    variance = float(np.average((shares - mean) ** 2, weights=counts))
    step = whole / size
    # Entropies; that of the even spread is 0.
    normal = math.log(2 * math.pi * math.e * variance) / 2
    exponential = 1 + math.log(mean + step / 2)
    bins = int(min(size, 8)) if whole else 8
    heights: Array = np.bincount((shares * bins + 1e-9).astype(int).clip(0, bins - 1), counts, bins)
    if whole and size < 1000:  # the bins do not all hold as many whole numbers
        heights = heights / np.bincount(np.arange(int(size)) * bins // int(size))
    # A loaded die has thin ends too, but not so thin.
    thin = 0.25 if whole and size <= 6 else 0.5
    if whole and (size == 3 or (values[0], size) == (1, 6)):
        thin = 0.1
    if min(heights[0], heights[-1]) >= thin * heights.max():
        return 0.0
    return max(-total * min(normal, exponential), 0.0)


def fit_small_counts(ordered: Floats, core: Floats) -> bool:
    """Whether a usual law of counts fits better than an even `core` with strays beside it.

    A few dozen counts taper too little to show it, and their rarest would pass for a mistake.
    """
    least, most, total = int(ordered[0]), int(ordered[-1]), len(ordered)
    if least not in (0, 1) or not least + 2 <= most <= _LARGEST_SMALL_COUNT or total < 8:
        return False
    values, counts = np.unique(ordered.astype(int), return_counts=True)
    strays = total - len(core)
    even = len(core) * math.log(len(core) / total / (core[-1] - core[0] + 1))
    even -= strays * math.log(total)
    rounded = np.where((values == least) | (values == most), 0.5, 1) / (most - least)
    even = max(even, float(counts @ np.log(rounded)))  # so that this mistake stays a fault
    best = max(float(counts @ masses) for masses in _log_masses(values, float(ordered.mean())))
    misfit = 2 * (float(counts @ np.log(counts / total)) - best)
    margin = 6 if (core[0], core[-1]) == (1, 6) else 0 if strays else 2  # dice are so usual
    return best > even + margin and misfit < 10 + 2 * len(values)


def _log_masses(k: Array, mean: float) -> list[Floats]:
    """Poisson, geometric and binomial, each with that mean; and Benford's law of first digits."""
    log_factorials = np.append(0, np.cumsum(np.log(np.arange(1, k[-1] + 3))))
    waited = mean - k[0]
    laws = [
        k * math.log(mean) - mean - log_factorials[k],
        (k - k[0]) * math.log(waited / (1 + waited)) - math.log1p(waited),
    ]
    if (k[0], k[-1]) == (1, 9):
        laws.append(np.log(np.log10(1 + 1 / k)))
    for n in range(max(k[-1], 3), k[-1] + 3):
        ways = log_factorials[n] - log_factorials[k] - log_factorials[n - k]
        laws.append(ways + k * math.log(mean / n) + (n - k) * math.log1p(-mean / n))
    return laws


def in_round_steps(ordered: Floats) -> bool:
    """Whether whole numbers are all a multiple of 5 apart, as only a choice would make them."""
    gaps = np.diff(np.unique(ordered))
    return bool(len(gaps) >= 10 and np.abs(ordered).max() < 2**53 and not (gaps % 5).any())


def has_favourite(ordered: Floats) -> bool:
    """Whether a value of a usual range towers over its neighbours, as 7 does in picks."""
    if (ordered[0], ordered[-1]) not in _PICKED_RANGES:
        return False
    counts = np.bincount((ordered - ordered[0]).astype(int))
    beside = np.maximum(counts[:-2], counts[2:])
    return bool((counts[1:-1] > 1.5 * beside + 3 * np.sqrt(beside + 1)).any())


def is_frayed(ordered: Floats, core: Floats) -> bool:
    """Whether the strays are only the fringe of an uneven spread."""
    span = core[-1] - core[0] + 1
    if len(core) == len(ordered) or span < 16 or ordered[-1] - ordered[0] > 1.25 * span:
        return False
    edges = core[0] + np.round(np.linspace(0, span, 9))
    due = np.diff(edges) * len(core) / span
    return bool(np.sum((np.diff(np.searchsorted(core, edges)) - due) ** 2 / due) > 40)

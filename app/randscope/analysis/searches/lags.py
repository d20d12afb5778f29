"""Finds three values, far apart in the stream, whose sum or difference is not uniform.

With z = exp(2πiu), the mean of z[n] · z[n+p]^±1 · z[n+q]^±1 is near 0 for independent values. For
each p, one FFT correlation gives it for every q.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from randscope.analysis.ranking import sorting_order
from randscope.analysis.relations import mean_direction
from randscope.analysis.searches.repetition import find_repetition
from randscope.analysis.significance import FAIL_BELOW, strength_p_value
from randscope.core.libraries import load
from randscope.core.types import Array, Floats, Progress, no_progress

LONGEST_LAG = 256
FEWEST_LAG_VALUES = 128
LAG_VALUES = 2**14

_SEGMENT = 1024
_BATCH = 2**14  # values that are transformed in one call, and stay in the cache
_SIGNS = ((1, 1), (1, -1), (-1, 1), (-1, -1))


@dataclass(frozen=True)
class LaggedTriple:
    """signs · (u[n], u[n+p], u[n+q]) gathers around `offset` modulo 1."""

    lags: tuple[int, int]
    signs: tuple[int, int, int]  # the first is always 1
    strength: float  # |mean exp(2πi signs·u)|
    p_value: float  # corrected for every triple that was tried
    offset: float = 0.0


@dataclass(frozen=True, eq=False)
class LagSearch:
    """What was found, and how close the rest came."""

    triple: LaggedTriple | None
    strongest: Floats  # at q − 2: the best strength over all signs and all p < q
    terms: int  # in each mean
    p_value: float | None  # None where too few of the values are new

    @property
    def longest_lag(self) -> int:
        return len(self.strongest) + 1


def triples_ending_at(q: int) -> int:
    return len(_SIGNS) * (q - 1)


def search_lags(u: Floats, progress: Progress = no_progress) -> LagSearch:
    if repetition := find_repetition(u[: 4 * LAG_VALUES]):
        u = u[: repetition.fresh]
    u = np.asarray(u[:LAG_VALUES], np.float64)
    if len(u) < FEWEST_LAG_VALUES:
        return LagSearch(None, np.empty(0), 0, None)
    longest = min(LONGEST_LAG, len(u) // 3)
    terms = len(u) - longest
    strengths = _strengths(np.exp(2j * np.pi * _ranks(u)).astype(np.complex64), longest, progress)
    tries = sum(map(triples_ending_at, range(2, longest + 1)))
    p_value = strength_p_value(float(strengths.max()), terms, tries)
    triple = None
    if p_value < FAIL_BELOW:
        # A recurrence also holds at multiples of its lags: take the first of about equal ones.
        near_best = strengths >= strengths.max() - 3 / terms**0.5
        q = int(np.argmax(near_best.any(axis=(1, 2))))
        p, choice = divmod(int(np.argmax(strengths[q])), len(_SIGNS))
        second, third = _SIGNS[choice]
        direction = mean_direction(u[:-q] + second * u[p : p - q] + third * u[q:])
        offset = float(np.angle(direction)) / (2 * np.pi) % 1
        triple = LaggedTriple((p, q), (1, second, third), min(1.0, abs(direction)), p_value, offset)
    progress(1.0)
    return LagSearch(triple, strengths[2:].max(axis=(1, 2)), terms, p_value)


def _ranks(u: Floats) -> Floats:
    """Evenly spaced values in the same order, so that no grid or histogram can pass for a lag."""
    ranks = np.empty(len(u))
    ranks[sorting_order(u, seed=0x71E5)] = np.arange(len(u)) / len(u)
    return ranks


def _strengths(z: Array, longest: int, progress: Progress) -> Floats:
    """|mean| by q, p and choice of signs."""
    fft = load("scipy.fft")

    # Short segments are quicker to transform, and their sum needs only one transform back.
    size, terms = fft.next_fast_len(min(len(z), _SEGMENT)), len(z) - longest
    step = size - longest
    covered = -(-terms // step) * step
    firsts = np.pad(z[:terms], (0, covered - terms)).reshape(-1, step)
    both = np.pad([z, z.conj()], ((0, 0), (0, covered - terms)))
    spectra = fft.fft(sliding_window_view(both, size, axis=1)[:, ::step])
    seconds = sliding_window_view(both, covered, axis=1).swapaxes(0, 1)  # by p and sign
    strengths = np.zeros((longest + 1, longest, len(_SIGNS)))
    at_once = max(_BATCH // covered, 1)
    for start in range(1, longest, at_once):
        progress(start / longest)
        p = np.arange(start, min(start + at_once, longest))
        products = firsts * seconds[start : p[-1] + 1].reshape(len(p), 2, 1, -1, step)
        pairs = fft.ifft(products, size, norm="forward")
        sums = fft.ifft((pairs * spectra).sum(axis=3)).reshape(len(p), len(_SIGNS), size)
        later = np.arange(longest + 1) > p[:, None, None]
        strengths[:, p] = (np.abs(sums[..., : longest + 1]) * later).transpose(2, 0, 1) / terms
    return strengths

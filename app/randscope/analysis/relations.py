"""Proposes short whole vectors h for which h·t has nearly the same fraction for several tuples t.

They are the short vectors of a lattice whose rows hold h and, times a weight, how far each
h·(tᵢ − t₀) is from a whole number. The best weight is one over the noise in the data, which is
unknown. So the weight rises in small steps, which tries every precision, and keeps the basis
so nearly reduced that floating point is enough for the next step.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from randscope.analysis.lll import reduce_basis
from randscope.analysis.theory.lattice import Vector
from randscope.core.types import Floats

# How many tuples a proposal is fitted to. More would tolerate more noise, and take longer.
FITTED_TUPLES = 21

_ONE = 2**53
_WEIGHT_STEP = 4.0
# Beyond this the lengths in one basis differ by more than a float can follow.
_HEAVIEST_WEIGHT = 2.0**42
_LOVASZ = 0.9
# Rounding could in principle make the reduction go round in circles.
_MOST_STEPS = 100_000


def propose(tuples: Floats, noise: float) -> Iterator[list[Vector]]:
    """The best few vectors at each precision, from the coarsest down to `noise`."""
    dim = tuples.shape[1]
    fixed_point = (tuples * _ONE).astype(np.int64)
    basis = np.diag(np.array([1] * dim + [_ONE] * (len(tuples) - 1), np.int64))
    basis[:dim, dim:] = (fixed_point[1:] - fixed_point[0]).T
    scales, weight = np.ones(len(basis)), _WEIGHT_STEP
    while weight <= min(_HEAVIEST_WEIGHT, _WEIGHT_STEP**2 / noise):
        scales[dim:] = weight / _ONE
        reduce_basis(basis, scales, _LOVASZ, _MOST_STEPS)
        best = basis[: dim + 1, :dim]
        signs = np.sign(best[np.arange(len(best)), (best != 0).argmax(axis=1)])
        yield list(map(tuple, (best * signs[:, None])[signs != 0].tolist()))
        weight *= _WEIGHT_STEP


def phases(u: Floats, normal: Sequence[int]) -> Floats:
    """h·(u[n], u[n+1], …) modulo 1 for every n, from −½ to ½, exactly however long h is."""
    count = len(u) - len(normal) + 1
    turns = (u * 2.0**63).astype(np.int64) << 1  # whole turns overflow and vanish
    total = np.zeros(count, np.int64)
    for position, coefficient in enumerate(normal):
        total += coefficient * turns[position : position + count]
    return total.astype(np.float64) * 2.0**-64


def mean_direction(turns: Floats) -> complex:
    """The mean of exp(2πi·turns)."""
    angles = (2 * np.pi * turns).astype(np.float32)  # single precision is many times faster
    return complex(np.cos(angles).mean(dtype=float), np.sin(angles).mean(dtype=float))


def plain_strengths(u: Floats, normals: Sequence[Vector], count: int) -> Floats:
    """For each normal, the length of the mean direction of its first `count` phases."""
    turns = (u * 2.0**63).astype(np.int64) << 1
    width = max(map(len, normals), default=1)
    padded = np.array([(*h, *[0] * (width - len(h))) for h in normals], np.int64).reshape(-1, width)
    totals = np.einsum("hk,kn->hn", padded, sliding_window_view(turns, count)[:width])
    angles = (totals >> 32).astype(np.float32) * np.float32(2 * np.pi / 2**32)
    return np.hypot(np.cos(angles).sum(axis=1), np.sin(angles).sum(axis=1)) / count


def enclosing_arc(turns: Floats) -> tuple[float, float]:
    """The centre and the length of the shortest arc of the circle that holds all of `turns`."""
    ordered = np.sort(turns)
    gaps = np.diff(ordered, append=ordered[0] + 1)
    widest = int(np.argmax(gaps))
    length = 1 - float(gaps[widest])
    return float(ordered[widest]) - length / 2, length

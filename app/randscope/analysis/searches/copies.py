"""Finds stretches that occurred earlier, by hashing every window (Karp and Rabin)."""

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Progress, Words, no_progress

# A stretch from `start` is the same as the one `distance` earlier. Its opening has `occurrences`.
STRETCH = np.dtype([(name, np.int64) for name in ("start", "length", "distance", "occurrences")])
_BASE = np.uint64(0x9E37_79B9_7F4A_7C15)
_SCRAMBLE = np.uint64(0xBF58_476D_1CE4_E5B9)


def find_stretches(codes: Words, shortest: int, progress: Progress = no_progress) -> Array:
    """Those of `shortest` values or more, in order, each against its last earlier occurrence."""
    hashes = window_hashes(codes, shortest)
    ordered = np.sort(hashes)
    progress(0.3)
    same = ordered[1:] == ordered[:-1]
    if not same.any():
        return np.empty(0, STRETCH)
    order = np.argsort(hashes, kind="stable")
    progress(0.8)
    distances = np.zeros(len(hashes), np.int64)
    distances[order[1:][same]] = np.diff(order)[same]
    # Successive windows at one distance make up a stretch.
    starts = np.flatnonzero(np.diff(distances, prepend=0))
    found = np.zeros(len(starts), STRETCH)
    found["start"], found["distance"] = starts, distances[starts]
    found["length"] = np.diff(starts, append=len(hashes)) + shortest - 1
    # One that overlaps its original has fewer values of its own, and a constant is no copy.
    apart = (found["distance"] >= shortest) | (found["length"] >= 2 * shortest)
    found = found[(found["distance"] > 1) & apart]
    # Well inside the stretch, since its first value may agree by chance.
    inset = np.minimum(found["length"] - shortest, np.maximum(found["distance"] - shortest, 0)) // 2
    openings = hashes[found["start"] + inset]
    found["occurrences"] = np.searchsorted(ordered, openings, "right") - np.searchsorted(
        ordered, openings
    )
    return found


def window_hashes(codes: Words, length: int) -> Words:
    hashes = np.empty(len(codes) - length + 1, np.uint64)
    _hash_windows(codes, length, hashes)
    return hashes


@kernel
def _hash_windows(codes: Words, length: int, hashes: Words) -> None:
    total, leaving = np.uint64(0), np.uint64(1)
    for _ in range(length):
        leaving *= _BASE
    for i in range(len(codes)):
        total = total * _BASE + _mixed(codes[i])
        if i >= length:
            total -= leaving * _mixed(codes[i - length])
        if i >= length - 1:
            hashes[i - length + 1] = total


@kernel
def _mixed(code: np.uint64) -> np.uint64:
    """Doubles differ mostly in their high bits, which a product alone would push out."""
    code = (code ^ (code >> np.uint64(32))) * _SCRAMBLE
    return code ^ (code >> np.uint64(29))

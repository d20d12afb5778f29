"""What periods and copies share: their chance, and their picture."""

from dataclasses import replace

import numpy as np

from randscope.analysis.checks.trial import Trial
from randscope.analysis.evidence import Copies
from randscope.core.types import Array

SURPRISE = 16  # −ln of the chance that sound values recur for as long as is demanded
_JUDGED = 2**16
_OVERLAID = 40
MOST_JOINS = 12


def _matching(codes: Array) -> float:
    counts = np.unique(codes, return_counts=True)[1].astype(np.float64)
    return float(counts @ (counts - 1)) / max(len(codes) * (len(codes) - 1), 1)


def chance_to_go_on(trial: Trial) -> float:
    """That two stretches which agree so far agree in one more value, though nothing was copied.

    Values that drift or lean on their neighbours agree more easily than independent ones.
    """
    chances = [trial.match_chance, 1 / trial.count]
    if trial.values.ndim == 1 and trial.match_chance > 0:
        steps = np.diff(trial.line[:_JUDGED])
        chances.append(_matching(np.rint(steps / (np.abs(steps).max() or 1) * 1e9)))
    if 0 < trial.distinct**2 <= 4 * trial.count and trial.match_chance > 0:
        which = np.searchsorted(trial.occurrences[0], trial.codes[:_JUDGED])
        chances.append(_matching(which[:-1] * trial.distinct + which[1:]) / (_matching(which) or 1))
    return min(max(chances), 0.9999)


def joined(trial: Trial, pairs: list[tuple[int, int, int]]) -> Copies:
    """Each pair is where an original starts, where its copy does, and their length."""
    first, last = min(pair[0] for pair in pairs), max(pair[1] + pair[2] for pair in pairs)
    margin = (last - first) // 12
    spans = tuple(
        (trial.position(copy), trial.position(copy + size - 1)) for _, copy, size in pairs
    )
    joins = tuple(
        (trial.position(source + size // 2), trial.position(copy + size // 2))
        for source, copy, size in pairs
    )
    source, copy, size = pairs[0]
    shown = min(size, _OVERLAID)
    return Copies(
        replace(trial.trace(first - margin, last + margin), spans=spans, label="copies"),
        joins,
        (trial.position(source), trial.position(copy)),
        (trial.line[source : source + shown].copy(), trial.line[copy : copy + shown].copy()),
    )

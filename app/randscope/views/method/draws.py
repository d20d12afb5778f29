"""The uniforms that the stream's latest samples really consumed, and words for them."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from randscope.core.text import number, percent, subscript
from randscope.core.types import Array, Floats
from randscope.figure.marks import Panel
from randscope.samplers.base import Attempts, AttemptSampler, Feed, Sampler
from randscope.samplers.gamma_family import Gamma
from randscope.views.tracks.base import StreamTrack
from randscope.views.tracks.channel import Channel

ATTEMPTS_SHOWN = 3000
_MOST_HELD = 2**18  # uniforms; one shuffle may take a thousand


class _RecentUniforms:
    def __init__(self, sampler: Sampler) -> None:
        self._sampler = sampler
        self.runs: deque[Array] = deque()  # each starts on an attempt
        self._held = 0
        self._warning = ""

    def keep(self, u: Array) -> None:
        if self._sampler.warning != self._warning:  # its envelope has changed since the older ones
            self.runs, self._held, self._warning = deque(), 0, self._sampler.warning
        self.runs.append(u.copy())
        self._held += len(u)
        enough = min(3 * ATTEMPTS_SHOWN * self._sampler.width, _MOST_HELD)
        while self._held - len(self.runs[0]) >= enough:
            self._held -= len(self.runs.popleft())


class DrawsTrack(StreamTrack):
    def __init__(self, channel: Channel) -> None:
        super().__init__(channel.stream(together=1))
        self._recent = _RecentUniforms(self.stream.sampler)
        self.stream.tap = self._recent.keep
        self.last_step: int | None = None  # to draw, of a shuffle or of filling a table

    def add(self, samples: Floats) -> None:
        """The tap has already seen what matters."""

    @property
    def uniforms(self) -> Array:
        """Or words, for a sampler that reads those."""
        kind = float if self.stream.sampler.feed is Feed.UNIFORMS else np.uint64
        return np.concatenate([np.empty(0, kind), *self._recent.runs])

    @property
    def last_run(self) -> Array:
        """The uniforms of the last few samples only."""
        return self._recent.runs[-1]

    def steps_shown(self, total: int) -> int:
        return total if self.last_step is None else min(self.last_step, total)

    def attempts(self, sampler: AttemptSampler | Gamma) -> Attempts:
        return Attempts(*(part[-ATTEMPTS_SHOWN:] for part in sampler.explain(self.uniforms)))


@dataclass(frozen=True)
class Explanation:
    panels: Sequence[Panel]
    latest: str  # the last draw's numbers, written out
    sentence: str = ""
    headline: str = ""
    facts: dict[str, Any] = field(default_factory=dict)
    moral: str = ""  # why the method works or fails, to follow the sentence


def latest_run(kept: Array) -> slice:
    """The last attempt, with the few rejected ones that led up to it."""
    earlier = np.flatnonzero(kept[:-1])
    return slice(max(earlier[-1] + 1 if len(earlier) else 0, len(kept) - 12, 0), None)


def after_rejections(kept: Array) -> str:
    earlier = np.flatnonzero(kept[:-1])
    rejected = len(kept) - 1 - (earlier[-1] + 1 if len(earlier) else 0)
    return f"After {rejected:,} rejected: " if rejected else ""


def spelled(values: Floats, symbol: str = "u") -> str:
    """u₁ = 0.81, u₂ = 0.91, for the first few."""
    if len(values) == 1:
        return f"{symbol} = {number(values[0])}"
    named = [f"{symbol}{subscript(k + 1)} = {number(value)}" for k, value in enumerate(values[:3])]
    return ", ".join(named) + ", …" * (len(values) > 3)


def point(values: Floats) -> str:
    return f"({', '.join(number(value) for value in values[:4])}{', …' * (len(values) > 4)})"


def acceptance(sampler: Sampler) -> tuple[str, str, dict[str, Any]]:
    """The sentence, headline and facts of measured against predicted acceptance."""
    if not sampler.attempts or sampler.acceptance > 1 - 1e-6:
        return "", "", {}
    share = sampler.accepted / sampler.attempts
    return (
        f"Accepted {sampler.accepted:,} of {sampler.attempts:,} proposals: {percent(share)}"
        f" (theory {percent(sampler.acceptance)}).",
        f"{percent(share, 1)} accepted",
        {"acceptance": share},
    )

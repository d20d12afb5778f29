"""The values under examination, and the forms of them that several checks share."""

import math
import threading
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from randscope.analysis.checks.sample import Sample
from randscope.analysis.evidence import Trace
from randscope.analysis.ranking import sorting_order
from randscope.analysis.reference import Reference, exact_uniform
from randscope.analysis.resolution import Resolution
from randscope.core.text import counted
from randscope.core.types import BELOW_ONE, Array, Floats, Words
from randscope.generators.base import to_fractions

_PRIVATE_SEED = 0x7B1A_15EE_D0FD_17E4  # any that the values are unlikely to share
# Samples may come from uniforms of few bits, so only this much of their CDF is tested.
_SAMPLE_RESOLUTION = Resolution(2**16, 0.5)
_MOST_RANKED = 2**18  # beyond this, values that should be even serve as their own ranks
_MOST_SERIES = 8
_MOST_DRAWN = 20_000
_NARROWEST_WORDS = 256  # values
_ODD = np.uint64(0x9E37_79B9_7F4A_7C15)


class WholeWords(NamedTuple):
    values: Words
    width: int  # in bits


@dataclass(frozen=True, eq=False)
class Trial:
    values: Array  # as they were given; a row for each point or draw
    kind: str
    reference: Reference
    _: KW_ONLY
    columns: int = 1  # of the table that single values were read from, row by row
    column_names: tuple[str, ...] = ()
    place: Callable[[int], str] | None = None  # the position of a single value → "line 12"
    counts: Array | None = None  # of each value, for a tally of equally likely ones
    kept: Array | None = None  # each one's position from 0, once some have been set aside
    raw: WholeWords | None = None  # the first of a generator's own, which uniforms may cut short
    even_by_design: bool = False  # as its source declares; it changes words, and no p-value
    # A later block of a long stream: the first block, and how many values came before this one.
    first: "Trial | None" = None
    start: int = 0
    total: int = 0  # how many it stands for, where it only lends its words to sums over many blocks
    _sampling: threading.Lock = field(default_factory=threading.Lock, init=False, repr=False)

    @staticmethod
    def of_uniforms(u: Floats, raw: WholeWords | None = None) -> "Trial":
        return Trial(np.ascontiguousarray(u, np.float64), "uniforms", exact_uniform(), raw=raw)

    @property
    def count(self) -> int:
        if self.total:
            return self.total
        return len(self.values) if self.counts is None else int(self.counts.sum())

    @property
    def noun(self) -> str:
        if self.kind == "draws":
            return "shuffle" if self.values.shape[1] == self.reference.size else "draw"
        return {"points": "point", "symbols": "symbol"}.get(self.kind, "value")

    def amount(self, count: int) -> str:
        return counted(count, self.noun)

    def followed_by(self, values: Array, start: int) -> "Trial":
        return replace(self, values=values, kept=None, raw=None, first=self, start=start)

    def head(self, count: int) -> "Trial":
        kept = None if self.kept is None else self.kept[:count]
        return replace(self, values=self.values[:count], kept=kept)

    def without(self, spoilt: Array) -> "Trial":
        counts = None if self.counts is None else self.counts[~spoilt]
        return replace(
            self, values=self.values[~spoilt], counts=counts, kept=self.positions[~spoilt]
        )

    @property
    def positions(self) -> Array:
        return self.start + np.arange(len(self.values)) if self.kept is None else self.kept

    def position(self, index: int) -> int:
        """From 1, among all that were given."""
        return 1 + int(self.start + index if self.kept is None else self.kept[index])

    def where(self, index: int) -> str:
        return f"{self.noun} {self.position(index):,}"

    def label(self, index: int) -> str:
        """The value at `index`, as its owner wrote it."""
        if self.values.ndim == 1:
            return self.reference.label(self.values[index].item())
        row = [self.reference.label(value) for value in self.values[index, :6].tolist()]
        return f"({', '.join(row)}{', …' * (self.values.shape[1] > 6)})"

    @cached_property
    def offsets(self) -> Words:
        """Of equally likely values, each one's distance from the least that is possible."""
        assert self.reference.bounds
        low = self.reference.bounds[0]
        if low < 0:
            return self.values.astype(np.int64).view(np.uint64) + np.uint64(-low)
        offsets = self.values.astype(np.uint64, copy=False)
        return offsets - np.uint64(low) if low else offsets

    @cached_property
    def codes(self) -> Words:
        """Equal for equal values, points or draws, and otherwise all but surely different."""
        if self.reference.bounds:
            words = self.offsets
        else:
            words = np.add(self.values, 0.0, dtype=np.float64).view(np.uint64)  # −0 becomes 0
        if words.ndim == 1:
            return words
        codes = np.zeros(len(words), np.uint64)
        for column in words.T:
            codes = (codes ^ (codes >> np.uint64(29)) ^ column) * _ODD + _ODD
        return codes

    @cached_property
    def occurrences(self) -> tuple[Words, Array]:
        """The different codes, and how often each occurs."""
        if self.counts is None:
            ordered = np.sort(self.codes)
            changes = ordered[1:] != ordered[:-1]
            if changes.all():  # as is usual, and far quicker
                return ordered, np.ones(len(ordered), np.int64)
            starts = np.flatnonzero(np.append(True, changes))
            return ordered[starts], np.diff(starts, append=len(ordered))
        codes, which = np.unique(self.codes, return_inverse=True)
        return codes, np.bincount(which, self.counts).astype(np.int64)

    @property
    def distinct(self) -> int:
        return len(self.occurrences[0])

    @cached_property
    def match_chance(self) -> float:
        """That two of these values, picked at random, are equal."""
        counts = self.occurrences[1]
        counts = counts[counts > 1].astype(np.float64)
        return float(counts @ (counts - 1)) / max(self.count * (self.count - 1), 1)

    @cached_property
    def line(self) -> Floats:
        """One number for each value, point or draw, to follow along the data."""
        line = self.values if self.values.ndim == 1 else self.values[:, 0]
        return np.ascontiguousarray(line, np.float64)

    @property
    def line_label(self) -> str:
        if self.values.ndim == 1:
            return self.noun
        return "first item" if self.kind == "draws" else self.reference.target.axes[0]

    @cached_property
    def series(self) -> list[tuple[str, Floats, Floats]]:
        """The sequences whose order can be tested: a name, the numbers, and their ranks in (0, 1).

        Ranks make the tests of order blind to a wrong or heavy-tailed distribution.
        """
        if self.kind == "points":
            axes = zip(self.reference.target.axes[:_MOST_SERIES], self.values.T, strict=False)
            return [(name, x, self.ranks(x)) for name, x in ((n, x * 1.0) for n, x in axes)]
        if self.kind == "draws" and self.reference.sorted_places:
            ends = (self.line_label, self.line), ("greatest item", self.values.max(axis=1) * 1.0)
            return [(name, x, self.ranks(x)) for name, x in ends]
        if self.count > _MOST_RANKED and self.values.ndim == 1 and self.is_even:
            return [(self.line_label, self.line, self._fractions)]
        return [(self.line_label, self.line, self.ranks(self.line))]

    def ranks(self, x: Floats, break_ties: bool = False) -> Floats:
        """Equal values share a rank, unless one is so common that sums would be far from normal."""
        order = sorting_order(x, _PRIVATE_SEED + 2 * self.start)
        places = np.arange(len(x)) + 0.5
        starts = np.flatnonzero(np.diff(x[order], prepend=-math.inf))
        ties = np.diff(starts, append=len(x))
        if not break_ties and 1 < ties.max() <= 0.75 * len(x):
            places = np.repeat(starts + ties / 2, ties)
        ranks = np.empty(len(x))
        ranks[order] = places / len(x)
        return ranks

    @property
    def may_lack_symbols(self) -> bool:
        """Only symbols that occur are known, so those seen seldom always look too even."""
        reference = self.reference
        inferred = reference.labels and reference.basis == "assumed" and self.kind == "symbols"
        seen = (self.first or self).count  # later blocks must be treated as the first was
        return bool(inferred) and reference.size > 6 and seen < 10 * reference.size

    @property
    def is_even(self) -> bool:
        """Whether all values should be equally likely."""
        if self.may_lack_symbols:
            return False
        return bool(self.reference.bounds) or self.reference.basis == "assumed"

    @cached_property
    def _fractions(self) -> Floats:
        if not self.reference.bounds:
            u = self.values.astype(np.float64, copy=False).ravel()
            return u if u.max(initial=0) < 1 else np.minimum(u, BELOW_ONE)
        u = np.empty(self.values.size)
        to_fractions(self.offsets.ravel(), self.reference.size, u)
        return u

    @property
    def has_own_uniforms(self) -> bool:
        """Whether `sample` is the values themselves, and not only their order."""
        return self.is_even or (self.reference.basis == "named" and self.values.ndim == 1)

    @property
    def sample(self) -> Sample:
        """Uniforms that are fair and independent if the values are as they should be."""
        with self._sampling:  # checks on two threads would each make it
            return self._sample

    @cached_property
    def _sample(self) -> Sample:
        if self.is_even:
            size = self.reference.size
            known = self.first.sample if self.first else Resolution(size) if size else None
            return Sample(self._fractions, known, self.start)
        rng, reference = np.random.default_rng(_PRIVATE_SEED + 2 * self.start + 1), self.reference
        if self.has_own_uniforms:
            u = reference.through_cdf(self.line, rng.random(self.count))
            return Sample(u, _SAMPLE_RESOLUTION, self.start)
        # Fresh uniforms, put in the order that the values have.
        ranks = self.ranks(self.line, break_ties=True)
        u = np.sort(rng.random(self.count))[(ranks * self.count).astype(np.intp)]
        sample = Sample(u, _SAMPLE_RESOLUTION, self.start)
        if reference.basis == "fitted" and self.values.ndim == 1:  # planes show best through it
            head = self.line[: 2**16]
            sample.given = reference.through_cdf(head, rng.random(len(head)))
        return sample

    def whole_words(self, count: int) -> WholeWords | None:
        """The first values with all their bits, where they are a generator's output."""
        if self.raw:
            return WholeWords(self.raw.values[: min(count, self.count)], self.raw.width)
        if not self.is_even or self.reference.labels or self.sample.grid < _NARROWEST_WORDS:
            return None
        if self.reference.bounds:
            return WholeWords(self.offsets.ravel()[:count], (self.reference.size - 1).bit_length())
        levels = self.sample.levels
        cells = (self.sample.values[:count] * levels).astype(np.uint64)
        return WholeWords(cells, (levels - 1).bit_length())

    def trace(self, start: int = 0, stop: int | None = None) -> Trace:
        """The values from index `start` to before `stop`, thinned out to what a picture shows."""
        stop = len(self.values) if stop is None else min(stop, len(self.values))
        shown = np.arange(max(start, 0), stop)
        if len(shown) > _MOST_DRAWN:  # at random, since every nth value may be a pattern of its own
            shown = np.sort(np.random.default_rng(_PRIVATE_SEED).choice(shown, _MOST_DRAWN, False))
        positions = 1 + (self.start + shown if self.kept is None else self.kept[shown])
        x_label, names = f"position of the {self.noun}", self.reference.labels
        return Trace(positions, self.line[shown], x_label, self.line_label, names=names)

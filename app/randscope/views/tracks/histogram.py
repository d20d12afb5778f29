"""The counts behind a histogram, and the words that judge them."""

import math
from concurrent.futures import Future
from functools import partial

import numpy as np

from randscope.analysis.accumulators.histogram import TABLE_HEADER, Histogram, bin_edges
from randscope.analysis.fit_words import fit_sentence
from randscope.core.errors import InputError
from randscope.core.params import require_interval
from randscope.core.text import number, p_value, percent
from randscope.core.types import Floats
from randscope.distributions.base import Interval, Marginal, Target
from randscope.figure.marks import Data, Figure
from randscope.streams.read_ahead import ReadAheadStream
from randscope.views.refusals import BadSetting, TooCloseTogether
from randscope.views.tracks.base import StreamTrack
from randscope.views.tracks.channel import Channel, widest

DEFAULT_BINS = 100
_MOST_SINGLE_BARS = 512
_WORTH_SHARING = 2**17  # samples


def _marginal(target: Target, name: str) -> Marginal:
    return next((m for m in target.marginals if m.id == name), target.marginals[0])


class HistogramTrack(StreamTrack):
    def __init__(self, channel: Channel, marginal: str, window: Interval, bins: int) -> None:
        super().__init__(channel.sources.open_for_speed(channel.subject_for(1), channel.progress))
        self._name = marginal
        self.reference, self.name_of = channel.reference, channel.name_of
        opening = channel.sources.opening(channel.subject)
        self._counting: Future[None] | None = None
        self._spare_room = self._room[:0]
        self._histogram = Histogram(bin_edges(self.marginal.distribution, window, bins, opening))
        self._theory: tuple[Target, Floats, Floats, Floats] | None = None
        if channel.dataset and (tally := channel.dataset.tally) is not None:
            self._histogram.add_tally(tally[:, 0].astype(float), tally[:, 1].astype(np.int64))
            self.count = self.limit = self._histogram.total
            self.paced = False
        dataset = channel.dataset if self.reference else None
        self.invalid = dataset.invalid.values if dataset and dataset.invalid else 0

    @property
    def marginal(self) -> Marginal:
        return _marginal(self.stream.sampler.target, self._name)

    @property
    def histogram(self) -> Histogram:
        if self._counting:
            self._counting.result()
            self._counting = None
        return self._histogram

    def add(self, samples: Floats) -> None:
        """Every other large chunk may be counted on the second core, which evens the load."""
        shared = self._counting is None and len(samples) >= _WORTH_SHARING
        count = partial(self.histogram.add, self.marginal.measure(samples))
        if shared and isinstance(self.stream, ReadAheadStream):
            self._counting = self.stream.delegate(count)
        if self._counting:  # these samples must outlast the next read
            self._room, self._spare_room = self._spare_room, self._room
        else:
            count()

    def theory(self) -> tuple[Floats, Floats, Floats]:
        """The mass of each cell, and the x and y of the density."""
        target, distribution = self.stream.sampler.target, self.marginal.distribution
        if self._theory is None or self._theory[0] is not target:
            edges = self.histogram.edges
            masses = distribution.cell_masses(edges)
            if distribution.discrete:
                x, y = (edges[1:] + edges[:-1]) / 2, masses[1:-1] / np.diff(edges)
            else:
                x = np.linspace(edges[0], edges[-1], 500)
                heaviest = np.clip(distribution.ppf(np.linspace(0.01, 0.99, 99)), x[0], x[-1])
                x = np.union1d(x, heaviest)
                y = distribution.pdf(x)
            self._theory = target, masses, x, y
        return self._theory[1:]

    def density(self) -> Floats:
        """Samples outside the range stay in the normalisation."""
        return self.histogram.cells[1:-1] / (max(self.count, 1) * np.diff(self.histogram.edges))

    def tallest(self) -> float:
        masses, _, y = self.theory()
        binned = float((masses[1:-1] / np.diff(self.histogram.edges)).max())
        curve = min(float(np.nan_to_num(y).max()), 1.5 * binned)
        bars = float(self.density().max())
        # Headroom grows in steps, so that the axis holds still while the bars jitter.
        base = max(curve, binned) or bars or 1.0
        return base * 1.25 ** max(1, math.ceil(math.log(max(bars / base, 1), 1.25)))


def histogram_track(channel: Channel) -> HistogramTrack:
    settings = channel.settings("histogram")
    marginals = [_marginal(side.frame, settings["marginal"]) for side in channel.sides()]
    low, high = widest([marginal.distribution.window() for marginal in marginals])
    span = (high - low) or 1
    if settings["low"] is not None:
        low, high = settings["low"], max(high, settings["low"] + span * (settings["low"] >= high))
    if settings["high"] is not None:
        high = settings["high"]
        low = high - span if settings["low"] is None and low >= high else low
    if not (marginals[0].distribution.discrete and low == high and abs(low) < 2**50):
        try:
            require_interval(low, high)
        except InputError:
            if settings["low"] is None and settings["high"] is None:
                raise TooCloseTogether from None
            raise BadSetting("The range must end above its start.") from None
    bins = settings["bins"]
    if bins == DEFAULT_BINS and channel.reference and channel.reference.size <= _MOST_SINGLE_BARS:
        bins = max(bins, channel.reference.size)  # a bar for every byte
    return channel.track(HistogramTrack, marginals[0].id, (low, high), bins)


def describe(track: HistogramTrack) -> Figure:
    """A figure with the words and numbers, and nothing drawn."""
    histogram, distribution, reference = (
        track.histogram,
        track.marginal.distribution,
        track.reference,
    )
    masses, sampler = track.theory()[0], track.stream.sampler
    basis = reference.basis if reference else "true"
    fit = histogram.against(
        distribution, reference.fitted if reference else 0, track.invalid, masses
    )
    p = None if basis == "none" else fit.p_value
    name = track.name_of if distribution.discrete else None
    step = histogram.excusing_step(distribution)
    sentence = fit_sentence(track.count, p, fit, reference, step, name)

    def beside(value: str) -> str:
        theory = {"true": "true", "fitted": "fitted"}.get(basis, "expected")
        return "" if basis == "none" else f" ({theory} {value})"

    if track.count > 1 and not (reference and reference.labels):
        sentence += (
            f" Mean {number(histogram.mean)}{beside(number(distribution.tidy_mean))},"
            f" variance {number(histogram.variance)}{beside(number(distribution.variance))}."
        )
    if histogram.outside:
        sentence += (
            f" Outside the range: {percent(histogram.outside / track.count)}"
            f"{beside(percent(masses[0] + masses[-1]))}."
        )
    facts = {
        "samples": track.count,
        "p_value": p,
        "mean": histogram.mean,
        "variance": histogram.variance,
        "outside": histogram.outside,
        "acceptance": sampler.accepted / sampler.attempts if sampler.attempts else 1.0,
    }
    rows = histogram.table(masses)
    return Figure(
        (),
        sentence,
        "" if p is None else f"χ² test: {p_value(p)}",
        facts,
        Data(TABLE_HEADER, lambda: rows),
    )

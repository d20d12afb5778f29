"""The counts behind a histogram, and the words that judge them."""

import math
from concurrent.futures import Future
from functools import partial

import numpy as np

from randscope.analysis.accumulators.histogram import (
    TABLE_HEADER,
    Histogram,
    bin_edges,
    fit_verdict,
    untestable,
)
from randscope.analysis.chi_square import ChiSquare, pooled_chi_square
from randscope.core.errors import InputError
from randscope.core.params import require_interval
from randscope.core.text import counted, number, p_value, percent
from randscope.core.types import Floats
from randscope.distributions.base import Interval, Marginal, Target
from randscope.figure.marks import Data, Figure
from randscope.samplers.given import GivenSamples
from randscope.streams.read_ahead import ReadAheadStream
from randscope.streams.sources import given_opening
from randscope.views.refusals import BadSetting
from randscope.views.tracks.base import StreamTrack
from randscope.views.tracks.channel import Channel, widest

_WORTH_SHARING = 2**17  # samples


def _marginal(target: Target, name: str) -> Marginal:
    return next((m for m in target.marginals if m.id == name), target.marginals[0])


class HistogramTrack(StreamTrack):
    def __init__(self, channel: Channel, marginal: str, window: Interval, bins: int) -> None:
        super().__init__(channel.sources.open_for_speed(channel.subject, channel.progress))
        self._name = marginal
        opening = given_opening(self.stream)
        self._counting: Future[None] | None = None
        self._spare_room = self._room[:0]
        self._histogram = Histogram(bin_edges(self.marginal.distribution, window, bins, opening))
        self._theory: tuple[Target, Floats, Floats, Floats] | None = None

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
    marginals = [_marginal(side.target, settings["marginal"]) for side in channel.sides()]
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
            raise BadSetting("The range must end above its start.") from None
    return channel.track(HistogramTrack, marginals[0].id, (low, high), settings["bins"])


def _judgement(track: HistogramTrack, test: ChiSquare | None) -> str:
    if test is None:
        return untestable(track.count)
    step = track.histogram.excusing_step(track.marginal.distribution)
    verdict = fit_verdict(test.p_value, test.too_even, step)
    return f"χ² = {number(test.statistic)} on {test.freedom} d.f., {verdict}"


def describe(track: HistogramTrack) -> Figure:
    """A figure with the words and numbers, and nothing drawn."""
    histogram, distribution = track.histogram, track.marginal.distribution
    masses, sampler = track.theory()[0], track.stream.sampler
    test = pooled_chi_square(histogram.cells, masses)
    theory = "model" if isinstance(sampler, GivenSamples) else "true"  # it may have been fitted
    sentence = f"{counted(track.count, 'sample')}; {_judgement(track, test)}."
    if track.count > 1:
        sentence += (
            f" Mean {number(histogram.mean)} ({theory} {number(distribution.tidy_mean)}),"
            f" variance {number(histogram.variance)} ({theory} {number(distribution.variance)})."
        )
    if histogram.outside:
        sentence += (
            f" Outside the range: {percent(histogram.outside / track.count)}"
            f" ({theory} {percent(masses[0] + masses[-1])})."
        )
    facts = {
        "samples": track.count,
        "p_value": test and test.p_value,
        "mean": histogram.mean,
        "variance": histogram.variance,
        "outside": histogram.outside,
        "acceptance": sampler.accepted / sampler.attempts if sampler.attempts else 1.0,
    }
    rows = histogram.table(masses)
    return Figure(
        (),
        sentence,
        f"χ² test: {p_value(test.p_value)}" if test else "",
        facts,
        Data(TABLE_HEADER, lambda: rows),
    )

"""What the 2-D and 3-D clouds share: which tuples they show, in which box, and their track."""

import math
from dataclasses import dataclass

import numpy as np

from randscope.analysis.accumulators.cloud import Cloud, Tuples
from randscope.core.messages import Message
from randscope.core.params import Flag, Values, Whole
from randscope.core.text import counted, lagged, percent
from randscope.core.types import Array
from randscope.distributions.base import Interval, Target
from randscope.distributions.elementary import Uniform
from randscope.generators.lcg import Lcg
from randscope.views.refusals import BadSetting, NotApplicable, TooCloseTogether
from randscope.views.tracks.base import StreamTrack
from randscope.views.tracks.channel import Channel, widest

MOST_POINTS = 10_000_000
MOST_DEEP_POINTS = 2_000_000
MOST_SEARCHED = 2**32
LONGEST_LAG = 100_000

Box = tuple[Interval, ...]

OVERLAP = Flag("overlap", True, "Start a tuple at every sample", label="Overlap")


def lag_param(name: str, default: int, label: str) -> Whole:
    about = "How many samples after xₙ"
    return Whole(name, default, about, 1, LONGEST_LAG, label=label, slider=(1, 100))


def axis_params(count: int) -> tuple[Whole, ...]:
    return tuple(
        Whole(f"axis{k}", k, "Which coordinate to draw along this axis", 1, 32, label=f"Axis {k}")
        for k in range(1, count + 1)
    )


def relevant(name: str, channel: Channel) -> bool:
    target = channel.target
    if name.startswith("axis"):
        return target.dimension > 2
    if name == "overlap" and any(side.quasi_random for side in channel.sides()):
        return False
    if name.startswith(("lag", "overlap")):
        return target.dimension == 1
    return name != "uniforms" or channel.has_other_uniforms


@dataclass(frozen=True)
class Plan:
    """What a cloud draws when it is seen whole."""

    tuples: Tuples
    names: tuple[str, ...]
    box: Box
    target: Target
    uniforms: bool

    @property
    def whole(self) -> bool:
        """Whether all its coordinates are whole numbers."""
        return self.target.distribution.discrete and not self.tuples.normal

    @property
    def noun(self) -> str:
        if self.target.dimension > 1 or self.tuples.normal:
            return "point"
        return "pair" if len(self.box) == 2 else "triple"


def plan_cloud(channel: Channel, settings: Values, lags: tuple[int, ...]) -> Plan:
    """Successive samples at those lags, or the chosen coordinates of a spatial sampler."""
    plans = [_plan(channel, settings, lags)]
    if channel.partner and channel.partner.target.dimension == channel.target.dimension:
        plans.append(_plan(channel.partner, settings, lags))
    box = tuple(widest(sides) for sides in zip(*(plan.box for plan in plans), strict=True))
    if is_too_narrow(box):
        raise TooCloseTogether
    return Plan(plans[0].tuples, plans[0].names, box, plans[0].target, plans[0].uniforms)


def is_too_narrow(box: Box) -> bool:
    """Whether a side has too few floats along it to make an axis."""
    return any(high - low < 4 * math.ulp(max(abs(low), abs(high))) for low, high in box)


def _plan(channel: Channel, settings: Values, lags: tuple[int, ...]) -> Plan:
    uniforms = settings["uniforms"] and channel.has_uniforms
    target = Target.of(Uniform(0, 1)) if uniforms else channel.target
    frame = target if uniforms else channel.frame
    if target.dimension == 1:
        low, high = frame.distribution.window()
        room = 0.5 * target.distribution.discrete
        tuples = Tuples(lags, _stride(channel, settings, max(lags) + 1, uniforms))
        names = tuple(lagged(lag, "u" if uniforms else "x") for lag in lags)
        return Plan(tuples, names, ((low - room, high + room),) * len(lags), target, uniforms)
    if target.dimension < len(lags):
        raise NotApplicable("These samples have two coordinates, so the 2-D view shows them whole.")
    shown = tuple(settings[f"axis{k + 1}"] - 1 for k in range(len(lags)))
    if target.dimension == 2:
        shown = (0, 1)
    if max(shown) >= target.dimension or len(set(shown)) < len(shown):
        raise BadSetting(f"Choose different axes, from 1 to {target.dimension}.")
    ranges = [frame.ranges[axis] for axis in shown]
    half = max(high - low for low, high in ranges) / 2 or 1.0  # one scale: true proportions
    box = tuple(((low + high) / 2 - half, (low + high) / 2 + half) for low, high in ranges)
    names = tuple(target.axes[axis] for axis in shown)
    return Plan(Tuples(shown, target.dimension), names, box, target, uniforms)


def _stride(channel: Channel, settings: Values, span: int, uniforms: bool) -> int:
    """Quasi-random points are taken whole, and their rival gets no more tuples than they do."""
    if channel.quasi_random:
        stream = channel.stream(uniforms, span)
        attempts, left_over = divmod(stream.generator.point_dimension, stream.sampler.width)
        return span if left_over else attempts * stream.sampler.batch
    apart = not settings["overlap"] or any(side.quasi_random for side in channel.sides())
    return span if apart else 1


class CloudTrack(StreamTrack):
    """A deep one runs the stream on until its box holds as many points as the whole cloud would."""

    def __init__(
        self, channel: Channel, tuples: Tuples, box: Box, uniforms: bool, deep: bool
    ) -> None:
        whole_samples = channel.target.dimension > 1 and not uniforms
        super().__init__(channel.stream(uniforms, 1 if whole_samples else tuples.span))
        self.deep = deep
        self._width = self.stream.sampler.target.dimension
        capacity = MOST_DEEP_POINTS if deep else MOST_POINTS
        self.cloud = Cloud(tuples, box, capacity)
        self.limit = self._samples_for(capacity)
        self._box, self._cells, self._counted = box, np.zeros(0, np.int64), 0
        if deep:
            self.activity, self.chunk = "Filling the zoomed window", 2**12

    @property
    def points(self) -> Array:
        return self.cloud.points[:, : self.cloud.kept]

    def cell_counts(self, values: tuple[range, ...]) -> Array:
        """How many points stand at each combination of these whole numbers, which fill the box."""
        shape, (low, high) = tuple(map(len, values)), np.array(self._box).T[..., None]
        fresh, self._counted = self.points[:, self._counted :], self.cloud.kept
        steps = np.rint(fresh * (high - low) + low - [[side[0]] for side in values])
        cells = np.ravel_multi_index(tuple(steps.astype(np.intp)), shape, mode="clip")
        counts = np.bincount(cells, minlength=math.prod(shape))
        self._cells = counts + self._cells if len(self._cells) else counts
        return self._cells.reshape(shape)

    def add(self, samples: Array) -> None:
        self.cloud.add(samples.ravel(), MOST_POINTS)

    def advance(self, goal: int) -> None:
        if not self.deep:
            super().advance(goal)
            return
        wanted = self.cloud.tuples.within(goal * self._width)
        self.cloud.add(np.empty(0), wanted)  # those left waiting
        if self.cloud.kept < wanted:
            left = max(MOST_SEARCHED - self.cloud.seen, 0)
            self.cloud.add(self.read(min(self.chunk, left)).ravel(), wanted)
        self.count = min(goal, self._samples_for(self.cloud.kept + 1) - 1)
        if self.cloud.kept == wanted:
            self.ended = None
        elif self.cloud.seen >= MOST_SEARCHED:
            self.ended = Message(f"the zoom has searched its limit of {MOST_SEARCHED:,} points")

    def warning(self) -> str:
        source = self.stream.generator
        if self.deep and isinstance(source, Lcg) and self.cloud.seen > source.m:
            return "The zoom has run past the generator's period, so points repeat."
        return super().warning()

    def describe(self, noun: str) -> str:
        kept, seen = self.cloud.kept, self.cloud.seen
        if self.deep:
            share = f" ({percent(kept / seen)})" if seen else ""
            return f"{counted(kept, noun)} fell in this window, of {seen:,} drawn{share}"
        beyond = f", of which {seen - kept:,} fell outside the axes" if seen > kept else ""
        full = " (the most a cloud holds)" if self.count >= self.limit else ""
        return counted(seen, noun) + full + beyond

    def _samples_for(self, tuples: int) -> int:
        return -(-self.cloud.tuples.values_for(tuples) // self._width)

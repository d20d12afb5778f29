"""The ziggurat of Marsaglia and Tsang (2000). Exactly normal for any number of sections."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.params import Whole
from randscope.core.types import Array, Floats
from randscope.distributions.base import Target
from randscope.samplers.base import MEAN_AND_SD, NORMAL, Sampler, SamplerEntry, checked_normal

HALF_AREA = math.sqrt(math.pi / 2)  # under f, for x > 0

MOST_LAYERS = 1024

CORE, WEDGE, REJECTED, TAIL = range(4)

# An attempt, as the kernels log it: the height is only for drawing, except in a wedge.
TRACE = np.dtype([("section", "i8"), ("outcome", "i8"), ("x", "f8"), ("height", "f8")])


def bell(x: float) -> float:
    return math.exp(-x * x / 2)


def tail_area(r: float) -> float:
    return HALF_AREA * math.erfc(r / math.sqrt(2))


@dataclass(frozen=True)
class Sections:
    """Sections of equal area under f(x) = exp(−x²/2), from the top down."""

    cores: Floats  # a point with a smaller |x| is under the curve at any height
    widths: Floats
    levels: Floats  # section j lies between levels[j + 1] and levels[j]
    r: float
    area: float
    shares: Floats  # the probability of each outcome


class ZigguratSampler(Sampler):
    width = 2
    outcomes = ("core", "wedge", "rejected", "tail")

    def __init__(self, mean: float, sd: float, sections: Sections) -> None:
        self.normal = checked_normal(mean, sd)
        self.target = Target.of(self.normal)
        self.sections = sections
        self.tallies = np.zeros(4, np.int64)

    def fresh(self) -> Self:
        twin = super().fresh()
        twin.tallies = self.tallies.copy()
        return twin

    def convert(self, u: Array, out: Floats) -> tuple[int, int]:
        used, made = self._run(u, out, self.tallies, None)
        if (self.normal.mean, self.normal.sd) != (0, 1):
            out[:made] *= self.normal.sd
            out[:made] += self.normal.mean
        self.attempts = sum(self.tallies.tolist())
        self.accepted += made
        return used, made

    def explain(self, u: Array) -> Array:
        """A TRACE row for each attempt that convert() made from these uniforms."""
        trace, tallies = np.zeros(len(u), TRACE), np.zeros(4, np.int64)
        self._run(u, np.empty(len(u)), tallies, trace)
        return trace[: tallies.sum()]

    @abstractmethod
    def _run(
        self, u: Array, out: Floats, tallies: Array, trace: Array | None
    ) -> tuple[int, int]: ...


class Ziggurat(ZigguratSampler):
    def __init__(self, mean: float, sd: float, layers: int) -> None:
        super().__init__(mean, sd, solve_sections(layers))
        self.acceptance = 1 - float(self.sections.shares[REJECTED])
        s = self.sections
        rows = (s.cores, 2 * s.widths, s.levels, *_chords(s))
        # Padded to the longest table, so that no uniform can index outside it.
        self._table = np.array([np.resize(row, MOST_LAYERS + 1) for row in rows])

    def _run(self, u: Floats, out: Floats, tallies: Array, trace: Array | None) -> tuple[int, int]:
        return _sample(u, out, len(self.sections.cores), self._table, tallies, trace)


def _chords(s: Sections) -> tuple[Floats, Floats]:
    """The slope of each wedge's chord, and a bound on its distance from the curve: f″h²/8."""
    a, b = s.cores, s.widths
    bend = np.maximum(abs(a * a - 1), abs(b * b - 1)) * s.levels[:-1]  # f″ = (x² − 1) f
    return np.diff(s.levels) / (b - a), bend * (b - a) ** 2 / 8 + 1e-12


def _height(r: float, layers: int) -> float:
    """How high the stack on a base of r reaches."""
    area = r * bell(r) + tail_area(r)
    edges = [r]
    while (top := bell(edges[-1]) + area / edges[-1]) < 1 and len(edges) < layers - 1:
        edges.append(math.sqrt(-2 * math.log(top)))
    return top if len(edges) == layers - 1 else math.inf


def solve_sections(layers: int) -> Sections:
    """Bisect for the r whose stack closes exactly at the top of the curve."""
    low, high = 0.5, 5.0
    while (middle := (low + high) / 2) not in (low, high):
        low, high = (middle, high) if _height(middle, layers) > 1 else (low, middle)
    return stacked_sections(high, high * bell(high) + tail_area(high), layers)


def stacked_sections(r: float, area: float, layers: int) -> Sections:
    """The table that a base reaching to r, and sections of this area, make."""
    edges = [r]
    while len(edges) < layers - 1:
        edges.append(math.sqrt(-2 * math.log(bell(edges[-1]) + area / edges[-1])))
    cores = np.array([0.0, *reversed(edges)])
    widths = np.append(cores[1:], area / bell(r))
    core, tail = np.mean(cores / widths), tail_area(r) / (layers * area)
    accepted = HALF_AREA / (layers * area)
    shares = np.array([core, accepted - core - tail, 1 - accepted, tail])
    return Sections(cores, widths, np.append(np.exp(-(cores**2) / 2), 0), r, area, shares)


def plain_ziggurat(uniforms: Iterator[float], sections: Sections) -> float:
    """One standard normal by the textbook algorithm. `_sample` gives the same, tuned for speed."""
    layers, r, levels = len(sections.cores), sections.r, sections.levels
    while True:
        j = int(next(uniforms) * layers)
        x = (2 * next(uniforms) - 1) * sections.widths[j]
        if abs(x) < sections.cores[j]:
            return x
        if j == layers - 1:  # the base layer's overhang stands for the tail
            while True:
                beyond, y = -math.log1p(-next(uniforms)) / r, -math.log1p(-next(uniforms))
                if 2 * y >= beyond**2:
                    return math.copysign(r + beyond, x)
        if levels[j + 1] + next(uniforms) * (levels[j] - levels[j + 1]) <= bell(x):
            return x


@kernel
def _sample(
    u: Floats, out: Floats, n: int, table: Floats, tallies: Array, trace: Array | None
) -> tuple[int, int]:
    """Standard normals. Indices are unsigned, which spares the check for negative ones."""
    cores, spans, levels, slopes, sags = table[0], table[1], table[2], table[3], table[4]
    one, two, three = np.uint64(1), np.uint64(2), np.uint64(3)
    available, wanted, base = np.uint64(len(u)), np.uint64(len(out)), np.uint64(n - 1)
    used = made = rejected = wedges = tails = np.uint64(0)
    while made < wanted and used + two <= available:
        # Nearly every point is in a core, so those get a loop of their own with a single bound.
        end = min(available - one, used + two * (wanted - made))
        while used < end:
            pick = u[used] * n
            j = np.uint64(np.int64(pick) & (MOST_LAYERS - 1))
            out[made] = x = (u[used + one] - 0.5) * spans[j]
            if abs(x) >= cores[j]:
                break
            if trace is not None:
                _log(trace[made + rejected], pick, CORE, x, 0.0, levels)
            used, made = used + two, made + one
        if used >= end:
            break
        if j < base:
            if used + three > available:
                break
            height = levels[j + one] + u[used + two] * (levels[j] - levels[j + one])
            curve = levels[j] + slopes[j] * (abs(x) - cores[j])
            if abs(height - curve) <= sags[j]:  # too close to the chord for that to decide
                curve = math.exp(-x * x / 2)
            kept = np.uint64(height <= curve)  # a coin toss: add it, never branch
            if trace is not None:
                _log(trace[made + rejected], pick, WEDGE if kept else REJECTED, x, height, levels)
            used, made = used + three, made + kept
            wedges, rejected = wedges + kept, rejected + (one - kept)
        else:
            beyond, after = _tail(u, int(np.int64(used)) + 2, cores[j])
            if after < 0:
                break
            out[made] = x = math.copysign(cores[j] + beyond, x)
            if trace is not None:
                _log(trace[made + rejected], pick, TAIL, x, 0.0, levels)
            used, made, tails = np.uint64(after), made + one, tails + one
    tallies[CORE] += np.int64(made - wedges - tails)
    tallies[WEDGE] += np.int64(wedges)
    tallies[REJECTED] += np.int64(rejected)
    tallies[TAIL] += np.int64(tails)
    return int(used), int(made)


@kernel
def _tail(u: Floats, used: int, r: float) -> tuple[float, int]:
    """Marsaglia's method: how far beyond r, and the uniforms used (−1 if they ran out)."""
    while used + 2 <= len(u):
        x, y = -math.log1p(-u[used]) / r, -math.log1p(-u[used + 1])
        used += 2
        if 2 * y >= x * x:
            return x, used
    return 0.0, -1


@kernel
def _log(row: Array, pick: float, outcome: int, x: float, height: float, levels: Floats) -> None:
    j = int(pick)
    if outcome == CORE:
        height = levels[j + 1] + (pick - j) * (levels[j] - levels[j + 1])
    elif outcome == TAIL:
        height = (pick - j) * math.exp(-x * x / 2)
    row["section"], row["outcome"], row["x"], row["height"] = j, outcome, x, height


ZIGGURAT = SamplerEntry(
    id="normal-ziggurat",
    title="Normal by ziggurat",
    group=NORMAL,
    keywords=("gaussian", "randn", "rnorm", "marsaglia", "tsang", "bell curve"),
    params=(
        *MEAN_AND_SD,
        Whole("layers", 128, "How many layers of equal area", 2, MOST_LAYERS, slider=(2, 256)),
    ),
    build=Ziggurat,
    formula="u₁ picks a layer and u₂ an x in it; in the core, x is kept at once",
    cost="2.05 at 128 layers, and more with fewer",
    note="Only a point in a wedge needs the density, and one beyond r the tail method.",
)

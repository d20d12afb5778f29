"""The share of ones, over all the bits of the values and in each."""

import math

import numpy as np

from randscope.analysis.checks.counting import binomial_band
from randscope.analysis.checks.results import Cause, Check, Outcome, Running, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import share
from randscope.analysis.evidence import Chart
from randscope.analysis.goodness_of_fit import binomial_deviance, binomial_tails
from randscope.core.kernel import kernel
from randscope.core.text import listed
from randscope.core.types import Array, Words

_UNIFORM_BITS = 32
_CHART_POINTS = 300
_PLAINLY_UNEVEN = 0.08  # from a half
_BITS_OF_BYTES = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1, bitorder="little")
# It is a simpler cause than uneven values, so it may explain a little less and still lead.
_SIMPLICITY = 1.15


def _width(trial: Trial) -> int:
    """How many bits the values have; 0 unless they are made of bits."""
    if trial.kind == "uniforms":
        grid = trial.sample.grid
        return (
            min(grid.bit_length() - 1, _UNIFORM_BITS)
            if grid.bit_count() == 1 and grid >= 256
            else 0
        )
    size, bounds = trial.reference.size, trial.reference.bounds
    words = (
        bounds and size.bit_count() == 1 and bounds[0] in (0, -size // 2) and size not in (1, 4, 8)
    )
    return size.bit_length() - 1 if words and not trial.reference.labels else 0


def _words(trial: Trial, width: int) -> Words:
    if trial.kind == "uniforms":
        return trial.sample.leading_bits(width, trial.count).view(np.uint64)
    assert trial.reference.bounds
    signed = trial.reference.bounds[0] < 0  # as two's complement has them
    return trial.offsets ^ np.uint64(1 << width - 1) if signed else trial.offsets


class _BitCounts(Running):
    def __init__(self, first: Trial) -> None:
        super().__init__(first)
        self._ones, self._count = np.zeros(_width(first), np.int64), 0
        self._course = np.empty((0, 2))  # of single bits: how many were read, and the ones in them

    def add(self, block: Trial) -> None:
        width = len(self._ones)
        if width == 1:
            points = 1 if self._count else _CHART_POINTS
            first = block.count if self._count else max(block.count / 25, 4)
            x = np.unique(np.linspace(first, block.count, points).round())
            ones = np.cumsum(block.offsets)[x.astype(int) - 1]
            course = np.vstack([self._course, np.c_[self._count + x, self._ones[0] + ones]])
            self._course = course[::-2][::-1] if len(course) > 2 * _CHART_POINTS else course
        by_byte = np.zeros((-(-width // 8), 256), np.int64)
        _count_bytes(_words(block, width), by_byte)
        self._ones += (by_byte @ _BITS_OF_BYTES).ravel()[:width]
        self._count += block.count

    def outcome(self) -> Outcome:
        return _judged(self.first, self._ones, self._count, self._course)


@kernel
def _count_bytes(words: Words, counts: Array) -> None:
    """counts[k, b] is how often b is the kth byte, from the lowest."""
    for k in range(len(counts)):
        row, shift = counts[k], np.uint64(8 * k)
        for word in words:
            row[(word >> shift) & np.uint64(255)] += 1


def _judged(trial: Trial, ones: Array, count: int, course: Array) -> Outcome:
    width, total = len(ones), count * len(ones)
    p_each, p_all = binomial_tails(ones, count, 0.5), float(binomial_tails(ones.sum(), total, 0.5))
    p_value = p_all if width == 1 else min(2 * min(p_all, width * float(p_each.min())), 1.0)
    gains = np.array([binomial_deviance(k, count, 0.5) for k in ones.tolist()])
    overall, worst = ones.sum() / total, int(gains.argmax())
    meaning = f"{share(overall)} of {total:,} bits are ones"
    meaning += (
        "." if width == 1 else f"; bit {worst} is furthest off, with {share(ones[worst] / count)}."
    )
    gain = binomial_deviance(int(ones.sum()), total, 0.5)
    # Bits that are about as far off as the worst one share its fault.
    marked = (gains > 0.6 * gains.max()) & (width * p_each < 1e-3)
    marked[worst] = True
    facts = {"share": float(overall), "bits": list(range(width))}
    hint = "A noisy source with an off-centre threshold would do this, and needs whitening."
    if width == 1 and abs(overall - 0.5) > _PLAINLY_UNEVEN:
        hint = "If they are meant to be uneven, hold them against binomial:n=1 with their own p."
    statement = (
        f"{share(overall)} of the bits are ones, where half should be: {ones.sum():,} of {total:,}."
    )
    if width > 1 and gains[marked].sum() - 2 * marked.sum() * math.log(width) > gain:
        bits, gain = np.flatnonzero(marked), float(gains[marked].sum())
        statement, hint = _of_some_bits(trial, bits, ones[bits] / count, width)
        facts = {"share": float(ones[worst] / count), "bits": bits.tolist()}
        stuck = ones[worst] in (0, count)
        # Too many odd values, or too many high ones, are said more plainly by other checks.
        if (bits.tolist() == [0] and not stuck) or (
            trial.kind == "uniforms" and bits[-1] >= width - 3
        ):
            gain /= 2
    else:
        marked[:] = False
    cause = Cause(statement, hint, facts, deviance=_SIMPLICITY * gain - 2)
    picture = (
        _running_share(*course.T) if width == 1 else _by_bit(ones, count, marked & (p_value < 1e-3))
    )
    return Outcome(p_value, meaning, picture, cause)


def _of_some_bits(trial: Trial, bits: Array, shares: Array, width: int) -> tuple[str, str]:
    together = len(bits) > 2 and bits[-1] - bits[0] == len(bits) - 1
    which = f"{bits[0]} to {bits[-1]}" if together else listed([str(bit) for bit in bits[:8]])
    subject = f"Bit {which} is" if len(bits) == 1 else f"Bits {which} are"
    key = f"(bit 0 is the lowest of {'the first ' * (trial.kind == 'uniforms')}{width})"
    if set(shares.tolist()) <= {0.0, 1.0}:
        state = f"always {shares[0]:.0f}" if np.ptp(shares) == 0 else "constant"
        hint = "A dead wire, a mask or a shift would do this, as would a source with fewer bits."
        if bits[0] == 0 and together and width - len(bits) in (24, 53):
            hint = f"A float has only {width - len(bits)} bits, so scaling one up would do this."
        return f"{subject} {state} {key}.", hint
    worst = shares[np.abs(shares - 0.5).argmax()]
    reach = "" if len(bits) == 1 else "as many as " if worst > 0.5 else "as few as "
    return f"{subject} 1 in {reach}{share(worst)} of the values, where half is due {key}.", ""


def _by_bit(ones: Array, count: int, marked: Array) -> Chart:
    half = np.full(len(ones), 0.5)
    low, high = binomial_band(count, half)
    band, x = (100 * low / count, 100 * high / count), np.arange(len(ones), dtype=float)
    return Chart(
        "bars",
        x,
        100 * ones / count,
        100 * half,
        band,
        "bit (0 is the lowest)",
        "ones, %",
        marked=marked,
    )


def _running_share(x: Array, ones: Array) -> Chart:
    half = np.full(len(x), 0.5)
    low, high = binomial_band(x, half)
    return Chart(
        "line",
        x,
        100 * ones / x,
        100 * half,
        (100 * low / x, 100 * high / x),
        "bits read",
        "ones so far, %",
    )


BIT_BIAS = Check(
    "bit-bias",
    "Share of ones",
    Stage.DISTRIBUTION,
    _BitCounts.at_once,
    kinds=("integers", "uniforms"),
    fewest_values=10,
    applies=lambda trial: _width(trial) > 0,
    weight=4,
    running=_BitCounts,
)

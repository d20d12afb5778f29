"""The share of ones, over all the bits of the values and in each."""

import math

import numpy as np

from randscope.analysis.checks.counting import binomial_band
from randscope.analysis.checks.results import Cause, Check, Outcome, Stage
from randscope.analysis.checks.trial import Trial
from randscope.analysis.checks.wording import share
from randscope.analysis.evidence import Chart
from randscope.analysis.goodness_of_fit import binomial_deviance, binomial_tails
from randscope.core.text import listed
from randscope.core.types import Array, Progress, Words

_UNIFORM_BITS = 32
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


def _bit_bias(trial: Trial, progress: Progress) -> Outcome:
    count, width = trial.count, _width(trial)
    octets = _words(trial, width).astype("<u8", copy=False).view(np.uint8).reshape(-1, 8)
    by_byte = [
        np.bincount(octets[:, at], minlength=256) @ _BITS_OF_BYTES for at in range(-(-width // 8))
    ]
    ones, total = np.concatenate(by_byte)[:width], count * width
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
        _running_share(trial) if width == 1 else _by_bit(ones, count, marked & (p_value < 1e-3))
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


def _running_share(trial: Trial) -> Chart:
    x = np.unique(np.linspace(max(trial.count / 25, 4), trial.count, 300).round())
    ones, half = np.cumsum(trial.offsets)[x.astype(int) - 1], np.full(len(x), 0.5)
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
    _bit_bias,
    kinds=("integers", "uniforms"),
    fewest_values=10,
    applies=lambda trial: _width(trial) > 0,
    weight=4,
)

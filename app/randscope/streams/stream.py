"""The stream of samples that a generator and a sampler make together."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from randscope.core.errors import InputError, NoDataYet
from randscope.core.text import quoted
from randscope.core.types import Array, Floats, Json
from randscope.generators.base import Generator, StateField, checked_words
from randscope.generators.xorshift import HasMatlabVector
from randscope.samplers.base import Feed, Sampler

STATE_FORMAT = "randscope-state"
STATE_VERSION = 1

BLOCK = 2**16  # uniforms at a time: small enough to stay in the processor's cache
_LONG_BLOCK = 4 * BLOCK  # for a long request, where fewer calls save more than the cache does


class Stream:
    """The same samples come out however they are asked for. Not for two threads at once."""

    def __init__(
        self, generator: Generator, sampler: Sampler, names: tuple[str, str], block: int = BLOCK
    ) -> None:
        self.generator, self.sampler = generator, sampler
        self.names = names  # of the generator and the sampler, as SPECs
        dimension = sampler.target.dimension
        self._row = (dimension,) if dimension > 1 else ()
        self._block = np.empty(block, float if sampler.feed is Feed.UNIFORMS else np.uint64)
        self._unused = self._block[:0]  # uniforms drawn ahead of the sampler
        self._spare = np.empty((0, *self._row))  # the second of a pair
        self._drawn = 0
        self._marks: deque[tuple[int, Any]] = deque()  # (uniforms drawn, the generator then)
        self._used_since_sample = 0
        self.ended = False
        self.warnings: list[str] = []  # what was left out of a file, or is in doubt
        # Shown each run of uniforms that the sampler has consumed.
        self.tap: Callable[[Array], None] | None = None

    def take(self, count: float) -> Floats:
        """The next `count` samples, shaped (count,) or (count, d); fewer only if the data end."""
        if not (0 <= count < math.inf and count == int(count)):
            raise InputError(f"the number of samples must be whole and not negative, not {count}")
        count = int(count)
        out, made = np.empty((count, *self._row)), 0
        long = count * self.sampler.width >= 2 * _LONG_BLOCK and not self.sampler.passes_through
        if long and len(self._block) == BLOCK:
            self._block = np.empty(_LONG_BLOCK, self._block.dtype)
        while made < count and not self.ended:
            made += self.read_into(out[made:])
        return out[:made]

    def read(self, count: int) -> Floats:
        """Up to `count` samples, without waiting long for a live source."""
        out = np.empty((count, *self._row))
        return out[: self.read_into(out)]

    def read_into(self, out: Floats) -> int:
        made = self._hand_over_spare(out)
        try:
            while made < len(out) and not self.ended:
                made += self._sample(out[made:])
        except NoDataYet:
            pass
        except InputError:
            if not made:  # otherwise the good samples go first, and the next call meets it again
                raise
        return made

    def state(self) -> Json:
        """Plain data from which restore() continues exactly, mid-block, mid-pair and mid-word."""
        half = self._unused[: len(self._unused) % 2 if self.sampler.feed is Feed.HALVES else 0]
        waiting = half.tolist()
        position = self._drawn - len(self._unused) + len(waiting)
        if len(self._unused) > len(waiting):
            self.generator.state()  # one that has no state says so before anything is disturbed
            start, checkpoint = next(mark for mark in reversed(self._marks) if mark[0] <= position)
            self.generator.rewind(checkpoint)
            while start < position:
                start += self._fill(self._block[: position - start])
            self._forget_read_ahead(waiting)
        return {
            "format": STATE_FORMAT,
            "version": STATE_VERSION,
            "generator": self.names[0],
            "sampler": self.names[1],
            "state": self.generator.state(),
            "spare": self._spare.tolist(),
            "learnt": self.sampler.state(),
            **({"half": waiting[0]} if waiting else {}),
        }

    def matlab_state(self) -> list[float]:
        """The generator's state as MATLAB's rand('state') or randn('state') shows it."""
        generator = self._matlab_generator()
        self.state()  # brings it back from reading ahead
        return generator.matlab_vector()

    def restore(self, saved: Json | Sequence[float]) -> None:
        """Continue from a state() of the same generator, or from MATLAB's vector.

        A damaged one raises InputError and changes nothing.
        """
        if isinstance(saved, list | tuple | np.ndarray):
            self._matlab_generator().restore_matlab_vector(np.ravel(saved).astype(float).tolist())
            self._spare = self._spare[:0]
            self._forget_read_ahead()
        else:
            self._restore_json(saved)

    def _matlab_generator(self) -> HasMatlabVector:
        if not isinstance(self.generator, HasMatlabVector):
            raise InputError("only matlab5 and matlab5-randn have a MATLAB state vector")
        return self.generator

    def _restore_json(self, saved: Any) -> None:
        check_state_header(saved)
        if saved["generator"] != self.names[0]:
            raise InputError(
                f"this state is of {quoted(saved['generator'])}, not of {quoted(self.names[0])}"
            )
        # Under another sampler, the generator's position is all that carries over.
        same_sampler = saved["sampler"] == self.names[1]
        spare, learnt = (saved.get("spare"), saved.get("learnt")) if same_sampler else ([], {})
        if not (
            isinstance(spare, list)
            and len(spare) < self.sampler.batch
            and all(type(value) is float and math.isfinite(value) for value in spare)
            and isinstance(learnt, dict)
        ):
            raise InputError("the state's “spare” or “learnt” is damaged")
        mid_word = same_sampler and self.sampler.feed is Feed.HALVES and "half" in saved
        waiting = checked_words(saved, [StateField("half", 1, 2**32)]) if mid_word else []
        self.sampler.fresh().restore(learnt)
        self.generator.restore(saved["state"])
        self.sampler.restore(learnt)
        self._spare = np.array(spare).reshape(-1, *self._row)
        self._forget_read_ahead(waiting)

    def _forget_read_ahead(self, waiting: Sequence[int] = ()) -> None:
        """`waiting` holds the second half of a word that the generator has already given."""
        self._unused = self._block[: len(waiting)]
        self._unused[:] = waiting
        self._marks.clear()
        self._drawn = self._used_since_sample = 0
        self.ended = False

    def _hand_over_spare(self, out: Floats) -> int:
        count = min(len(self._spare), len(out))
        out[:count], self._spare = self._spare[:count], self._spare[count:]
        return count

    def _sample(self, out: Floats) -> int:
        if self.sampler.passes_through and self.tap is None and not len(self._unused):
            made = self.generator.fill(out[:_LONG_BLOCK])
            self.ended = not made
            return made
        batch = self.sampler.batch
        if len(out) >= batch:
            return self._convert(out[: len(out) - len(out) % batch])
        pair = np.empty((batch, *self._row))
        self._spare = pair[: self._convert(pair)]
        return self._hand_over_spare(out)

    def _convert(self, out: Floats) -> int:
        # A sound generator is rejected this long with a probability below e⁻¹⁰⁰.
        patience = self.sampler.width * max(100_000, 100 / self.sampler.acceptance)
        if self._used_since_sample > patience:
            raise _stalled(self._used_since_sample)
        used, made = self.sampler.convert(self._unused, out) if len(self._unused) else (0, 0)
        if used:
            if self.tap:
                self.tap(self._unused[:used])
            self._unused = self._unused[used:]
            self._used_since_sample = 0 if made else self._used_since_sample + used
        elif len(self._unused) + 1 >= len(self._block):  # one attempt has swallowed a whole block
            raise _stalled(len(self._block))
        else:
            self._draw_ahead()
        return made

    def _draw_ahead(self) -> None:
        kept = len(self._unused)
        self._block[:kept] = self._unused
        self._unused = self._block[:kept]
        checkpoint = self.generator.checkpoint()
        fresh = self._fill(self._block[kept:])
        while len(self._marks) > 1 and self._marks[1][0] <= self._drawn - kept:
            self._marks.popleft()
        self._marks.append((self._drawn, checkpoint))
        self._drawn += fresh
        self._unused = self._block[: kept + fresh]
        self.ended = not fresh

    def _fill(self, out: Array) -> int:
        """Write what the sampler reads to the start of `out`, and return how many."""
        if self.sampler.feed is Feed.UNIFORMS:
            return self.generator.fill(out)
        if self.sampler.feed is Feed.WORDS:
            words = self.generator.raw(len(out))
        else:
            words = self.generator.raw(len(out) // 2).astype("<u8", copy=False).view("<u4")
        out[: len(words)] = words
        return len(words)


def _stalled(uniforms: int) -> InputError:
    return InputError(
        f"The sampler accepted nothing from {uniforms:,} uniforms in a row: "
        "this generator and seed never give it a point that it can keep."
    )


def check_state_header(saved: Any) -> None:
    if not isinstance(saved, dict) or saved.get("format") != STATE_FORMAT:
        raise InputError("this is not a Randscope state")
    if saved.get("version") != STATE_VERSION:
        raise InputError(
            f"this state has format version {quoted(saved.get('version'))}, and this Randscope "
            f"reads version {STATE_VERSION}; a newer Randscope may open it"
        )
    if "state" not in saved or not all(
        isinstance(saved.get(k), str) for k in ("generator", "sampler")
    ):
        raise InputError("this state lacks its generator, its sampler or its words")

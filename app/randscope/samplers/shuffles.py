"""Shuffles of 0 … n − 1: Fisher–Yates, each system's own, and three well-known mistakes.

Durstenfeld, Communications of the ACM 7(7), 1964; Sattolo, Information Processing Letters 22, 1986.
"""

from abc import abstractmethod
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.params import Choice, Whole
from randscope.core.types import Array, Floats
from randscope.distributions.permutations import shuffle_target
from randscope.samplers.base import DISCRETE, Feed, Notes, Sampler, SamplerEntry
from randscope.samplers.native.bounded import Bounded, Rule
from randscope.samplers.native.integers import CALL, CALLS
from randscope.samplers.native.systems import DEFAULT, native_call

MOST_ITEMS = 1000

# NumPy's shuffle masks bits, as its legacy calls do, although its `integers` multiplies.
_NATIVE_CALLS = {**CALLS, ("pcg64", DEFAULT): (Rule.LOW_BITS, Feed.HALVES)}

_NOTES = {
    "fisher-yates": Notes(
        "n − 1", "From the back, each place swaps with itself or an earlier one."
    ),
    "native": Notes("n − 1 or more", "Fisher–Yates, with the language's own way to pick a place."),
    "naive": Notes("n", "From the front, each place swaps with any place."),
    "sattolo": Notes("n − 1", "From the back, each place swaps with an earlier one, never itself."),
    "comparator": Notes("under 2n", "An insertion sort, with a coin toss for each comparison."),
}


class Swaps(NamedTuple):
    """One shuffle, step by step: `places` swaps with `picks`, chosen from lows ≤ pick < highs."""

    places: Array
    picks: Array
    lows: Array
    highs: Array


class Shuffle(Sampler):
    backwards = False  # the row is read from its last place to its first

    def __init__(self, n: int, method: str) -> None:
        self.n, self.method, self.target = n, method, shuffle_target(n)
        self.notes = _NOTES[method]

    @abstractmethod
    def last_swaps(self, u: Array) -> Swaps:
        """Of the last shuffle that convert() made from these uniforms."""


class PickedSwaps(Shuffle):
    """Each of `places` in turn swaps with a place picked below its bound."""

    def __init__(self, n: int, method: str, places: Array, bounds: Array) -> None:
        super().__init__(n, method)
        self._places, self._bounds, self.width = places, bounds, len(places)

    def _pick(self, u: Array, picks: Floats) -> tuple[int, int]:
        """Fill whole rows of `picks`; return (uniforms used, rows made)."""
        rows = min(len(picks), len(u) // self.width)
        used = rows * self.width
        np.multiply(u[:used].reshape(rows, self.width), self._bounds, out=picks[:rows])
        return used, rows

    def convert(self, u: Array, out: Floats) -> tuple[int, int]:
        picks = np.empty((min(len(out), len(u) // self.width), self.width))
        used, made = self._pick(u, picks)
        _swap(self._places, picks[:made], out)
        if self.backwards:
            out[:made] = out[:made, ::-1]
        return used, made

    def last_swaps(self, u: Array) -> Swaps:
        picks = np.empty((len(u) // self.width, self.width))
        last = picks[self._pick(u, picks)[1] - 1].astype(np.int64)
        return Swaps(self._places, last, np.zeros_like(last), self._bounds)


class NativeShuffle(PickedSwaps):
    """All are Fisher–Yates. R gives the items as they are picked, and draws for the last too."""

    def __init__(self, n: int, call: str, generator: str) -> None:
        rule, self.feed = native_call(_NATIVE_CALLS, generator, call, "shuffles")
        self.backwards = rule in (Rule.CHUNKS, Rule.ROUNDING)
        places = np.arange(n - 1, -1 if self.backwards else 0, -1)
        super().__init__(n, "native", places, places + 1)
        self._bounded = Bounded(rule, self._bounds.tolist())

    def _pick(self, u: Array, picks: Floats) -> tuple[int, int]:
        return self._bounded.draw(u, picks.reshape(-1))


class CoinTossSort(Shuffle):
    """An insertion sort whose every comparison is answered by a coin."""

    def __init__(self, n: int) -> None:
        super().__init__(n, "comparator")
        self.width = n - 1

    def convert(self, u: Array, out: Floats) -> tuple[int, int]:
        return _sort_by_tosses(u, out)

    def last_swaps(self, u: Array) -> Swaps:
        rows = np.empty((len(u) // self.width, self.n))
        start, _ = _sort_by_tosses(u, rows[: _sort_by_tosses(u, rows)[1] - 1])
        tosses, steps = iter(u[start:].tolist()), []
        for newest in range(1, self.n):
            for place in range(newest, 0, -1):
                moves = next(tosses) < 0.5
                steps.append((place, place - moves))
                if not moves:
                    break
        places, picks = np.array(steps).T
        return Swaps(places, picks, places - 1, places + 1)


@kernel
def _swap(places: Array, picks: Floats, out: Floats) -> None:
    for row in range(len(picks)):
        for i in range(out.shape[1]):
            out[row, i] = i
        for step in range(len(places)):
            i, j = places[step], int(picks[row, step])
            out[row, i], out[row, j] = out[row, j], out[row, i]


@kernel
def _sort_by_tosses(u: Floats, out: Floats) -> tuple[int, int]:
    used = 0
    for row in range(len(out)):
        at = used
        for item in range(out.shape[1]):
            place = item
            while place > 0:
                if at == len(u):
                    return used, row
                at += 1
                if u[at - 1] >= 0.5:
                    break
                out[row, place] = out[row, place - 1]
                place -= 1
            out[row, place] = item
        used = at
    return used, len(out)


def _shuffle(n: int, method: str, call: str, generator: str) -> Shuffle:
    if method == "native":
        return NativeShuffle(n, call, generator)
    if method == "comparator":
        return CoinTossSort(n)
    if method == "naive":
        return PickedSwaps(n, method, np.arange(n), np.full(n, n))
    places = np.arange(n - 1, 0, -1)
    return PickedSwaps(n, method, places, places if method == "sattolo" else places + 1)


SHUFFLE = SamplerEntry(
    id="shuffle",
    title="Shuffle",
    group=DISCRETE,
    keywords=(
        *("permutation", "randperm", "sample", "Collections.shuffle", "fisher-yates", "knuth"),
        *("cards", "deck", "sort", "sattolo", "numpy", "python", "r", "java"),
    ),
    params=(
        Whole("n", 10, "How many items", 2, MOST_ITEMS, slider=(2, 52)),
        Choice(
            "method",
            "fisher-yates",
            "How the items are mixed",
            {
                "fisher-yates": "Fisher–Yates",
                "native": "The language's own",
                "naive": "Swap with any (wrong)",
                "sattolo": "Never stay (wrong)",
                "comparator": "Sort by a coin (wrong)",
            },
        ),
        replace(CALL, when=("method", ("native",))),
    ),
    build=_shuffle,
    needs_generator=True,
    formula="0 … n − 1, mixed by one swap after another; a sample is the whole row",
    cost="n − 1; n to swap with any; under 2n to sort by a coin",
)

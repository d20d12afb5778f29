"""NumPy's own bit generators."""

from typing import Any

import numpy as np

from randscope.core.types import Floats, Json, Words
from randscope.generators.base import (
    MODERN,
    Generator,
    GeneratorEntry,
    StateField,
    checked_words,
    seeds,
)


class _NumpyGenerator(Generator):
    raw_range = 2**64

    def __init__(self, bits: "np.random.BitGenerator") -> None:
        self._bits: Any = bits
        self._doubles = np.random.Generator(bits)

    def fill(self, out: Floats) -> int:
        self._doubles.random(out=out)
        return len(out)

    def raw(self, count: int) -> Words:
        return self._bits.random_raw(count)


class Pcg64(_NumpyGenerator):
    _LAYOUT = (StateField("state", 1, 2**128), StateField("inc", 1, 2**128))

    def state(self) -> Json:
        return dict(self._bits.state["state"])

    def restore(self, state: Json) -> None:
        x, increment = checked_words(state, self._LAYOUT)
        self._bits.state = self._bits.state | {"state": {"state": x, "inc": increment}}


class Philox(_NumpyGenerator):
    _LAYOUT = (
        StateField("counter", 4, 2**64),
        StateField("key", 2, 2**64),
        StateField("buffer", 4, 2**64),
        StateField("index", 1, 5),
    )

    def state(self) -> Json:
        state = self._bits.state
        return {
            "counter": state["state"]["counter"].tolist(),
            "key": state["state"]["key"].tolist(),
            "buffer": state["buffer"].tolist(),
            "index": state["buffer_pos"],
        }

    def restore(self, state: Json) -> None:
        words = np.array(checked_words(state, self._LAYOUT), np.uint64)
        self._bits.state = self._bits.state | {
            "state": {"counter": words[:4], "key": words[4:6]},
            "buffer": words[6:10],
            "buffer_pos": int(words[10]),
        }


PCG64 = GeneratorEntry(
    id="pcg64",
    title="PCG64",
    group=MODERN,
    keywords=("numpy", "default_rng", "np.random.Generator", "rng.random()", "python", "scipy"),
    build=lambda seed: Pcg64(np.random.PCG64(seed)),
    seed=seeds(42, 0, 2**256),
    recurrence="a 128-bit LCG, xor-folded and rotated",
    period="2¹²⁸",
    state_size="256 bits",
    used_by="NumPy, by default.",
    reproduces="NumPy's default_rng(seed).random()",
    flaws="None known in a single stream. Not for secrets.",
)

PCG64DXSM = GeneratorEntry(
    id="pcg64dxsm",
    title="PCG64 DXSM",
    group=MODERN,
    keywords=("numpy", "np.random.PCG64DXSM", "python"),
    build=lambda seed: Pcg64(np.random.PCG64DXSM(seed)),
    seed=seeds(42, 0, 2**256),
    recurrence="a 128-bit LCG, xor-shifted and multiplied twice",
    period="2¹²⁸",
    state_size="256 bits",
    used_by="NumPy, which advises it for very many parallel streams.",
    reproduces="random() of NumPy's Generator(PCG64DXSM(seed))",
    flaws="None known that matters to simulation. Not for secrets.",
)

PHILOX = GeneratorEntry(
    id="philox",
    title="Philox",
    group=MODERN,
    keywords=("numpy", "np.random.Philox", "python", "random123", "counter-based", "gpu"),
    build=lambda seed: Philox(np.random.Philox(seed)),
    seed=seeds(42, 0, 2**256),
    recurrence="a counter through ten rounds of multiply and xor",
    period="2²⁵⁸",
    state_size="a 256-bit counter and a 128-bit key",
    used_by="NumPy; GPU libraries use its 32-bit sibling.",
    reproduces="random() of NumPy's Generator(Philox(seed))",
    flaws="None known that matters to simulation. Not for secrets.",
)

"""The operating system's entropy, standing in for a physical noise source."""

import os

import numpy as np

from randscope.core.errors import InputError
from randscope.core.types import Json, Words
from randscope.generators.base import MODERN, GeneratorEntry, WordGenerator

_NO_STATE = "the operating system's entropy has no state to save or restore"


class Entropy(WordGenerator):
    raw_range = 2**64
    repeatable = False
    warning = "Not repeatable: each run, and each view, draws different numbers."
    _words = np.empty(0, np.uint64)

    def _step(self, out: Words) -> None:
        out[:] = np.frombuffer(os.urandom(out.nbytes), np.uint64)

    def state(self) -> Json:
        raise InputError(_NO_STATE)

    def restore(self, state: Json) -> None:
        raise InputError(_NO_STATE)


OS = GeneratorEntry(
    id="os",
    title="Operating system entropy",
    group=MODERN,
    keywords=(
        "urandom",
        "secrets",
        "SystemRandom",
        "std::random_device",
        "crypto",
        "hardware",
        "true random",
    ),
    build=lambda seed: Entropy(),
    seed=None,
    recurrence="hardware noise, stretched by a cipher",
    period="none",
    state_size="hidden in the operating system",
    used_by="Keys, tokens and the seeds of other generators.",
    flaws="It cannot be repeated, so neither can a result that used it.",
)

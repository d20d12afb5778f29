"""Randscope, an oscilloscope for random numbers.

The public surface is stream(), the take(), state(), matlab_state() and restore() of what it
returns, and InputError.
"""

from typing import TYPE_CHECKING

from randscope.core.errors import InputError

if TYPE_CHECKING:
    from randscope.streams.stream import Stream

__all__ = ["InputError", "stream"]
__version__ = "0.1.0"


def stream(
    generator: str = "mt19937",
    seed: int | None = None,
    sampler: str = "uniform",
    *,
    input: str | None = None,
    python: str | None = None,
    reading: str = "",
) -> "Stream":
    """The samples of a generator, or of a file (`input`) or function (`python`), from their start.

    `generator` and `sampler` are SPECs, and `reading` is key=value,… as the data flags have them.
    """
    from randscope.streams.sources import Sources
    from randscope.streams.subject import Subject

    subject = Subject(generator, seed, sampler, None, input, python, reading).checked()
    return Sources().open_for_export(subject)

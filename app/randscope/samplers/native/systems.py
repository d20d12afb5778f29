"""Which system's call a native sampler follows, given the generator."""

from collections.abc import Mapping
from typing import TypeVar

from randscope.core.errors import InputError, bad_value
from randscope.core.text import listed
from randscope.generators import GENERATORS

T = TypeVar("T")

DEFAULT = "default"
# NumPy's Generator has the same calls whichever of these supplies its 64-bit words.
_NUMPY_FAMILY = ("pcg64", "pcg64dxsm", "philox", "sfc64")


def system_of(generator: str) -> str:
    """The id under which a generator's calls are listed."""
    return "pcg64" if generator in _NUMPY_FAMILY else generator


def native_call(calls: Mapping[tuple[str, str], T], generator: str, call: str, noun: str) -> T:
    """From `calls`, by system and call. With no generator, any that has that call will do."""
    systems = [system for system, name in calls if name == call]
    system = system_of(generator) if generator else systems[0]
    if system in systems:
        return calls[system, call]
    owners = listed([entry.id for entry in GENERATORS if system_of(entry.id) in systems])
    if (system, DEFAULT) in calls:
        raise bad_value("call", f"there is no {call} on {generator}; it needs {owners}")
    source = "your own numbers" if generator == "data" else generator
    raise InputError(f"there is no native call for {noun} on {source}; there is on {owners}")

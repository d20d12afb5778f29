"""Loads the slow libraries one at a time.

Python locks each module apart, so two threads that enter one package by different doors can meet
it half made. A thread calls these before it imports from Numba or SciPy.
"""

import importlib
import threading
from typing import Any

from randscope.core.errors import InputError

_lock = threading.RLock()
_failures: dict[str, str] = {}


class BrokenInstallation(InputError):
    """A library that Randscope needs cannot be imported."""


def load(name: str) -> Any:
    """A library that has failed to load is not tried again: it may be half made."""
    with _lock:
        if name not in _failures:
            try:
                return importlib.import_module(name)
            except (ImportError, OSError) as error:
                _failures[name] = " ".join(str(error).split())[:200]
        raise BrokenInstallation(f"{name} cannot be loaded ({_failures[name]}); install it again")


def load_basics() -> None:
    """What every run needs."""
    for name in ("numba", "scipy.special"):
        load(name)


def load_for_compiler() -> None:
    """What Numba's compiler would import by itself, outside the lock."""
    load("scipy.linalg")

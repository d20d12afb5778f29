"""Loads the slow libraries one at a time.

Python locks each module apart, so two threads that enter one package by different doors can meet
it half made. A thread calls these before it imports from Numba or SciPy.
"""

import importlib
import threading
from typing import Any

_lock = threading.RLock()


def load(name: str) -> Any:
    with _lock:
        return importlib.import_module(name)


def load_basics() -> None:
    """What every run needs. Numba would import scipy.linalg by itself, outside the lock."""
    for name in ("numba", "scipy.linalg", "scipy.special"):
        load(name)

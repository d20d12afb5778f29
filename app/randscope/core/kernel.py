"""Numba compilation, put off until a kernel is first called.

Importing a module of kernels therefore costs nothing, and the window opens before Numba loads.
Numba's cache does not notice edits in other files, so a kernel calls only kernels of its own file.
"""

import functools
import math
import threading
import time
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar, cast

P = ParamSpec("P")
R = TypeVar("R")

_lock = threading.RLock()
_first_calls: set[object] = set()
_last_first_call_ended = -math.inf


def compiling() -> bool:
    """Whether some thread is inside a kernel's first call, which loads or compiles it."""
    return bool(_first_calls)


def seconds_since_compiling() -> float:
    return 0 if compiling() else time.perf_counter() - _last_first_call_ended


class _Kernel:
    def __init__(self, function: Callable[..., Any]) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self._dispatcher: Any = None
        self._ready = False

    def _compiled(self) -> Any:
        with _lock:
            if self._dispatcher is None:
                import numba

                options = {"nogil": True, "error_model": "numpy"}
                try:
                    self._dispatcher = numba.njit(cache=True, **options)(self._function)
                except RuntimeError:  # nowhere to write a cache
                    self._dispatcher = numba.njit(**options)(self._function)
            return self._dispatcher

    @property
    def _numba_type_(self) -> Any:
        """Lets one kernel call another."""
        return self._compiled()._numba_type_

    def __call__(self, *args: Any) -> Any:
        if self._ready:
            return self._dispatcher(*args)
        global _last_first_call_ended
        call = object()
        _first_calls.add(call)
        try:
            result = self._compiled()(*args)
        finally:
            _last_first_call_ended = time.perf_counter()
            _first_calls.discard(call)
        self._ready = True
        return result


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Compile `function` on first use, cached on disk and free of the GIL. Call it positionally."""
    return cast("Callable[P, R]", _Kernel(function))

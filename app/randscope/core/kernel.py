"""Numba compilation, put off until a kernel is first called.

Importing a module of kernels therefore costs nothing, and the window opens before Numba loads.
Numba's cache does not notice edits in other files, so a kernel calls only kernels of its own file.
"""

import functools
import math
import pickle
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, ParamSpec, TypeVar, cast

from randscope.core.libraries import load

P = ParamSpec("P")
R = TypeVar("R")

_lock = threading.RLock()
_compilations: list[None] = []  # one entry for each under way; nested ones count too
_last_compilation_ended = -math.inf


def compiling() -> bool:
    """Whether some thread is loading or compiling a kernel, for any types of argument."""
    return bool(_compilations)


def seconds_since_compiling() -> float:
    return 0 if compiling() else time.perf_counter() - _last_compilation_ended


def _begin_compiling() -> None:
    _compilations.append(None)


def _end_compiling() -> None:
    global _last_compilation_ended
    _last_compilation_ended = time.perf_counter()
    _compilations.pop()


@functools.cache
def _numba() -> Any:
    numba = load("numba")
    events = load("numba.core.event")

    class Watcher(events.Listener):  # type: ignore[name-defined]
        def on_start(self, event: object) -> None:
            _begin_compiling()

        def on_end(self, event: object) -> None:
            _end_compiling()

    # Numba holds this lock whenever it compiles or loads, for a first signature or a later one.
    events.register("numba:compiler_lock", Watcher())
    # Lets one kernel call another.
    numba.extending.typeof_impl.register(_Kernel)(lambda kernel, _: numba.typeof(kernel.compiled()))
    return numba


class _Kernel:
    _cache_works = True

    def __init__(self, function: Callable[..., Any]) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self._dispatcher: Any = None
        self._cached = self._ready = False

    def compiled(self) -> Any:
        njit = functools.partial(_numba().njit, self._function, nogil=True, error_model="numpy")
        with _lock:
            if self._dispatcher is None and _Kernel._cache_works:
                with suppress(RuntimeError):  # nowhere to write a cache
                    self._dispatcher, self._cached = njit(cache=True), True
            if self._dispatcher is None or (self._cached and not _Kernel._cache_works):
                with suppress(RuntimeError, OSError):
                    njit(cache=True).recompile()  # empties its cache, for the next run
                self._dispatcher, self._cached = njit(), False
            return self._dispatcher

    def __call__(self, *args: Any) -> Any:
        try:
            return self._dispatcher(*args) if self._ready else self._first_call(args)
        except (OSError, EOFError, pickle.UnpicklingError):  # a damaged cache, or a full disk
            _Kernel._cache_works = False
            return self._first_call(args)

    def _first_call(self, args: tuple[Any, ...]) -> Any:
        _begin_compiling()  # importing Numba is part of the wait
        try:
            result = self.compiled()(*args)
        finally:
            _end_compiling()
        self._ready = True
        return result


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Compile `function` on first use, cached on disk and free of the GIL. Call it positionally."""
    return cast("Callable[P, R]", _Kernel(function))

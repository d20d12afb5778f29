"""Numba compilation, put off until a kernel is first called.

Importing a module of kernels therefore costs nothing, and the window opens before Numba loads.
The cache does not notice edits in other files, so a kernel calls only kernels of its own file.
resources/kernels.txt lists the types that each is called with, so that it can be compiled ahead.
"""

import functools
import math
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, ParamSpec, TypeVar, cast

from randscope.core.libraries import BrokenInstallation, load, load_for_compiler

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
    del _compilations[-1:]  # empty if another thread began before Numba was watched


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
    numba.extending.typeof_impl.register(Kernel)(
        lambda kernel, _: numba.typeof(kernel.dispatcher())
    )
    return numba


@functools.cache
def _cache_module() -> Any:
    """None if a later Numba has moved what the cache is built on. Kernels then compile each run."""
    with suppress(BrokenInstallation, AttributeError):
        return load("randscope.core.kernel_cache")
    return None


class Kernel:
    def __init__(self, function: Callable[..., Any]) -> None:
        functools.update_wrapper(self, function)
        self.name = f"{function.__module__}.{function.__name__}"
        self._function = function
        self._dispatcher: Any = None
        self._ready = False

    def dispatcher(self) -> Any:
        numba, cache = _numba(), _cache_module()
        with _lock:
            if self._dispatcher is None:
                self._dispatcher = numba.njit(
                    self._function, nogil=True, error_model="numpy", no_cfunc_wrapper=True
                )
                if not (cache and cache.attach(self._dispatcher, self._function)):
                    load_for_compiler()
            return self._dispatcher

    def __call__(self, *args: Any) -> Any:
        return self._dispatcher(*args) if self._ready else self._first_call(args)

    def _first_call(self, args: tuple[Any, ...]) -> Any:
        _begin_compiling()  # importing Numba is part of the wait
        try:
            result = self.dispatcher()(*args)
        finally:
            _end_compiling()
        self._ready = True
        return result


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Compile `function` on first use, cached on disk and free of the GIL. Call it positionally."""
    return cast("Callable[P, R]", Kernel(function))

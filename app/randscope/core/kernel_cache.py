"""Compiled kernels on disk, safe from damage, from a kill and from two processes at once.

Numba's own files are not. It writes an index first and then numbered code, so a process that is
stopped in between, or two that take the same number, leave an index that names the wrong code.
Here each signature has one file that vouches for itself, in the folder that Numba would use.
"""

import hashlib
import inspect
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from llvmlite import binding as llvm
from numba.core import caching, serialize
from numba.core.runtime import rtsys

from randscope.core.libraries import load_for_compiler
from randscope.core.version import __version__

_VERSIONS = (__version__, sys.version, numba.__version__, llvmlite.__version__, np.__version__)
_LAYOUT = 2  # of what a file holds
_SEAL_BYTES = 32
# A full disk; or a later Numba whose cache, which is no public interface, is built otherwise.
_COSTS_ONLY_TIME = (OSError, AttributeError, TypeError)

# Numba's: the types of the arguments, the processor, and hashes of the function.
Key = tuple[Any, ...]


def attach(dispatcher: Any, function: Callable[..., Any]) -> bool:
    # RuntimeError: there is no folder to write to, or no source file.
    with suppress(RuntimeError, *_COSTS_ONLY_TIME):
        dispatcher._cache = _KernelCache(function)
        return True
    return False


class _KernelCache(caching.FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._files = _SealedFiles(Path(self.cache_path), function)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Numba's own method first loads the whole compiler, which compiled code seldom needs."""
        with suppress(*_COSTS_ONLY_TIME):
            if saved := self._files.load(self._index_key(signature, context.codegen())):
                symbols, code = saved
                rtsys.initialize(context)
                if not all(map(llvm.address_of_symbol, symbols)):  # LLVM would abort
                    load_for_compiler()
                    context.refresh()
                return self._impl.rebuild(context, code)
        load_for_compiler()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(*_COSTS_ONLY_TIME):
            if self._impl.check_cachable(compiled):
                self._impl.locator.ensure_cache_path()
                key = self._index_key(signature, compiled.codegen)
                self._files.save(key, (_outside_symbols(compiled), self._impl.reduce(compiled)))


def _outside_symbols(compiled: Any) -> list[str]:
    """What the code expects to find in the process."""
    module = compiled.library._final_module
    used = [*module.functions, *module.global_variables]
    return [v.name for v in used if v.is_declaration and not v.name.startswith("llvm.")]


class _SealedFiles:
    """Each starts with a hash of its code and of all that the code was made from."""

    def __init__(self, folder: Path, function: Callable[..., Any]) -> None:
        source = Path(inspect.getfile(function))
        self._folder, self._name = folder, f"{source.stem}.{function.__name__.strip('<>')}"
        self._origin = _hash(repr((_LAYOUT, _VERSIONS)).encode() + source.read_bytes())

    def load(self, key: Key) -> Any:
        try:
            content = self._path(key).read_bytes()
        except OSError:
            return None
        seal, code = content[:_SEAL_BYTES], content[_SEAL_BYTES:]
        return pickle.loads(code) if seal == self._seal(key, code) else None

    def save(self, key: Key, compiled: Any) -> None:
        code, path = serialize.dumps(compiled), self._path(key)
        path.unlink(missing_ok=True)
        with path.open("xb") as file:  # a new file, so that two writers never share one
            file.write(self._seal(key, code) + code)

    def _path(self, key: Key) -> Path:
        """The same after an upgrade, so that old code does not pile up."""
        variant = _hash(repr((key[:2], sys.implementation.cache_tag)).encode()).hex()[:12]
        return self._folder / f"{self._name}.{variant}.kernel"

    def _seal(self, key: Key, code: bytes) -> bytes:
        return _hash(self._origin + repr(key).encode() + code)


def _hash(content: bytes) -> bytes:
    return hashlib.sha256(content).digest()

"""The child process that runs a user's function: python function_host.py FILE NAME.

It imports nothing from Randscope, and writes frames to its standard output: a tag, a length, and
that many bytes. The pipe's filling up is what keeps it from running far ahead.
"""

import inspect
import numbers
import os
import signal
import struct
import sys
import threading
import time
import traceback
import types
from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from typing import Any, BinaryIO

import numpy as np

FRAME = struct.Struct("<cI")
LOADED, FAILED, UNDEFINED, ENDED = b"L", b"E", b"?", b"."
CALLED, WIDTH = b"C", b"W"  # how the function is called; how many values each result has, or 0
VALUE_TYPES = {b"f": np.float64, b"i": np.int64, b"u": np.uint64}

# f(n) always gets this n, so that its stream never depends on how it is watched.
REQUEST = 1024
_BATCH = 4096
_FLUSH_SECONDS = 0.02
_SIZE_NAMES = {"n", "size", "count", "num", "length", "shape", "k"}


class Unusable(Exception):
    """Something is wrong with the function, though it raised nothing itself."""

    tag = FAILED


class _Undefined(Unusable):
    tag = UNDEFINED


class _Sender:
    """Sends values in batches. Its own thread sends those that a slow or hung call leaves."""

    def __init__(self, pipe: BinaryIO) -> None:
        self._pipe = pipe
        self._lock = threading.RLock()
        self.pending: list[Any] = []
        threading.Thread(target=self._flush_regularly, daemon=True).start()

    def frame(self, tag: bytes, content: bytes = b"") -> None:
        with self._lock:
            self._pipe.write(FRAME.pack(tag, len(content)) + content)
            self._pipe.flush()

    def array(self, values: Any) -> None:
        with self._lock:
            self.flush()
            tag = {"f": b"f", "u": b"u"}.get(values.dtype.kind, b"i")
            for start in range(0, len(values), _BATCH):
                self.frame(tag, values[start : start + _BATCH].astype(VALUE_TYPES[tag]).tobytes())

    def flush(self) -> None:
        with self._lock:
            batch = self.pending[:]
            del self.pending[: len(batch)]
            if not batch:
                return
            tag = b"f"
            if float not in map(type, batch):
                tag = b"i" if min(batch) < 0 else b"u"
                tag = b"f" if tag == b"i" and max(batch) >= 2**63 else tag
            self.frame(tag, np.array(batch, VALUE_TYPES[tag]).tobytes())

    def _flush_regularly(self) -> None:
        while True:
            time.sleep(_FLUSH_SECONDS)
            self.flush()


def main(path: str, name: str) -> None:
    lifeline, pipe = os.dup(0), os.fdopen(os.dup(1), "wb")
    # The user's code must not be able to read the lifeline or print into the frames.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    _die_with_parent(lifeline)
    sender = _Sender(pipe)
    try:
        target = _load(path, name)
        sender.frame(LOADED)
        results = results_of(target, lambda how: sender.frame(CALLED, how.encode()))
        _send_all(_with_widths(results, sender), sender)
        tag, message = ENDED, ""
    except Unusable as problem:
        tag, message = problem.tag, str(problem)
    except BaseException as error:
        tag, message = FAILED, _described(error, path)
    sender.flush()
    sender.frame(tag, message.encode(errors="replace"))
    os._exit(0)


def _die_with_parent(lifeline: int) -> None:
    """The parent holds the other end of `lifeline` and never writes to it."""
    if sys.platform == "linux":
        import fcntl

        # SIGIO ends the process even while a call that never returns is holding the GIL.
        signal.signal(signal.SIGIO, signal.SIG_DFL)
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)

    def watch() -> None:
        os.read(lifeline, 1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _load(path: str, name: str) -> Any:
    module = types.ModuleType(os.path.splitext(os.path.basename(path))[0])
    module.__file__ = path
    sys.modules.setdefault(module.__name__, module)
    sys.path.insert(0, os.path.dirname(path))
    sys.argv = [path]
    # From the source every time: cached bytecode can miss an edit made within the same second.
    with open(path, "rb") as file:
        code = compile(file.read(), path, "exec")
    exec(code, module.__dict__)
    try:
        return reduce(getattr, name.split("."), module)
    except AttributeError:
        raise _Undefined(f"the file defines no “{name}”") from None


def results_of(target: Any, tell: Callable[[str], object]) -> Iterable[Any]:
    """Numbers, or arrays of them, from whatever the user named. `tell` hears how it is called."""
    if not callable(target) or isinstance(target, Iterator):
        results = _from_object(target)
        if results is None:
            raise Unusable(
                f"it is {_shown(target)}; name a function, an iterator or a NumPy generator"
            )
        return results
    if arguments := _arguments(target):
        tell(_how(arguments))
        return _repeated(lambda: target(*arguments.values()))
    first = target()
    if isinstance(
        first, numbers.Number | np.ndarray | np.generic | list | tuple | str | bytes | dict
    ):
        tell(_how(arguments))
        return _repeated(target, first)
    if callable(first) and not isinstance(first, Iterator):
        arguments = _arguments(first)
        tell(f"called once for a function that is {_how(arguments)}")
        return _repeated(lambda: first(*arguments.values()))
    tell("called once")
    made = _from_object(first)
    return [first] if made is None else made


def _how(arguments: dict[str, int]) -> str:
    given = [f"{name} = {value}" for name, value in arguments.items()]
    return f"called again and again with {given[0] if given else 'no argument'}"


def _with_widths(results: Iterable[Any], sender: _Sender) -> Iterator[Any]:
    """Says how long the results are, for as long as they are rows of one length."""
    rest, width = iter(results), None
    for result in rest:
        size = len(result) if isinstance(result, list | tuple) else 0
        if isinstance(result, np.ndarray) and result.ndim:
            size = result.shape[-1]
        elif size and not isinstance(result[0], numbers.Number):
            size = 0
        if size != width:
            width = size if width is None else 0
            sender.frame(WIDTH, str(width).encode())
        yield result
        if not width:
            break
    yield from rest


def _from_object(source: Any) -> Iterable[Any] | None:
    if isinstance(source, np.random.BitGenerator):
        source = np.random.Generator(source)
    if isinstance(source, np.random.Generator | np.random.RandomState):
        return _repeated(lambda: source.random(_BATCH))
    if isinstance(source, np.ndarray):
        return [source]
    if isinstance(source, Iterable) and not isinstance(source, str | bytes | dict):
        return source
    return _repeated(source.random) if callable(getattr(source, "random", None)) else None


def _arguments(function: Callable[..., Any]) -> dict[str, int]:
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        return {}
    positional = [p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    required = [p.name for p in positional if p.default is p.empty]
    if len(required) > 1 or required == ["seed"]:
        raise Unusable(
            f"it needs {', '.join(required)}; wrap it in a function of no arguments, or of a count"
        )
    takes_count = required or (positional and positional[0].name.lower() in _SIZE_NAMES)
    return {positional[0].name: REQUEST} if takes_count else {}


def _repeated(call: Callable[[], Any], *first: Any) -> Iterator[Any]:
    yield from first
    try:
        while True:
            yield call()
    except StopIteration:
        return


def _send_all(results: Iterable[Any], sender: _Sender) -> int:
    """Returns how many results there were. An empty array ends the stream."""
    pending, count = sender.pending, 0
    for result in results:
        if type(result) is float:
            pending.append(result)
        elif isinstance(result, numbers.Integral | np.bool_):
            if not -(2**63) <= int(result) < 2**64:
                raise Unusable("it gave an integer of more than 64 bits; keep the top 64")
            pending.append(int(result))
        elif isinstance(result, np.ndarray) and result.dtype.kind in "biuf":
            if not result.size:
                break
            sender.array(result.ravel())
        elif isinstance(result, bytes | bytearray):
            if not result:
                break
            sender.array(np.frombuffer(result, np.uint8))
        elif isinstance(result, numbers.Number) and not isinstance(result, complex):
            pending.append(float(result))  # type: ignore[arg-type]
        elif isinstance(result, Iterable) and not isinstance(result, str | bytes | dict):
            if not _send_all(result, sender):
                break
        else:
            raise Unusable(f"it gave {_shown(result)}, which is not a real number")
        count += 1
        if len(pending) >= _BATCH:
            sender.flush()
    return count


def _shown(value: object) -> str:
    return " ".join(repr(value).split())[:60]


def _described(error: BaseException, path: str) -> str:
    if isinstance(error, SyntaxError) and error.filename == path:
        return f"line {error.lineno}: SyntaxError: {error.msg}"
    lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == path]
    where = f"line {lines[-1]}: " if lines else ""
    if isinstance(error, SystemExit):
        return f"{where}it called exit({error.code!r})"
    detail = " ".join(str(error).split())[:200]
    return f"{where}{type(error).__name__}" + (f": {detail}" if detail else "")


if __name__ == "__main__":
    main(*sys.argv[1:])

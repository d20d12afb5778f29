"""Opens the user's numbers: a file, standard input or a Python function.

Call these on a worker thread. `options` holds any of the names in parameters.READ_OPTIONS.
"""

import ast
import os
import stat
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from randscope.core.errors import InputError
from randscope.core.messages import Remedy
from randscope.core.params import Values
from randscope.core.text import quoted, suggestion
from randscope.core.types import Progress, no_progress
from randscope.data.dataset import Dataset
from randscope.data.formats import read_table
from randscope.data.kinds import settle
from randscope.data.live.function import UndefinedName, open_function
from randscope.data.live.pipe_reader import PipeReader
from randscope.data.live.piped import open_piped
from randscope.data.parameters import checked_options

MAX_PYTHON_BYTES = 2_000_000
_READ_AHEAD = 1 << 19
# Standard input can be opened again with other options until this much of it has been read.
_STDIN_KEPT = 1 << 24

_stdin_readers: dict[object, PipeReader] = {}

FilePath = str | os.PathLike[str]


def open_file(
    path: FilePath, options: Values, progress: Progress = no_progress, replay: bool = True
) -> Dataset:
    """A named pipe or a device is read live, like standard input; `replay` is for those."""
    file, checked = Path(path), checked_options(options)
    with _naming(file.name or str(file)):
        if not _is_regular(file):
            flags = os.O_RDONLY | getattr(os, "O_BINARY", 0)
            pipe = PipeReader(lambda: os.open(file, flags), _READ_AHEAD)
            return open_piped(file.name, pipe, pipe.stop, checked, replay, progress)
        return settle(file.name, read_table(file, checked, progress), checked, progress)


def open_stdin(options: Values, replay: bool = True, progress: Progress = no_progress) -> Dataset:
    """Waits for the first numbers, calling `progress` meanwhile."""
    checked = checked_options(options)
    with _naming("standard input"):
        if sys.stdin not in _stdin_readers:
            try:
                descriptor = os.dup(sys.stdin.fileno())
            except (AttributeError, OSError, ValueError):
                raise InputError("there is none; pipe a program's output in") from None
            if sys.platform == "win32":  # a library cannot load while its stdin is being read
                os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
            _stdin_readers[sys.stdin] = PipeReader(lambda: descriptor, _READ_AHEAD, _STDIN_KEPT)
        # The pipe outlives the dataset, since the next one may want the same bytes.
        pipe = _stdin_readers[sys.stdin]
        return open_piped("standard input", pipe, lambda: None, checked, replay, progress)


def open_python(
    target: str, options: Values, replay: bool = True, progress: Progress = no_progress
) -> Dataset:
    """Runs FILE.py:NAME. The name can be left out where the file has only one candidate."""
    checked = checked_options(options)
    location, _, name = target.rpartition(":")
    if (
        not location
        or not all(part.isidentifier() for part in name.split("."))
        or os.path.isfile(target)
    ):
        location, name = target.removesuffix(":"), ""
    file = Path(location)
    names = python_names(file)
    if not name and len(names) != 1:
        hint = f"; {suggestion('', names)}" if names else ""
        raise InputError(f"{file.name}: say what to run, as in {file.name}:NAME{hint}")
    name = name or names[0]
    with _naming(f"{file.name}:{name}"):
        try:
            return open_function(file, name, checked, replay, progress)
        except UndefinedName as error:
            hints = [Remedy(suggestion(name, names))] if names else []
            raise InputError(error.message.text, remedies=hints) from None


def python_names(path: FilePath) -> list[str]:
    """What the file defines that might give numbers, functions first. It is not run."""
    file = Path(path)
    with _naming(file.name or str(file)):
        if not _is_regular(file) or file.stat().st_size > MAX_PYTHON_BYTES:
            raise InputError(f"it must be a Python file of at most {MAX_PYTHON_BYTES // 10**6} MB")
        warnings.filterwarnings("ignore", module="<user's file>")
        try:
            tree = ast.parse(file.read_bytes(), "<user's file>")
        except SyntaxError as error:
            raise InputError(f"line {error.lineno or 1}: SyntaxError: {error.msg}") from None
        except (ValueError, RecursionError, MemoryError):
            raise InputError("it is not Python source") from None
    functions, others = [], []
    for node in tree.body:
        if isinstance(node, ast.FunctionDef):
            if len(node.args.posonlyargs + node.args.args) - len(node.args.defaults) <= 1:
                functions.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign) and isinstance(
            node.value, ast.Call | ast.Lambda | ast.GeneratorExp | ast.Attribute | ast.ListComp
        ):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            others += [target.id for target in targets if isinstance(target, ast.Name)]
    return [name for name in dict.fromkeys(functions + others) if not name.startswith("_")]


@contextmanager
def _naming(name: str) -> Iterator[None]:
    """Puts the source's name before whatever goes wrong with it."""
    name = name if name.isprintable() else quoted(name)
    try:
        yield
    except InputError as error:
        raise error.within(name) from None
    except FileNotFoundError:
        raise InputError("there is no such file", place=name) from None
    except OSError as error:
        raise InputError(f"it cannot be read: {error.strerror or error}", place=name) from None
    except MemoryError:
        raise InputError("it does not fit in memory; use .npy or raw binary", place=name) from None


def _is_regular(file: Path) -> bool:
    try:
        mode = file.stat().st_mode
    except ValueError:
        raise InputError("there is no such file") from None
    if stat.S_ISDIR(mode):
        raise InputError("it is a folder; choose a file")
    return stat.S_ISREG(mode)

"""Writes a file so that a full disk or a kill leaves the old one whole."""

import errno
import os
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from randscope.core.errors import InputError

_DESCRIPTOR = re.compile(r"/dev/(?:stdout|stderr|fd/\d+)|/proc/self/fd/\d+")


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A binary file that takes the place of `path` only if the block ends without an error.

    Devices and pipes are written directly. A pipe whose reader has gone raises BrokenPipeError,
    which is no mistake of the user's; any other OSError becomes an InputError.
    """
    name = os.fspath(path)
    if not name or "\0" in name:
        raise InputError("a file name is needed to write to")
    try:
        if _DESCRIPTOR.fullmatch(name):
            # Appending keeps what the shell, or this program, has already put there.
            with open(name, "ab") as file:
                yield file
        elif os.path.exists(name) and not os.path.isfile(name):
            with open(name, "wb") as file:
                yield file
        else:
            with _replacing(Path(os.path.realpath(name))) as replacement:
                yield replacement
    except BrokenPipeError:
        raise
    except OSError as error:
        missing = isinstance(error, FileNotFoundError)
        cause = "its folder does not exist" if missing else error.strerror or str(error)
        raise InputError(f"cannot write {name}: {cause}") from None


@contextmanager
def _replacing(target: Path) -> Iterator[BinaryIO]:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    temporary = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            with suppress(OSError):
                temporary.chmod(stat.S_IMODE(target.stat().st_mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, target)
    finally:
        with suppress(OSError):
            temporary.unlink()

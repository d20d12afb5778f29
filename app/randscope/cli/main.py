"""The `randscope` program: finds the command, and turns errors into exit statuses."""

import errno
import gc
import io
import os
import sys
import warnings
from collections.abc import Sequence

from randscope.core.errors import InputError


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # π and χ² on a legacy code page
    if not sys.warnoptions:  # SciPy's remarks on its own integrals are nothing a user can act on
        warnings.filterwarnings("ignore", module=r"scipy\.|randscope\.distributions\.from_scipy")
    # Our matrices are tiny, and idle BLAS threads spin beside the window's own.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        gc.disable()  # importing makes many objects and no garbage
        from randscope.cli.parser import parse

        gc.freeze()
        gc.enable()
        arguments = parse(list(sys.argv[1:] if argv is None else argv))
        status = arguments.command(arguments)
        if sys.stdout:
            sys.stdout.flush()
    except InputError as error:
        print(f"randscope: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        _discard_output()
        # Windows reports a closed pipe as an invalid argument.
        if isinstance(error, BrokenPipeError) or (os.name, error.errno) == ("nt", errno.EINVAL):
            return 0
        print(f"randscope: {error.strerror or error}", file=sys.stderr)
        return 2
    return status or 0


def _discard_output() -> None:
    """Python flushes standard output again at exit, and would complain."""
    if sys.stdout:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())

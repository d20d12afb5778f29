"""Compiles every kernel while the window is open, in a process that gets only spare time.

The cache is its only record. So it resumes after a close, starts over after an upgrade and mends
what is damaged, and when nothing is missing it ends within seconds.
"""

import os
import subprocess
import sys
import threading
from contextlib import suppress

from randscope.core.processes import own_program

_SWITCH = "RANDSCOPE_PRECOMPILE"


class Precompiler:
    """start() and stop() may be called from different threads."""

    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None
        self._wanted = os.environ.get(_SWITCH) != "0"
        self._lock = threading.Lock()

    def start(self) -> None:
        # Without it, kernels still compile when they are first used.
        with self._lock, suppress(OSError):
            if self._wanted:
                self._wanted = False
                self.process = own_program(
                    __name__,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),
                )

    def stop(self) -> None:
        with self._lock:
            self._wanted = False
            if self.process and self.process.stdin:
                self.process.kill()
                self.process.stdin.close()


def compile_listed() -> int:
    """Returns how many signatures failed."""
    from randscope.core.signatures import listed_signatures, parse_signature

    failures = 0
    for signature in listed_signatures():
        try:
            kernel, types = parse_signature(signature)
            dispatcher = kernel.dispatcher()
            if dispatcher.stats.cache_path is None:  # the work could not be kept
                break
            dispatcher.compile(types)
        except Exception as error:
            print(f"{signature}: {error}", file=sys.stderr)
            failures += 1
    return failures


def _take_only_spare_time() -> None:
    """On Windows the parent has seen to it."""
    with suppress(OSError):
        if sys.platform != "win32":
            os.nice(19)
        if sys.platform == "linux":
            os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))


def _end_with_parent() -> None:
    """The parent holds the other end of standard input, which closes however it dies."""
    lifeline = os.dup(0)
    # On Windows a library cannot load while standard input is being read.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def watch() -> None:
        os.read(lifeline, 1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


if __name__ == "__main__":
    _take_only_spare_time()
    _end_with_parent()
    os._exit(min(compile_listed(), 1))

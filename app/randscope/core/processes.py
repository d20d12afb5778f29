"""Starts a module of Randscope in a process of its own."""

import os
import subprocess
import sys
from pathlib import Path
from typing import Any

# From a checkout, the package is on this process's path alone.
PACKAGE_PARENT = Path(__file__).resolve().parents[2]


def own_program(
    module: str, *arguments: str, creationflags: int = 0, **options: Any
) -> "subprocess.Popen[bytes]":
    """It opens no console on Windows. The options are Popen's."""
    # On PYTHONPATH, the other installed packages would come before the standard library.
    installed = PACKAGE_PARENT.name in ("site-packages", "dist-packages")
    search = filter(None, ["" if installed else str(PACKAGE_PARENT), os.environ.get("PYTHONPATH")])
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module, *arguments],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(search)},
        creationflags=creationflags | getattr(subprocess, "CREATE_NO_WINDOW", 0),
        **options,
    )

"""Writes a .lnk file through the Windows shell's own COM interfaces."""

import ctypes
import sys
import uuid
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from subprocess import list2cmdline
from typing import Any

assert sys.platform == "win32"

_SHELL_LINK, _I_SHELL_LINK_W, _I_PERSIST_FILE = (
    uuid.UUID(f"{start}-0000-0000-c000-000000000046").bytes_le
    for start in ("00021401", "000214f9", "0000010b")
)
_IN_THIS_PROCESS = 1
# Where each method stands in its interface's table.
_QUERY_INTERFACE, _RELEASE, _SAVE = 0, 2, 6
_SET_DESCRIPTION, _SET_FOLDER, _SET_ARGUMENTS, _SET_ICON, _SET_PATH = 7, 9, 11, 17, 20


def write_shortcut(path: Path, command: Sequence[str], icon: Path, description: str) -> None:
    """Raises OSError."""
    com, link, file = ctypes.OleDLL("ole32"), ctypes.c_void_p(), ctypes.c_void_p()
    ctypes.WinDLL("ole32").CoInitialize(None)  # fails, harmlessly, if it has been done already
    with ExitStack() as cleanup:
        com.CoCreateInstance(
            _SHELL_LINK, None, _IN_THIS_PROCESS, _I_SHELL_LINK_W, ctypes.byref(link)
        )
        cleanup.callback(_call, link, _RELEASE)
        _call(link, _SET_PATH, command[0])
        _call(link, _SET_ARGUMENTS, list2cmdline(command[1:]))
        _call(link, _SET_FOLDER, str(Path.home()))
        _call(link, _SET_ICON, str(icon), 0)
        _call(link, _SET_DESCRIPTION, description)
        _call(link, _QUERY_INTERFACE, _I_PERSIST_FILE, ctypes.byref(file))
        cleanup.callback(_call, file, _RELEASE)
        _call(file, _SAVE, str(path), True)


def _call(interface: ctypes.c_void_p, method: int, *arguments: Any) -> None:
    table = ctypes.cast(interface, ctypes.POINTER(ctypes.POINTER(ctypes.c_void_p)))[0]
    words = [ctypes.c_void_p] * (1 + len(arguments))  # takes text, bytes and small numbers too
    ctypes.WINFUNCTYPE(ctypes.HRESULT, *words)(table[method])(interface, *arguments)

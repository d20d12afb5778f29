"""The program as an icon starts it: with no console, so that a failure has to be shown in a box.

The applications menu runs this file by its path, which works from a checkout too.
"""

import ctypes
import io
import os
import sys
import traceback
from contextlib import redirect_stderr, suppress
from pathlib import Path

_ERROR_ICON = 0x10


def main() -> int:
    from randscope.cli.main import main as run

    sys.stdout = sys.stdout or open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    with redirect_stderr(io.StringIO()) as said:
        try:
            status = run()
        except Exception:
            traceback.print_exc()
            status = 2
    if sys.stderr:
        sys.stderr.write(said.getvalue())
    if status == 2 and (lines := said.getvalue().strip().splitlines()):
        _show(f"Randscope cannot start: {lines[-1].removeprefix('randscope: ')}")
    return status


def _show(message: str) -> None:
    from randscope.core.system import display_problem, library_problem

    if sys.platform == "win32":  # works even if it is Qt that is broken
        ctypes.windll.user32.MessageBoxW(None, message, "Randscope", _ERROR_ICON)
    elif not (display_problem() or library_problem(window=True)):
        with suppress(ImportError):
            from randscope.gui.failure import show_failure

            show_failure(message)


if __name__ == "__main__":
    sys.path.append(str(Path(__file__).resolve().parents[2]))
    sys.exit(main())

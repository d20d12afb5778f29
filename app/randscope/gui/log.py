"""Unexpected errors go to a log file, so that the window can carry on."""

import datetime
import traceback
from contextlib import suppress

from randscope.core.version import __version__
from randscope.scenes.preferences import home

_MOST_BYTES = 1_000_000


def record(error: BaseException) -> str:
    """Log the error, and return the sentence to show for it."""
    path = home() / "randscope.log"
    message = f"Something unexpected went wrong ({type(error).__name__}: {str(error)[:200]})."
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        full = path.exists() and path.stat().st_size > _MOST_BYTES
        with path.open("w" if full else "a", encoding="utf-8", errors="replace") as file:
            print(f"{datetime.datetime.now():%Y-%m-%d %H:%M:%S} Randscope {__version__}", file=file)
            traceback.print_exception(error, file=file)
        message += f" You can carry on; the details are in {path}."
    return message

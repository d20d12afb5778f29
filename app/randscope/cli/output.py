"""Results on standard output; notes and progress on standard error."""

import json
import math
import sys
import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from randscope.core.types import Json, Progress


def report(arguments: Namespace, content: Json, *lines: str) -> None:
    print(json.dumps(_finite(content)) if arguments.json else "\n".join(filter(None, lines)))


def note(text: str) -> None:
    if text:
        print(f"randscope: {text}", file=sys.stderr)


def _finite(value: Any) -> Any:
    """JSON has no NaN or infinity; they become null."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value


@contextmanager
def terminal_progress(wanted: bool = True) -> Iterator[Progress]:
    """A bar that appears once the work has taken a moment, if standard error is a terminal."""
    visible = wanted and sys.stderr is not None and sys.stderr.isatty()
    due, drawn = time.monotonic() + 0.5, False

    def progress(share: float) -> None:
        nonlocal due, drawn
        if visible and time.monotonic() >= due:
            due, drawn = time.monotonic() + 0.1, True
            print(
                f"\r[{'#' * int(30 * share):30}] {share:4.0%}", end="", file=sys.stderr, flush=True
            )

    try:
        yield progress
    finally:
        if drawn:
            print("\r" + " " * 38 + "\r", end="", file=sys.stderr, flush=True)

"""What the benchmarks share: timing, a row of the table, and a real window to drive."""

import os
import sys
import tempfile
import time
from typing import NamedTuple

os.environ.setdefault("RANDSCOPE_HOME", tempfile.mkdtemp(prefix="randscope-benchmark-"))


class Row(NamedTuple):
    work: str
    ours: str
    peer: str
    result: str
    target: str
    met: bool


def faster(work, ours, peer_name, peer, target, unit="ms"):
    """A row for two times; with the unit M/s they are seconds for a million."""

    def shown(seconds):
        return f"{1 / seconds:,.0f} M/s" if unit == "M/s" else f"{1000 * seconds:,.1f} ms"

    ratio = peer / ours
    return Row(
        work,
        shown(ours),
        f"{peer_name} {shown(peer)}",
        f"{ratio:.1f}×",
        f"≥ {target}×",
        ratio >= target,
    )


def within(work, ours, peer_name, peer, target):
    times = [f"{1000 * seconds:,.0f} ms" for seconds in (ours, peer)]
    ratio = ours / peer
    return Row(
        work,
        times[0],
        f"{peer_name} {times[1]}",
        f"{ratio:.2f}× the time",
        f"≤ {target}×",
        ratio <= target,
    )


# For work on one thread, this leaves out other programs' turns. Windows counts it too coarsely.
OWN_TIME = time.perf_counter if sys.platform == "win32" else time.thread_time


def timed(work, clock=time.perf_counter):
    start = clock()
    work()
    return clock() - start


def best_in_turns(*works, rounds=15, clock=time.perf_counter):
    """Each one's best time. They take turns, so a busy moment cannot favour either."""
    return [
        min(times)
        for times in zip(
            *([timed(work, clock) for work in works] for _ in range(rounds)), strict=True
        )
    ]


def resident_megabytes():
    """Linux only."""
    with open("/proc/self/statm") as file:
        return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def spin(seconds=0.0, until=None):
    """Run Qt's event loop for a while, or until a condition holds."""
    from PySide6.QtCore import QEventLoop, QTimer

    loop, timer = QEventLoop(), QTimer()
    timer.timeout.connect(lambda: loop.quit() if until is None or until() else None)
    timer.start(20 if until else int(1000 * seconds))
    loop.exec()
    timer.stop()


def opened(scene):
    """The program's own window, as the program sets it up, showing `scene`."""
    from randscope.gui.application import Start, guard, open_window, prepare_application

    prepare_application()
    window = open_window(Start(scene))
    guard(window)
    window.resize(1280, 990)
    spin(until=lambda: window.session.frame)
    return window


def settle(window):
    session = window.session
    spin(0.1)
    spin(until=lambda: not session.opening)
    spin(until=lambda: not (session.status.working or session.status.playing))

"""The open window running flat out: its histogram's rate, its event loop, and its rest."""

import sys
import time
from dataclasses import replace

import numpy as np
from common import Row, best_in_turns, faster, opened, resident_megabytes, settle, spin

from randscope.scenes.scene import Scene
from randscope.streams.subject import Subject
from randscope.views import VIEWS


def numpy_histogram():
    """Seconds for a million, at whichever block size suits NumPy best."""
    generator = np.random.default_rng(1)

    def count(block):
        for _ in range(2**20 // block):
            np.histogram(generator.standard_normal(block), 100, (-5, 5))

    return min(best_in_turns(*(lambda b=b: count(b) for b in (2**14, 2**16, 2**20)))) / 1.048576


def our_histogram(session):
    """Seconds for a million, over the best of five seconds."""
    rates = []
    for _ in range(5):
        start, before = time.perf_counter(), session.status.position
        spin(1)
        rates.append((session.status.position - before) / (time.perf_counter() - start))
    return 1e6 / max(rates)


def event_gaps(session):
    """Between ticks of a 1 ms timer, while each view in turn runs flat out."""
    from PySide6.QtCore import Qt, QTimer

    ticks, timer = [], QTimer(timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start(1)
    for view in VIEWS:
        session.open(replace(session.scene, view=view.id))
        spin(1.5)
    timer.stop()
    return 1000 * np.diff(ticks)


def measure():
    window = opened(Scene(count=100_000, speed=None))
    session = window.session
    settle(window)
    if sys.platform == "linux":
        memory = resident_megabytes()
        yield Row("memory, default scene", f"{memory:.0f} MB", "", "", "< 500 MB", memory < 500)
    spin(2.5)
    before = time.process_time()
    spin(3)
    idle = (time.process_time() - before) / 3
    yield Row("processor use when finished", f"{idle:.2%}", "", "", "none", idle < 0.002)
    peer = numpy_histogram()
    session.open(
        Scene(Subject(sampler="normal-ziggurat"), view="histogram", count=None, speed=None)
    )
    spin(until=lambda: session.status.position > 10**7)
    yield faster(
        "live histogram of normals",
        our_histogram(session),
        "NumPy draw and `histogram`",
        peer,
        5,
        "M/s",
    )
    gaps = event_gaps(session)
    late = np.quantile(gaps, 0.99)
    yield Row(
        "event-loop gaps, flat out",
        f"99% under {late:.0f} ms",
        "",
        f"longest {gaps.max():.0f} ms",
        "99% under 50 ms",
        late < 50,
    )
    window.close()

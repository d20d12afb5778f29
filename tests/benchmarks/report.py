"""The report's time, beside NumPy's time to draw the same number of values.

Processor time adds up both threads. It is what one core would take, and other programs disturb it
less than they do the clock.
"""

import sys
import time
from contextlib import closing
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[2] / "app"))

from common import within

from randscope.analysis.examining import MOST_TESTED
from randscope.streams.examination import examine
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject

FURTHER = 2**26


def now():
    return np.array([time.perf_counter(), time.process_time()])


def draw():
    start = now()
    np.random.default_rng(1).random(MOST_TESTED)
    return now() - start


def report(generator, count):
    """The times at which its looks were ready, by their counts."""
    start, times = now(), {}
    with closing(Sources()) as sources:
        examine(
            Subject(generator),
            sources,
            count=count,
            on_look=lambda so_far: times.update({so_far.count: now() - start}),
        )
    return {count: now() - start} | times


def row(work, ours, peer, target):
    clocked = within(work, ours[0], "NumPy's draw", peer[0], target)
    return clocked._replace(result=f"{clocked.result}; {ours[1] / peer[1]:.1f}× in processor time")


def measure():
    rows = []
    for generator in ("pcg64", "mt19937"):
        turns = [(report(generator, MOST_TESTED)[MOST_TESTED], draw()) for _ in range(7)]
        whole, peer = np.min(turns, axis=0)
        times = report(generator, 2 * FURTHER)
        further, drawing = times[2 * FURTHER] - times[FURTHER], peer * FURTHER / MOST_TESTED
        rows += [
            row(f"the report on 2²² values of `{generator}`", whole, peer, 75),
            row(f"2²⁶ further values of `{generator}`", further, drawing, 12),
        ]
    return rows

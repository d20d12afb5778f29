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
CLOCKS = {"by the clock": time.perf_counter, "in processor time": time.process_time}


def now():
    return np.array([clock() for clock in CLOCKS.values()])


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
    return times


def measure():
    rows = []
    for generator in ("pcg64", "mt19937"):
        turns = [(report(generator, MOST_TESTED)[MOST_TESTED], draw()) for _ in range(7)]
        whole, peer = np.min(turns, axis=0)
        times = report(generator, 2 * FURTHER)
        further, drawing = times[2 * FURTHER] - times[FURTHER], peer * FURTHER / MOST_TESTED
        for k, clock in enumerate(CLOCKS):
            of = f"values of `{generator}`, {clock}"
            rows += [
                within(f"the report on 2²² {of}", whole[k], "NumPy's draw", peer[k], 75),
                within(f"2²⁶ further {of}", further[k], "NumPy's draw", drawing[k], 12),
            ]
    return rows

"""The report's time, beside NumPy's time to draw the same number of values."""

import sys
import time
from contextlib import closing
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[2] / "app"))

from common import best_in_turns, within

from randscope.analysis.examining import MOST_TESTED
from randscope.streams.examination import examine
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject

FURTHER = 2**26


def report(generator, count, on_look=lambda report: None):
    with closing(Sources()) as sources:
        examine(Subject(generator), sources, count=count, on_look=on_look)


def from_one_doubling_to_the_next(generator):
    times = {}
    report(generator, 2 * FURTHER, lambda r: times.update({r.count: time.perf_counter()}))
    return times[2 * FURTHER] - times[FURTHER]


def draw():
    np.random.default_rng(1).random(MOST_TESTED)


def measure():
    rows = []
    for generator in ("pcg64", "mt19937"):
        whole, peer = best_in_turns(lambda g=generator: report(g, MOST_TESTED), draw, rounds=7)
        further = min(from_one_doubling_to_the_next(generator) for _ in range(2))
        drawing = peer * FURTHER / MOST_TESTED
        rows += [
            within(f"the report on 2²² values of `{generator}`", whole, "NumPy's draw", peer, 75),
            within(f"2²⁶ further values of `{generator}`", further, "NumPy's draw", drawing, 12),
        ]
    return rows

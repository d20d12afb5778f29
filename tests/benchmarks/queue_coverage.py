"""How often the queue's 95% interval holds the true mean wait, where it is first shown and later.

python tests/benchmarks/queue_coverage.py
"""

import math
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[2] / "app"))

from randscope.analysis.accumulators.queues import SingleServer, customers_for_interval, mm1_wait

RUNS = {0.1: 2000, 0.5: 2000, 0.8: 2000, 0.95: 500}


def coverage(load, customers, rng):
    covered = 0
    for _ in range(RUNS[load]):
        queue = SingleServer(load, 1)
        queue.add(*rng.random((2, customers)))
        wait = queue.mean_wait()
        covered += abs(wait.mean - mm1_wait(load, 1)) <= wait.margin
    return covered / RUNS[load]


if __name__ == "__main__":
    print("| λ/μ | first shown at | covers then | at twice that |\n" + "| --- " * 4 + "|")
    for load in RUNS:
        first, rng = math.ceil(customers_for_interval(load, 1)), np.random.default_rng(1)
        shares = " | ".join(f"{coverage(load, k * first, rng):.1%}" for k in (1, 2))
        print(f"| {load} | {first:,} | {shares} |", flush=True)

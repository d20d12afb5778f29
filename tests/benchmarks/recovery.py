"""Measures what `identify` needs, and that it claims nothing of sound numbers.

    python tests/benchmarks/recovery.py fewest [--seeds 100]
    python tests/benchmarks/recovery.py sound [--sets 1000]

The first form prints, for each recovery, the fewest values from which it is claimed, and whether it
then predicts five more. The second exits with 1 if any sound set draws a claim.
"""

import argparse
import itertools
import random
import statistics
import sys
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[2] / "app"))
sys.path.insert(0, str(Path(__file__).parents[1]))

import randscope
from analysis.predictable import RECOVERIES, SOUND, Recovery, follows, sound_set
from randscope.streams.identification.seeds import all_seeds

AHEAD = 5
SOUND_SIZES = (4, 6, 12, 30, 100, 700, 5000)


def _seeded(draw, decimals):
    def values(rng, count):
        return np.round(draw(rng.choice(all_seeds().tolist()), count), decimals).tolist()

    return Recovery("", values, 8, 10**-decimals)


def _math_random(rng, count):
    """Randscope's own, which the tests hold against Node's recorded output."""
    skipped = rng.randrange(1000)
    return (
        randscope.stream("javascript", seed=rng.randrange(2**20, 2**31))
        .take(skipped + count)[skipped:]
        .tolist()
    )


MEASURED = RECOVERIES | {
    "Math.random(), in full": Recovery("linear", _math_random, 10),
    "a common seed, NumPy uniforms, 4 decimals": _seeded(
        lambda seed, n: np.random.default_rng(seed).random(n), 4
    ),
    "a common seed, NumPy normals, 4 decimals": _seeded(
        lambda seed, n: np.random.RandomState(seed).randn(n), 4
    ),
    "a common seed, NumPy normals, 8 decimals": _seeded(
        lambda seed, n: np.random.RandomState(seed).randn(n), 8
    ),
}


def _identified(values, count):
    wide = isinstance(values[0], int) and max(values) >= 2**63
    return randscope.identify(np.array(values[:count], np.uint64 if wide else None))


def _fewest_claimed(values, count, enough):
    """Walks from `count`, since most seeds need about as many. None beyond `enough`."""
    if _identified(values, count).family:
        while count > 2 and _identified(values, count - 1).family:
            count -= 1
        return count
    later = range(count + 1, enough + 1)
    return next((count for count in later if _identified(values, count).family), None)


def fewest(seeds, only):
    print("| recovery | least | median | most | failed | next 5 wrong | seconds |")
    for name, recovery in MEASURED.items():
        if only not in name:
            continue
        needed, wrong, seconds = [], 0, []
        for seed in range(seeds):
            values = recovery.values(random.Random(seed), recovery.enough + AHEAD)
            count = _fewest_claimed(values, min(needed, default=recovery.enough), recovery.enough)
            if count is None:
                continue
            needed.append(count)
            start = time.process_time()
            predicted = _identified(values, count).predict(AHEAD)
            seconds.append(time.process_time() - start)
            wrong += not follows(predicted, values[count:][:AHEAD], recovery.within)
        cells = min(needed), statistics.median_high(needed), max(needed), seeds - len(needed), wrong
        row = " | ".join(map(str, cells))
        print(f"| {name} | {row} | {statistics.median(seconds):.2f} |", flush=True)


def sound(sets):
    claims, seconds = 0, []
    plans = itertools.cycle(itertools.product(SOUND_SIZES, SOUND))
    for number, (count, kind) in zip(range(sets), plans, strict=False):
        start = time.process_time()
        found = randscope.identify(sound_set(kind, count, number))
        seconds.append(time.process_time() - start)
        if found.family:
            claims += 1
            print(f"set {number}, {count} of {kind}: {found.sentence}", flush=True)
    print(f"{claims} of {sets:,} sound sets drew a claim")
    middle, slowest = (
        statistics.median(seconds),
        max(seconds[len(SOUND) * len(SOUND_SIZES) :] or seconds),
    )
    print(f"a search took {middle:.2f} s; with the kernels loaded, at most {slowest:.2f} s")
    return claims


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("what", choices=("fewest", "sound"))
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--sets", type=int, default=1000)
    parser.add_argument("--only", default="", help="the recoveries whose names hold this")
    options = parser.parse_args()
    sys.stdout.reconfigure(encoding="utf-8")
    if options.what == "sound":
        return int(sound(options.sets) > 0)
    fewest(options.seeds, options.only)
    return 0


if __name__ == "__main__":
    sys.exit(main())

"""Makes reports on sound data of every kind, and counts those that have a finding.

    python tests/benchmarks/false_alarms.py [--values 100 10000] [--runs 2000] [--only dice bits]

It exits with 1 if, over all the data, more than 1 report in 500 has a finding.
"""

import argparse
import sys
import zlib
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[2] / "app"))
sys.path.insert(0, str(Path(__file__).parents[1]))

import randscope
from analysis.faults import SOUND
from randscope.streams import examination, first_block

ALLOWED = 1 / 500


def false_alarms(names, sizes, runs, first_seed):
    alarms = total = 0
    print("| data | " + " | ".join(f"{size:,} values" for size in sizes) + " |")
    for name in names:
        (make, keywords), cells = SOUND[name], []
        for size in sizes:
            found = 0
            for seed in range(first_seed, first_seed + runs):
                rng = np.random.default_rng([seed, size, zlib.crc32(name.encode())])
                if findings := randscope.test(make(rng, size), **keywords).findings:
                    found += 1
                    print(f"{name}, {size}, seed {seed}: {findings[0]!r}", file=sys.stderr)
            cells.append(f"{found} of {runs:,}")
            alarms, total = alarms + found, total + runs
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
    print(f"{alarms} of {total:,} reports had a finding")
    return alarms <= ALLOWED * total


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--values", type=int, nargs="+", default=[100, 10**4, 10**6])
    parser.add_argument("--runs", type=int, default=500, help="for each kind of data and size")
    parser.add_argument("--only", nargs="+", choices=SOUND, default=list(SOUND), metavar="DATA")
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--first-block", type=int, help="a smaller one, for more later looks")
    options = parser.parse_args()
    if options.first_block:
        first_block.MOST_TESTED = examination.MOST_TESTED = options.first_block
    return int(not false_alarms(options.only, options.values, options.runs, options.first_seed))


if __name__ == "__main__":
    sys.exit(main())

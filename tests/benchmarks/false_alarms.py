"""Runs the battery and Find pattern on sound generators, and checks that neither cries wolf.

    python tests/benchmarks/false_alarms.py [--runs 200] [--values N] [--first-seed 1]
    python tests/benchmarks/false_alarms.py --verdicts

The first form exits with 1 on any fail, any pattern, more than 1% of suspect verdicts, or a test
whose p-values are not uniform. Sound code does so about once in 100 choices of seeds.
The second prints the verdict of every generator in the catalogue.
"""

import argparse
import sys
import time
from collections import Counter
from pathlib import Path

import numpy as np
from scipy import stats

sys.path.insert(0, str(Path(__file__).parents[2] / "app"))

from randscope.analysis.checks import BATTERY_VALUES, TESTS, overall, run_battery
from randscope.analysis.searches.patterns import find_pattern
from randscope.generators import GENERATORS, make_generator

SOUND = ("pcg64", "philox", "xoshiro256pp", "splitmix64", "mrg32k3a")
MISCALIBRATED_BELOW = 1e-4


def false_alarms(runs: int, values: int, first_seed: int) -> bool:
    verdicts: Counter[str] = Counter()
    p_values: dict[str, list[float]] = {test.title: [] for test in TESTS}
    patterns = 0
    for run in range(runs):
        name, seed = SOUND[run % len(SOUND)], first_seed + run // len(SOUND)
        u = make_generator(name, seed).uniforms(values)
        results, finding = list(run_battery(u)), find_pattern(u)
        verdict = overall(results)
        verdicts[verdict.verdict] += 1
        if verdict.verdict != "pass":
            print(f"{name}, seed {seed}: {verdict.reason}")
        if finding.planes or finding.triple:
            patterns += 1
            print(f"{name}, seed {seed}: {finding.sentence}")
        for result in results:
            if result.p_value is not None:
                p_values[result.name].append(result.p_value)
    print(
        f"{runs} runs of {values:,} values: {verdicts['pass']} pass, {verdicts['suspect']} "
        f"suspect, {verdicts['fail']} fail, {patterns} patterns found\n"
    )
    calibrated = calibration(p_values)
    return calibrated and not verdicts["fail"] + patterns and verdicts["suspect"] <= runs / 100


def calibration(p_values: dict[str, list[float]]) -> bool:
    print("| test | p < 0.01 | p < 0.1 | p < 0.5 | smallest p | uniformity (KS) |")
    print("| --- " * 6 + "|")
    calibrated = True
    for title, values in p_values.items():
        if values:
            p = np.array(values)
            uniformity = stats.kstest(p, "uniform").pvalue
            shares = " | ".join(f"{np.mean(p < level):.1%}" for level in (0.01, 0.1, 0.5))
            print(f"| {title} | {shares} | {p.min():.1g} | {uniformity:.2g} |")
            calibrated &= uniformity >= MISCALIBRATED_BELOW
    return calibrated


def verdict_table(values: int) -> None:
    list(run_battery(make_generator(SOUND[0]).uniforms(2**16)))  # loads the kernels
    print("| generator | verdict | tests failed | battery (s) | Find pattern (s) |")
    print("| --- " * 5 + "|")
    for entry in GENERATORS:
        u = make_generator(entry.id).uniforms(values)
        start = time.process_time()
        results = list(run_battery(u))
        middle = time.process_time()
        find_pattern(u)
        seconds = f"{middle - start:.1f} | {time.process_time() - middle:.1f}"
        failed = [result.id for result in results if result.verdict == "fail"]
        names = ", ".join(failed) if len(failed) <= 5 else f"{len(failed)} of them"
        print(f"| `{entry.id}` | {overall(results).verdict} | {names} | {seconds} |")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--runs", type=int, default=200, help="shared among the five generators")
    parser.add_argument("--values", type=int, default=BATTERY_VALUES, help="in each run")
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--verdicts", action="store_true", help="judge the catalogue instead")
    options = parser.parse_args()
    if options.verdicts:
        verdict_table(options.values)
        return 0
    return 0 if false_alarms(options.runs, options.values, options.first_seed) else 1


if __name__ == "__main__":
    sys.exit(main())

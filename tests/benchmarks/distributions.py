"""Holds 10⁷ samples of each named distribution against SciPy's CDF, tails included."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2] / "app"))
sys.path.insert(0, str(Path(__file__).parents[1]))

from samplers.named_cases import CASES, p_values

LEVEL = 1e-4  # right samplers fail one of the 76 tests with probability under 1%

if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")
    print("| sampler | p of χ² | p of the tails |\n| --- | --- | --- |")
    least = 1.0
    for spec in CASES:
        body, tails = p_values(spec, 10**7)
        least = min(least, body, tails)
        print(f"| `{spec[:40]}` | {body:.2g} | {tails:.2g} |", flush=True)
    print(f"The least of {2 * len(CASES)} p-values is {least:.2g}.")
    sys.exit(least < LEVEL)

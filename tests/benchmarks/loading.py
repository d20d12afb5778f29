"""How long ten million lines of text take to open, beside numpy.loadtxt."""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

LINES = 10_000_000


def measure(lines: int = LINES) -> tuple[float, float]:
    """Our seconds and numpy.loadtxt's, on uniforms written as numpy.savetxt writes them."""
    from randscope.data.sources import open_file

    rng = np.random.default_rng(1)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "uniforms.txt")
        with path.open("w") as file:
            for start in range(0, lines, 100_000):
                values = rng.random(min(100_000, lines - start)).tolist()
                file.write("%.18e\n" * len(values) % tuple(values))
        start_time = time.perf_counter()
        feed = open_file(path, {})
        opened = time.perf_counter()
        expected = np.loadtxt(path)
        loaded = time.perf_counter()
    assert np.array_equal(feed.reader().uniforms(lines + 1), expected)
    return opened - start_time, loaded - opened


if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "app"))
    ours, theirs = measure()
    print(f"{LINES:,} lines: {ours:.2f} s; numpy.loadtxt {theirs:.2f} s; ratio {ours / theirs:.2f}")

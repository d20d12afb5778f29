"""How long ten million lines take to open beside numpy.loadtxt, and what 10⁸ ASCII bits cost."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

APP = str(Path(__file__).resolve().parents[2] / "app")
LINES = 10_000_000
BITS = 10**8

# In a process of its own, so that the peak is that of the loading alone.
_LOAD_BITS = """
import resource, sys, time
sys.path.insert(0, sys.argv[1])
from randscope.data.sources import open_file
start = time.perf_counter()
values = open_file(sys.argv[2], {}).values
seconds = time.perf_counter() - start
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
peak *= 1 if sys.platform == "darwin" else 1024
print(seconds, peak, len(values), values.sum())
"""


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
        dataset = open_file(path, {})
        opened = time.perf_counter()
        expected = np.loadtxt(path)
        loaded = time.perf_counter()
    assert np.array_equal(dataset.reader().uniforms(lines + 1), expected)
    return opened - start_time, loaded - opened


def measure_bits(width: int, bits: int = BITS) -> tuple[float, float]:
    """The seconds and the peak bytes of memory, with `width` bits to a line."""
    rng, ones = np.random.default_rng(1), 0
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "bits.txt")
        with path.open("wb") as file:
            for _ in range(bits // 10**6):
                part = rng.integers(0, 2, 10**6, np.uint8)
                ones += int(part.sum())
                lines = (part + ord("0")).reshape(-1, min(width, 10**6))
                ends = int(width < bits)
                file.write(np.pad(lines, ((0, 0), (0, ends)), constant_values=ord("\n")).tobytes())
        printed = subprocess.check_output([sys.executable, "-c", _LOAD_BITS, APP, path])
    seconds, peak, count, total = map(float, printed.split())
    assert (count, total) == (bits, ones)
    return seconds, peak


if __name__ == "__main__":
    sys.path.insert(0, APP)
    ours, theirs = measure()
    print(f"{LINES:,} lines: {ours:.2f} s; numpy.loadtxt {theirs:.2f} s; ratio {ours / theirs:.2f}")
    for width in (BITS, 8, 1):
        seconds, peak = measure_bits(width)
        print(f"{BITS:,} bits, {width:,} to a line: {seconds:.1f} s, {peak / 1e6:.0f} MB")

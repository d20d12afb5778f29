"""The data of the lesson `bugs`, each made by the mistake that its step describes.

Run this file to write them again.
"""

import math
from pathlib import Path

import numpy as np

FOLDER = Path(__file__).parents[2] / "resources" / "lessons" / "bugs"


def forked_workers():
    workers = [np.random.RandomState(1) for _ in range(4)]
    return [f"{u:.6f}" for _ in range(4) for worker in workers for u in worker.rand(64)]


def every_epoch():
    return [f"{u:.6f}" for _ in range(4) for u in np.random.RandomState(2).rand(250)]


def rounded_die():
    return [str(round(1 + 5 * u)) for u in np.random.RandomState(3).rand(1200)]


def naive_shuffle():
    rng, rows = np.random.RandomState(4), []
    for _ in range(3000):
        deck = list("123456")
        for i in range(6):
            j = rng.randint(6)
            deck[i], deck[j] = deck[j], deck[i]
        rows.append(",".join(deck))
    return rows


def log_of_zero():
    """Waiting times from uniforms of 10 bits, so that 0 turns up within a few thousand."""
    steps = np.random.RandomState(5).randint(1024, size=2000).tolist()
    return [f"{-math.log(k / 1024):.2f}" if k else "inf" for k in steps]


def fair_die():
    return [str(1 + math.floor(6 * u)) for u in np.random.RandomState(3).rand(1200)]


FILES = {
    make.__name__.replace("_", "-") + ".txt": make
    for make in (forked_workers, every_epoch, rounded_die, naive_shuffle, log_of_zero, fair_die)
}

if __name__ == "__main__":
    for name, make in FILES.items():
        (FOLDER / name).write_text("\n".join(make()) + "\n")

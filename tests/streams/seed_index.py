"""Makes resources/seed_index.npz, after a generator, a native normal or a seed is added.

python tests/streams/seed_index.py
"""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[2] / "app"))

from randscope.core.resources import resource
from randscope.streams.identification import index
from randscope.streams.identification.calls import normal_calls, uniform_calls
from randscope.streams.identification.seeds import all_seeds

if __name__ == "__main__":
    seeds, calls = all_seeds().tolist(), (*uniform_calls(), *normal_calls())
    cells = {index.key_of(call): index.cells_of(call, seeds) for call in calls}
    np.savez_compressed(resource(index.FILE), **cells)

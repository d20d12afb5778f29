"""What the tests of the sources share."""

import time

import numpy as np

from randscope.core.errors import NoDataYet

# RANDU from seed 1 by its definition, x ← 65539x mod 2³¹, in Python's own integers.
RANDU_INTEGERS = [pow(65539, n, 2**31) for n in range(1, 901)]
RANDU = np.array(RANDU_INTEGERS) / 2**31


def drain(reader, count=10**6, into=None):
    """Up to `count` values, waiting out a live source. `into` keeps those before an error."""
    values = [] if into is None else into
    give_up = time.monotonic() + 60
    while len(values) < count:
        assert time.monotonic() < give_up, "the source neither gives values nor ends"
        try:
            block = reader.uniforms(min(count - len(values), 50_000))
        except NoDataYet:
            continue
        if not len(block):
            break
        values += block.tolist()
    return values

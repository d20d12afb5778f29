"""Every generator's uniforms through randscope.stream, beside its twin in NumPy or GSL.

One with no twin stands beside NumPy's default, with no target unless it has its own.
"""

import numpy as np
from common import OWN_TIME, best_in_turns, faster

import randscope
from randscope.generators import GENERATORS
from streams import COUNT, gsl_filler

TWISTERS = ("mt19937", "matlab", "python", "r", "php")
NUMPY_TWINS = dict.fromkeys(TWISTERS, "MT19937") | {
    kind.lower(): kind for kind in ("PCG64", "PCG64DXSM", "Philox", "SFC64")
}
# GSL's ranlux also keeps about one value in nine, and its ran1 shuffles the same LCG as knuth_b.
GSL_TWINS = {
    **{
        name: name
        for name in ("randu", "minstd", "vax", "r250", "ran3", "ranmar", "gfsr4", "taus2")
    },
    "drand48": "rand48",
    "glibc": "random_glibc2",
    "dotnet": "ran3",
    "ranlux24": "ranlux",
    "knuth-b": "ran1",
}
TARGETS = {"xoshiro256pp": 3, "splitmix64": 3, "mrg32k3a": 1.2}
# These run their twin's own code, so only the stream's overhead and the timer's noise part them.
TARGETS |= dict.fromkeys(("pcg64", "pcg64dxsm", "philox"), 0.95)


def peer_of(name):
    """The peer's title, a call that draws from it, and the least ratio that is wanted."""
    if name in GSL_TWINS and (gsl := gsl_filler(GSL_TWINS[name])):
        return f"GSL {GSL_TWINS[name]}", gsl, 1
    kind = NUMPY_TWINS.get(name, "PCG64")
    numpy = np.random.Generator(getattr(np.random, kind)(1))
    target = TARGETS.get(name, 1 if name in NUMPY_TWINS else None)
    return f"NumPy {kind}", lambda: numpy.random(COUNT), target


def row_for(name):
    stream, (title, draw, target) = randscope.stream(name), peer_of(name)
    ours, theirs = best_in_turns(lambda: stream.take(COUNT), draw, rounds=40, clock=OWN_TIME)
    row = faster(f"`{name}` doubles", ours, title, theirs, target or 0, "M/s")
    return row if target else row._replace(target="none")


def measure():
    return (row_for(entry.id) for entry in GENERATORS)

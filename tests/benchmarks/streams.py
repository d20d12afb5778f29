"""Numbers a second through randscope.stream, beside NumPy and, where it is installed, GSL."""

import ctypes
import ctypes.util

import numba
import numpy as np
from common import OWN_TIME, best_in_turns, faster

import randscope

COUNT = 1_000_000


def gsl_filler(name):
    """Calls gsl_rng_uniform from a compiled loop, as a C program would. None without GSL."""
    if not (path := ctypes.util.find_library("gsl")):
        return None
    gsl = ctypes.CDLL(path)
    gsl.gsl_rng_alloc.restype, gsl.gsl_rng_alloc.argtypes = ctypes.c_size_t, [ctypes.c_void_p]
    generator = gsl.gsl_rng_alloc(ctypes.c_void_p.in_dll(gsl, f"gsl_rng_{name}"))
    uniform = gsl.gsl_rng_uniform
    uniform.restype, uniform.argtypes = ctypes.c_double, [ctypes.c_size_t]

    @numba.njit
    def fill(generator):
        out = np.empty(COUNT)
        for i in range(COUNT):
            out[i] = uniform(generator)
        return out

    return lambda: fill(generator)


def against(work, stream, peers, target):
    ours, *times = best_in_turns(
        lambda: stream.take(COUNT), *peers.values(), rounds=40, clock=OWN_TIME
    )
    best, name = min(zip(times, peers, strict=True))
    return faster(work, ours, name, best, target, "M/s")


def measure():
    kinds = ("MT19937", "PCG64", "PCG64DXSM", "Philox", "SFC64")
    numpy = {kind: np.random.Generator(getattr(np.random, kind)(1)) for kind in kinds}
    peers = {"NumPy MT19937": lambda: numpy["MT19937"].random(COUNT)}
    yield against("`mt19937` doubles", randscope.stream("mt19937"), peers, 4)
    for name in ("minstd", "randu"):
        peers = {"NumPy PCG64": lambda: numpy["PCG64"].random(COUNT)}
        if gsl := gsl_filler(name):
            peers["GSL"] = gsl
        yield against(f"`{name}` doubles", randscope.stream(name), peers, 5)
    peers = {f"NumPy {kind}": lambda g=g: g.standard_normal(COUNT) for kind, g in numpy.items()}
    yield against(
        "ziggurat normals on `mt19937`", randscope.stream(sampler="normal-ziggurat"), peers, 2
    )

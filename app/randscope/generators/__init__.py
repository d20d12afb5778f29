"""Uniform streams, one family a file."""

from randscope.core.registry import Registry
from randscope.generators import (
    combined,
    entropy,
    famous_lcgs,
    gfsr4,
    go,
    golden,
    javascript,
    knuth_b,
    lagged,
    middle_square,
    numpy_bits,
    pcg32,
    ranlux,
    ranmar,
    scrambled,
    subtractive,
    tausworthe,
    twister,
    twister64,
    xorshift,
)
from randscope.generators.base import Generator

GENERATORS = Registry(
    "generator",
    [
        famous_lcgs.RANDU,
        famous_lcgs.MINSTD,
        famous_lcgs.VAX,
        famous_lcgs.RANQD1,
        xorshift.MATLAB5,
        xorshift.MATLAB5_RANDN,
        combined.RANLIB,
        lagged.R250_ENTRY,
        subtractive.RAN3,
        ranmar.RANMAR,
        gfsr4.GFSR4,
        tausworthe.TAUS2,
        combined.WICHMANN_HILL,
        combined.MWC1616,
        xorshift.XORSHIFT32,
        twister.MATLAB,
        twister.PYTHON,
        twister.R,
        famous_lcgs.JAVA,
        javascript.JAVASCRIPT,
        subtractive.DOTNET,
        go.GO,
        twister.PHP,
        scrambled.LUA,
        lagged.GLIBC,
        famous_lcgs.MSVC,
        famous_lcgs.ANSI_C,
        famous_lcgs.DRAND48,
        famous_lcgs.MINSTD_48271,
        twister64.MT19937_64,
        ranlux.RANLUX24_BASE,
        ranlux.RANLUX24,
        knuth_b.KNUTH_B,
        twister.MT19937,
        numpy_bits.PCG64,
        numpy_bits.PCG64DXSM,
        pcg32.PCG32,
        numpy_bits.PHILOX,
        scrambled.SFC64,
        scrambled.XOSHIRO256PP,
        scrambled.SPLITMIX64,
        combined.MRG32K3A,
        entropy.OS,
        famous_lcgs.LCG,
        middle_square.MIDDLE_SQUARE,
        golden.GOLDEN,
    ],
)


def make_generator(spec: str, seed: int | str | None = None) -> Generator:
    """The generator that a SPEC names, at the start of the stream for `seed`."""
    entry, values = GENERATORS.parse(spec)
    return entry.build(entry.checked_seed(seed), **values)

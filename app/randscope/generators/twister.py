"""The Mersenne Twister MT19937, as five systems seed and read it.

Matsumoto and Nishimura, ACM Transactions on Modeling and Computer Simulation 8(1), 1998.
"""

import random

import numpy as np

from randscope.core.kernel import kernel
from randscope.core.types import Array, Floats, Words
from randscope.generators.base import (
    BUILT_IN,
    HALF_BITS,
    MODERN,
    ONE_BITS,
    GeneratorEntry,
    StateField,
    WordGenerator,
    seeds,
)
from randscope.generators.r_seeding import R_MARGIN, R_SEEDS, r_words

N, M = 624, 397
MATRIX_A = 0x9908B0DF
UPPER_MASK, LOWER_MASK = 0x80000000, 0x7FFFFFFF
TEMPERING_B, TEMPERING_C = 0x9D2C5680, 0xEFC60000
_SEED_MULTIPLIER = 1812433253

_BATCH = 2 * N  # doubles; their words stay in the nearest cache


class Twister(WordGenerator):
    """Makes each 53-bit double from two words. Its integers are the 32-bit words."""

    layout = (StateField("words", N, 2**32), StateField("index", 1, N + 1))
    raw_range = 2**32
    raw_matches_uniforms = False

    def __init__(self, words: Array | list[int]) -> None:
        self._words = np.append(words, N).astype(np.uint32)

    def _step(self, out: Words) -> None:
        _words(self._words, out)

    def fill(self, out: Floats) -> int:
        _doubles(self._words, out)
        return len(out)


class RTwister(Twister):
    """Makes each double from one word."""

    grid = 2**32
    raw_matches_uniforms = True

    def __init__(self, seed: int) -> None:
        super().__init__(r_words(seed, N + 1)[1:])

    def fill(self, out: Floats) -> int:
        WordGenerator.fill(self, out)
        np.maximum(out, R_MARGIN, out=out)
        return len(out)


class PhpTwister(Twister):
    """Its integers are those of mt_rand(), which drops each word's lowest bit."""

    grid = raw_range = 2**31
    raw_matches_uniforms = True

    def __init__(self, seed: int) -> None:
        super().__init__(_table_from(seed % 2**32))

    def _step(self, out: Words) -> None:
        super()._step(out)
        out >>= np.uint64(1)

    def fill(self, out: Floats) -> int:
        return WordGenerator.fill(self, out)


def _seeded_by_integer(seed: int) -> Twister:
    return Twister(_table_from(seed))


def _table_from(seed: int) -> Array:
    table = np.empty(N, np.uint32)
    _spread_seed(seed, table)
    return table


@kernel
def _spread_seed(word: int, mt: Array) -> None:
    for i in range(N):
        mt[i] = word
        word = (_SEED_MULTIPLIER * (word ^ (word >> 30)) + i + 1) & 0xFFFFFFFF


@kernel
def _mix(upper: np.uint32, lower: np.uint32, far: np.uint32) -> np.uint32:
    y = np.uint32((upper & np.uint32(UPPER_MASK)) | (lower & np.uint32(LOWER_MASK)))
    return np.uint32(far ^ (y >> np.uint32(1)) ^ np.uint32(MATRIX_A if y & np.uint32(1) else 0))


@kernel
def _twist(mt: Array) -> None:
    for i in range(N - M):
        mt[i] = _mix(mt[i], mt[i + 1], mt[i + M])
    for i in range(M - 1):
        mt[i + (N - M)] = _mix(mt[i + (N - M)], mt[i + (N - M + 1)], mt[i])
    mt[N - 1] = _mix(mt[N - 1], mt[0], mt[M - 1])
    mt[N] = 0


@kernel
def _temper(y: np.uint32) -> np.uint32:
    y = np.uint32(y ^ (y >> np.uint32(11)))
    y = np.uint32(y ^ ((y << np.uint32(7)) & np.uint32(TEMPERING_B)))
    y = np.uint32(y ^ ((y << np.uint32(15)) & np.uint32(TEMPERING_C)))
    return np.uint32(y ^ (y >> np.uint32(18)))


@kernel
def _words(mt: Array, out: Array) -> None:
    done = 0
    while done < len(out):
        if mt[N] == N:
            _twist(mt)
        fresh = mt[mt[N] : N]
        block = out[done : done + len(fresh)]
        for i in range(len(block)):
            block[i] = _temper(fresh[i])
        mt[N] += len(block)
        done += len(block)


@kernel
def _to_double(pair: np.uint64) -> float:
    """27 bits of the low word, then 26 of the high. Each is set into a float's own fraction."""
    high = np.uint64((pair & np.uint64(0xFFFFFFE0)) << np.uint64(20) | ONE_BITS).view(np.float64)
    low = np.uint64(pair >> np.uint64(38) | HALF_BITS).view(np.float64)
    return (high - 1.5) + low


@kernel
def _doubles(mt: Array, out: Floats) -> None:
    words = np.empty(2 * _BATCH, np.uint32)
    pairs = words.view(np.uint64)
    for start in range(0, len(out), _BATCH):
        block = out[start : start + _BATCH]
        _words(mt, words[: 2 * len(block)])
        for i in range(len(block)):
            block[i] = _to_double(pairs[i])


def _entry(name: str, title: str, group: str, **differences: object) -> GeneratorEntry:
    return GeneratorEntry(
        id=name,
        title=title,
        group=group,
        recurrence="xₖ₊₆₂₄ = xₖ₊₃₉₇ ⊕ twist(xₖ, xₖ₊₁), then tempered",
        period="2¹⁹⁹³⁷ − 1",
        state_size="624 words of 32 bits",
        flaws="Linear over bits: 624 words predict the rest. Harmless to almost every simulation.",
        **differences,  # type: ignore[arg-type]
    )


MT19937 = _entry(
    "mt19937",
    "Mersenne Twister",
    MODERN,
    keywords=(
        "numpy",
        "np.random.seed",
        "np.random.rand",
        "RandomState",
        "python",
        "c++",
        "cpp",
        "std::mt19937",
        "gsl",
        "gsl_rng_mt19937",
        "excel",
        "ruby",
    ),
    build=_seeded_by_integer,
    seed=seeds(5489),
    used_by="NumPy's legacy interface, C++, GSL, Excel (which takes no seed) and many more.",
    reproduces="NumPy's RandomState(seed).rand()",
)
MATLAB = _entry(
    "matlab",
    "MATLAB rand",
    BUILT_IN,
    keywords=("rand", "randn", "rng", "mersenne twister"),
    build=lambda seed: _seeded_by_integer(seed or 5489),
    seed=seeds(0),
    used_by="MATLAB, by default. Seed 0 stands for 5489.",
    reproduces="rng(seed); rand",
)
PYTHON = _entry(
    "python",
    "Python random",
    BUILT_IN,
    keywords=("random.random()", "random.seed", "randint", "gauss", "shuffle", "mersenne twister"),
    build=lambda seed: Twister(list(random.Random(seed).getstate()[1][:N])),
    seed=seeds(42, -(2**256), 2**256),
    used_by="Python's standard library.",
    reproduces="random.seed(seed); random.random()",
)
R = _entry(
    "r",
    "R runif",
    BUILT_IN,
    keywords=("set.seed", "runif", "rnorm", "sample", "rstudio", "mersenne twister"),
    build=RTwister,
    seed=R_SEEDS,
    used_by="R, by default, with one 32-bit word to a value.",
    reproduces="set.seed(seed); runif(n)",
)
PHP = _entry(
    "php",
    "PHP mt_rand",
    BUILT_IN,
    keywords=("mt_rand()", "mt_srand", "mersenne twister"),
    build=PhpTwister,
    seed=seeds(42, -(2**63), 2**63 - 1),
    used_by="PHP since 7.1. Only a seed's low 32 bits count.",
    reproduces="mt_srand(seed); mt_rand() / 2147483648",
)

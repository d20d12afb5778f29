"""The user's own LCG, and the ones that systems have shipped."""

from functools import partial

from randscope.core.params import Values, Whole
from randscope.generators.base import BUILT_IN, HISTORIC, TEACHING, GeneratorEntry, seeds
from randscope.generators.lcg import JavaRandom, Lcg

_LOW_BITS = "Bit k repeats every 2ᵏ⁺¹ steps, and tuples lie on a lattice."
_FIFTEEN_BITS = "Only 32,768 different values; nearby seeds start alike; tuples lie on a lattice."


def _residues(values: Values) -> tuple[int, int]:
    """From 1, a slider moves in ratios, which suits a large modulus."""
    return int(values["m"] > 512), values["m"] - 1


LCG = GeneratorEntry(
    id="lcg",
    title="Your own LCG",
    group=TEACHING,
    keywords=("linear congruential", "lehmer", "custom", "std::linear_congruential_engine"),
    params=(
        Whole("a", 13, "The multiplier", slider=_residues),
        Whole("c", 0, "The increment", slider=_residues),
        Whole("m", 31, "The modulus", 2, 2**64, slider=(2, 4096)),
    ),
    build=Lcg,
    seed=seeds(1, 0, 2**64 - 1),
    largest_seed=lambda values: values["m"] - 1,
    recurrence="x ← (a·x + c) mod m",
    period="at most m",
    state_size="one number below m",
    used_by="Lehmer proposed it, and most early libraries followed.",
    reproduces="C++ linear_congruential_engine, over m",
    flaws="Tuples lie on a lattice, whatever the constants.",
    presets={
        "13, 0, 31": ({"a": 13, "c": 0, "m": 31}, 1),
        "5, 0, 7": ({"a": 5, "c": 0, "m": 7}, 1),
        "2, 0, 11": ({"a": 2, "c": 0, "m": 11}, 1),
        "65, 1, 4096": ({"a": 65, "c": 1, "m": 4096}, 1),
    },
)

RANDU = GeneratorEntry(
    id="randu",
    title="RANDU",
    group=HISTORIC,
    keywords=("ibm", "fortran", "gsl", "gsl_rng_randu", "randssp", "lcg"),
    build=partial(Lcg, a=65539, c=0, m=2**31),
    seed=seeds(123456789, 0, 2**31 - 1),
    recurrence="x ← 65539x mod 2³¹",
    period="2²⁹ from an odd seed",
    state_size="31 bits",
    used_by="IBM's Scientific Subroutine Package, in the 1960s.",
    reproduces="GSL gsl_rng_randu; Moler's randssp",
    flaws="xₖ₊₂ = 6xₖ₊₁ − 9xₖ mod 2³¹, so every triple lies on one of 15 planes.",
)

MINSTD = GeneratorEntry(
    id="minstd",
    title="Minimal standard (16807)",
    group=HISTORIC,
    keywords=(
        "c++",
        "cpp",
        "std::minstd_rand0",
        "gsl",
        "gsl_rng_minstd",
        "lehmer",
        "park-miller",
        "randmcg",
        "lcg",
    ),
    build=partial(Lcg, a=16807, c=0, m=2**31 - 1),
    seed=seeds(1, 0, 2**31 - 2),
    recurrence="x ← 16807x mod (2³¹ − 1)",
    period="2³¹ − 2",
    state_size="31 bits",
    used_by="Park and Miller's proposal of 1988; early MATLAB.",
    reproduces="GSL gsl_rng_minstd; C++ minstd_rand0; Moler's randmcg",
    flaws="A fine lattice, and a period that a laptop exhausts in seconds.",
)

MINSTD_48271 = GeneratorEntry(
    id="minstd48271",
    title="C++ minstd_rand",
    group=BUILT_IN,
    keywords=("std::minstd_rand", "cpp", "<random>", "48271", "lehmer", "lcg"),
    build=partial(Lcg, a=48271, c=0, m=2**31 - 1),
    seed=seeds(1, 0, 2**31 - 2),
    recurrence="x ← 48271x mod (2³¹ − 1)",
    period="2³¹ − 2",
    state_size="31 bits",
    used_by="The C++ standard library.",
    reproduces="std::minstd_rand(seed)() / 2147483647.0",
    flaws="A finer lattice than 16807 gives, with the same short period.",
)

VAX = GeneratorEntry(
    id="vax",
    title="VAX (69069)",
    group=HISTORIC,
    keywords=("vms", "MTH$RANDOM", "fortran", "gsl", "gsl_rng_vax", "lcg"),
    build=partial(Lcg, a=69069, c=1, m=2**32),
    seed=seeds(1),
    recurrence="x ← (69069x + 1) mod 2³²",
    period="2³²",
    state_size="32 bits",
    used_by="VMS, as MTH$RANDOM.",
    reproduces="GSL gsl_rng_vax",
    flaws=_LOW_BITS,
)

RANQD1 = GeneratorEntry(
    id="ranqd1",
    title="Numerical Recipes ranqd1",
    group=HISTORIC,
    keywords=("quick and dirty", "1664525", "lcg"),
    build=partial(Lcg, a=1664525, c=1013904223, m=2**32),
    seed=seeds(0),
    recurrence="x ← (1664525x + 1013904223) mod 2³²",
    period="2³²",
    state_size="32 bits",
    used_by="Readers of Numerical Recipes, as the quick and dirty generator.",
    reproduces="ranqd1, over 2³²",
    flaws=_LOW_BITS,
)

ANSI_C = GeneratorEntry(
    id="ansi-c",
    title="ANSI C example rand()",
    group=BUILT_IN,
    keywords=("rand()", "srand", "k&r", "1103515245", "lcg"),
    build=partial(Lcg, a=1103515245, c=12345, m=2**32, kept=(16, 15)),
    seed=seeds(1),
    recurrence="x ← (1103515245x + 12345) mod 2³²; bits 16–30",
    period="2³¹",
    state_size="32 bits",
    used_by="The C standard's example, and libraries that copied it.",
    reproduces="srand(seed); rand() / 32768.0",
    flaws=_FIFTEEN_BITS,
)

MSVC = GeneratorEntry(
    id="msvc",
    title="Microsoft C rand()",
    group=BUILT_IN,
    keywords=("rand()", "srand", "c++", "cpp", "windows", "visual studio", "mingw", "lcg"),
    build=partial(Lcg, a=214013, c=2531011, m=2**32, kept=(16, 15)),
    seed=seeds(1),
    recurrence="x ← (214013x + 2531011) mod 2³²; bits 16–30",
    period="2³¹",
    state_size="32 bits",
    used_by="C and C++ programs on Windows.",
    reproduces="srand(seed); rand() / 32768.0",
    flaws=_FIFTEEN_BITS,
)

DRAND48 = GeneratorEntry(
    id="drand48",
    title="POSIX drand48",
    group=BUILT_IN,
    keywords=("c", "srand48", "unix", "perl", "rand()", "lcg"),
    build=lambda seed: Lcg((seed << 16) + 0x330E, 0x5DEECE66D, 11, 2**48),
    seed=seeds(1, -(2**63), 2**63 - 1),
    recurrence="x ← (25214903917x + 11) mod 2⁴⁸",
    period="2⁴⁸",
    state_size="48 bits",
    used_by="Unix C libraries, and Perl.",
    reproduces="srand48(seed); drand48()",
    flaws=_LOW_BITS,
)

JAVA = GeneratorEntry(
    id="java",
    title="Java Random",
    group=BUILT_IN,
    keywords=(
        "java.util.Random",
        "Math.random()",
        "nextDouble()",
        "nextInt()",
        "nextGaussian()",
        "scala",
        "clojure",
        "lcg",
    ),
    build=JavaRandom,
    seed=seeds(42, -(2**63), 2**63 - 1),
    recurrence="x ← (25214903917x + 11) mod 2⁴⁸; two steps a double",
    period="2⁴⁷ doubles",
    state_size="48 bits",
    used_by="java.util.Random and Math.random.",
    reproduces="nextDouble() of new Random(seed)",
    flaws="All small seeds start near 0.73, and tuples lie on a lattice.",
)

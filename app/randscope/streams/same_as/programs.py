"""How each generator is started in its own language, and asked for uniforms.

In the code, $name stands for the seed or a parameter.
"""

from typing import NamedTuple

SHOWN = 10  # values that a call gives, in a language whose calls take a count
POINTS_SHOWN = 8  # Sobol's are even in powers of two


class Program(NamedTuple):
    system: str
    setup: str
    uniforms: str
    whole_array: bool = False  # its calls give SHOWN values at once, rather than the next one
    # Why seed 0 gives other numbers there than here, if it does.
    at_zero: str = ""


def _numpy(constructor: str) -> Program:
    return Program(
        "NumPy", f"import numpy as np\nrng = {constructor}", f"rng.random({SHOWN})", True
    )


def _numpy_bits(name: str) -> Program:
    return _numpy(f"np.random.Generator(np.random.{name}($seed))")


def _r(kind: str) -> Program:
    return Program("R", f'set.seed($seed, kind = "{kind}")', f"runif({SHOWN})", True)


def gsl(name: str, at_zero: str = "") -> Program:
    setup = f"gsl_rng *r = gsl_rng_alloc(gsl_rng_{name});\ngsl_rng_set(r, ${{seed}}u);"
    return Program("C with GSL", setup, "gsl_rng_uniform(r)", at_zero=at_zero)


def cpp(engine: str, uniforms: str, at_zero: str = "") -> Program:
    return Program("C++", f"std::{engine} g(${{seed}}u);", uniforms, at_zero=at_zero)


def _c(library: str, size: int) -> Program:
    return Program(f"C with {library}", "srand(${seed}u);", f"rand() / {size}.0")


def _java(kind: str) -> Program:
    return Program(
        "Java", f"import java.util.*;\nvar r = new {kind}(${{seed}}L);", "r.nextDouble()"
    )


def _qmc(name: str) -> Program:
    setup = f"from scipy.stats import qmc\npoints = qmc.{name}($d, scramble=False)"
    return Program("SciPy", setup, f"points.random({POINTS_SHOWN}).ravel()", True)


_CPP_ZERO = "C++ starts from 1 in place of 0"

PROGRAMS = {
    "mt19937": _numpy("np.random.RandomState($seed)"),
    "pcg64": _numpy("np.random.default_rng($seed)"),
    "pcg64dxsm": _numpy_bits("PCG64DXSM"),
    "philox": _numpy_bits("Philox"),
    "sfc64": _numpy_bits("SFC64"),
    "python": Program("Python", "import random\nrandom.seed($seed)", "random.random()"),
    "matlab": Program("MATLAB", "rng($seed, 'twister')", f"rand({SHOWN}, 1)", True),
    "matlab5": Program("MATLAB", "rand('state', $seed)", f"rand({SHOWN}, 1)", True),
    "matlab5-randn": Program("MATLAB", "randn('state', $seed)", "", True),
    "r": Program("R", "set.seed($seed)", f"runif({SHOWN})", True),
    "wichmann-hill": _r("Wichmann-Hill"),
    "mwc1616": _r("Marsaglia-Multicarry"),
    "mrg32k3a": _r("L'Ecuyer-CMRG"),
    "java": _java("Random"),
    "splitmix64": _java("SplittableRandom"),
    "javascript": Program(
        "Node $node",
        "// node --random-seed=$seed",
        "Math.random()",
        at_zero="Node takes seed 0 to mean “choose one”",
    ),
    "dotnet": Program("C#", "var r = new Random($seed);", "r.NextDouble()"),
    "go": Program("Go's math/rand", "r := rand.New(rand.NewSource($seed))", "r.Float64()"),
    "php": Program("PHP 8", "mt_srand($seed);", "mt_rand() / 2147483648"),
    "lua": Program("Lua 5.4", "math.randomseed($seed)", "math.random()"),
    "glibc": _c("glibc", 2**31),
    "msvc": _c("Microsoft's library", 2**15),
    "ansi-c": _c("the standard's example rand()", 2**15),
    "drand48": Program("C with POSIX", "srand48(${seed}L);", "drand48()"),
    "randu": gsl("randu", "GSL starts from 1 in place of 0"),
    **{name: gsl(name) for name in ("vax", "r250", "ran3", "ranmar", "gfsr4", "taus2")},
    "minstd": cpp("minstd_rand0", "g() / 2147483647.0", _CPP_ZERO),
    "minstd48271": cpp("minstd_rand", "g() / 2147483647.0", _CPP_ZERO),
    "knuth-b": cpp("knuth_b", "g() / 2147483647.0"),
    "mt19937-64": cpp("mt19937_64", "(g() >> 11) * 0x1p-53"),
    "ranlux24-base": cpp("ranlux24_base", "g() / 16777216.0"),
    "ranlux24": cpp("ranlux24", "g() / 16777216.0"),
    "lcg": cpp(
        "linear_congruential_engine<uint64_t, ${a}u, ${c}u, ${m}u>", "g() / $size.0", _CPP_ZERO
    ),
    "sobol": _qmc("Sobol"),
    "halton": _qmc("Halton"),
    "pcg32": Program("C++ with pcg-cpp", "pcg32 g(${seed}u, ${stream}u);", "g() / 4294967296.0"),
}

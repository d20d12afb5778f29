"""Each system's own call for a normal."""

from collections.abc import Callable
from functools import partial

from randscope.core.params import Choice
from randscope.samplers.base import MEAN_AND_SD, NORMAL, Notes, Sampler, SamplerEntry
from randscope.samplers.native.normal_pairs import (
    CppPolar,
    GslPolar,
    JavaPolar,
    LegacyPolar,
    PythonGauss,
)
from randscope.samplers.native.r_inversion import RInversion
from randscope.samplers.native.ratio_of_uniforms import RatioOfUniforms
from randscope.samplers.native.systems import DEFAULT, native_call
from randscope.samplers.native.ziggurats import GSL, MATLAB, NUMPY, NativeZiggurat

_GSL_SEED = " GSL takes seed 0 as 4357, so type that here."

# Each call's sampler, its cost, and how it works.
_CALLS: dict[tuple[str, str], tuple[Callable[[float, float], Sampler], str, str]] = {
    ("mt19937", DEFAULT): (
        LegacyPolar,
        "1.27",
        "RandomState's randn is the polar method, and gives the second of each pair first.",
    ),
    ("mt19937", "cpp"): (
        CppPolar,
        "1.27",
        "GCC's normal_distribution is the polar method. Clang's and Microsoft's libraries differ.",
    ),
    ("mt19937", "gsl"): (
        GslPolar,
        "2.55, each of one word",
        "gsl_ran_gaussian is the polar method, and throws half of each pair away." + _GSL_SEED,
    ),
    ("mt19937", "gsl-ziggurat"): (
        partial(NativeZiggurat, system=GSL),
        "1.04, each of one word",
        "A ziggurat of 128 layers: one word gives the layer, the sign and x." + _GSL_SEED,
    ),
    ("pcg64", DEFAULT): (
        partial(NativeZiggurat, system=NUMPY),
        "1.02",
        "NumPy's Generator has a ziggurat of 256 layers: one word gives the layer, the sign and x.",
    ),
    ("matlab", DEFAULT): (
        partial(NativeZiggurat, system=MATLAB),
        "1.02",
        "MATLAB's randn is a ziggurat of 256 layers: two words give the layer and x.",
    ),
    ("r", DEFAULT): (
        RInversion,
        "2",
        "R's rnorm inverts the CDF, at a uniform that is joined from two for finer tails.",
    ),
    ("python", DEFAULT): (PythonGauss, "1", "Python's gauss is Box–Muller, with the angle first."),
    ("python", "normalvariate"): (
        RatioOfUniforms,
        "2.74",
        "Python's normalvariate is the ratio of two uniforms, kept if their point is in a region.",
    ),
    ("java", DEFAULT): (JavaPolar, "1.27", "Java's nextGaussian is the polar method."),
}


def _normal(mean: float, sd: float, call: str, generator: str) -> Sampler:
    build, cost, note = native_call(_CALLS, generator, call, "normals")
    sampler = build(mean, sd)
    sampler.notes = Notes(cost, note)
    return sampler


NORMAL_NATIVE = SamplerEntry(
    id="normal-native",
    title="Normal, the language's own",
    group=NORMAL,
    keywords=(
        *("randn", "rnorm", "standard_normal", "gauss", "normalvariate", "nextGaussian"),
        *("normal_distribution", "gsl_ran_gaussian", "gaussian"),
        *("numpy", "matlab", "r", "python", "java", "c++", "gsl"),
    ),
    params=(
        *MEAN_AND_SD,
        Choice(
            "call",
            DEFAULT,
            "Which call, where the generator serves several",
            {
                DEFAULT: "The usual one",
                "normalvariate": "Python normalvariate",
                "cpp": "C++ (libstdc++)",
                "gsl": "GSL gaussian",
                "gsl-ziggurat": "GSL ziggurat",
            },
        ),
    ),
    build=_normal,
    needs_generator=True,
    formula="what randn, rnorm or gauss gives on this generator",
    cost="1 to 2.7, by the system",
)

"""Each system's own call for a normal."""

from collections.abc import Callable
from functools import partial

from randscope.core.params import Choice
from randscope.samplers.base import MEAN_AND_SD, NORMAL, Sampler, SamplerEntry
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

_CALLS: dict[tuple[str, str], Callable[[float, float], Sampler]] = {
    ("mt19937", DEFAULT): LegacyPolar,
    ("mt19937", "cpp"): CppPolar,
    ("mt19937", "gsl"): GslPolar,
    ("mt19937", "gsl-ziggurat"): partial(NativeZiggurat, system=GSL),
    ("pcg64", DEFAULT): partial(NativeZiggurat, system=NUMPY),
    ("matlab", DEFAULT): partial(NativeZiggurat, system=MATLAB),
    ("r", DEFAULT): RInversion,
    ("python", DEFAULT): PythonGauss,
    ("python", "normalvariate"): RatioOfUniforms,
    ("java", DEFAULT): JavaPolar,
}


def _normal(mean: float, sd: float, call: str, generator: str) -> Sampler:
    return native_call(_CALLS, generator, call, "normals")(mean, sd)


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
    note="NumPy's default_rng and MATLAB use a ziggurat, R inversion, Python Box–Muller, and "
    "RandomState, Java and C++ the polar method.",
)

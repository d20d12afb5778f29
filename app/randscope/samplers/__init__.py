"""Uniforms in, variates out, one method a file."""

import functools
from typing import Any

from randscope.core.registry import Registry
from randscope.generators.base import DOUBLE_GRID
from randscope.samplers import (
    any_scipy,
    correlated,
    custom,
    discrete,
    integers,
    inversion,
    named,
    normal_pairs,
    normal_sum,
    rejection,
    round_shapes,
    shuffles,
    ziggurat,
    ziggurat_1984,
)
from randscope.samplers.base import Sampler, SamplerEntry
from randscope.samplers.native.integers import INTEGERS_NATIVE
from randscope.samplers.native.normals import NORMAL_NATIVE


class _Samplers(Registry[SamplerEntry]):
    def _resolve(self, entry: SamplerEntry, given: dict[str, str]) -> dict[str, Any]:
        declared = {param.name for param in entry.params}
        extra = [f"{key}={value}" for key, value in given.items() if key not in declared]
        if extra and entry.collects and entry.collects not in given:
            given = {key: value for key, value in given.items() if key in declared}
            given[entry.collects] = f"[{', '.join(extra)}]"
        return super()._resolve(entry, given)


SAMPLERS = _Samplers(
    "sampler",
    [
        inversion.UNIFORM,
        inversion.EXPONENTIAL,
        rejection.SEMICIRCLE,
        NORMAL_NATIVE,
        ziggurat.ZIGGURAT,
        normal_pairs.POLAR,
        normal_pairs.BOX_MULLER,
        inversion.NORMAL_INVERSE,
        rejection.NORMAL_REJECTION,
        normal_sum.NORMAL_SUM,
        ziggurat_1984.ZIGGURAT_1984,
        named.GAMMA_ENTRY,
        named.BETA_ENTRY,
        named.CHI_SQUARE,
        named.STUDENT_T,
        named.LOGNORMAL,
        named.CAUCHY,
        named.WEIBULL,
        named.TRIANGULAR,
        discrete.BINOMIAL,
        discrete.POISSON,
        discrete.GEOMETRIC,
        discrete.WEIGHTED,
        integers.INTEGERS,
        INTEGERS_NATIVE,
        shuffles.SHUFFLE,
        round_shapes.DISC,
        round_shapes.SPHERE,
        round_shapes.BALL,
        correlated.NORMAL_2D,
        correlated.MULTINORMAL,
        custom.CUSTOM,
        custom.CUSTOM_2D,
        inversion.TRANSFORM,
        any_scipy.SCIPY,
    ],
)


def make_sampler(spec: str, grid: int = DOUBLE_GRID, generator: str = "") -> Sampler:
    """The sampler that a SPEC names, for a generator whose outputs are k/grid.

    `generator` is its SPEC, or "data". It may be left out where only the target is wanted.
    """
    entry = SAMPLERS[spec.partition(":")[0]]
    return _prototype(spec, grid, generator.partition(":")[0] * entry.needs_generator).fresh()


@functools.lru_cache(maxsize=4)
def _prototype(spec: str, grid: int, generator: str) -> Sampler:
    entry, values = SAMPLERS.parse(spec)
    if entry.needs_grid:
        values["grid"] = grid
    if entry.needs_generator:
        values["generator"] = generator
    return entry.build(**values)

"""Samples a second on `mt19937`, beside NumPy's own calls on its default generator."""

import numpy as np
from common import best_in_turns, faster

import randscope

COUNT = 1_000_000


def measure():
    rng, legacy = np.random.default_rng(1), np.random.RandomState(1)
    for spec, call, arguments, target in (
        ("integers:n=6", rng.integers, (0, 6), 2),
        ("normal-polar", legacy.randn, (), 2),
        *((f"gamma:shape={shape}", rng.standard_gamma, (shape,), 1.5) for shape in (0.5, 2, 100)),
        *((f"beta:a={a},b={b}", rng.beta, (a, b), 1.5) for a, b in ((0.5, 0.5), (2, 5))),
        *((f"student-t:df={df}", rng.standard_t, (df,), 1.5) for df in (1, 5)),
        *((f"poisson:mean={mean}", rng.poisson, (mean,), 1.5) for mean in (4, 50, 10**6)),
    ):
        stream = randscope.stream(sampler=spec)
        ours, theirs = best_in_turns(
            lambda s=stream: s.take(COUNT), lambda c=call, a=arguments: c(*a, COUNT), rounds=15
        )
        yield faster(f"`{spec}`", ours, f"NumPy `{call.__name__}`", theirs, target, "M/s")

"""Every sampler through randscope.stream, beside the nearest call of NumPy or SciPy.

Ours run on `mt19937` unless they need another generator, and the peers on NumPy's default.
"""

import numpy as np
from common import OWN_TIME, best_in_turns, faster
from scipy import stats

import randscope
from randscope.samplers import SAMPLERS

COUNT = 1_000_000  # numbers; a point or a shuffle counts as several

rng, legacy = np.random.default_rng(1), np.random.RandomState(1)


def peer(call, *arguments, **options):
    name = f"{'SciPy' if call.__name__ == 'rvs' else 'NumPy'} `{call.__name__}`"
    return name, lambda size: call(*arguments, size=size, **options)


RANDN = "NumPy's legacy `randn`", legacy.randn
NORMAL, DIE = peer(rng.standard_normal), peer(rng.integers, 0, 6)
CHOICE = peer(rng.choice, 4, p=[0.1, 0.2, 0.4, 0.3])
SHUFFLES = "NumPy `permuted`", lambda size: rng.permuted(np.tile(range(10), (size, 1)), axis=1)


def directions(dimension):
    return peer(stats.uniform_direction(dimension).rvs, random_state=rng)


def correlated(dimension):
    return peer(rng.multivariate_normal, np.zeros(dimension), np.eye(dimension))


TARGETS = {
    "integers:n=6": (DIE, 2),
    "normal-polar": (RANDN, 2),
    **{f"gamma:shape={a}": (peer(rng.standard_gamma, a), 1.5) for a in (0.5, 2, 100)},
    **{f"beta:a={a},b={b}": (peer(rng.beta, a, b), 1.5) for a, b in ((0.5, 0.5), (2, 5))},
    **{f"student-t:df={df}": (peer(rng.standard_t, df), 1.5) for df in (1, 5)},
    **{f"poisson:mean={mean}": (peer(rng.poisson, mean), 1.5) for mean in (4, 50, 10**6)},
}
PEERS = {
    "uniform:low=1,high=3": peer(rng.uniform, 1, 3),
    "exponential": peer(rng.exponential),
    "semicircle": peer(stats.semicircular.rvs, random_state=rng),
    "normal-native": RANDN,
    "chi-square": peer(rng.chisquare, 4),
    "lognormal": peer(rng.lognormal),
    "cauchy": peer(rng.standard_cauchy),
    "weibull": peer(rng.weibull, 1.5),
    "triangular": peer(rng.triangular, 0, 0.5, 1),
    "binomial": peer(rng.binomial, 10, 0.5),
    "geometric": peer(rng.geometric, 0.25),
    "discrete": CHOICE,
    "discrete:method=alias": CHOICE,
    "integers-native": peer(legacy.randint, 0, 6),
    "shuffle": SHUFFLES,
    "shuffle:method=native": SHUFFLES,
    "disc": directions(2),
    "sphere": directions(3),
    "ball": directions(3),
    "normal2d": correlated(2),
    "multinormal": correlated(3),
    "transform": peer(rng.power, 0.5),
    "scipy:name=gamma,a=2": peer(rng.standard_gamma, 2),
}


def row_for(spec, theirs, target=0, generator="mt19937"):
    stream, (name, draw) = randscope.stream(generator, sampler=spec), theirs
    size = COUNT // stream.sampler.target.dimension
    times = best_in_turns(
        lambda: stream.take(size), lambda: draw(size), rounds=25 if target else 5, clock=OWN_TIME
    )
    work = f"`{spec}`" + f" on `{generator}`" * (generator != "mt19937")
    row = faster(work, times[0], name, times[1], target, "M/s")
    return row if target else row._replace(target="none")


def measure():
    yield from (row_for(spec, *wanted) for spec, wanted in TARGETS.items())
    yield from (row_for(spec, theirs) for spec, theirs in PEERS.items())
    yield row_for("normal-native", NORMAL, generator="pcg64")
    yield row_for("integers-native", DIE, generator="pcg64")
    # The other normals, and those with no counterpart, stand beside NumPy's normals.
    measured = {spec.partition(":")[0] for spec in (*TARGETS, *PEERS)}
    yield from (row_for(entry.id, NORMAL) for entry in SAMPLERS if entry.id not in measured)

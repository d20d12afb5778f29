"""For each sampler, the calls that give its values, by the system that has them."""

from collections.abc import Callable

from randscope.streams.same_as.programs import SHOWN

Calls = dict[str, str]

# NumPy rejects as we do from the first; beyond the second, rounding would part the two in the end.
_POISSON_MEANS = (10, 1000)
# Below these, RandomState's ln(1 − p) is too rough, and Generator turns to its ziggurat.
_LEAST_GEOMETRIC = {"mt19937": 1e-3, "pcg64": 1 / 3}


def literal(value: float) -> str:
    return repr(value).removesuffix(".0")


def placed(call: str, shift: float, scale: float = 1) -> str:
    """shift + scale·call, without the parts that change nothing."""
    if scale != 1:
        call = f"{scale!r} * " + (f"({call})" if " / " in call or " * " in call else call)
    return f"{literal(shift)} + {call}" if shift else call


def _listed(*arguments: float) -> str:
    return ", ".join(map(literal, arguments))


def _numpy(name: str, *arguments: float) -> str:
    return f"rng.{name}({_listed(*arguments)}, size={SHOWN})"


def _both_numpys(call: str) -> Calls:
    return {"mt19937": call, "pcg64": call}


def _uniform(low: float, high: float) -> Calls:
    return {
        **_both_numpys(_numpy("uniform", low, high)),
        "python": f"random.uniform({_listed(low, high)})",
        "r": f"runif({_listed(SHOWN, low, high)})",
    }


def _exponential(mean: float) -> Calls:
    return {
        "mt19937": _numpy("exponential", mean),
        "python": f"random.expovariate(1 / {literal(mean)})",
    }


def _native_normal(mean: float, sd: float, call: str) -> Calls:
    if call == "cpp":
        return {"mt19937": "d(g)"}
    if call in ("gsl", "gsl-ziggurat"):
        name = "gsl_ran_gaussian" + "_ziggurat" * (call != "gsl")
        return {"mt19937": placed(f"{name}(r, 1)", mean, sd)}
    return {
        **_both_numpys(_numpy("normal", mean, sd)),
        "python": f"random.{call if call == 'normalvariate' else 'gauss'}({_listed(mean, sd)})",
        "matlab": placed(f"randn({SHOWN}, 1)", mean, sd),
        "r": f"rnorm({_listed(SHOWN, mean, sd)})",
        "java": placed("r.nextGaussian()", mean, sd),
    }


def _native_integers(n: int, first: int, call: str) -> Calls:
    shift = 1 - first  # R counts from 1
    in_r = f"sample({n}, {SHOWN}, replace = TRUE)"
    # Java's int, and RandomState's on Windows, stop at 2³¹ − 1.
    wide = f"{first}L" if first + n > 2**31 else first
    wide_type = ", dtype=np.int64" if first + n > 2**31 else ""
    return {
        "pcg64": _numpy("integers", first, first + n),
        "mt19937": f"rng.randint({first}, {first + n}, size={SHOWN}{wide_type})",
        "python": f"random.randint({first}, {first + n - 1})",
        "r": f"{in_r} {'-' if shift > 0 else '+'} {abs(shift)}" if shift else in_r,
        "java": f"{wide} + r.nextInt({n})" if first else f"r.nextInt({n})",
    }


def _shuffle(n: int, method: str, call: str) -> Calls:
    if method != "native":
        return {}
    return {
        **_both_numpys(f"rng.permutation({n})"),
        "python": f"a = list(range({n}))\nrandom.shuffle(a)\na",
        "r": f"sample(0:{n - 1})",
        "java": "var a = new ArrayList<>();\n"
        f"for (int i = 0; i < {n}; i++)\n  a.add(i);\nCollections.shuffle(a, r);",
    }


def _discrete(weights: tuple[float, ...], method: str) -> Calls:
    if method == "alias":
        return {}
    row = f"[{_listed(*weights)}]"
    return {
        **_both_numpys(f"w = np.array({row}, float)\nrng.choice(len(w), {SHOWN}, p=w / w.sum())"),
        "python": f"random.choices(range({len(weights)}), {row})[0]",
    }


def _poisson(mean: float) -> Calls:
    least, most = _POISSON_MEANS
    return _both_numpys(_numpy("poisson", mean)) if least <= mean <= most else {}


def _weibull(shape: float, scale: float) -> Calls:
    return {
        "mt19937": placed(_numpy("weibull", shape), 0, scale),
        "python": f"random.weibullvariate({_listed(scale, shape)})",
    }


def _triangular(low: float, mode: float, high: float) -> Calls:
    return {
        **_both_numpys(_numpy("triangular", low, mode, high)),
        "python": f"random.triangular({_listed(low, high, mode)})",
    }


def _geometric(p: float) -> Calls:
    call = _numpy("geometric", p)
    return {system: call for system, least in _LEAST_GEOMETRIC.items() if p >= least}


# Each takes its sampler's parameters.
CALLS: dict[str, Callable[..., Calls]] = {
    "uniform": _uniform,
    "exponential": _exponential,
    "normal-native": _native_normal,
    "normal-polar": lambda mean, sd: {"java": placed("r.nextGaussian()", mean, sd)},
    "normal-ziggurat1984": lambda mean, sd: {
        "matlab5-randn": placed(f"randn({SHOWN}, 1)", mean, sd)
    },
    "integers-native": _native_integers,
    "shuffle": _shuffle,
    "discrete": _discrete,
    "poisson": _poisson,
    "weibull": _weibull,
    "triangular": _triangular,
    "geometric": _geometric,
}

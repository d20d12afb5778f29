"""“Same as” is tested by running it. tests/benchmarks/same_as.py runs C, Java and Node."""

import random
import re
from contextlib import suppress

import numpy as np
import pytest

import randscope
from randscope import InputError
from randscope.generators import GENERATORS
from randscope.streams.same_as import same_as
from randscope.streams.same_as.calls import CALLS
from randscope.streams.same_as.programs import PROGRAMS, SHOWN
from randscope.streams.subject import Subject

SPECS = [
    "uniform",
    "uniform:low=-2.5,high=1e6",
    "exponential:mean=0.3",
    "normal-native",
    "normal-native:mean=-5,sd=0.125",
    "normal-native:mean=1e-7,call=normalvariate",
    "normal-polar:mean=5",
    "normal-ziggurat1984",
    "integers-native",
    "integers-native:n=8,first=-3",
    "integers-native:n=2^31-1,first=1e9",
    "shuffle:n=52,method=native",
    "shuffle",
    "discrete:weights=[0.5,0,3,1e-2]",
    "discrete:method=alias",
    "weibull:shape=0.7,scale=3",
    "triangular:low=-1,mode=4,high=5",
    *(f"geometric:p={p}" for p in ("0.001", "0.33", "1/3", "1")),
    "poisson",
    "poisson:mean=10",
    "poisson:mean=1000",
]
IN_PYTHON = [name for name, program in PROGRAMS.items() if program.system in ("NumPy", "Python")]


def run(code, repeats):
    """The values of its last line. The first two set the generator up, and the rest repeat."""
    *lines, expression = code.splitlines()
    setup, statements = lines[:2], lines[2:]
    names, values = {}, []
    exec("\n".join(setup), names)
    steps, result = compile("\n".join(statements), "", "exec"), compile(expression, "", "eval")
    for _ in range(repeats):
        exec(steps, names)
        values.append(eval(result, names))
    return np.ravel(values)


def test_every_call_is_tried():
    assert {spec.partition(":")[0] for spec in SPECS} == set(CALLS)
    assert set(PROGRAMS) <= {entry.id for entry in GENERATORS}


@pytest.mark.parametrize("generator", IN_PYTHON)
def test_the_call_gives_the_samples(generator):
    tried, before = 0, random.getstate()
    for spec in SPECS:
        for seed in (None, 0, 2**32 - 1):
            with suppress(InputError):
                stream = randscope.stream(generator, seed, spec)
                if code := same_as(Subject(generator, seed, spec)).code:
                    theirs = run(code, 100)
                    ours = stream.take(100 * SHOWN).ravel()[: len(theirs)]
                    np.testing.assert_allclose(ours, theirs, rtol=1e-13, atol=1e-14, err_msg=code)
                    tried += 1
    random.setstate(before)
    assert tried >= 3 * 10


@pytest.mark.parametrize("name", ["sobol", "halton"])
def test_the_call_gives_the_quasi_random_points(name):
    for given, d in ((name, 2), (f"{name}:d=3", 3)):
        theirs = run(same_as(Subject(given, None, "uniform:low=1,high=3")).code, 4)
        ours = randscope.stream(f"{name}:d={d}", None, "uniform:low=1,high=3").take(32 * d)
        np.testing.assert_allclose(ours, theirs, rtol=1e-14)


@pytest.mark.parametrize(
    ("subject", "system", "code"),
    [
        (Subject("matlab", 1, "normal-native"), "MATLAB", "rng(1, 'twister')\nrandn(10, 1)"),
        (Subject("r", 7, "normal-native:mean=5,sd=2"), "R", "set.seed(7)\nrnorm(10, 5, 2)"),
        (
            Subject("r", -1, "integers-native:call=rounding"),
            "R",
            'set.seed(-1, sample.kind = "Rounding")\nsample(6, 10, replace = TRUE) - 1',
        ),
        (
            Subject("php", 3, "uniform:low=1,high=3"),
            "PHP 8",
            "mt_srand(3);\n1 + 2.0 * (mt_rand() / 2147483648)",
        ),
        (Subject("javascript:bits=52"), "Node 20", "// node --random-seed=42\nMath.random()"),
    ],
)
def test_the_calls_of_other_languages_name_this_seed_and_these_parameters(subject, system, code):
    assert (same_as(subject).system, same_as(subject).code) == (system, code)


@pytest.mark.parametrize(
    ("subject", "remark"),
    [
        (Subject("matlab", 1, "normal-ziggurat"), "“Normal, the language's own” has one"),
        (Subject("python", 1, "shuffle"), "“The language's own” has one"),
        (Subject("matlab", 1, "integers"), "to give these samples.$"),
        (Subject("mt19937", 0, "normal-native:call=gsl"), "4357 in place of 0"),
        (Subject("minstd", 0), "1 in place of 0"),
        (Subject("lcg:m=31", 62), "1 in place of 0"),
        (Subject("javascript", 0), "choose one"),
        (Subject("matlab5:xor=false"), "to give these samples.$"),
        (Subject("matlab5-randn"), "to give these samples.$"),
        (Subject("os"), "to give these samples.$"),
        (Subject("xorshift32"), "It follows Marsaglia"),
        (Subject("pcg64", state="{}"), "saved state"),
    ],
)
def test_where_there_is_no_call_it_says_so(subject, remark):
    said = same_as(subject)
    assert not said.code and said.remark.startswith("No ") and re.search(remark, said.remark)


def test_every_generator_has_a_whole_call_or_a_reason():
    for entry in GENERATORS:
        said = same_as(Subject(entry.id))
        assert said.remark and "$" not in said.code + said.system
        assert not said.code or not entry.seed or str(entry.seed.default) in said.code

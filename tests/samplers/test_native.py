"""The native samplers against recorded output, and against NumPy and Python themselves."""

import json
import random

import numpy as np
import pytest
from numpy.random import Generator, Philox, RandomState, default_rng
from scipy import stats

import randscope
from randscope import InputError
from randscope.core.text import number
from randscope.samplers import make_sampler
from randscope.streams.stream import Stream
from support import DATA, figure_of, scene

# Each entry names its source.
RECORDED = json.loads((DATA / "native_samplers.json").read_text(encoding="utf-8"))
CALLS = sorted({(entry["generator"], entry["sampler"]) for entry in RECORDED})
# Another C library's logarithm or cosine may differ in the last bit.
LAST_BITS = 2e-15


@pytest.mark.parametrize(
    "entry", RECORDED, ids=lambda e: "{generator} {sampler} {seed}".format(**e)
)
def test_recorded_output(entry):
    first, later = entry["first"], {int(place): value for place, value in entry["at"].items()}
    stream = randscope.stream(entry["generator"], entry["seed"], entry["sampler"])
    samples = stream.take(max([len(first), *later])).ravel()
    ours = [*samples[: len(first)], *(samples[place - 1] for place in later)]
    tolerance = max(entry["tolerance"], LAST_BITS)
    assert ours == pytest.approx([*first, *later.values()], abs=tolerance, rel=0)


def repeated(call, *arguments):
    return lambda seed, count: [
        getattr(source, call)(*arguments) for source in [random.Random(seed)] for _ in range(count)
    ]


@pytest.mark.parametrize(
    ("generator", "call", "theirs"),
    [
        ("pcg64", "default", lambda seed, n: default_rng(seed).normal(0, 1, n)),
        ("philox", "default", lambda seed, n: Generator(Philox(seed)).normal(0, 1, n)),
        ("mt19937", "default", lambda seed, n: RandomState(seed).randn(n)),
        ("python", "default", repeated("gauss", 0, 1)),
        ("python", "normalvariate", repeated("normalvariate", 0, 1)),
    ],
)
def test_normals_are_numpys_and_pythons_tails_included(generator, call, theirs):
    ours = randscope.stream(generator, 2025, f"normal-native:call={call}").take(10**5)
    assert np.abs(ours).max() > 3.7
    np.testing.assert_allclose(ours, theirs(2025, 10**5), rtol=0, atol=1e-14)


@pytest.mark.parametrize("n", [2, 7, 8, 1000, 2**16, 2**30 + 1, 2**31 - 1])
@pytest.mark.parametrize(
    ("generator", "theirs"),
    [
        ("pcg64", lambda n: default_rng(7).integers(-3, n - 3, 2000)),
        ("philox", lambda n: Generator(Philox(7)).integers(-3, n - 3, 2000)),
        ("mt19937", lambda n: RandomState(7).randint(-3, n - 3, 2000)),
        ("python", lambda n: repeated("randint", -3, n - 4)(7, 2000)),
    ],
)
def test_integers_are_numpys_and_pythons(generator, theirs, n):
    stream = randscope.stream(generator, 7, f"integers-native:n={n},first=-3")
    assert np.array_equal(stream.take(2000), theirs(n))
    sampler = stream.sampler
    # A right prediction fails one of these 28 with probability 0.003.
    assert stats.binomtest(sampler.accepted, sampler.attempts, sampler.acceptance).pvalue > 1e-4


@pytest.mark.parametrize("n", [2, 52, 1000])
@pytest.mark.parametrize(
    ("generator", "source"),
    [("pcg64", default_rng), ("mt19937", RandomState), ("python", random.Random)],
)
def test_shuffles_are_numpys_and_pythons_row_after_row(generator, source, n):
    theirs, rows = source(7), [list(range(n)) for _ in range(80)]
    for row in rows:
        theirs.shuffle(row)
    assert randscope.stream(generator, 7, f"shuffle:n={n},method=native").take(80).tolist() == rows


def test_java_takes_the_top_bits_at_a_power_of_two():
    """new Random(42).nextInt(16), recorded by running OpenJDK 17."""
    rolls = randscope.stream("java", 42, "integers-native:n=16").take(6)
    assert rolls.tolist() == [11, 0, 10, 0, 4, 15]


def test_a_state_in_mid_word_holds_the_half_that_numpy_holds():
    stream, theirs = randscope.stream("pcg64", 3, "integers-native"), default_rng(3)
    assert np.array_equal(stream.take(3), theirs.integers(0, 6, 3))
    saved, state = stream.state(), theirs.bit_generator.state
    assert (saved["state"], saved["half"]) == (state["state"], state["uinteger"])
    with pytest.raises(InputError, match="“half” must be"):
        stream.restore(saved | {"half": 2**32})
    uniforms = randscope.stream("pcg64")
    uniforms.restore(saved)
    assert uniforms.take(1)[0] == theirs.random()


@pytest.mark.parametrize(("generator", "spec"), CALLS)
def test_block_size_and_saved_states_change_nothing(generator, spec):
    """Odd counts stop in the middle of a pair, or of a 64-bit word."""
    sizes = [1, 1, 1, 0, 2, 7, 1001, 3]
    whole = randscope.stream(generator, 5, spec).take(20_000)
    stream, pieces = randscope.stream(generator, 5, spec), []
    for size in sizes:
        saved = json.dumps(stream.state())
        assert json.dumps(stream.state()) == saved
        stream.take(1)
        stream = randscope.stream(generator, 99, spec)
        stream.restore(json.loads(saved))
        pieces.append(stream.take(size))
    assert np.array_equal(np.concatenate(pieces), whole[: sum(sizes)])
    start = randscope.stream(generator, 5, spec)
    small = Stream(start.generator, start.sampler, start.names, block=201)
    assert np.array_equal(small.take(20_000), whole)


@pytest.mark.parametrize(
    ("generator", "call", "layers", "r"),
    [
        ("pcg64", "default", 256, 3.654),
        ("matlab", "default", 256, 3.654),
        ("mt19937", "gsl-ziggurat", 128, 3.444),
    ],
)
def test_a_native_ziggurat_is_normal_in_its_tail_and_drawn_from_its_own_table(
    generator, call, layers, r
):
    """r is each system's published constant. Seeded: the nine tests fail once in 1,000."""
    spec = f"normal-native:call={call}"
    stream = randscope.stream(generator, 1, spec)
    x, sampler = stream.take(4 * 10**6), stream.sampler
    tail = x[np.abs(x) > r]
    assert stats.kstest(np.abs(tail), stats.truncnorm(r, np.inf).cdf).pvalue > 1e-4
    assert stats.binomtest(int(np.sum(tail > 0)), len(x), stats.norm.sf(r)).pvalue > 1e-4
    expected = sampler.sections.shares * sampler.attempts
    assert stats.chisquare(sampler.tallies, expected).pvalue > 1e-4
    overlay = figure_of(scene("histogram", generator, spec, seed=1))
    texts = [mark.text for mark in overlay.panels[0].marks if hasattr(mark, "text")]
    assert any(mark.label.startswith(f"{layers} layers") for mark in overlay.panels[0].marks)
    assert any(f"r = {r:.2f}" in text for text in texts)


@pytest.mark.parametrize(("generator", "spec"), [c for c in CALLS if "shuffle" not in c[1]])
def test_the_method_view_writes_out_the_sample_that_the_stream_made(generator, spec):
    last = randscope.stream(generator, sampler=spec).take(101)[-1]
    text = figure_of(scene("method", generator, spec, count=101)).parts[0].text
    assert (number(last) if "normal" in spec else f"x\xa0=\xa0{last:,.0f}") in text


def test_the_users_own_numbers_have_no_native_call():
    with pytest.raises(InputError, match="on your own numbers; there is on matlab"):
        randscope.stream(input=str(DATA / "inputs" / "numpy.npy"), sampler="normal-native")


def test_gsl_skips_a_word_of_zero():
    sampler, out = make_sampler("normal-native:call=gsl", generator="mt19937"), np.empty(2)
    words = np.array([0, 2**31, 0, 0, 3 * 2**30, 2**31, 2**30, 0, 7], np.uint64)
    assert sampler.convert(words, out) == (7, 2)
    assert out == pytest.approx(np.array([0.5, -0.5]) * np.sqrt(-2 * np.log(0.25) / 0.25))


@pytest.mark.parametrize(
    ("generator", "spec", "cause"),
    [
        ("randu", "normal-native", "no native call for normals on randu.*matlab, python, r, java"),
        ("matlab", "integers-native", "no native call for integers.*python, r, java, mt19937"),
        ("randu", "shuffle:method=native", "no native call for shuffles on randu"),
        ("java", "shuffle:method=native,call=rounding", "it needs r$"),
        ("pcg64", "normal-native:call=cpp", "no cpp on pcg64; it needs mt19937"),
    ],
)
def test_a_missing_call_names_the_generators_that_have_it(generator, spec, cause):
    with pytest.raises(InputError, match=cause):
        randscope.stream(generator, sampler=spec)


@pytest.mark.parametrize(("generator", "spec"), [c for c in CALLS if "shuffle" not in c[1]])
def test_the_stated_cost_is_what_the_stream_uses(generator, spec):
    stream, runs = randscope.stream(generator, 1, spec), []
    stream.tap = lambda run: runs.append(len(run))
    stream.take(10**5)
    words_to_a_uniform = 2 if generator == "matlab" or "cpp" in spec else 1
    stated = float(stream.sampler.notes.cost.partition(",")[0])
    assert sum(runs) / 10**5 / words_to_a_uniform == pytest.approx(stated, rel=0.01)

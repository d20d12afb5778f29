"""Python's own objects. The expected values come from a second generator with the same seed."""

import array
import itertools
import random
from collections import Counter, deque, namedtuple
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from data.reading import check, in_python, said
from randscope.core.errors import InputError


def numpy():
    return np.random.default_rng(1)


def python(draw, count=1000):
    generator = random.Random(1)
    return [draw(generator) for _ in range(count)]


def calling(draw):
    generator = random.Random(1)
    return lambda: draw(generator)


U = numpy().random(1000)
DICE = numpy().integers(1, 7, 1000)
WORDS = python(lambda r: r.getrandbits(64))
SIDES = numpy().choice(["H", "T"], 1000)
POINTS = numpy().normal(size=(300, 2))
DECKS = python(lambda r: r.sample(range(5), 5), 200)
TALLY = np.c_[np.unique(DICE, return_counts=True)]
Point = namedtuple("Point", "x y")

SOURCES = {
    "array": (U, "uniforms", U),
    "column": (U[:, None], "uniforms", U),
    "big-endian": (U.astype(">f8"), "uniforms", U),
    "list": (U.tolist(), "uniforms", U),
    "list of scalars": (list(DICE), "integers", DICE),
    "uneven rows": ([U[:10], U[10:]], "uniforms", U),
    "deque": (deque(U), "uniforms", U),
    "array module": (array.array("d", U), "uniforms", U),
    "fractions": (list(map(Fraction, U)), "uniforms", U),
    "decimals": ([Decimal(repr(u)) for u in U.tolist()], "uniforms", U),
    "numerals": (list(map(str, DICE)), "integers", DICE),
    "64 bits": (WORDS, "integers", np.array(WORDS, np.uint64)),
    "128 bits": ([w << 64 | 7 for w in WORDS], "integers", np.array(WORDS, np.uint64)),
    "booleans": (U < 0.5, "integers", U < 0.5),
    "bytes": (numpy().bytes(999), "integers", list(numpy().bytes(999))),
    "symbols": (SIDES.tolist(), "symbols", SIDES),
    "array of symbols": (SIDES, "symbols", SIDES),
    "rows": (DECKS, "draws", DECKS),
    "rows of symbols": (
        [["ABCDE"[k] for k in deck] for deck in DECKS],
        "draws",
        np.array([*"ABCDE"])[DECKS],
    ),
    "named tuples": ([Point(*row) for row in POINTS], "points", POINTS),
    "records": (np.rec.fromarrays(POINTS.T, names="x,y"), "points", POINTS),
    "dict of arrays": ({"x": POINTS[:, 0], "y": POINTS[:, 1]}, "points", POINTS),
    "Counter": (Counter(DICE.tolist()), "tally", TALLY),
    "dict of counts": (dict(TALLY.tolist()), "tally", TALLY),
    "numpy.unique": (np.unique(DICE, return_counts=True), "tally", TALLY),
    "value_counts": (pd.Series(DICE).value_counts(), "tally", TALLY),
    "Series": (pd.Series(U, name="count"), "uniforms", U),
    "nullable Series": (pd.Series(DICE, dtype="Int64"), "integers", DICE),
    "categories": (pd.Series(SIDES, dtype="category"), "symbols", SIDES),
    "iterator": (iter(U[:900]), "uniforms", U[:900]),
    "Generator": (numpy(), "uniforms", U),
    "BitGenerator": (np.random.PCG64(1), "uniforms", U),
    "RandomState": (np.random.RandomState(1), "uniforms", np.random.RandomState(1).rand(1000)),
    "Random": (random.Random(1), "uniforms", python(random.Random.random)),
    "f()": (calling(lambda r: r.gauss(0, 1)), "samples", python(lambda r: r.gauss(0, 1))),
    "f(n)": (numpy().random, "uniforms", U),
    "f(n) of bytes": (numpy().bytes, "integers", list(numpy().bytes(1000))),
    "f() of words": (calling(lambda r: r.getrandbits(64)), "integers", np.array(WORDS, np.uint64)),
    "f() of symbols": (
        calling(lambda r: r.choice("HT")),
        "symbols",
        python(lambda r: r.choice("HT")),
    ),
    "f() of rows": (calling(lambda r: r.sample(range(5), 5)), "draws", DECKS),
    "generator function": (lambda: (yield from U), "uniforms", U),
}


@pytest.mark.parametrize("name", SOURCES)
def test_objects(name):
    source, kind, expected = SOURCES[name]
    check(in_python(source), kind, expected)


def test_what_is_left_out_is_said():
    assert "first 1,000 values" in said(in_python(itertools.cycle(U)))
    assert not in_python(iter(U[:900])).notes
    assert in_python(np.tile(U, 3)).count == 3000
    assert "top 64 of each integer's 128 bits" in said(in_python(SOURCES["128 bits"][0]))
    assert in_python(random).count == 1000
    for gappy in (
        [*U, None],
        pd.Series([*U, None], dtype="Float64"),
        np.ma.masked_equal([*U, 7], 7),
    ):
        assert "1 value is invalid" in said(in_python(gappy))
        check(in_python(gappy, missing="omit"), "uniforms", U)


def test_a_dataset_does_not_change_with_its_array():
    source = U.copy()
    dataset = in_python(source)
    source[:] = 0
    check(dataset, "uniforms", U)


CIRCLE: list = []
CIRCLE.append(CIRCLE)


@pytest.mark.parametrize(
    "source",
    [
        *(None, 5, object(), np.float64(1), [], [[]], {}, {1, 2}, Counter(), iter([]), CIRCLE),
        *([1j] * 9, np.array([1j]), [object()] * 9, np.arange(9).astype("M8[D]"), range(10**12)),
        *(pd.DataFrame(), {"a": [1, 2], "b": [1, 2, 3]}, [10**400, 0.5], [-(10**30), 1]),
        *(lambda: None, lambda: 1 / 0, lambda a, b: 0, lambda n: [], int.from_bytes, dict),
    ],
    ids=lambda source: type(source).__name__,
)
def test_bad_input_raises_input_error(source):
    with pytest.raises(InputError):
        in_python(source).reader()

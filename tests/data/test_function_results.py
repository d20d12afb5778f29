"""Functions whose results are rows, in this process and in their own. NumPy makes the values."""

from contextlib import closing

import numpy as np
import pytest

import randscope
from data.reading import check, in_python, said
from randscope.data.sources import open_python


def rng():
    return np.random.default_rng(1)


def test_a_shuffle_of_n_is_judged_as_shuffles():
    """Seeded; a sound one has a finding at most once in 500 seeds."""
    source, twin = rng(), rng()
    dataset = in_python(lambda n: source.permutation(n), 4096)
    check(dataset, "draws", [twin.permutation(1024) for _ in range(4)])
    assert "with n = 1024" in dataset.description
    assert in_python(source.permutation, 1000).kind == "draws"
    assert randscope.test(lambda n: source.permutation(n)).verdict == "pass"
    halves = randscope.test(
        lambda n: np.r_[source.permutation(n // 2), n // 2 + source.permutation(n // 2)]
    )
    assert halves.verdict == "fail"


def test_only_fresh_draws_without_replacement_are_rows():
    source = rng()
    assert in_python(lambda n: source.choice(5000, n, replace=False), 8192).kind == "draws"
    assert in_python(lambda n: source.choice(5000, n), 8192).kind == "integers"
    cycle = iter(np.tile(source.permutation(4096), 2).reshape(8, -1))
    assert in_python(lambda n: next(cycle), 8192).kind == "integers"
    assert in_python(source.permutation, 8192, values="integers").kind == "integers"


@pytest.mark.parametrize(
    ("function", "kind", "words"),
    [
        ("lambda size: G.permutation(size)", "draws", "with size = 1024"),
        ("lambda: G.permutation(52).tolist()", "draws", "with no argument"),
        ("lambda n: G.normal(size=(n, 2))", "samples", "values='points'"),
    ],
)
def test_a_function_in_a_file_is_read_likewise(function, kind, words, tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(f"import numpy\nG = numpy.random.default_rng(1)\nf = {function}\n")
    with closing(open_python(f"{path}:f", {})) as dataset:
        assert dataset.kind == kind
        assert words in said(dataset)
        assert 5000 <= dataset.values_for(5000) < 5000 + dataset.width

"""What every registered generator promises."""

import json

import numpy as np
import pytest

from randscope import InputError
from randscope.generators import GENERATORS, make_generator
from randscope.generators.base import integers_behind

SEEDED = [entry.id for entry in GENERATORS if entry.seed]
REPEATABLE = [*SEEDED, "sobol", "halton:d=7"]


@pytest.mark.parametrize("entry", list(GENERATORS), ids=lambda entry: entry.id)
def test_range_and_note(entry):
    generator = make_generator(entry.id)
    u = generator.uniforms(20_000)
    assert len(u) == 20_000 and u.min() >= 0 and u.max() < 1
    assert int(generator.raw(1000).max()) < generator.raw_range
    assert all((entry.recurrence, entry.period, entry.state_size, entry.used_by, entry.flaws))
    assert entry.keywords


@pytest.mark.parametrize("name", REPEATABLE)
def test_block_size_changes_nothing(name):
    pieces, sizes = make_generator(name), [1, 0, 2, 255, 256, 257, 311, 624, 1, 3001]
    joined = np.concatenate([pieces.uniforms(size) for size in sizes])
    assert np.array_equal(joined, make_generator(name).uniforms(sum(sizes)))


@pytest.mark.parametrize("name", REPEATABLE)
def test_state_survives_json_in_mid_block(name):
    original, other = make_generator(name), make_generator(name, 12 if name in SEEDED else None)
    original.uniforms(335)
    other.restore(json.loads(json.dumps(original.state())))
    assert np.array_equal(other.uniforms(1000), original.uniforms(1000))


@pytest.mark.parametrize("name", REPEATABLE)
def test_a_damaged_state_is_refused_and_changes_nothing(name):
    generator = make_generator(name)
    good = generator.state()
    for key in good:
        for damage in (None, -1, 2**200, "1", [1], 0.5):
            with pytest.raises(InputError, match=key):
                generator.restore(good | {key: damage})
    assert generator.state() == good


@pytest.mark.parametrize("name", SEEDED)
def test_extreme_seeds_run_and_those_beyond_are_explained(name):
    entry, values = GENERATORS.parse(name)
    for seed in (entry.seed.low, min(entry.seed.high, entry.largest_seed(values))):
        u = make_generator(name, seed).uniforms(2000)
        assert u.min() >= 0 and u.max() < 1
    for seed in (entry.seed.low - 1, entry.seed.high + 1):
        with pytest.raises(InputError, match=f"seed: must be from .* for {name}"):
            make_generator(name, seed)


@pytest.mark.parametrize("name", REPEATABLE)
def test_the_declared_grid_recovers_the_integers(name):
    generator = make_generator(name)
    k = integers_behind(generator.uniforms(500), generator.grid)
    assert k / generator.grid == pytest.approx(make_generator(name).uniforms(500), abs=1e-15, rel=0)


@pytest.mark.parametrize(
    ("spec", "seed"), [("randu", 0), ("lcg:a=2,m=16", 1), ("xorshift32", 0), ("middle-square", 7)]
)
def test_a_degenerate_seed_runs_with_a_warning(spec, seed):
    generator = make_generator(spec, seed)
    assert generator.warning
    assert np.ptp(generator.uniforms(100)[50:]) == 0


def test_entropy_says_that_it_cannot_be_repeated():
    first, second = make_generator("os"), make_generator("os")
    assert not np.array_equal(first.uniforms(4), second.uniforms(4))
    assert "Not repeatable" in first.warning
    with pytest.raises(InputError, match="no state"):
        first.state()
    with pytest.raises(InputError, match="takes no seed"):
        make_generator("os", 1)

import json
from contextlib import closing

import numpy as np
import pytest

import randscope
from randscope import InputError
from randscope.generators import GENERATORS
from randscope.samplers import SAMPLERS
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject
from support import DATA

PINNED = json.loads((DATA / "pinned_samples.json").read_text())


def test_shapes():
    assert randscope.stream().take(0).shape == (0,)
    assert randscope.stream(sampler="sphere").take(1e3).shape == (1000, 3)
    with pytest.raises(InputError, match="not negative"):
        randscope.stream().take(-1)


@pytest.mark.parametrize("spec", PINNED)
def test_a_seed_keeps_its_stream(spec):
    """These are our own values, pinned. That they are right is for the contract tests to show."""
    samples = randscope.stream("mt19937", 1, spec).take(1000)[[0, 1, 999]]
    assert samples == pytest.approx(np.array(PINNED[spec]), rel=1e-9)


def test_every_sampler_is_pinned():
    assert {entry.id for entry in SAMPLERS} <= set(PINNED)


@pytest.mark.parametrize("name", [e.id for e in GENERATORS if e.seed and e.id != "middle-square"])
def test_saving_mid_pair_disturbs_nothing(name):
    expected = randscope.stream(name, sampler="normal-box-muller").take(20)
    stream = randscope.stream(name, sampler="normal-box-muller")
    stream.take(3)
    saved = stream.state()
    assert np.array_equal(stream.take(17), expected[3:])
    stream.restore(saved)
    assert np.array_equal(stream.take(17), expected[3:])


def test_a_stored_state_of_version_1_still_opens():
    stream = randscope.stream("matlab5", sampler="normal-polar")
    stream.restore(json.loads((DATA / "stored" / "state-1.json").read_text()))
    assert stream.take(4) == pytest.approx(
        randscope.stream("matlab5", 7, "normal-polar").take(7)[3:]
    )


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        ({"version": 2}, "newer"),
        ({"generator": "minstd"}, "not of “randu”"),
        ({"spare": [1.0, 2.0]}, "spare"),
        ({"state": {"x": -1}}, "“x” must be"),
        ({"format": "other"}, "not a Randscope state"),
    ],
)
def test_a_damaged_state_changes_nothing(damage, cause):
    stream = randscope.stream("randu", 1)
    with pytest.raises(InputError, match=cause):
        stream.restore(stream.state() | damage)
    assert stream.take(1)[0] == 65539 / 2**31


def test_matlab_vectors_have_matlabs_layout_and_restore():
    stream = randscope.stream("matlab5", 0)
    vector = stream.matlab_state()
    assert len(vector) == 35 and vector[32:] == [0, 0, 2**31 * 2**-52]
    stream.take(5)
    vector, following = stream.matlab_state(), stream.take(50)
    assert vector[33] == 5 * 2**-52
    stream.restore(vector)
    assert np.array_equal(stream.take(50), following)
    with pytest.raises(InputError, match="not exact"):
        stream.restore([round(value, 4) + 1e-20 for value in vector])
    normals = randscope.stream("matlab5-randn", 77, "normal-ziggurat1984")
    normals.restore([362436069, 521288629])  # randn('state', 0)
    assert normals.take(1)[0] == pytest.approx(-0.4325648115282207, abs=1e-15)


def test_reading_ahead_on_a_second_thread_gives_the_same_samples():
    subject = Subject(sampler="normal-ziggurat:layers=4")
    with closing(Sources()) as sources:
        assert np.array_equal(
            sources.open_for_speed(subject).take(4 * 10**6), sources.open(subject).take(4 * 10**6)
        )


def test_a_file_ends_and_never_wraps_around():
    stream = randscope.stream(input=str(DATA / "inputs" / "numpy.npy"))
    assert np.array_equal(stream.take(1000), randscope.stream("randu", 1).take(900))
    assert len(stream.take(1)) == 0


def test_equally_likely_integers_reach_the_tests_as_their_own_fractions(tmp_path):
    rolls = np.random.default_rng(1).integers(1, 7, 500)
    np.save(tmp_path / "die.npy", rolls)
    die = Subject(
        input=str(tmp_path / "die.npy"), sampler="integers:first=1", reading="values=samples"
    )
    with closing(Sources()) as sources:
        assert np.array_equal(sources.open(die, uniforms=True).take(500), (rolls - 1) / 6)

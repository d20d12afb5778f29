"""The search of seeds, through Python and the command line.

The expected values are NumPy's and Python's own, or recorded from the system that each entry names.
A search claims by luck less than once in 10⁵ tries, and every test here is seeded.
"""

import json
import random

import numpy as np
import pytest

import randscope
from analysis.predictable import sound_set
from randscope.cli.main import main
from randscope.streams.identification import index
from randscope.streams.identification.calls import normal_calls, uniform_calls
from randscope.streams.identification.seeds import all_seeds
from support import DATA

R_NORMALS = "[1] -0.56047565 -0.23017749  1.55870831  0.07050839\n"  # set.seed(123); rnorm(4)
RECORDED_NORMALS = {
    (entry["generator"], entry["sampler"]): entry
    for entry in json.loads((DATA / "native_samplers.json").read_text())
    if entry["sampler"].startswith("normal-native") and 0 < entry["seed"] <= 10_000
    if "mean" not in entry["sampler"]
}


def test_the_index_is_that_of_todays_generators():
    """If this fails, run tests/streams/seed_index.py."""
    calls, seeds = (*uniform_calls(), *normal_calls()), all_seeds()
    assert set(index.stored()) == {index.key_of(call) for call in calls}
    places = np.random.default_rng(1).integers(len(seeds), size=20)
    for call in calls:
        stored = index.stored()[index.key_of(call)]
        assert len(stored) == len(seeds)
        assert stored[places].tolist() == index.cells_of(call, seeds[places].tolist()).tolist()


@pytest.mark.parametrize("seed", [0, 7351, 10_000, 12345, 123456789, 19991231, 20240229])
def test_four_printed_values_give_the_generator_and_its_seed(seed):
    python = random.Random(seed)
    for generator, values in [
        ("pcg64", np.random.default_rng(seed).random(6)),
        ("mt19937", np.random.RandomState(seed).randn(6)),
        ("python", np.array([python.random() for _ in range(6)])),
    ]:
        found = randscope.identify(values[:4].round(4))
        assert (found.generator, found.seed) == (generator, seed) and found.confirmed >= 1
        assert found.predict(2) == pytest.approx(values[4:], rel=1e-14)


@pytest.mark.parametrize("call", RECORDED_NORMALS, ids=" ".join)
def test_each_systems_recorded_normals(call):
    entry = RECORDED_NORMALS[call]
    found = randscope.identify(np.round(entry["first"][:4], 4))
    assert (found.generator, found.seed) == (entry["generator"], entry["seed"])
    assert found.predict(1)[0] == pytest.approx(entry["first"][4], abs=1e-4)


def test_a_round_mean_and_sd_round_ends_and_dice_are_found_too():
    python = random.Random(7)
    for values, shown in [
        (np.random.default_rng(77).normal(100, 15, 12).round(2), 8),
        (np.random.RandomState(4000).uniform(-1, 1, 12).round(4), 6),
        (np.array([python.randint(1, 6) for _ in range(30)]), 20),
    ]:
        predicted = randscope.identify(values[:shown]).predict(len(values) - shown)
        assert predicted == pytest.approx(values[shown:], abs=0.005)


def test_twins_are_all_named_and_the_preferred_one_leads():
    found = randscope.identify([0.8147, 0.9058, 0.1270, 0.9134])  # a new MATLAB session's rand
    assert (found.generator, found.seed) == ("mt19937", 5489)
    assert {"generator": "matlab", "seed": 0} in found.parameters["same_stream"]
    assert "MATLAB's rng(0" in repr(found)


def test_streams_that_start_alike_and_part_later_are_both_named():
    # C++'s ranlux24 keeps the first 23 of its base's values, and then skips 200.
    found = randscope.identify(randscope.stream("ranlux24", seed=7301).take(4).round(6))
    assert found.seed == 7301 and found.parameters["same_stream"] == []
    assert "fits too, and differs from this at the 20th value to come" in found.warnings[-1]


def test_one_wrong_digit_or_too_few_digits_make_no_claim():
    values = np.random.default_rng(5000).random(4)
    assert randscope.identify(values.round(4)).seed == 5000
    assert randscope.identify(values.round(4) + np.array([0, 0, 0, 3e-4])).family is None
    assert randscope.identify(values.round(1)).family is None


@pytest.mark.parametrize(
    "values",
    [
        [0.5],
        [0.0] * 50,
        np.random.default_rng(2**70).random(50) * 1e-300,
        np.random.default_rng(2**70).normal(size=50) * 1e90,
        sound_set("6 decimals", 12, 1),
        sound_set("dice", 40, 1),
    ],
)
def test_without_a_claim_it_says_what_was_tried(values):
    found = randscope.identify(values)
    assert (found.family, found.generator, found.seed, found.confirmed) == (None, None, None, 0)
    assert "Mersenne Twister" in repr(found) and "values needed" in found._repr_html_()
    with pytest.raises(randscope.InputError, match="nothing can be predicted"):
        found.predict(1)


def test_the_command_agrees_with_python(tmp_path, capsys):
    path = tmp_path / "pasted.txt"
    path.write_text(R_NORMALS)
    assert main(["identify", "-i", str(path), "--next", "2", "--json"]) == 0
    answer, found = json.loads(capsys.readouterr().out), randscope.identify(path)
    assert (answer["generator"], answer["seed"], answer["confirmed"]) == ("r", 123, 3)
    assert answer["next"] == found.predict(2).tolist() == pytest.approx([0.12928774, 1.71506499])
    assert main(["identify", "-i", str(path)]) == 0
    assert "R's set.seed(123); rnorm" in (text := capsys.readouterr().out)
    assert "Next: 0.12928774 1.71506499" in text


def test_the_command_sees_only_a_generators_numbers(capsys):
    line = "identify -g lcg:a=1093,c=18257,m=86436 --seed 5 --raw -n 12 --json"
    assert main(line.split()) == 0
    assert json.loads(capsys.readouterr().out)["parameters"] == {"a": 1093, "c": 18257, "m": 86436}
    assert main(["identify", "-g", "pcg64", "--seed", "987654987654", "-n", "12", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["family"], answer["next"]) == (None, [])
    tried = {row["method"]: (row["needs"], row["outcome"]) for row in answer["tried"]}
    assert tried["Mersenne Twister"] == ("624", "too few")


@pytest.mark.parametrize(
    ("text", "more", "cause"),
    [
        ("0.1\n0.7\nnan\n0.3\n", [], "line 3"),
        ("0.1\n1.7e308\n-1.7e308\n", [], "line 2"),
        ("0.1 0.7 0.3", ["--next", "-1"], "next"),
        ("0.1 0.7 0.3", ["--raw"], "--raw is for a generator"),
        ("face,count\n1,10\n2,12\n3,9\n4,11\n5,8\n6,10\n", [], "no order"),
    ],
)
def test_bad_input_is_named(tmp_path, capsys, text, more, cause):
    (tmp_path / "x.txt").write_text(text)
    assert main(["identify", "-i", str(tmp_path / "x.txt"), *more]) == 2
    assert cause in capsys.readouterr().err

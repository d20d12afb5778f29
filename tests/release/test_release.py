"""What commit 09f774e promised still holds. surface.py recorded the expected values from it."""

import json

import pytest

import randscope
from randscope.scenes.lessons import load_lesson, save_lesson
from release import surface
from support import DATA

RELEASE = DATA / "release" / "09f774e"
STREAMS = json.loads((RELEASE / "streams.json").read_text())
STATES = [json.loads(line) for line in (RELEASE / "states.jsonl").read_text().splitlines()]


def test_every_released_name_is_still_there(qapp):
    released = set((RELEASE / "names.txt").read_text(encoding="utf-8").splitlines())
    assert released - surface.names() == set()


@pytest.mark.parametrize("name", STREAMS["generators"])
def test_a_seed_keeps_its_stream(name):
    streams = [surface.generator_stream(name, seed) for seed in (None, 11)]
    assert streams == STREAMS["generators"][name]


@pytest.mark.parametrize("spec", STREAMS["samplers"])
def test_a_sampler_keeps_its_samples(spec):
    assert surface.sampler_stream(spec) == pytest.approx(STREAMS["samplers"][spec], rel=1e-9)


@pytest.mark.parametrize("name", STREAMS["files"])
def test_a_file_keeps_its_stream(name):
    assert surface.file_stream(name) == STREAMS["files"][name]


@pytest.mark.parametrize("name", STREAMS["texts"])
def test_a_text_keeps_its_samples(name, tmp_path):
    samples, released = surface.text_stream(name, tmp_path), STREAMS["texts"][name]
    assert samples == (released if name == "words" else pytest.approx(released, rel=1e-12))


@pytest.mark.parametrize("state", STATES, ids=lambda state: state["saved"]["generator"])
def test_a_saved_state_continues_in_mid_pair(state):
    stream = randscope.stream(state["saved"]["generator"], sampler=state["saved"]["sampler"])
    stream.restore(state["saved"])
    assert stream.take(3) == pytest.approx(state["next"], rel=1e-12)


def test_a_stored_lesson_with_every_setting_opens_whole(tmp_path):
    """The release wrote it. Each step changes all the settings of one view."""
    stored = RELEASE / "every-setting.json"
    (tmp_path / stored.name).write_bytes(stored.read_bytes())
    save_lesson(tmp_path / "again.json", load_lesson(tmp_path / stored.name))
    again, released = (json.loads(path.read_bytes()) for path in (tmp_path / "again.json", stored))
    assert again["steps"] == released["steps"]

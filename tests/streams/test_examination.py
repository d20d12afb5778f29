"""Counts beyond the first block, from generators, files and pipes. The blocks are made small."""

import json
import os
import threading
from contextlib import closing

import numpy as np
import pytest

import randscope
from randscope.cli.main import main
from randscope.core.errors import Cancelled
from randscope.engine.run import Run, still
from randscope.scenes.scene import Scene
from randscope.streams.examination import examine
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject
from support import PAGE

FIRST = 2**16


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    for module in ("streams.examination", "streams.first_block", "views.tracks.report"):
        monkeypatch.setattr(f"randscope.{module}.MOST_TESTED", FIRST)
    monkeypatch.setattr("randscope.cli.testing.MOST_TESTED", FIRST)
    monkeypatch.setattr("randscope.streams.first_block.MOST_SAMPLES", FIRST // 4)
    monkeypatch.setattr("randscope.streams.examination.BLOCK", FIRST // 2)


def answer(capsys, *arguments):
    assert main(["test", "--json", *map(str, arguments)]) == 0
    return json.loads(capsys.readouterr().out)


def late_fault():
    words = np.random.default_rng(1).integers(0, 2**32, 300_000, np.uint32)
    words[150_000::10] |= 2**12
    return words


def test_a_file_is_tested_to_its_end_or_to_the_count(tmp_path, capsys):
    late_fault().tofile(path := tmp_path / "words.u32")
    whole, part = answer(capsys, "-i", path), answer(capsys, "-i", path, "-n", 150_000)
    assert (whole["values"], whole["first_failed_at"]) == (300_000, 4 * FIRST)
    assert whole["findings"][0]["facts"]["bits"] == [12]
    assert randscope.test(path).findings[0].sentence == whole["findings"][0]["sentence"]
    assert (part["values"], part["verdict"]) == (150_000, "pass")
    assert "Only the first 150,000 of 300,000 were tested." in part["warnings"]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
def test_a_pipe_is_tested_until_it_ends(tmp_path, capsys):
    os.mkfifo(path := tmp_path / "pipe")
    threading.Thread(target=path.write_bytes, args=[late_fault().tobytes()], daemon=True).start()
    piped = answer(capsys, "-i", path, "--input-format", "u32", "-n", "1e9")
    assert (piped["values"], piped["first_failed_at"]) == (300_000, 4 * FIRST)


def test_a_value_just_beyond_an_inferred_range_is_not_invalid(tmp_path, capsys):
    x = np.random.default_rng(1).integers(0, 7_654_321, 2 * FIRST)
    x[FIRST + 5] = x[:FIRST].max() + 1
    with closing(Sources()) as sources:
        np.save(path := tmp_path / "x.npy", x)
        assert examine(Subject(input=str(path)), sources, count=10**9).verdict == "pass"


def test_a_samplers_output_goes_on_too():
    with closing(Sources()) as sources:
        report = examine(Subject("pcg64", sampler="normal-sum12:terms=6"), sources, count=2**20)
    assert report.tested == "1,048,576 uniforms, and 262,144 samples made of them"
    assert report.first_failure[1].id.startswith("samples-") and report.first_failure[0] > FIRST


def test_an_endless_scene_keeps_testing_and_its_snapshot_shows_the_same():
    with closing(Sources()) as sources:
        scene = Scene(Subject("pcg64"), view="tests", count=None)
        run = Run(scene, sources, live=True)
        while run.reached < 4 * FIRST:
            run.feed(*run.behind())
        figure = run.figure(PAGE)
        assert not run.finished and figure.facts["values"] == 4 * FIRST
        assert figure.panels[0].title == "As the data grow"
        snapshot = Scene(scene.subject, view="tests", count=None, position=run.reached)
        assert still(snapshot, sources).figure(PAGE).sentence == figure.sentence


def test_a_pause_beyond_the_first_block_loses_nothing():
    """The window pauses long work by raising Cancelled from its progress."""
    paused = False

    def progress(share):
        if paused:
            raise Cancelled

    with closing(Sources()) as sources:
        scene = Scene(Subject("pcg64", sampler="exponential"), view="tests", count=None)
        run = Run(scene, sources, progress, live=True)
        while run.reached < 2 * FIRST:
            paused = run.reached > 0
            run.feed(*run.behind())
        assert run.figure(PAGE).facts["values"] == 2 * FIRST


@pytest.mark.parametrize("generator", ["sobol", "halton"])
def test_quasi_random_points_are_too_even_and_only_their_source_says_why(generator, tmp_path):
    with closing(Sources()) as sources:
        np.save(path := tmp_path / "u.npy", sources.open(Subject(generator)).take(6000))
        own, of_file = (
            examine(subject, sources, count=6000).findings[0]
            for subject in (Subject(generator), Subject(input=str(path)))
        )
    assert own.id == of_file.id == "shape" and own.p_value == of_file.p_value
    assert "their purpose" in own.sentence and "their purpose" not in of_file.sentence

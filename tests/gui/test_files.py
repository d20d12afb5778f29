"""Bringing numbers in, and taking scenes, pictures and data away."""

import csv
import json
import os
import threading

import numpy as np
import pytest
from PIL import Image
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QInputDialog, QLineEdit, QMessageBox

import randscope
from driver import click, pick, type_into
from randscope.data.writers import write_samples
from randscope.gui.dialogs.export import ExportDialog
from randscope.gui.dialogs.state import StateDialog
from randscope.scenes.scene import Scene
from randscope.scenes.scene_file import save_scene
from randscope.streams.subject import Subject


def choose(app, path):
    dialog = app.dialog(QFileDialog)
    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
    dialog.accept()


def saved(app, path):
    choose(app, path)
    app.until(lambda: f"Saved {path}" in app.words())


def test_saving_asks_before_replacing_a_file_whose_ending_was_left_out(app, tmp_path):
    (tmp_path / "old.json").write_text("mine")
    app.menu("Save scene")
    app.dialog(QFileDialog).filterSelected.emit("")  # as GTK's dialog does on opening
    choose(app, tmp_path / "old")
    box = app.dialog(QMessageBox)
    assert "old.json" in box.text() and (tmp_path / "old.json").read_text() == "mine"
    click(next(button for button in box.buttons() if button.text() == "Replace"))
    app.until(lambda: "Saved" in app.words())
    assert json.loads((tmp_path / "old.json").read_text())["count"] == 20_000


def test_saving_does_not_ask_again_where_the_system_has_asked(app, tmp_path, monkeypatch):
    monkeypatch.setattr(QGuiApplication, "platformName", lambda: "cocoa")
    (tmp_path / "old.json").write_text("mine")
    app.menu("Save scene")
    saved(app, tmp_path / "old.json")
    assert json.loads((tmp_path / "old.json").read_text())["count"] == 20_000


def test_an_export_is_whole_though_the_window_turns_to_another_source(
    launch, tmp_path, monkeypatch
):
    (tmp_path / "mine.py").write_text("import numpy\ng = numpy.random.default_rng(1)\n")
    source = Subject(python=f"{tmp_path / 'mine.py'}:g")
    app = launch(Scene(source, count=5000, speed=None), trusted=frozenset([source.python]))
    app.settle()
    writing, turned = threading.Event(), threading.Event()

    def held_up(*arguments):
        writing.set()
        turned.wait(60)
        write_samples(*arguments)

    monkeypatch.setattr("randscope.gui.saving.write_samples", held_up)
    app.window.saver.save_samples(str(tmp_path / "out.npy"))
    app.until(writing.is_set)
    pick(app.editor.generators, "randu")
    app.settle()
    turned.set()
    app.until(lambda: "Saved" in app.words())
    assert np.array_equal(np.load(tmp_path / "out.npy"), np.random.default_rng(1).random(5000))


def test_a_function_runs_fails_and_reloads(app, tmp_path):
    path = tmp_path / "mine.py"
    path.write_text("def f():\n    return 0.25\n")
    app.menu("Open a Python function")
    choose(app, path)
    app.dialog(QInputDialog).accept()
    app.settle()
    assert app.figure.facts["mean"] == 0.25
    path.write_text("def f():\n    raise KeyError('oops')\n")
    app.menu("Reload")
    app.until(lambda: "oops" in app.words() + app.figure.sentence)
    path.write_text("def f(n):\n    return [0.75] * n\n")
    app.menu("Reload")
    app.until(lambda: app.figure.facts.get("mean") == 0.75)


def test_a_scene_asks_before_it_runs_python(app, tmp_path):
    (tmp_path / "mine.py").write_text(
        f"from random import random as f\nopen({str(tmp_path / 'ran')!r}, 'w').close()"
    )
    save_scene(tmp_path / "s.json", Scene(Subject(python=f"{tmp_path / 'mine.py'}:f"), count=50))
    for answer in ("Cancel", "Run it"):
        app.window.opener.open_path(str(tmp_path / "s.json"))
        click(next(b for b in app.dialog(QMessageBox).buttons() if answer in b.text()))
        app.settle()
        assert (tmp_path / "ran").exists() == (answer == "Run it")


def test_a_saved_scene_restores_the_picture_exactly(app, tmp_path):
    pick(app.editor.samplers, "sphere")
    app.show_view("3-D")
    type_into(app.setting("elevation").line, "41.5")
    app.settle()
    before = app.pixels()
    app.menu("Save scene")
    saved(app, tmp_path / "mine.json")
    app.menu("New scene")
    app.menu("Open scene")
    choose(app, tmp_path / "mine.json")
    app.until(lambda: app.session.scene.view == "cloud3d")
    app.settle()
    app.until(lambda: np.array_equal(app.pixels(), before))
    assert app.window.preferences.recent == [str(tmp_path / "mine.json")]


def test_a_damaged_scene_or_a_missing_file_loses_nothing(app, tmp_path):
    before = app.session.scene
    (tmp_path / "cut.json").write_text('{"format": "randscope-scene", "vers')
    app.window.opener.open_path(str(tmp_path / "cut.json"))
    app.until(lambda: "damaged at line 1" in app.words())
    save_scene(tmp_path / "s.json", Scene(Subject(input=str(tmp_path / "gone.txt")), view="bits"))
    app.window.opener.open_path(str(tmp_path / "s.json"))
    app.until(lambda: "no such file" in app.words())
    app.settle()
    assert app.session.scene == before


@pytest.mark.parametrize("format", ["png", "svg", "pdf", "gif"])
def test_pictures_are_exported(app, tmp_path, format):
    app.menu("Export picture")
    dialog = app.dialog(ExportDialog)
    pick(dialog.form.fields["format"].menu, format)
    dialog.form.set_values({"width": 400, "height": 300})
    click(dialog.save)
    saved(app, path := tmp_path / f"picture.{format}")
    assert format.encode() in path.read_bytes()[:400].lower()
    if format in ("png", "gif"):
        with Image.open(path) as image:
            assert image.size == (400, 300) and len(image.getcolors(10**6)) > 30


def test_samples_tables_and_recipes_are_those_on_screen(app, tmp_path):
    app.menu("Export samples")
    saved(app, tmp_path / "x.npy")
    assert np.array_equal(np.load(tmp_path / "x.npy"), np.random.RandomState(5489).rand(20_000))
    app.menu("Export table")
    saved(app, tmp_path / "counts.csv")
    rows = csv.DictReader((tmp_path / "counts.csv").read_text().splitlines())
    assert sum(int(row["count"]) for row in rows) == 20_000
    clipboard = QGuiApplication.clipboard()
    app.menu("Copy as command")
    assert clipboard.text().endswith("--view overview -n 20000")
    app.menu("Copy picture")
    assert clipboard.image().width() == app.window.canvas.width()
    app.show_view("Sequence")
    click(app.window.view_bar.copy)
    app.until(lambda: "\t0.8147236863931789\n" in clipboard.text())


def test_a_state_is_shown_and_a_matlab_vector_restored(app):
    app.menu("Stream state")
    dialog = app.dialog(StateDialog)
    app.until(dialog.text.toPlainText)
    stream = randscope.stream()
    stream.restore(json.loads(dialog.text.toPlainText()))
    assert stream.take(1) == np.random.RandomState(5489).rand(20_001)[-1]
    dialog.text.setPlainText("1 2 3")
    click(dialog.restore)
    app.until(lambda: "35 or 2 numbers" in dialog.problem.text())
    dialog.text.setPlainText(str(randscope.stream("matlab5").matlab_state()))
    click(dialog.restore)
    app.until(lambda: app.editor.generators.currentData() == "matlab5")
    app.show_view("Sequence")
    assert app.figure.facts["first"][0] == 0.9501292851471754


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_stalled_pipe_shows_and_searches_all_that_has_arrived(launch, tmp_path, monkeypatch):
    monkeypatch.setattr("randscope.engine.find_pattern.LIVE_PATIENCE_SECONDS", 0.2)
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDWR), "w") as pipe:
        print(*randscope.stream("randu").take(2400), sep="\n", file=pipe, flush=True)
        app = launch(Scene(Subject(input=str(tmp_path / "pipe"))))
        app.until(lambda: app.figure.facts["samples"] == 2400 and "Waiting for data" in app.words())
        app.menu("Find pattern")
        app.until(lambda: "15 planes" in app.figure.sentence)

"""Identify and predict, in the real window. The streams are Java's recurrence and NumPy's own."""

import random
import threading
from itertools import islice

import numpy as np
from PySide6.QtGui import QGuiApplication

from analysis.predictable import java_doubles
from driver import click
from randscope.scenes.scene import Scene
from randscope.streams.identification import seed_search
from support import marks


def paste(app, text):
    QGuiApplication.clipboard().setText(text)
    app.menu("Paste numbers")
    app.until(lambda: app.session.scene.subject.input)
    app.settle()


def colour_at(app, x, y):
    place = app.place(x, y)
    red, _, blue = app.pixels()[place.y(), place.x()]
    return "blue" if blue - red > 60 else "other"


def test_a_pasted_dozen_is_ringed_stepped_and_opened_as_the_source(app):
    values = list(islice(java_doubles(random.Random(1)), 14))
    paste(app, " ".join(map(str, values[:12])))
    assert app.session.scene.view == "predict" and "Java" in app.figure.sentence
    assert marks(app.figure, "predicted")[0].y[0] == values[8]
    assert colour_at(app, 9, values[8]) == "other"
    click(app.transport.step)
    app.settle()
    assert colour_at(app, 9, values[8]) == "blue"
    assert marks(app.figure, "came true")[0].y[-1] == values[8]

    click(app.window.view_bar.predicting.adopt)
    app.settle()
    click(app.transport.step)
    app.settle()
    assert app.session.scene.subject.generator == "java" and not app.session.scene.subject.external
    assert marks(app.figure, "drawn")[0].y.tolist() == values[:13]
    assert app.figure.facts["next"] == values[13]


def test_four_numbers_from_a_console_are_enough_and_other_views_then_show_them_all(app):
    paste(app, repr(np.random.default_rng(2024).normal(size=4)))
    assert (app.figure.facts["generator"], app.figure.facts["seed"]) == ("pcg64", 2024)
    click(app.transport.restart)
    app.settle()
    assert app.figure.facts["drawn"] == 1
    app.show_view("Histogram")
    assert app.session.status.position == 4


def test_the_button_beside_the_report_leads_there_and_the_run_is_given_back(launch, tmp_path):
    app = launch(Scene(count=500, speed=None))
    (tmp_path / "x.txt").write_text("\n".join(map(str, np.random.RandomState(1).rand(100))))
    app.window.opener.open_path(str(tmp_path / "x.txt"), "tests")
    app.until(lambda: "verdict" in app.figure.facts)
    buttons = app.window.view_bar.predicting
    assert buttons.identify.isVisible() and not buttons.adopt.isVisible()
    click(buttons.identify)
    app.settle()
    assert app.figure.facts["seed"] == 1 and app.session.status.position == 8
    app.show_view("Sequence")
    assert app.session.status.position == 100 and not buttons.isVisible()


def test_the_search_shows_its_progress_and_pause_stops_it(app, monkeypatch):
    released, search = threading.Event(), seed_search.search_seeds

    def held_up(*arguments):
        while not released.wait(0.001):
            yield 0.5
        yield from search(*arguments)

    monkeypatch.setattr(seed_search, "search_seeds", held_up)
    app.menu("Predict")
    app.until(lambda: app.transport.activity.text() == "Identifying")
    app.until(lambda: app.transport.bar.value() >= 500)
    click(app.transport.play)
    app.until(lambda: "Stopped" in app.transport.activity.text())
    assert not marks(app.figure, "predicted")
    released.set()
    click(app.transport.step)
    app.until(lambda: app.figure.facts.get("seed") == 5489)

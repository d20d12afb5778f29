"""The controls, and what they make the canvas draw."""

import threading

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from driver import LEFT, click, drag, pick, type_into, wheel
from randscope.distributions.elementary import Exponential
from randscope.figure.marks import Table
from randscope.gui.drawing.text import row_height
from randscope.gui.panels.transport import SPEEDS
from randscope.scenes.scene import Scene
from randscope.views import VIEWS
from support import figure_of, marks, scene, streaks_in


def test_it_opens_running_on_four_panes_that_open_their_views(launch):
    app = launch()
    app.until(lambda: app.session.status.position > 2000)
    assert app.session.status.playing and app.transport.play.text() == "Pause"
    assert len(app.figure.panels) == 4 and all(app.blue(pane).sum() > 200 for pane in range(4))
    QTest.mouseClick(app.viewport, LEFT, pos=app.centre(2))
    assert app.window.view_bar.tabs.tabText(app.window.view_bar.tabs.currentIndex()) == "Histogram"


def test_turning_randu_by_hand_shows_its_planes(app):
    pick(app.editor.generators, "randu")
    app.show_view("3-D")
    assert streaks_in(app.blue()) == 1
    drag(app.viewport, app.centre(), 216, 35)
    app.settle()
    app.leave()
    assert streaks_in(app.blue(), gap=5) == 15
    assert app.setting("azimuth").line.text() == "-126.8"
    type_into(app.setting("azimuth").line, "-60")
    app.settle()
    assert streaks_in(app.blue()) == 1


def test_find_pattern_glides_to_the_planes(app):
    pick(app.editor.generators, "randu")
    click(app.window.view_bar.find_pattern)
    app.until(lambda: app.session.scene.view_settings("cloud3d")["azimuth"] == -126.82)
    app.settle()
    assert "15 planes" in app.figure.sentence and streaks_in(app.blue()) >= 13
    pick(app.editor.generators, "pcg64")
    app.settle()
    assert "planes" not in app.figure.sentence


def test_the_transport_gives_the_same_numbers_at_any_speed(app):
    transport, expected = app.transport, figure_of(scene(count=20_000)).sentence
    assert app.figure.sentence == expected and transport.play.text() == "Replay"
    QTest.keyClick(app.window, Qt.Key.Key_Space)
    app.settle()
    app.session.player.pause()
    click(transport.restart)
    for _ in range(3):
        click(transport.step)
    app.settle()
    assert transport.position.text() == "3 of" and app.figure.facts["samples"] == 3
    transport.speed.setValue(SPEEDS.index(50_000))
    click(transport.play)
    app.settle()
    assert app.figure.sentence == expected
    type_into(transport.target.line, "2^10")
    app.settle()
    assert app.figure.facts["samples"] == 1024
    click(transport.endless)
    app.until(lambda: app.session.status.position > 21_000)


def test_zooming_fills_in_and_reset_returns(app):
    app.show_view("2-D")
    whole = app.blue().mean()
    wheel(app.viewport, app.centre(), 8)
    drag(app.viewport, app.centre(), 50, 0)
    app.settle()
    x = app.figure.panels[0].x
    assert x.high - x.low == pytest.approx(1.35**-8, rel=1e-3) and (x.low + x.high) / 2 < 0.495
    assert app.blue().mean() == pytest.approx(whole, rel=0.1)
    QTest.mouseMove(app.viewport, app.centre() + QPoint(1, 0))
    assert app.window.canvas.readout.text().startswith("xₙ = 0.4")
    QTest.mouseDClick(app.viewport, LEFT, pos=app.centre())
    app.settle()
    assert (app.figure.panels[0].x.low, app.figure.panels[0].x.high) == (0, 1)


def test_the_overlay_follows_the_layers_control(app):
    pick(app.editor.samplers, "normal-ziggurat")
    app.show_view("Histogram")
    layers = app.editor.sampler_form.form.fields["layers"]
    type_into(layers.line, "7")
    QTest.keyClick(layers.widget, Qt.Key.Key_Up)
    app.settle()
    assert marks(app.figure, "8 layers") and "72.80%" in app.figure.sentence
    rgb = app.pixels(0)
    pink = (rgb[..., 0] > rgb[..., 1] + 20) & (rgb[..., 2] > rgb[..., 1] + 10)
    assert pink.sum() > 2000  # the wedges


@pytest.mark.parametrize(
    ("sampler", "field", "text", "message"),
    [
        ("normal-polar", "sd", "-1", "Must be greater than 0."),
        ("normal-polar", "sd", "nan", "is not a number."),
        ("normal-polar", "mean", "", "A number is needed here."),
        ("uniform", "low", "5", "Must be greater than the lower end"),
        ("custom", "pdf", "sin(x)", "Is negative at x"),
        ("custom", "pdf", "<b>x</b>", "Did not expect “<”"),
    ],
)
def test_a_bad_value_is_explained_while_the_last_picture_stays(app, sampler, field, text, message):
    pick(app.editor.samplers, sampler)
    app.settle()
    before, form = app.pixels(), app.editor.sampler_form.form
    good = form.fields[field].line.text()
    type_into(form.fields[field].line, text)
    app.until(lambda: message in app.words())
    app.settle()
    assert form.fields[field].line.text() == text and np.array_equal(app.pixels(), before)
    app.show_view("2-D")
    assert message in app.words()
    type_into(form.fields[field].line, good)
    app.settle()
    assert message not in app.words()


def test_an_lcg_shows_its_theory_its_warning_and_its_stall(app):
    pick(app.editor.generators, "lcg")
    fields = app.editor.generator_form.form.fields
    type_into(fields["m"].line, "1")
    assert "Must be from 2 to 2⁶⁴." in app.words()
    click(next(b for b in app.editor.findChildren(QPushButton) if b.text() == "5, 0, 7"))
    type_into(fields["a"].line, "2")
    app.settle()
    assert "period</b> 3" in app.words() and "not a primitive root" in app.words()
    type_into(app.editor.seed_form.form.fields["seed"].line, "0")
    pick(app.editor.samplers, "normal-polar")
    app.settle()
    assert "sticks at 0" in app.words() and "accepted nothing" in app.figure.sentence


def test_a_new_seed_changes_the_picture(app):
    before = app.pixels(0)
    click(app.editor.new_seed)
    app.settle()
    assert app.session.scene.subject.seed is not None and not np.array_equal(app.pixels(0), before)


def test_a_covariance_grid_stays_symmetric(app):
    pick(app.editor.samplers, "multinormal")
    grid = app.editor.sampler_form.form.fields["cov"].grid
    grid.item(0, 1).setText("-0.5")
    app.show_view("2-D")
    assert grid.item(1, 0).text() == "-0.5"
    assert app.figure.facts["correlation"] == pytest.approx(-0.5, abs=0.02)
    grid.item(0, 1).setText("3")
    app.until(lambda: "not positive semi-definite" in app.words())


def test_compare_draws_two_sides_with_one_camera(app):
    click(app.window.sidebar.compare)
    pick(app.window.sidebar.editors[1].generators, "randu")
    app.show_view("3-D")
    drag(app.viewport, app.centre(0), 216, 35)
    app.settle()
    assert streaks_in(app.blue(0)) == 1 and streaks_in(app.blue(1)) > 10


def test_find_pattern_and_the_notes_cover_the_second_side(app):
    click(app.window.sidebar.compare)
    pick(app.window.sidebar.editors[1].generators, "randu")
    click(app.window.view_bar.find_pattern)
    app.until(lambda: app.session.scene.view_settings("cloud3d")["azimuth"] == -126.82)
    app.settle()
    assert streaks_in(app.blue(0)) == 1 and streaks_in(app.blue(1)) > 10
    notes = " | ".join(getattr(part, "text", "") for part in app.figure.parts)
    assert notes.index("19,937 bits") < notes.index("15 planes")
    about = app.window.sidebar.about.text()
    assert about.index("Twister") < about.index("2¹⁹⁹³⁷") < about.index("RANDU")


def test_space_plays_rather_than_erasing_a_number_and_a_new_scene_clears_mistakes(app):
    seed = app.editor.seed_form.form.fields["seed"]
    seed.widget.setFocus()
    type_into(seed.line, "7")
    app.settle()
    seed.line.selectAll()  # as Enter leaves it
    app.transport.speed.setValue(0)
    QTest.keyClick(seed.widget, Qt.Key.Key_Space)
    app.until(lambda: app.session.status.playing)
    assert seed.line.text() == "7"
    type_into(app.transport.target.line, "-5")
    assert "Count: must be from 1 to 10¹⁵." in app.words()
    app.menu("New scene")
    assert "must be" not in app.words() and app.transport.target.line.text() == "100,000"


def test_both_themes_and_every_view_fit_a_small_screen(app):
    for theme, paper in (("dark", 15), ("light", 255)):
        app.window.set_theme(theme)
        assert app.pixels()[1, 1, 0] == paper
    for view in VIEWS:
        app.show_view(view.title)
        assert app.window.size().toTuple() == (1280, 720)
        assert app.window.canvas.height() > 480 and app.blue(-1).any()


def test_a_view_looks_the_same_whichever_was_shown_before(app):
    first = app.pixels()
    for title in ("2-D", "Histogram", "π", "Sequence", "Queue"):
        app.show_view(title)
        app.show_view("Overview")
        assert np.array_equal(app.pixels(), first), title


def test_pause_stops_the_battery_and_a_row_opens_its_evidence(launch):
    app = launch(scene("tests", "randu"))
    app.until(lambda: app.session.status.working)
    click(app.transport.play)
    app.settle()
    assert "verdict" not in app.figure.facts and "Stopped" in app.words()
    click(app.transport.play)
    app.settle()
    table = next(part for part in app.figure.parts if isinstance(part, Table))
    assert table.rows[0].cells[::2] == ("Planes", "fail") and table.rows[1].cells[2] == "symptom"
    y = table.area.y + 2.5 * row_height(table, app.window.canvas.page)
    QTest.mouseClick(app.viewport, LEFT, pos=QPoint(int(table.area.x) + 30, int(y)))
    app.settle()
    assert app.figure.facts["verdict"] == "fail"
    assert app.figure.panels[0].title == table.rows[1].cells[0]


def test_an_unexpected_error_is_shown_and_logged_and_the_window_goes_on(
    app, private_home, monkeypatch
):
    with monkeypatch.context() as patch:
        patch.setattr("randscope.engine.run.compose", lambda *_: 1 / 0)
        app.window.view_bar.choose(1)
        app.until(lambda: "ZeroDivisionError" in app.words())
        app.session.player.pause()
    app.show_view("Histogram")
    assert app.figure.facts["samples"] == 20_000
    assert "1 / 0" in (private_home / "randscope.log").read_text()
    (private_home / "randscope.log").unlink()


def test_a_library_that_cannot_load_is_reported_once(app, private_home, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("randscope.core.libraries.load", lambda name: __import__("absent_" + name))
        app.window.view_bar.choose(1)
        app.until(lambda: "absent_numba" in app.words())
    app.show_view("Histogram")
    assert (private_home / "randscope.log").read_text().count("Traceback") == 1
    (private_home / "randscope.log").unlink()


def test_a_theme_named_at_the_start_lasts_for_that_run_only(launch):
    first = launch(theme="dark")
    assert first.pixels()[1, 1, 0] == 15
    first.window.close()
    assert launch().pixels()[1, 1, 0] == 255


def test_the_last_scene_comes_back(launch):
    first = launch(Scene(view="cloud3d", count=500, speed=None))
    pick(first.editor.generators, "vax")
    drag(first.viewport, first.centre(), 30, 10)
    first.settle()
    first.window.close()
    second = launch()
    second.settle()
    assert second.session.scene == first.session.scene
    assert second.editor.generators.currentData() == "vax"


def test_a_worker_stuck_in_a_library_is_left_behind(app, monkeypatch):
    entered, release = threading.Event(), threading.Event()
    monkeypatch.setattr("randscope.engine.player._STUCK_SECONDS", 0.2)
    monkeypatch.setattr(Exponential, "ppf", lambda self, q: (entered.set(), release.wait(), q)[-1])
    pick(app.editor.samplers, "exponential")
    app.until(entered.is_set)
    pick(app.editor.samplers, "normal-polar")
    try:
        app.until(lambda: app.session.frame.scene.subject.sampler == "normal-polar")
    finally:
        release.set()
    app.settle()
    assert app.figure.facts["variance"] == pytest.approx(1, abs=0.05)


def test_the_side_panel_says_which_of_javas_streams_each_figure_is_about(app):
    pick(app.editor.generators, "java")
    app.settle()
    assert "2⁴⁷ doubles, which is 2⁴⁸ steps of the state" in app.words()
    assert "not of the doubles on screen" in app.words()

"""Pointing, sliders, the pickers' search and the ways in, in the real window."""

import re
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from driver import LEFT, click, hover, pick
from randscope.gui.dialogs.gallery import Gallery
from randscope.scenes.scene import Scene
from randscope.streams.subject import Subject
from randscope.views import VIEWS
from support import marks, scene


def along(slider, share):
    return QPoint(round(5 + share * (slider.width() - 10)), slider.height() // 2)


def test_a_click_on_a_point_goes_to_it_in_sequence(launch):
    app = launch(replace(scene("cloud2d", count=300), speed=None))
    app.settle()
    x, y = np.random.RandomState(5489).random_sample(202)[200:]
    assert app.tip_at(app.place(x, y)).startswith("Pair at n = 201")
    QTest.mouseClick(app.viewport, LEFT, pos=app.place(x, y))
    app.until(lambda: app.session.scene.view == "sequence")
    app.settle()
    assert list(app.figure.panels[0].marks[-1].y) == [x, y]


def test_tips_go_on_after_a_probe_has_failed(launch, private_home):
    app = launch(replace(scene("histogram", count=300), speed=None))
    app.settle()
    broken = replace(app.figure.panels[0], probe=lambda pointer: 1 / 0)
    app.window.canvas.pointing.point_at(broken, QPointF(app.centre()))
    app.until(lambda: "ZeroDivisionError" in app.words())
    (private_home / "randscope.log").unlink()
    assert "count" in app.tip_at(app.centre())


def test_a_slider_keeps_the_count_and_the_axes_and_is_one_step_to_undo(launch):
    start = replace(scene("histogram", sampler="normal-polar", count=100_000), speed=None)
    app = launch(start)
    app.settle()
    app.session.set_scene(replace(start, speed=100))  # a replay would be seen
    before, frames = app.figure.panels[0], []
    slider = app.editor.sampler_form.form.sliders["mean"]
    QTest.mousePress(slider, LEFT, pos=along(slider, 0.5))
    app.session.frame_arrived.connect(frames.append)
    for share in (0.55, 0.6, 0.7):
        hover(slider, along(slider, share), LEFT)
        app.settle()
    held, bars = app.figure.panels[0], marks(app.figure, "samples")[0]
    mean = app.editor.sampler_form.form.values["mean"]
    assert mean == pytest.approx(2, abs=0.1)
    assert (held.x.range, held.y.range) == (before.x.range, before.y.range)
    assert bars.x[np.argmax(bars.high)] == pytest.approx(mean, abs=0.3)
    assert {frame.status.position for frame in frames} == {100_000}
    QTest.mouseRelease(slider, LEFT, pos=along(slider, 0.7))
    app.settle()
    assert app.figure.panels[0].x.range == pytest.approx((mean - 5, mean + 5))
    app.menu("Undo")
    app.settle()
    assert app.session.scene.subject == start.subject


@pytest.mark.parametrize(
    ("picker", "typed", "chosen"),
    [("generators", "default_rng", "pcg64"), ("samplers", "randn", "normal-native")],
)
def test_typing_into_a_picker_finds_a_call(app, picker, typed, chosen):
    picker = getattr(app.editor, picker)
    QTest.keyClicks(picker, typed[0])
    QTest.keyClicks(picker.finder.line, typed[1:])
    assert picker.finder.list.topLevelItemCount() < 10
    QTest.keyClick(picker.finder.line, Qt.Key.Key_Return)
    app.settle()
    subject = app.session.scene.subject
    assert chosen in (subject.generator, subject.sampler) and not picker.finder.isVisible()


def test_a_search_that_finds_nothing_chooses_nothing(app):
    picker = app.editor.generators
    picker.showPopup()
    QTest.keyClicks(picker.finder.line, "(<b>")
    QTest.keyClick(picker.finder.line, Qt.Key.Key_Return)
    assert picker.finder.list.topLevelItem(0).text(0) == "Nothing matches."
    QTest.keyClick(picker.finder.line, Qt.Key.Key_Escape)
    assert app.session.scene.subject.generator == "mt19937"


def test_the_three_ways_in(app):
    ways = app.window.ways_in
    click(ways.lesson)
    app.dialog(Gallery).reject()
    QGuiApplication.clipboard().setText("1 2 3 4 5 6 " * 50)
    ways.own.findChild(QMenu).actions()[1].trigger()
    app.until(lambda: app.figure.facts.get("findings"))
    assert app.session.scene.view == "tests"
    app.show_view("Overview")
    click(ways.failure)
    app.until(lambda: "15 planes" in app.figure.sentence)


def test_a_click_on_the_map_takes_that_multiplier(launch):
    app = launch(Scene(Subject("lcg:a=5,c=1,m=64").checked(), view="multipliers", count=100))
    app.session.change("multipliers", {"merit": "pairs"})
    app.settle()
    full = marks(app.figure, "full period")[0]
    at = list(full.x).index(37)
    QTest.mouseClick(app.viewport, LEFT, pos=app.place(37, full.y[at]))
    app.until(lambda: "a=37" in app.session.scene.subject.generator)
    app.settle()
    lattice = app.figure.panels[1].marks[0]
    drawn = {(round(64 * x), round(64 * y)) for x, y in zip(lattice.x, lattice.y, strict=True)}
    assert drawn == {(x, (37 * x + 1) % 64) for x in range(64)}


def test_at_1280_the_tabs_and_each_views_controls_fit_in_one_line(app):
    pick(app.editor.generators, "lcg")
    pick(app.editor.samplers, "normal-ziggurat")
    bar = app.window.view_bar
    for view in (view for view in VIEWS if view.id != "tests"):
        app.show_view(view.title)
        fields = [f.widget for f in bar.forms[view.id].fields.values() if f.widget.isVisible()]
        assert bar.tabs.sizeHint().width() <= bar.tabs.width()
        assert bar.forms[view.id].height() < 2 * max([w.height() for w in fields] + [30]), view.id


def test_the_lesson_editor_leaves_the_picture_uncovered(app):
    app.window.show_lesson_editor()
    editor, canvas = app.window.editor, app.window.canvas
    app.until(editor.isVisible)
    assert editor.mapToGlobal(editor.rect().topRight()).x() < canvas.mapToGlobal(QPoint()).x()


def test_after_a_drag_the_side_panel_is_about_the_last_multiplier(launch):
    app = launch(replace(scene("cloud2d", "lcg:a=3,c=0,m=101", count=100), speed=None))
    app.settle()
    slider = app.editor.generator_form.form.sliders["a"]
    QTest.mousePress(slider, LEFT, pos=along(slider, 0.3))
    for share in (0.5, 0.7, 1):
        hover(slider, along(slider, share), LEFT)
        app.settle()
    QTest.mouseRelease(slider, LEFT, pos=along(slider, 1))
    app.settle()
    assert "a=100" in app.session.scene.subject.generator
    assert re.search(r"period(</b>)? 2\b", app.words())  # 100 ≡ −1


def test_a_second_side_that_comes_during_a_drag_is_described_at_once(app):
    slider = app.editor.sampler_form.form.sliders["low"]
    QTest.mousePress(slider, LEFT, pos=along(slider, 0.3))
    app.settle()
    app.menu("Compare")
    app.settle()
    assert len(app.session.frame.descriptions) == 2
    QTest.mouseRelease(slider, LEFT, pos=along(slider, 0.3))

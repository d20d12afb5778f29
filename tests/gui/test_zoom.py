"""Zooming and panning with the mouse and the keys, in the real window."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from driver import CONTROL, LEFT, RIGHT, SHIFT, click, drag, hover, wheel
from randscope.scenes.scene import Scene
from randscope.scenes.scene_file import load_scene
from randscope.streams.subject import Subject
from randscope.views import VIEWS
from support import DATA, figure_of, scene

_NORMALS = Subject(sampler="normal-polar")
# The views that want another source than the normals.
_SUBJECTS = {
    "multipliers": Subject("lcg:a=37,c=1,m=1024"),
    "tests": Subject(input=str(DATA / "inputs" / "numpy.npy")),
    "predict": Subject("minstd"),
}


def ranges(app, panel=0):
    plot = app.figure.panels[panel]
    return plot.x.range, plot.y.range


def opened(launch, view, sampler="normal-polar", **settings):
    app = launch(replace(scene(view, sampler=sampler, count=20_000, **settings), speed=None))
    app.settle()
    return app


@pytest.mark.parametrize("view", [view.id for view in VIEWS])
def test_every_plot_zooms_resets_and_undoes(launch, view):
    subject = _SUBJECTS.get(view, _NORMALS).checked()
    app = launch(Scene(subject, view=view, count=3000, speed=None))

    def after(action, *arguments, **options):
        action(*arguments, **options)
        app.settle()
        app.leave()
        return app.pixels(panel)

    app.settle()
    assert app.figure.panels
    for panel in range(len(app.figure.panels)):
        whole, centre = app.pixels(panel), app.centre(panel)
        zoomed = after(wheel, app.viewport, centre, 3)
        assert not np.array_equal(zoomed, whole)
        assert np.array_equal(after(QTest.mouseDClick, app.viewport, LEFT, pos=centre), whole)
        assert np.array_equal(after(app.menu, "Undo"), zoomed)
        assert np.array_equal(after(app.menu, "Undo"), whole)


def test_a_box_fills_the_plot_and_the_button_resets_it(launch):
    app = opened(launch, "cloud2d", "uniform")
    start, end = app.place(0.2, 0.9), app.place(0.4, 0.6)
    drag(app.viewport, start, *(end - start).toTuple(), button=RIGHT)
    app.settle()
    np.testing.assert_allclose(ranges(app), [(0.2, 0.4), (0.6, 0.9)], atol=0.004)
    click(app.window.canvas.unzoom)
    app.settle()
    assert ranges(app) == ((0, 1), (0, 1)) and app.window.canvas.unzoom.isHidden()


def test_one_axis_moves_alone_by_a_modifier_its_strip_or_the_keys(launch):
    app = opened(launch, "cloud2d", "uniform")
    area = app.figure.panels[0].area
    below = QPoint(app.centre().x(), int(area.y + area.height + 12))
    canvas, key = app.window.canvas, Qt.Key
    for moved, action in (
        (0, lambda: wheel(app.viewport, app.centre(), 2, SHIFT)),
        (1, lambda: wheel(app.viewport, app.centre(), 2, CONTROL)),
        (0, lambda: wheel(app.viewport, below, 2)),
        (0, lambda: QTest.keyClick(canvas, key.Key_Right, SHIFT)),
        (1, lambda: QTest.keyClick(canvas, key.Key_Up, SHIFT)),
        (1, lambda: QTest.keyClick(canvas, key.Key_Down)),
    ):
        before = ranges(app)
        action()
        app.settle()
        assert ranges(app)[moved] != before[moved] and ranges(app)[1 - moved] == before[1 - moved]
    QTest.keyClick(canvas, key.Key_Home)
    app.settle()
    assert ranges(app) == ((0, 1), (0, 1))


def test_a_zoomed_histogram_is_counted_again_and_its_residuals_follow(launch):
    app = opened(launch, "histogram")
    start = app.place(2, 0.2)
    drag(app.viewport, start, (app.place(3, 0.2) - start).x(), 0, SHIFT)
    app.settle()
    assert ranges(app, 0)[0] == ranges(app, 1)[0] == pytest.approx((2, 3), abs=0.02)
    low, high = map(float, app.tip_at(app.centre()).splitlines()[0].split(" to "))
    assert high - low == pytest.approx(0.01, rel=0.05)


def test_plots_that_share_an_axis_move_together(launch):
    both = replace(scene("pi", count=5000), compare=Subject("randu").checked(), speed=None)
    app = launch(both)
    app.settle()
    first, second = [n for n, plot in enumerate(app.figure.panels) if not plot.bare][:2]
    before = ranges(app, first)[0]
    wheel(app.viewport, app.centre(first), 2, SHIFT)
    app.settle()
    assert ranges(app, first)[0] == ranges(app, second)[0] != before


def test_a_zoom_is_saved_and_drawn_again_without_the_window(launch, tmp_path):
    app = opened(launch, "method")
    wheel(app.viewport, app.centre(), 4)
    app.settle()
    app.window.saver.save_scene(str(tmp_path / "zoomed.json"))
    app.until((tmp_path / "zoomed.json").exists)
    again = figure_of(load_scene(str(tmp_path / "zoomed.json"))).panels[0]
    assert again.zoomed and (again.x.range, again.y.range) == ranges(app)


def test_fingers_that_only_rest_on_a_touchpad_zoom_nothing(launch):
    """macOS begins and ends each touch with a wheel event of no length."""
    app = opened(launch, "histogram")
    before = app.session.scene
    wheel(app.viewport, app.centre(), 0)
    assert app.session.scene == before


def test_a_drag_whose_release_went_elsewhere_is_over(launch):
    """As when a shortcut opens a dialog while the button is down."""
    app = opened(launch, "cloud2d", "uniform")
    before = app.session.scene
    QTest.mousePress(app.viewport, LEFT, pos=app.centre())
    hover(app.viewport, app.centre() + QPoint(40, 40))
    assert app.session.scene == before
    QTest.mouseRelease(app.window.transport, LEFT)
    drag(app.viewport, app.centre(), 40, 40)
    assert app.session.scene != before

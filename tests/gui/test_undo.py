"""Undo and redo in the window."""

from driver import drag, pick
from randscope.scenes.lessons import find_lesson
from randscope.scenes.scene import Scene
from randscope.streams.subject import Subject


def test_a_drag_is_undone_and_redone_in_one_step_each(launch):
    app = launch(Scene(view="cloud3d", count=2000, speed=None))
    app.settle()
    before = app.pixels(0)
    drag(app.viewport, app.centre(), 120, 40)
    app.settle()
    turned = app.setting("azimuth")
    assert (app.pixels(0) != before).any()
    app.menu("Undo")
    app.settle()
    app.leave()
    assert (app.pixels(0) == before).all()
    app.menu("Redo")
    app.settle()
    assert app.setting("azimuth") == turned


def test_one_step_goes_back_from_find_pattern(launch):
    start = Scene(Subject("randu"), view="histogram", count=2000, speed=None)
    app = launch(start)
    app.menu("Find pattern")
    app.until(lambda: "15 planes" in app.figure.sentence)
    app.menu("Undo")
    app.settle()
    assert app.session.scene == start and "planes" not in app.figure.sentence


def test_undoing_a_generator_restores_the_picker_and_the_first_scene_is_the_end(launch):
    app = launch(Scene(Subject("randu"), count=2000, speed=None))
    generators = app.window.sidebar.editors[0].generators
    pick(generators, "pcg64")
    app.settle()
    for _ in range(2):
        app.menu("Undo")
        app.settle()
    assert generators.currentData() == "randu" == app.session.scene.subject.generator
    assert "nothing to undo" in app.words()


def test_a_lessons_caption_follows_undo_and_a_detour_ends_in_one_step(app):
    lesson, bar = find_lesson("bugs"), app.window.lesson_bar
    app.window.opener.start_lesson(lesson)
    app.settle()
    app.menu("Next step")
    app.settle()
    app.menu("Undo")
    app.settle()
    assert bar.caption.text() == lesson.steps[0].caption
    at_step = app.session.scene
    app.show_view("Histogram")
    app.show_view("Sequence")
    app.menu("Return to the step")
    app.settle()
    assert app.session.scene == at_step
    while bar.lesson:
        app.menu("Undo")
    assert bar.isHidden()

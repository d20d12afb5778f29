"""Undo and redo, on a clock that the test turns."""

from dataclasses import replace

from randscope.engine.history import MOST_STEPS, History, Moment
from randscope.scenes.scene import Scene


class Editor:
    def __init__(self):
        self.seconds, self.now = 0.0, Moment(Scene(view="cloud3d"))
        self.history = History(lambda: self.seconds)

    def show(self, scene, after=0.1):
        self.seconds += after
        self.history.record_edit(self.now, scene)
        self.now = Moment(scene)

    def set(self, after=0.1, **settings):
        self.show(self.now.scene.with_settings("cloud3d", settings), after)

    def undone(self):
        """The scenes that undoing passes through, to the first."""
        scenes = []
        while moment := self.history.undo(self.now):
            self.now = moment
            scenes.append(moment.scene)
        return scenes


def zooms(scenes):
    return [scene.view_settings("cloud3d")["zoom"] for scene in scenes]


def test_a_burst_is_one_step_and_a_pause_or_another_setting_starts_the_next():
    editor = Editor()
    for zoom in (2, 3, 4):
        editor.set(zoom=zoom)
    editor.set(after=1, zoom=5)
    editor.set(lag=2)
    assert zooms(editor.undone()) == [5, 4, 1]


def test_a_drag_is_one_step_however_slow_and_the_next_drag_another():
    editor = Editor()
    for first in (2, 4):
        editor.history.set_dragging(True)
        editor.set(zoom=first)
        editor.set(after=5, zoom=first + 1, azimuth=first)
        editor.history.set_dragging(False)
    assert zooms(editor.undone()) == [3, 1]


def test_each_change_of_view_is_a_step():
    editor = Editor()
    for view in ("bits", "pi"):
        editor.show(replace(editor.now.scene, view=view))
    assert [scene.view for scene in editor.undone()] == ["bits", "cloud3d"]


def test_redo_retraces_the_steps_until_something_else_is_done():
    editor = Editor()
    editor.set(zoom=2)
    editor.set(after=1, zoom=3)
    editor.undone()
    editor.now = editor.history.redo(editor.now)
    assert zooms([editor.now.scene]) == [2]
    editor.set(zoom=7)
    assert editor.history.redo(editor.now) is None and zooms(editor.undone()) == [2, 1]


def test_a_change_that_came_to_nothing_is_passed_over():
    editor = Editor()
    editor.set(zoom=2)
    editor.history.record(editor.now)
    assert zooms(editor.undone()) == [1]


def test_only_the_latest_steps_are_kept():
    editor = Editor()
    for step in range(MOST_STEPS + 20):
        editor.set(after=1, zoom=2 + step / 10)
    assert len(editor.undone()) == MOST_STEPS

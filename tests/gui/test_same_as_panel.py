"""The call in the side panel."""

from PySide6.QtGui import QGuiApplication

from driver import click, pick
from randscope.scenes.scene import Scene
from randscope.streams.subject import Subject


def test_the_call_follows_the_choice_and_is_copied(launch):
    app = launch(Scene(Subject("matlab", 1, "normal-ziggurat"), view="sequence", count=10))
    app.settle()
    panel = app.editor.same_as
    assert "No library's call" in app.words() and not panel.copy.isVisible()
    pick(app.editor.samplers, "normal-native")
    pick(app.editor.generators, "pcg64")
    app.until(lambda: "default_rng(42)" in panel.code.toPlainText() and panel.code.isVisible())
    assert "NumPy" in app.words() and not panel.code.verticalScrollBar().maximum()
    assert "ziggurat of 256 layers" in app.words() and "polar" not in app.words()
    click(panel.copy)
    assert QGuiApplication.clipboard().text() == (
        "import numpy as np\nrng = np.random.default_rng(42)\nrng.normal(0, 1, size=10)"
    )
    pick(app.editor.generators, "randu")
    app.until(lambda: "no native call for normals on randu" in app.words())

import gc
import threading

import pytest
from PySide6.QtCore import QEvent

from driver import Driver
from randscope.gui.application import Start, open_window, prepare_application
from randscope.scenes.scene import Scene


@pytest.fixture
def launch(qtbot, qapp, private_home):
    """Opens real windows. A test fails if one logs an error or leaves a thread running."""
    prepare_application()
    gc.disable()  # as the program does: a collection on a worker could destroy Qt objects there
    windows = []

    def start(scene=None, **more):
        windows.append(open_window(Start(scene, **more)))
        windows[-1].resize(1280, 720)
        driver = Driver(qtbot, windows[-1])
        driver.until(lambda: driver.session.frame is not None)
        return driver

    yield start
    for window in windows:
        if window.editor:
            window.editor.unsaved = False
        window.close()
    qtbot.waitUntil(
        lambda: not any(t.name.startswith("randscope") for t in threading.enumerate()),
        timeout=60_000,
    )
    for window in windows:
        window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    gc.enable()
    log = private_home / "randscope.log"
    assert not log.exists(), log.read_text()


@pytest.fixture
def app(launch):
    """A window that has run flat out to a small count."""
    driver = launch(Scene(count=20_000, speed=None))
    driver.settle()
    return driver

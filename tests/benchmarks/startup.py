"""From starting Python until the window, and then the first points, have been painted."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from common import within

WATCH = """
import os, time
from PySide6.QtCore import QEvent, QObject

class Watch(QObject):
    def __init__(self, widget, then):
        super().__init__(widget)
        self.then = then
        widget.installEventFilter(self)

    def eventFilter(self, widget, event):
        if event.type() == QEvent.Type.Paint and self.then():
            widget.removeEventFilter(self)
        return False

def mark(last=False):
    print(time.time(), flush=True)
    return not last or os._exit(0)
"""

BARE = """
import pyqtgraph as pg
application = pg.mkQApp()
plot = pg.PlotWidget()
plot.resize(1280, 720)
Watch(plot.viewport(), lambda: mark(last=True))
plot.show()
application.exec()
"""

# Only main() imports Randscope's window, so that it starts just as the program does.
OURS = """
from PySide6.QtWidgets import QApplication
from randscope.cli.main import main

def watch_and_run(application, run=QApplication.exec):
    [window] = [w for w in application.topLevelWidgets() if hasattr(w, "session")]
    def watch_canvas(frame):
        if frame.figure.facts.get("samples", 0) >= 100:  # enough to show in every pane
            Watch(window.canvas.viewport(), lambda: mark(last=True))
    Watch(window, mark)
    window.session.frame_arrived.connect(watch_canvas)
    run()

QApplication.exec = watch_and_run
main([])
"""


def marks(program):
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # a warm cache includes the bytecode
    with tempfile.TemporaryDirectory() as home:
        code = f"import os; os.environ['RANDSCOPE_HOME'] = {home!r}\n{WATCH}{program}"
        start = time.time()
        done = subprocess.run(
            [sys.executable, "-c", code], capture_output=True, check=True, timeout=120
        )
    return [float(line) - start for line in done.stdout.split()]


def measure():
    marks(OURS)  # warms the caches
    runs = [marks(BARE) + marks(OURS) for _ in range(9)]
    bare, window, points = map(statistics.median, zip(*runs, strict=True))
    yield within("window on screen", window, "bare pyqtgraph window", bare, 1.3)
    yield within("first points, warm cache", points, "bare pyqtgraph window", bare, 2.5)

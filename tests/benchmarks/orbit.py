"""One frame of an orbit in the real window: from the change of angle until it has been painted."""

import statistics
import sys
from dataclasses import replace

import numpy as np
from common import Row, faster, opened, resident_megabytes, settle, spin, timed
from PySide6.QtCore import QEvent, QEventLoop, QObject

from randscope.scenes.scene import Scene


class PaintWatch(QObject):
    """Ends a loop once the window has painted the current scene."""

    def __init__(self, window):
        super().__init__()
        self.session, self.loop = window.session, QEventLoop()
        window.canvas.viewport().installEventFilter(self)

    def eventFilter(self, widget, event):
        if event.type() == QEvent.Type.Paint and self.session.frame.scene == self.session.scene:
            self.loop.quit()  # takes effect after the painting
        return False


def our_frame(window, points):
    session = window.session
    session.open(replace(session.scene, count=points + 2, position=points + 2))
    settle(window)
    assert session.frame.figure.facts["points"] == points
    watch = PaintWatch(window)

    def turn(azimuth):
        session.change("cloud3d", {"azimuth": azimuth})
        watch.loop.exec()

    return statistics.median(timed(lambda a=a: turn(a)) for a in range(1, 360, 2))


def scatter_item_frame(size, points):
    import pyqtgraph as pg

    cloud, plot = np.random.default_rng(1).random((points, 3)) - 0.5, pg.PlotWidget()
    item = pg.ScatterPlotItem(size=1, pen=None, brush="w")
    plot.addItem(item)
    plot.setRange(xRange=(-1, 1), yRange=(-1, 1))
    plot.resize(size)
    plot.show()
    spin(0.2)

    def turn(angle):
        item.setData(cloud @ [np.cos(angle), np.sin(angle), 0], cloud[:, 2])
        plot.viewport().repaint()

    seconds = statistics.median(timed(lambda angle=angle: turn(angle)) for angle in (0.1, 0.2, 0.3))
    plot.close()
    return seconds


def matplotlib_frame(size, points):
    from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
    from matplotlib.figure import Figure

    canvas = FigureCanvasQTAgg(Figure())
    axes = canvas.figure.add_subplot(projection="3d")
    axes.plot(*np.random.default_rng(1).random((3, points)), ",")
    canvas.resize(size)
    canvas.show()
    spin(0.3)

    def turn(azimuth):
        axes.view_init(20, azimuth)
        canvas.draw()
        canvas.repaint()

    seconds = statistics.median(timed(lambda a=a: turn(a)) for a in range(9))
    canvas.close()
    return seconds


def measure():
    window = opened(Scene(view="cloud3d"))
    million, ten_million = our_frame(window, 10**6), our_frame(window, 10**7)
    if sys.platform == "linux":
        memory = resident_megabytes()
        yield Row("memory, 10⁷ points", f"{memory:.0f} MB", "", "", "< 1,000 MB", memory < 1000)
    size = window.canvas.size()
    window.close()
    work = f"orbit frame, 10⁶ points, {size.width()}×{size.height()}"
    yield faster(work, million, "`ScatterPlotItem`", scatter_item_frame(size, 10**6), 150)
    yield faster(work, million, "Matplotlib", matplotlib_frame(size, 10**6), 15)
    ratio = ten_million / million
    yield Row(
        "orbit frame, 10⁷ points",
        f"{1000 * ten_million:.1f} ms",
        "our own at 10⁶",
        f"{ratio:.1f}× the time",
        "≤ 10×",
        ratio <= 10,
    )
    yield faster(
        "orbit frame, 10⁷ points",
        ten_million,
        "Matplotlib at 10⁵",
        matplotlib_frame(size, 10**5),
        1,
    )

"""Frames a second while a slider is dragged in the real window, at 100,000 samples."""

import time

from common import Row, opened, settle, spin
from PySide6.QtCore import QEvent, QObject, Qt, QTimer

from randscope.scenes.scene import Scene
from randscope.streams.subject import Subject

COUNT, SECONDS = 100_000, 3
# The view, the generator, the sampler and the slider.
DRAGS = (
    ("histogram", "mt19937", "normal-sum12", "terms"),
    ("histogram", "mt19937", "normal-ziggurat", "layers"),
    ("histogram", "mt19937", "normal-polar", "mean"),
    ("histogram", "mt19937", "normal-polar", "bins"),
    ("cloud2d", "mt19937", "normal2d", "rho"),
    ("cloud2d", "mt19937", "uniform", "lag"),
    ("cloud2d", "lcg:a=25173,c=13849,m=2^31", "uniform", "a"),
)


class WholeFrames(QObject):
    """Counts the paintings of a new scene at the full count."""

    def __init__(self, window):
        super().__init__()
        self.session, self.count, self.last = window.session, 0, None
        window.canvas.viewport().installEventFilter(self)

    def eventFilter(self, widget, event):
        if event.type() == QEvent.Type.Paint:
            frame = self.session.frame
            if frame.scene != self.last and frame.status.position == COUNT:
                self.count, self.last = self.count + (not frame.status.working), frame.scene
        return False


def frames_a_second(window, slider):
    """The hand crosses the slider and comes back twice a second."""
    frames, start = WholeFrames(window), time.perf_counter()
    hand = QTimer(timerType=Qt.TimerType.PreciseTimer)
    hand.timeout.connect(
        lambda: slider.setSliderPosition(
            round(slider.maximum() * abs((time.perf_counter() - start) * 4 % 2 - 1))
        )
    )
    slider.setSliderDown(True)
    hand.start(8)
    spin(SECONDS)
    hand.stop()
    slider.setSliderDown(False)
    return frames.count / (time.perf_counter() - start)


def measure():
    window = opened(Scene())
    editor = window.sidebar.editors[0]
    for view, generator, sampler, name in DRAGS:
        subject = Subject(generator, None, sampler).checked()
        window.session.open(Scene(subject, view=view, count=COUNT, speed=None))
        settle(window)
        forms = editor.sampler_form.form, editor.generator_form.form, window.view_bar.forms[view]
        slider = next(form.sliders[name] for form in forms if name in form.sliders)
        rate = max(frames_a_second(window, slider) for _ in range(2))  # the first may compile
        yield Row(
            f"dragging `{name}`, 10⁵ samples", f"{rate:.0f} frames/s", "", "", "≥ 30", rate >= 30
        )
    window.close()

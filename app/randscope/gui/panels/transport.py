"""Play, pause, step and restart; the speed; and the count, with its progress."""

import math
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QProgressBar, QSizePolicy, QSlider, QWidget

from randscope.core.errors import InputError
from randscope.core.kernel import compiling
from randscope.core.params import Text
from randscope.engine.frames import Frame
from randscope.gui.fields import TextField
from randscope.gui.session import Session
from randscope.gui.widgets import button, label, row, sentence, show_text
from randscope.scenes.scene import COUNT, DEFAULT_COUNT

SPEEDS = (*(digit * 10.0**power for power in range(7) for digit in (1, 2, 5)), 1e7, None)

_BAR_STEPS = 1000
_TARGET = replace(COUNT, default=DEFAULT_COUNT)


class Transport(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._count: int | None = None
        self._followed: object = None
        self.play = button("Pause", session.toggle_play, "Play or pause (Space)", "primary")
        self.step = button("Step", session.step, "Draw one more sample (.)")
        self.restart = button("Restart", session.restart, "Back to the seed (R)")
        self.speed = QSlider(Qt.Orientation.Horizontal)
        self.speed.setMaximum(len(SPEEDS) - 1)
        self.speed.setPageStep(3)
        self.speed.setAccessibleName("Speed")
        self.speed.setToolTip("Samples a second. The numbers are the same at any speed.")
        self.speed.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.speed_text, self.position = label(wrap=False), label("0 of", wrap=False)
        self.position.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.activity, self.problem = (
            label(role="muted", wrap=False),
            label(role="problem", wrap=False),
        )
        self.bar = QProgressBar(textVisible=False, maximum=_BAR_STEPS)
        self.target = TextField(Text("count", "", ""), self._count_edited)
        self.target.line.setAccessibleName("Count")
        self.target.line.setToolTip("How many samples to draw, such as 1e6")
        self.endless = QCheckBox("Endless")
        self.endless.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        digit = self.fontMetrics().horizontalAdvance("0")
        # Fixed widths keep the row, and so the window's layout, still while the numbers run.
        widths = {
            self.play: 9,
            self.speed: 17,
            self.speed_text: 12,
            self.position: 17,
            self.target.line: 14,
        }
        for widget, digits in widths.items():
            widget.setFixedWidth(digits * digit)
        for flexible in (self.activity, self.problem):
            flexible.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.problem.hide()
        layout = row(
            self.play,
            self.step,
            self.restart,
            label("  Speed", wrap=False),
            self.speed,
            self.speed_text,
            margin=8,
        )
        for widget, stretch in (
            (self.activity, 3),
            (self.problem, 3),
            (self.bar, 2),
            (self.position, 0),
            (self.target.line, 0),
            (self.endless, 0),
        ):
            layout.addWidget(widget, stretch)
        self.setLayout(layout)
        self.speed.valueChanged.connect(self._speed_moved)
        self.endless.clicked.connect(self._count_edited)
        session.scene_changed.connect(self._follow)
        session.scene_opened.connect(self._start_afresh)
        session.frame_arrived.connect(self._show_status)
        session.kept_waiting.connect(self._show_wait)
        self._follow()

    def change_speed(self, steps: int) -> None:
        self.speed.setValue(self.speed.value() + steps)

    def _speed_moved(self, index: int) -> None:
        self._session.set_scene(replace(self._session.scene, speed=SPEEDS[index]))

    def _count_edited(self) -> None:
        try:
            count = None if self.endless.isChecked() else _TARGET.parse(self.target.line.text())
        except InputError as error:
            self._explain(sentence(error.at_its_field().within("Count")))
            return
        self._explain("")
        self._count = count
        self._session.set_scene(replace(self._session.scene, count=count))

    def _explain(self, problem: str) -> None:
        show_text(self.problem, problem)
        self.problem.setToolTip(problem.replace("<", "‹"))
        for crowded_out in (self.activity, self.bar):
            crowded_out.setHidden(bool(problem))

    def _start_afresh(self) -> None:
        self._followed = self._count = None
        self._explain("")
        self._follow()

    def _follow(self) -> None:
        scene = self._session.scene
        if self._followed == (scene.speed, scene.count):  # as in every frame of an orbit
            return
        self._followed = scene.speed, scene.count
        distances = [abs(math.log((speed or 1e30) / (scene.speed or 1e30))) for speed in SPEEDS]
        self.speed.blockSignals(True)
        self.speed.setValue(distances.index(min(distances)))
        self.speed.blockSignals(False)
        self.speed_text.setText(f"{scene.speed:,.0f}/s" if scene.speed else "flat out")
        if scene.count != self._count and scene.count:
            self.target.line.setText(f"{scene.count:,}")
            self._explain("")
        self._count = scene.count
        self.endless.setChecked(scene.count is None)
        self.target.line.setEnabled(scene.count is not None)

    def _show_status(self, frame: Frame) -> None:
        status, count = frame.status, frame.scene.count
        self.play.setText(
            "Pause" if status.playing or status.working else "Replay" if status.finished else "Play"
        )
        reached = f"{status.position:,}" + (" of" if count else "")
        self.position.setText(reached if status.counting else "")
        self.target.line.setEnabled(status.counting and not self.endless.isChecked())
        self.activity.setText(status.activity)
        share = (
            status.share_done
            if status.share_done is not None
            else status.position / count
            if count
            else 0
        )
        self.bar.setValue(_BAR_STEPS if status.finished else int(_BAR_STEPS * share))

    def _show_wait(self, loaded: float | None) -> None:
        if loaded is not None:
            self.play.setText("Cancel")
            self.activity.setText(
                "Reading the numbers…" if loaded else "Waiting for the first numbers…"
            )
            self.bar.setValue(int(_BAR_STEPS * loaded))
        elif compiling():
            self.activity.setText("Compiling (once only)…")
        else:
            self.activity.setText(self._session.status.activity or "Preparing…")

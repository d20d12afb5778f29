"""Inspect, copy, save and restore the stream's full state."""

import json

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from randscope.core.errors import InputError
from randscope.core.text import counted
from randscope.data.atomic import atomic_write
from randscope.gui.dialogs.base import Dialog, choose_file, code_box
from randscope.gui.jobs import Job
from randscope.gui.session import Session
from randscope.gui.widgets import button, column, label, row, sentence, show_text
from randscope.scenes.states import matlab_text, read_state, starting_from, stream_at
from randscope.streams.subject import Subject

_KINDS = "States (*.json *.txt);;All files (*)"


class StateDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Stream state", 720, 480)
        self._session, self._vector = session, ""
        scene = session.snapshot()
        position = scene.position or 0
        self.title = label(
            f"{scene.subject.title}, after {counted(position, 'sample')}. Paste another "
            "state here, or MATLAB's vector, to restore it."
        )
        self.text, self.problem = code_box(), label(role="problem")
        self.text.setPlaceholderText("Replaying the stream to this point…")
        self.matlab = button("Show MATLAB's vector", lambda: self.text.setPlainText(self._vector))
        self.restore = button("Start from this state", self._restore, role="primary")
        self.copy = button(
            "Copy", lambda: QGuiApplication.clipboard().setText(self.text.toPlainText())
        )
        save = button(
            "Save…", lambda: choose_file(self, "Save the state", _KINDS, self.save, "state.json")
        )
        load = button("Open…", lambda: choose_file(self, "Open a state", _KINDS, self.load))
        buttons = row(
            self.copy, save, load, self.matlab, None, button("Close", self.reject), self.restore
        )
        self.setLayout(column(self.title, self.text, self.problem, buttons, margin=14, spacing=8))
        self.matlab.hide()
        self.problem.hide()

        def work(job: Job) -> tuple[str, str | None]:
            stream = stream_at(scene.subject, position, session.sources, job.progress)
            lines = [
                f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in stream.state().items()
            ]
            return "{\n" + ",\n".join(lines) + "\n}", matlab_text(stream)

        self._job = session.jobs.start(
            work,
            self._show,
            self._explain,
            lambda share: self.text.setPlaceholderText(
                f"Replaying the stream to this point: {share:.0%}"
            ),
        )
        self.finished.connect(lambda: self._job.cancel())

    def save(self, path: str) -> None:
        try:
            with atomic_write(path) as file:
                file.write(self.text.toPlainText().encode(errors="replace") + b"\n")
        except InputError as error:
            self._explain(error)

    def load(self, path: str) -> None:
        self._job.cancel()
        try:
            self.text.setPlainText(read_state(path))
        except InputError as error:
            self._explain(error)

    def _show(self, texts: tuple[str, str | None]) -> None:
        self.text.setPlainText(texts[0])
        self._vector = texts[1] or ""
        self.matlab.setVisible(bool(self._vector))

    def _explain(self, error: Exception) -> None:
        self.text.setPlaceholderText("")
        show_text(self.problem, sentence(error))
        if not isinstance(error, InputError):
            self._session.report(error)

    def _restore(self) -> None:
        session, text = self._session, self.text.toPlainText()
        current = session.scene.subject

        def check(job: Job) -> Subject:
            subject = starting_from(current, text)
            session.sources.open(subject, False, job.progress)
            return subject

        def start(subject: Subject) -> None:
            session.open(session.scene.with_subject(subject))
            self.accept()

        self._job.cancel()
        self._job = session.jobs.start(check, start, self._explain)

"""The buttons that lead to the Predict view from the report, and on from it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from randscope.figure.marks import Link
from randscope.gui.session import Session
from randscope.gui.widgets import button, row


class Predicting(QWidget):
    def __init__(self, session: Session, paste: Callable[[], None]) -> None:
        super().__init__()
        self._session = session
        self.identify = button(
            "Identify and predict",
            partial(session.follow, Link("predict")),
            "Name the generator from its numbers alone, and see what comes next",
        )
        self.adopt = button(
            "Open as the source",
            session.open_recovered,
            "Put the recovered generator in place of these numbers",
            "primary",
        )
        self.paste = button("Paste numbers", paste, "A dozen are often enough (Ctrl+V)")
        self.setLayout(row(self.identify, self.adopt, self.paste))
        session.scene_changed.connect(self._follow)
        session.frame_arrived.connect(self._follow)
        self._follow()

    def _follow(self, _: object = None) -> None:
        view, frame = self._session.scene.view, self._session.frame
        self.identify.setVisible(view == "tests" and not (frame and "predict" in frame.unsuited))
        self.adopt.setVisible(view == "predict" and bool(frame and frame.figure.recovered))
        self.paste.setVisible(view == "predict")
        self.setVisible(view in ("tests", "predict"))

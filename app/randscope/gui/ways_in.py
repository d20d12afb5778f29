"""Three things to do first, offered above the Overview."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from randscope.gui.opening import Opener
from randscope.gui.session import Session
from randscope.gui.widgets import button, menu_button, row
from randscope.scenes.scene import Scene
from randscope.streams.subject import Subject

_FAMOUS_FAILURE = Scene(Subject("randu"), view="cloud3d", count=30_000, speed=20_000)
_VERDICT = "tests"  # the view in which the numbers open


class WaysIn(QWidget):
    def __init__(self, session: Session, opener: Opener, show_gallery: Callable[[], None]) -> None:
        super().__init__()
        self._session, self._opener = session, opener
        self.failure = button(
            "See a famous failure",
            self._show_failure,
            "RANDU looks random until it is turned the right way",
            "link",
        )
        sources: dict[str, Callable[[], object]] = {
            "Open a file…": partial(opener.ask_for_file, _VERDICT),
            "Paste numbers": partial(self._paste, _VERDICT),
            "Paste numbers, and predict the next": self.paste_to_predict,
            "Open a Python function…": partial(opener.ask_for_function, _VERDICT),
        }
        self.own = menu_button(
            "Check my own numbers", sources, "From a file, the clipboard or a function", "link"
        )
        self.lesson = button("Take a lesson", show_gallery, "The gallery of lessons", "link")
        self.setLayout(row(self.failure, self.own, self.lesson, spacing=0))

    def paste_to_predict(self) -> None:
        self._paste("predict")

    def _show_failure(self) -> None:
        self._opener.open_scene(_FAMOUS_FAILURE)
        self._session.find_pattern()

    def _paste(self, view: str) -> None:
        self._opener.open_mime(QGuiApplication.clipboard().mimeData(), view)

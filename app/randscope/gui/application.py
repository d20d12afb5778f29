"""Starts the window, guards it against unexpected errors, and ends the process promptly."""

import gc
import os
import signal
import socket
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass
from types import TracebackType

from PySide6.QtCore import QEvent, QObject, QSocketNotifier, QStandardPaths, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from randscope.core.kernel import compiling
from randscope.core.resources import resource
from randscope.engine.precompiling import Precompiler
from randscope.gui.window import MainWindow
from randscope.scenes.lessons import Lesson
from randscope.scenes.preferences import load_preferences
from randscope.scenes.scene import Scene

_COLLECT_MS = 2000
_GIL_SECONDS = 0.0005
_PRECOMPILE_AFTER_SECONDS = 1


@dataclass(frozen=True)
class Start:
    scene: Scene | None = None  # None: the one that was open last
    lesson: Lesson | None = None
    step: int = 0
    theme: str | None = None  # for this run only
    trusted: frozenset[str] = frozenset()  # functions named on the command line
    find_pattern: bool = False


def prepare_application() -> QApplication:
    application = QApplication.instance() or QApplication(["randscope"])
    assert isinstance(application, QApplication)
    application.setApplicationName("Randscope")
    application.setStyle("Fusion")  # the one style that takes a palette on every system
    font = application.font()
    if 0 < font.pointSizeF() < 10:
        font.setPointSizeF(10)
        application.setFont(font)
    # Every call into Qt gives up the GIL; at the default 5 ms, getting it back makes controls lag.
    sys.setswitchinterval(_GIL_SECONDS)
    return application


def open_window(start: Start) -> MainWindow:
    preferences = load_preferences()
    window = MainWindow(preferences, start.theme or preferences.theme)

    def begin() -> None:
        window.opener.trusted |= start.trusted
        scene = start.scene or preferences.scene or Scene()
        if any(s.python and s.python not in start.trusted for s in scene.subjects):
            window.session.open(Scene())  # something to watch while the question is open
        if start.lesson:
            window.opener.start_lesson(start.lesson, start.step)
        else:
            window.opener.open_scene(scene)
        window.start()
        if start.find_pattern:
            window.session.find_pattern()

    window.installEventFilter(_AfterFirstPaint(window, begin))
    window.show()
    return window


class _AfterFirstPaint(QObject):
    def __init__(self, window: MainWindow, call: Callable[[], None]) -> None:
        super().__init__(window)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(call)
        self._timer.start(500)  # a window that opens minimised is never painted

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            watched.removeEventFilter(self)
            if self._timer.isActive():
                self._timer.start(0)
        return False


def guard(window: MainWindow) -> None:
    """Errors become messages, and garbage is collected only on this thread."""
    session = window.session

    def report(
        kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        session.dispatcher.post(lambda: session.report(error))

    sys.excepthook = report
    threading.excepthook = lambda failure: report(
        failure.exc_type, failure.exc_value or failure.exc_type(), None
    )
    # A collection on a worker could destroy Qt objects there.
    gc.disable()
    timer = QTimer(window, singleShot=True, interval=_COLLECT_MS)
    timer.timeout.connect(_collect)
    session.frame_arrived.connect(lambda: None if timer.isActive() else timer.start())


def _collect() -> None:
    """Collect garbage, unless a library has just loaded or a kernel has compiled.

    Those leave many thousands of lasting objects, and scanning them would stall the window.
    """
    if gc.get_count()[0] > 30_000:
        gc.freeze()
    else:
        gc.collect()


def run_window(start: Start) -> int:
    application = prepare_application()
    _identify_to_desktop(application)
    window = open_window(start)
    guard(window)
    _close_on_signals(window)
    precompiler = Precompiler()
    _start_after_first_picture(window, precompiler)
    application.exec()
    precompiler.stop()
    if not window.stopped_cleanly or compiling():
        # A worker is inside the compiler or a library. Nothing is left to save, so do not wait.
        os._exit(0)
    return 0


def _identify_to_desktop(application: QApplication) -> None:
    application.setWindowIcon(QIcon(str(resource("icon.svg"))))  # the Dock's too
    # Wayland takes the icon from the menu's entry. Qt complains if one is named but missing.
    entries = QStandardPaths.StandardLocation.ApplicationsLocation
    if QStandardPaths.locate(entries, "randscope.desktop"):
        application.setDesktopFileName("randscope")


def _start_after_first_picture(window: MainWindow, precompiler: Precompiler) -> None:
    # On a thread, since a virus scanner can hold up the start of a process.
    starter = threading.Timer(_PRECOMPILE_AFTER_SECONDS, precompiler.start)
    starter.daemon = True
    window.session.frame_arrived.connect(lambda: None if starter.ident else starter.start())


def _close_on_signals(window: MainWindow) -> None:
    """Python handles a signal only when it runs, so have one wake the event loop."""
    reader, writer = socket.socketpair()
    writer.setblocking(False)
    signal.set_wakeup_fd(writer.detach())
    notifier = QSocketNotifier(reader.fileno(), QSocketNotifier.Type.Read, window)
    notifier.activated.connect(lambda: reader.recv(64))
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: window.session.dispatcher.post(window.close))

"""The main window: puts the panels round the picture, and presents it full screen."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QAbstractSpinBox, QDialog, QLineEdit, QMainWindow, QSplitter

from randscope.core.kernel import compiling
from randscope.engine.frames import Frame, PageSetup
from randscope.gui.dialogs.base import confirm
from randscope.gui.menus import build_menus
from randscope.gui.opening import Opener
from randscope.gui.panels.lesson_bar import LessonBar
from randscope.gui.panels.notice import Notice
from randscope.gui.panels.sidebar import Sidebar
from randscope.gui.panels.transport import Transport
from randscope.gui.panels.view_bar import ViewBar
from randscope.gui.saving import Saver
from randscope.gui.session import Session
from randscope.gui.theme import apply_theme, chosen_theme
from randscope.gui.ways_in import WaysIn
from randscope.gui.widgets import column, holder, label, named_screens
from randscope.scenes.preferences import Preferences, save_preferences
from randscope.streams.subject import STDIN

if TYPE_CHECKING:
    from randscope.gui.canvas import Canvas
    from randscope.gui.panels.lesson_editor import LessonEditor

_USUAL_WIDTH, _USUAL_HEIGHT = 1440, 880
_FRAME_HEIGHT = 110  # enough for a title bar and a panel
_COMPILING = "Compiling for this computer. This takes a few seconds, and happens once."


class MainWindow(QMainWindow):
    """Show it, then call start(): pyqtgraph and the kernels load behind a window already up."""

    def __init__(self, preferences: Preferences, theme_choice: str) -> None:
        super().__init__()
        self.preferences, self.session = preferences, Session()
        self.theme_choice, self.theme = theme_choice, chosen_theme(theme_choice)
        apply_theme(self.theme)
        self.canvas: Canvas | None = None
        self.editor: LessonEditor | None = None
        self.presenting = False
        self.stopped_cleanly = True
        self._desk_geometry = QByteArray()
        self.sidebar = Sidebar(self.session)
        self.lesson_bar, self.notice = LessonBar(self.session), Notice(self.session)
        self.transport = Transport(self.session)
        self.opener = Opener(self, self.session, self.lesson_bar, preferences.remember)
        self.saver = Saver(self, self.session, self.lesson_bar, preferences.remember)
        self.ways_in = WaysIn(self.session, self.opener, self.show_gallery)
        self.view_bar = ViewBar(self.session, self.ways_in, self.ways_in.paste_to_predict)
        self.placeholder = label("Starting…", "muted")
        self.placeholder.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stage = holder(column(self.placeholder, spacing=0), "paper")
        right = column(self.lesson_bar, self.view_bar, self._stage, self.notice, spacing=0)
        right.setStretch(2, 1)
        self._splitter = QSplitter(childrenCollapsible=False, handleWidth=1)
        self._left = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        self._left.addWidget(self.sidebar)
        self._splitter.addWidget(self._left)
        self._splitter.addWidget(holder(right))
        self._splitter.setStretchFactor(1, 1)
        whole = column(self._splitter, self.transport, spacing=0)
        whole.setStretch(0, 1)
        self.setCentralWidget(holder(whole))
        build_menus(self, self)
        self.setWindowTitle("Randscope")
        self.setAcceptDrops(True)
        self._restore_layout()
        self.session.frame_arrived.connect(self._draw)
        self.session.kept_waiting.connect(self._explain_wait)
        for pressed in (self.transport.play, self.transport.step, self.transport.restart):
            pressed.clicked.connect(self._leave_field)
        self.lesson_bar.changed.connect(self._arrange)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._refresh_theme)

    def start(self) -> None:
        from randscope.gui.canvas import Canvas

        # Only now: pyqtgraph and Numba import some of the same packages, and must not at once.
        self.session.player.start()
        self.canvas = Canvas(self.session)
        self.canvas.resized.connect(self._lay_out)
        self.canvas.setBackground(self.theme.color("paper"))
        self.canvas.setLayout(column(self.placeholder))
        if layout := self._stage.layout():
            layout.addWidget(self.canvas)
        self.canvas.show()
        self.canvas.setFocus()
        self._lay_out()

    def set_theme(self, choice: str) -> None:
        self.preferences.theme = self.theme_choice = choice
        self._refresh_theme()

    def present(self, presenting: bool) -> None:
        if presenting == self.presenting:
            return
        self.presenting = presenting
        self._arrange()
        if presenting:
            self._desk_geometry = self.saveGeometry()
            screen = named_screens().get(self.preferences.display)
            if screen and screen is not self.screen():
                self.showNormal()
                self.windowHandle().setScreen(screen)
                self.move(screen.geometry().topLeft())
            self.setWindowState(self.windowState() | Qt.WindowState.WindowFullScreen)
        elif QGuiApplication.platformName().startswith("wayland"):
            # It restores the window itself, and Weston drops one that maximises at this moment.
            self.setWindowState(self.windowState() & ~Qt.WindowState.WindowFullScreen)
        else:
            self.showNormal()
            self.restoreGeometry(self._desk_geometry)
        if self.canvas:
            self.canvas.setFocus()

    def turn_page(self, steps: int) -> None:
        """Through a lesson's steps; with no lesson, through the views."""
        if self.lesson_bar.lesson:
            self.lesson_bar.turn(steps)
        else:
            self.view_bar.turn(steps)

    def copy_picture(self) -> None:
        if self.canvas:
            QGuiApplication.clipboard().setPixmap(self.canvas.picture())
            self.session.announced.emit("Copied the picture.", False)

    def show_state(self) -> None:
        from randscope.gui.dialogs.state import StateDialog

        self.session.when_paused(lambda: StateDialog(self, self.session).open())

    def show_gallery(self) -> None:
        from randscope.gui.dialogs.gallery import Gallery

        Gallery(
            self, self.session, self.saver.renderer, self.theme, self.opener.start_lesson
        ).open()

    def show_lesson_editor(self) -> None:
        from randscope.gui.panels.lesson_editor import LessonEditor

        if self.editor is None:
            self.editor = LessonEditor(
                self, self.session, self.opener.start_lesson, self.preferences.remember
            )
            self._left.addWidget(self.editor)
        if self.lesson_bar.lesson and not self.editor.unsaved:
            self.editor.edit(self.lesson_bar.lesson)
        self.editor.show()
        self.editor.add.setFocus()

    def show_manual(self, page: str) -> None:
        from randscope.gui.dialogs.manual import Manual

        for manual in self.findChildren(Manual):
            manual.close()
        Manual(self, page).show()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Not shortcuts, so that a focused button, box or list gets these keys first.
        if event.key() == Qt.Key.Key_Space:
            self.session.toggle_play()
        elif event.key() == Qt.Key.Key_Escape:
            self.present(False)
            if self.canvas:
                self.canvas.setFocus()
        else:
            super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.opener.open_mime(event.mimeData())

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.editor and self.editor.unsaved:
            event.ignore()
            confirm(
                self,
                "Quit Randscope?",
                "The lesson that you are building is not saved.",
                "Quit without saving",
                self._abandon_lesson,
            )
            return
        for dialog in self.findChildren(QDialog):
            dialog.reject()
        self._store_layout()
        self.stopped_cleanly = self.session.close()
        super().closeEvent(event)

    def _abandon_lesson(self) -> None:
        if self.editor:
            self.editor.unsaved = False
        self.session.dispatcher.post(self.close)

    def _leave_field(self) -> None:
        """After a click on the transport, Space must not type into the field last used."""
        if self.canvas and isinstance(self.focusWidget(), QLineEdit | QAbstractSpinBox):
            self.canvas.setFocus()

    def _refresh_theme(self) -> None:
        self.theme = chosen_theme(self.theme_choice)
        apply_theme(self.theme)
        if self.session.frame:
            self._draw(self.session.frame)

    def _arrange(self) -> None:
        for panel in (self.menuBar(), self._left, self.view_bar, self.transport):
            panel.setHidden(self.presenting)
        self.lesson_bar.setHidden(self.presenting or self.lesson_bar.lesson is None)
        self._lay_out()

    def _lay_out(self) -> None:
        if self.canvas:
            caption = self.lesson_bar.numbered_caption if self.presenting else ""
            self.session.lay_out(
                PageSetup(self.canvas.current_page(self.presenting), caption, self.presenting)
            )

    def _draw(self, frame: Frame) -> None:
        if self.canvas:
            self.placeholder.hide()
            self.canvas.draw(frame.figure, frame.page, self.theme)
            self.canvas.setAccessibleDescription(frame.figure.sentence)

    def _explain_wait(self, loaded: float | None) -> None:
        self.placeholder.setText(
            _COMPILING
            if compiling()
            else "Starting…"
            if loaded is None
            else "Waiting for the numbers…"
        )

    def _restore_layout(self) -> None:
        screen = self.screen().availableSize()
        self.resize(min(_USUAL_WIDTH, screen.width()), min(_USUAL_HEIGHT, screen.height() - 30))
        # Wayland does not tell how much of the screen its panels take, but it can maximise.
        cramped = screen.width() <= _USUAL_WIDTH or screen.height() < _USUAL_HEIGHT + _FRAME_HEIGHT
        if cramped and QGuiApplication.platformName().startswith("wayland"):
            self.resize(self.width() - 40, min(_USUAL_HEIGHT, screen.height() - _FRAME_HEIGHT))
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self._splitter.setSizes([self.sidebar.minimumWidth(), self.width()])
        self.restoreGeometry(
            QByteArray.fromBase64(self.preferences.geometry.encode(errors="ignore"))
        )
        self._splitter.restoreState(
            QByteArray.fromBase64(self.preferences.splitter.encode(errors="ignore"))
        )

    def _store_layout(self) -> None:
        preferences = self.preferences
        geometry = self._desk_geometry if self.presenting else self.saveGeometry()
        preferences.geometry = bytes(geometry.toBase64().data()).decode()
        if not self.presenting:
            preferences.splitter = bytes(self._splitter.saveState().toBase64().data()).decode()
        if self.session.frame and all(s.input != STDIN for s in self.session.last_good.subjects):
            preferences.scene = replace(self.session.last_good, position=self.session.paused_at)
        save_preferences(preferences)

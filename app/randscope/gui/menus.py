"""The menus and their shortcuts."""

import sys
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from randscope.gui.opening import Opener
from randscope.gui.panels.lesson_bar import LessonBar
from randscope.gui.panels.sidebar import Sidebar
from randscope.gui.panels.transport import Transport
from randscope.gui.panels.view_bar import ViewBar, copy_table
from randscope.gui.saving import Saver
from randscope.gui.session import Session
from randscope.gui.theme import Theme
from randscope.gui.widgets import named_screens
from randscope.scenes.lessons import find_lesson, lesson_ids
from randscope.scenes.preferences import THEMES, Preferences
from randscope.scenes.scene import Scene
from randscope.views import VIEWS

# A title, what it does and its keys; or None for a separator.
Item = tuple[str, Callable[[], object], str] | None


# On macOS Ctrl means ⌘, and ⌘Tab belongs to the system.
_NEXT_VIEW, _PREVIOUS_VIEW = (
    ("Ctrl+}", "Ctrl+{") if sys.platform == "darwin" else ("Ctrl+Tab", "Ctrl+Shift+Tab")
)


class Commands(Protocol):
    """What the menus act on."""

    session: Session
    preferences: Preferences
    opener: Opener
    saver: Saver
    sidebar: Sidebar
    view_bar: ViewBar
    lesson_bar: LessonBar
    transport: Transport
    theme: Theme
    theme_choice: str
    presenting: bool

    def set_theme(self, choice: str) -> None: ...
    def present(self, presenting: bool) -> None: ...
    def turn_page(self, steps: int) -> None: ...
    def copy_picture(self) -> None: ...
    def show_state(self) -> None: ...
    def show_gallery(self) -> None: ...
    def show_lesson_editor(self) -> None: ...
    def show_manual(self, page: str) -> None: ...


def build_menus(frame: QMainWindow, window: Commands) -> None:
    session, opener, saver = window.session, window.opener, window.saver
    tabs, lessons = window.view_bar, window.lesson_bar

    def menu(title: str, *items: Item) -> QMenu:
        made = frame.menuBar().addMenu(title)
        add(made, *items)
        return made

    def add(parent: QMenu, *items: Item) -> None:
        for item in items:
            if item is None:
                parent.addSeparator()
                continue
            action = QAction(item[0], frame)
            action.setShortcuts([QKeySequence(keys) for keys in item[2].split()])
            action.triggered.connect(partial(_call, item[1]))
            parent.addAction(action)
            frame.addAction(action)  # its keys work while the menu bar is hidden

    file = menu(
        "&File",
        ("&New scene", lambda: opener.open_scene(Scene()), "Ctrl+N"),
        ("&Open scene, lesson or data…", opener.ask_for_file, "Ctrl+O"),
    )
    _fill_on_opening(
        file.addMenu("Open &recent"),
        lambda: {
            path: (Path(path).name, partial(opener.open_path, path))
            for path in window.preferences.recent
        },
    )
    add(
        file,
        ("Open a Python &function…", opener.ask_for_function, "Ctrl+Shift+O"),
        ("Re&load data or function", session.reload, "Ctrl+R"),
        None,
        ("&Save scene…", saver.ask_for_scene, "Ctrl+S"),
        ("&Export picture…", lambda: saver.ask_for_picture(window.theme.name), "Ctrl+E"),
        ("Export re&port…", saver.ask_for_report, ""),
        ("Export s&amples…", saver.ask_for_samples, ""),
        ("Export &table…", saver.ask_for_table, ""),
        None,
        ("&Quit", frame.close, "Ctrl+Q"),
    )
    menu(
        "&Edit",
        ("&Undo", session.undo, "Ctrl+Z"),
        ("&Redo", session.redo, "Ctrl+Shift+Z Ctrl+Y"),
        None,
        ("Copy &picture", window.copy_picture, "Ctrl+C"),
        ("Copy &table", partial(copy_table, session), "Ctrl+Shift+C"),
        ("Copy as &command", saver.copy_command, ""),
        ("Copy as P&ython", saver.copy_python, ""),
        None,
        (
            "Paste &numbers",
            lambda: opener.open_mime(QGuiApplication.clipboard().mimeData()),
            "Ctrl+V",
        ),
    )
    menu(
        "&Run",
        ("&Play or pause\tSpace", session.toggle_play, ""),
        ("&Step", session.step, "."),
        ("&Restart", session.restart, "R"),
        ("F&aster", lambda: window.transport.change_speed(1), "]"),
        ("S&lower", lambda: window.transport.change_speed(-1), "["),
        None,
        ("&Find pattern", session.find_pattern, "Ctrl+F"),
        ("&Compare", lambda: window.sidebar.set_comparing(session.scene.compare is None), "Ctrl+D"),
        ("Stream s&tate…", window.show_state, "Ctrl+I"),
    )
    view = menu(
        "&View",
        *(
            (
                entry.title,
                partial(tabs.choose, index),
                f"Ctrl+{(index + 1) % 10}" if index < 10 else "",
            )
            for index, entry in enumerate(VIEWS)
        ),
        ("Next view", partial(tabs.turn, 1), _NEXT_VIEW),
        ("Previous view", partial(tabs.turn, -1), _PREVIOUS_VIEW),
        None,
        ("&Present", lambda: window.present(not window.presenting), "F5"),
    )
    _fill_on_opening(
        view.addMenu("Present o&n"),
        lambda: _displays(window.preferences),
        lambda: window.preferences.display,
    )
    themes = {name: (name.capitalize(), partial(window.set_theme, name)) for name in THEMES}
    _fill_on_opening(view.addMenu("&Theme"), lambda: themes, lambda: window.theme_choice)
    add(
        view,
        (
            "Swap light and &dark",
            lambda: window.set_theme("dark" if window.theme.name == "light" else "light"),
            "Ctrl+T",
        ),
    )
    teach = menu("&Lessons", ("&Gallery…", window.show_gallery, "Ctrl+L"))
    _fill_on_opening(
        teach.addMenu("&Start"),
        lambda: {
            lesson.id: (lesson.title, partial(opener.start_lesson, lesson))
            for lesson in map(find_lesson, lesson_ids())
        },
    )
    add(
        teach,
        ("&Next step", partial(window.turn_page, 1), "PgDown"),
        ("&Previous step", partial(window.turn_page, -1), "PgUp"),
        ("&Return to the step", partial(lessons.turn, 0), "Backspace"),
        ("&Close lesson", lessons.leave, ""),
        None,
        ("&Build a lesson…", window.show_lesson_editor, "Ctrl+B"),
    )
    menu(
        "&Help",
        ("&Manual", partial(window.show_manual, "window"), "F1"),
        ("&Keyboard shortcuts", partial(window.show_manual, "shortcuts"), "?"),
    )


def _call(action: Callable[[], object], checked: bool = False) -> None:
    action()


def _displays(preferences: Preferences) -> dict[str, tuple[str, Callable[[], object]]]:
    titles = {"": "The window's own display"}
    titles |= {
        name: f"{name} ({screen.size().width()}×{screen.size().height()})"
        for name, screen in named_screens().items()
    }
    return {
        name: (title, partial(setattr, preferences, "display", name))
        for name, title in titles.items()
    }


def _fill_on_opening(
    menu: QMenu,
    items: Callable[[], Mapping[str, tuple[str, Callable[[], object]]]],
    ticked: Callable[[], str] | None = None,
) -> None:
    def fill() -> None:
        menu.clear()
        for key, (title, run) in items().items():
            action = menu.addAction(title.replace("&", "&&"))
            action.setCheckable(ticked is not None)
            action.setChecked(ticked is not None and key == ticked())
            action.triggered.connect(partial(_call, run))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    menu.aboutToShow.connect(fill)

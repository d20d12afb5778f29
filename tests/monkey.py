"""A seeded monkey that drives the real window in mid-run.

A short run is in the tests. For a long one, on a display:

    python tests/monkey.py ACTIONS SEED
"""

import faulthandler
import os
import random
import sys
import tempfile
import threading
import time
import warnings
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "app"))

from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer, qInstallMessageHandler
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QLineEdit,
    QListWidget,
    QMenu,
    QTableWidget,
)

from driver import CONTROL, LEFT, PLAIN, RIGHT, SHIFT, drag, hover, type_into, wheel
from randscope.gui.application import Start, guard, open_window, prepare_application
from randscope.gui.export import FORMATS, PictureFile
from randscope.gui.picker import Picker
from randscope.gui.sliders import Slider
from randscope.scenes.lessons import find_lesson, lesson_ids

INPUTS = Path(__file__).parent / "fixtures" / "inputs"
NUMBERS = "0 1 2 3 7 -1 0.5 0.999999 31 100 1024 2000 1e6 1e9 1e-9 1e-100 1e100 -1e100 1e400"
ODDITIES = "2^31-1 2^32 2^48 2^64 2^64-1 nan inf 1/0 9^9^9^9 <b> é [1] [1,2] [0,0,1] [a=2]"
FORMULAS = "x u 1/x x^2 sin(x) -log(u) exp(-x^2) x*y floor(6u) (x>1) abs(x)^0.1 gamma t zipf cauchy"
TEXTS = [*NUMBERS.split(), *ODDITIES.split(), *FORMULAS.split(), "", " "]
KEY_NAMES = "Left Right Up Down Plus Minus Home Space Escape P"
KEYS = [Qt.Key[f"Key_{name}"] for name in KEY_NAMES.split()]


def pause(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


class Monkey:
    def __init__(self, window, seed, folder):
        self.window, self.random, self.folder = window, random.Random(seed), Path(folder)
        self._acts = {
            self.choose: 22,
            self.type: 22,
            self.press: 12,
            self.change_view: 12,
            self.gesture: 20,
            self.slide: 5,
            self.search: 2,
            self.menu: 7,
            self.speed: 3,
            self.resize: 2,
            self.edit_list_or_grid: 2,
            self.lesson: 1.5,
            self.export: 1,
            self.open_file: 3,
        }

    def act(self):
        self.random.choices(list(self._acts), list(self._acts.values()))[0]()
        if isinstance(popup := QApplication.activePopupWidget(), QMenu):
            popup.close()
            self.random.choice(popup.actions()).trigger()
        pause(self.random.choice([0, 0, 1, 3, 10, 30]))
        for dialog in self.window.findChildren(QDialog):
            # File dialogs could wander anywhere on the disk, so the monkey only dismisses them.
            if dialog.isVisible() and (
                isinstance(dialog, QFileDialog) or self.random.random() < 0.15
            ):
                dialog.reject()

    def any_widget(self, kind):
        top = next(
            (
                d
                for d in reversed(self.window.findChildren(QDialog))
                if d.isVisible() and d.isModal()
            ),
            self.window,
        )
        widgets = [w for w in top.findChildren(kind) if w.isVisible() and w.isEnabled()]
        return self.random.choice(widgets) if widgets else None

    def choose(self):
        if (menu := self.any_widget(QComboBox)) and menu.count():
            index = self.random.randrange(menu.count())
            if menu.model().flags(menu.model().index(index, 0)) & Qt.ItemFlag.ItemIsEnabled:
                menu.setCurrentIndex(index)
                menu.activated.emit(index)

    def type(self):
        if line := self.any_widget(QLineEdit):
            if self.random.random() < 0.3:
                QTest.keyClick(line.parent(), self.random.choice([Qt.Key.Key_Up, Qt.Key.Key_Down]))
            else:
                type_into(line, self.random.choice(TEXTS))

    def press(self):
        if button := self.any_widget(QAbstractButton):
            button.click()

    def change_view(self):
        self.window.view_bar.choose(self.random.randrange(100))

    def gesture(self):
        canvas, roll = self.window.canvas, self.random.randrange
        viewport, place = canvas.viewport(), QPoint(roll(canvas.width()), roll(canvas.height()))
        modifier = self.random.choice([PLAIN, PLAIN, SHIFT, CONTROL])
        self.random.choice(
            [
                lambda: drag(viewport, place, roll(-900, 900), roll(-900, 900), modifier),
                lambda: wheel(viewport, place, roll(-30, 40), modifier),
                lambda: QTest.mouseClick(viewport, LEFT, pos=place),
                lambda: QTest.mouseDClick(viewport, LEFT, pos=place),
                lambda: drag(viewport, place, 1, 0),
                lambda: drag(viewport, place, roll(-200, 200), roll(-200, 200), button=RIGHT),
                lambda: hover(viewport, place),
                lambda: QTest.keyClick(canvas, self.random.choice(KEYS), modifier),
            ]
        )()

    def slide(self):
        if slider := self.any_widget(Slider):
            places = [QPoint(self.random.randrange(-20, slider.width() + 20), 5) for _ in range(4)]
            QTest.mousePress(slider, LEFT, pos=places[0])
            for place in places:
                hover(slider, place, LEFT)
                pause(self.random.choice([0, 5, 20]))
            QTest.mouseRelease(slider, LEFT, pos=places[-1])

    def search(self):
        if picker := self.any_widget(Picker):
            picker.showPopup()
            picker.finder.line.setText(self.random.choice([*TEXTS, "numpy", "rand", "lcg", "zig"]))
            for key in (self.random.choice(KEYS), Qt.Key.Key_Return):
                QTest.keyClick(picker.finder.line, key)
            picker.finder.close()

    def menu(self):
        self.random.choice([a for a in self.window.actions() if "Quit" not in a.text()]).trigger()
        if self.window.presenting and self.random.random() < 0.5:
            self.window.present(False)

    def speed(self):
        slider = self.window.transport.speed
        slider.setValue(self.random.randrange(slider.maximum() + 8))

    def resize(self):
        self.window.resize(self.random.randrange(100, 1900), self.random.randrange(100, 1050))

    def edit_list_or_grid(self):
        if grid := self.any_widget(QTableWidget):
            size = grid.rowCount()
            grid.item(self.random.randrange(size), self.random.randrange(size)).setText(
                self.random.choice(TEXTS)
            )
        elif (rows := self.any_widget(QListWidget)) and rows.count():
            rows.setCurrentRow(self.random.randrange(rows.count()))

    def lesson(self):
        lesson = find_lesson(self.random.choice(lesson_ids()))
        self.window.opener.start_lesson(lesson, self.random.randrange(len(lesson.steps)))

    def export(self):
        saver, format = self.window.saver, self.random.choice(FORMATS)
        sides = self.random.randrange(100, 900), self.random.randrange(100, 600)
        self.window.session.jobs.cancel_foreground()
        self.random.choice(
            [
                lambda: saver.save_picture(
                    PictureFile(str(self.folder / f"picture.{format}"), *sides, "dark")
                ),
                lambda: saver.save_scene(str(self.folder / "scene.json")),
                lambda: saver.save_table(str(self.folder / "table.csv")),
                lambda: saver.save_samples(str(self.folder / "samples.csv")),
            ]
        )()

    def open_file(self):
        files = [
            *sorted(INPUTS.iterdir()),
            *sorted(INPUTS.with_name("cases").iterdir()),
            *[self.folder / "scene.json"] * 12,
            self.folder / "picture.png",
        ]
        self.window.opener.open_path(str(self.random.choice(files)))


def main(actions, seed):
    folder = os.environ["RANDSCOPE_HOME"] = tempfile.mkdtemp(prefix="randscope-monkey-")
    warnings.simplefilter("error")
    complaints = []

    def complain(kind, context, text):
        complaints.append(f"Qt: {text}")
        print(complaints[-1], file=sys.stderr)  # at once, since a fatal one ends the process

    qInstallMessageHandler(complain)
    faulthandler.enable()
    prepare_application()
    for done in range(0, actions, 1000):  # and then it closes the window in mid-run
        window = open_window(Start())
        guard(window)
        while window.canvas is None:
            pause(10)
        monkey = Monkey(window, seed + done, folder)
        for count in range(min(1000, actions - done)):
            faulthandler.dump_traceback_later(60, exit=True)  # a hang, on either thread
            try:
                monkey.act()
            except BaseException:
                sys.excepthook = sys.__excepthook__  # the guard's would tell only the window
                raise
            if count % 50 == 0:
                answered = []
                window.session.player._post(lambda answered=answered: answered.append(True))
                while not answered:
                    pause(5)
        if window.editor:
            window.editor.unsaved = False
        window.close()
        while any(thread.name.startswith("randscope") for thread in threading.enumerate()):
            time.sleep(0.01)
        window.deleteLater()
        print(f"{min(done + 1000, actions):,} actions", flush=True)
    faulthandler.cancel_dump_traceback_later()
    log = Path(folder, "randscope.log")
    complaints += [log.read_text()] if log.exists() else []
    print("\n".join(complaints) or "No exception, Qt warning, hang or leaked thread.")
    return bool(complaints)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), int(sys.argv[2])))

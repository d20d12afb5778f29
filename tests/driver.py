"""Works a real window as a person would: by its widgets, the mouse and the keyboard."""

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QImage, QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QLabel

from randscope.gui.drawing.marks import to_pixels

LEFT, RIGHT, NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.MouseButton.NoButton
PLAIN, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier
CONTROL = Qt.KeyboardModifier.ControlModifier


def click(widget):
    QTest.mouseClick(widget, LEFT, pos=QPoint(8, widget.height() // 2))


def pick(menu, data):
    index = menu.findData(data)
    assert index >= 0
    menu.setCurrentIndex(index)
    menu.activated.emit(index)


def type_into(line, text):
    line.selectAll()
    QTest.keyClick(line, Qt.Key.Key_Delete)
    if text.isascii():
        QTest.keyClicks(line, text)
    else:
        line.insert(text)
    QTest.keyClick(line, Qt.Key.Key_Return)


def hover(widget, place, held=NONE, modifier=PLAIN):
    at = QPointF(place)
    move = QMouseEvent(QMouseEvent.Type.MouseMove, at, at, NONE, held, modifier)
    QApplication.sendEvent(widget, move)


def drag(widget, start, across, down, modifier=PLAIN, button=LEFT):
    end = start + QPoint(across, down)
    QTest.mousePress(widget, button, modifier, start)
    hover(widget, end, button, modifier)
    QTest.mouseRelease(widget, button, modifier, end)


def wheel(widget, place, notches, modifier=PLAIN):
    event = QWheelEvent(
        QPointF(place),
        QPointF(place),
        QPoint(),
        QPoint(0, 120 * notches),
        Qt.MouseButton.NoButton,
        modifier,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(widget, event)


class Driver:
    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.session = qtbot, window, window.session
        self.editor, self.transport = window.sidebar.editors[0], window.transport

    @property
    def figure(self):
        return self.window.canvas.figure

    @property
    def viewport(self):
        return self.window.canvas.viewport()

    def until(self, condition):
        # Generous, since a new computer compiles kernels here. This is a limit, not a timing.
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=90_000)

    def settle(self):
        """Wait until the picture is that of the current scene, and at rest."""
        session = self.session
        obeyed = []
        session.player._post(lambda: session.dispatcher.post(lambda: obeyed.append(session.frame)))
        self.until(
            lambda: (
                obeyed
                and session._motion.destination is None
                and session.frame is not obeyed[0]
                and session.frame.scene == session.scene
                and session.frame.page == self._page_once_laid_out()
                and not (session.status.playing or session.status.working)
            )
        )

    def _page_once_laid_out(self):
        """A frame can hide controls, and the room that they leave passes up one layout a turn."""
        for _ in range(8):
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        return self.window.canvas.current_page(self.window.presenting)

    def show_view(self, title):
        tabs = self.window.view_bar.tabs
        index = next(i for i in range(tabs.count()) if tabs.tabText(i) == title)
        QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(index).center())
        self.settle()

    def setting(self, name):
        return self.window.view_bar.forms[self.session.scene.view].fields[name]

    def centre(self, panel=0):
        area = self.figure.panels[panel].area
        return QPoint(int(area.x + area.width / 2), int(area.y + area.height / 2))

    def place(self, x, y, panel=0):
        """Of a point in a plot's own coordinates."""
        plot = self.figure.panels[panel]
        across, down = to_pixels(plot, np.array([x]), np.array([y]))
        return QPoint(round(plot.area.x + across[0]), round(plot.area.y + down[0]))

    def tip_at(self, place):
        """The words that pointing there brings up."""
        self.leave()
        hover(self.viewport, place)
        card = self.window.canvas.pointing.card
        self.until(card.isVisible)
        return "\n".join(w.text() for w in card.findChildren(QLabel) if w.isVisible())

    def leave(self):
        QApplication.sendEvent(self.window.canvas, QEvent(QEvent.Type.Leave))

    def menu(self, title):
        next(
            a for a in self.window.actions() if a.text().replace("&", "").startswith(title)
        ).trigger()

    def dialog(self, kind=QDialog):
        self.until(lambda: any(d.isVisible() for d in self.window.findChildren(kind)))
        return next(d for d in self.window.findChildren(kind) if d.isVisible())

    def words(self):
        """All the text that labels are showing."""
        return " | ".join(w.text() for w in self.window.findChildren(QLabel) if w.isVisible())

    def pixels(self, panel=None):
        """What the canvas really paints, as rows of RGB."""
        image = self.window.canvas.grab().toImage().convertToFormat(QImage.Format.Format_RGBX8888)
        rgb = (
            np.array(image.constBits())
            .reshape(image.height(), -1, 4)[:, : image.width(), :3]
            .astype(int)
        )
        if panel is None:
            return rgb
        area = self.figure.panels[panel].area
        return rgb[int(area.y) : int(area.y + area.height), int(area.x) : int(area.x + area.width)]

    def blue(self, panel=0):
        rgb = self.pixels(panel)
        return rgb[..., 2] - rgb[..., 0] > 40

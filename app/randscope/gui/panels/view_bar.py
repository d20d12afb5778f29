"""The tabs of the views, and the chosen view's few controls."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QTabBar, QWidget

from randscope.engine.frames import Frame
from randscope.gui.form import Form
from randscope.gui.panels.predicting import Predicting
from randscope.gui.session import Session
from randscope.gui.widgets import button, column, holder, label, menu_button, row
from randscope.views import VIEWS
from randscope.views.base import View


def copy_table(session: Session) -> None:
    data = session.frame and session.frame.figure.data
    if not data:
        session.announced.emit("This view has no table.", False)
        return

    def text(job: object) -> str:
        rows = [data.header, *data.rows()]
        return "".join(
            "\t".join("" if cell is None else str(cell) for cell in row) + "\n" for row in rows
        )

    def copy(table: str) -> None:
        QGuiApplication.clipboard().setText(table)
        session.announced.emit("Copied the table.", False)

    session.jobs.start(text, copy)


class ViewBar(QWidget):
    def __init__(self, session: Session, ways_in: QWidget, paste: Callable[[], None]) -> None:
        """`ways_in` is shown on the first view."""
        super().__init__()
        self._session = session
        self._views = list(VIEWS)
        self._unsuited: frozenset[str] = frozenset()
        self.forms: dict[str, Form] = {}
        self.tabs = QTabBar()
        self.tabs.setDrawBase(False)
        self.tabs.setExpanding(False)
        self.tabs.setAccessibleName("Views")
        for index, view in enumerate(self._views):
            self.tabs.addTab(view.title)
            self.tabs.setTabToolTip(index, view.help)
        self.tabs.currentChanged.connect(self._tab_chosen)
        self.find_pattern = button(
            "Find pattern",
            session.find_pattern,
            "Run every test, and turn to the picture of the first finding",
            "primary",
        )
        self.copy = button(
            "Copy table", partial(copy_table, session), "Copy the numbers behind the picture"
        )
        self.predicting = Predicting(session, paste)
        self._slot = column(spacing=0)
        self._ways_in = ways_in
        controls = row(ways_in, self._slot, column(row(self.predicting, self.copy), None))
        controls.setContentsMargins(7, 6, 7, 1)
        controls.setStretch(1, 1)
        top = row(self.tabs, self.find_pattern)
        top.setContentsMargins(0, 0, 7, 0)
        top.setStretch(0, 1)
        self.setLayout(column(top, holder(controls, "paper"), spacing=0))
        session.scene_changed.connect(self._follow)
        session.scene_opened.connect(partial(self._follow, force=True))
        session.frame_arrived.connect(self._adapt)
        self._follow()

    def choose(self, index: int) -> None:
        self.tabs.setCurrentIndex(index)

    def turn(self, steps: int) -> None:
        """To a neighbour among the tabs that are on offer."""
        offered = [index for index in range(self.tabs.count()) if self.tabs.isTabVisible(index)]
        here = bisect_left(offered, self.tabs.currentIndex())
        self.choose(offered[(here + steps) % len(offered)])

    def _tab_chosen(self, index: int) -> None:
        if self._session.scene.view != self._views[index].id:
            self._session.set_scene(replace(self._session.scene, view=self._views[index].id))

    def _make_form(self, view: View) -> Form:
        extras = self._preset_buttons(view)
        if all(param.hidden for param in view.params):
            hint = label(view.help, "muted", wrap=False)
            hint.setAlignment(Qt.AlignmentFlag.AlignVCenter)
            hint.setMinimumHeight(self.find_pattern.sizeHint().height())
            extras.append(hint)
        form = Form(view.params, inline=True, extras=extras, sliders=True)
        form.dragged.connect(partial(self._dragged, view))
        form.edited.connect(lambda name: self._session.change(view.id, {name: form.values[name]}))
        self._slot.addWidget(form)
        return form

    def _preset_buttons(self, view: View) -> list[QWidget]:
        """Several would not fit in one line with the controls, so they share a menu."""
        actions = {
            title: partial(self._session.apply_preset, view.id, settings)
            for title, settings in view.presets.items()
        }
        if len(actions) > 1:
            return [menu_button("Turn to…", actions, "A standard view of the cube")]
        return [button(title, action) for title, action in actions.items()]

    def _dragged(self, view: View, name: str, held: bool) -> None:
        """The axes hold still, unless they are what the setting changes."""
        panels = self._session.frame.figure.panels if self._session.frame else []
        framed = any(panel.framing and name in panel.framing.whole for panel in panels)
        self._session.set_dragging(held, held and not (framed or view.reframes(name)))

    def _follow(self, force: bool = False) -> None:
        scene = self._session.scene
        view = VIEWS[scene.view]
        if view.id not in self.forms:
            self.forms[view.id] = self._make_form(view)
        self._offer(self._unsuited)
        self.tabs.setCurrentIndex(self._views.index(view))
        for name, form in self.forms.items():
            if force or name == view.id:
                form.set_values(scene.view_settings(name), force)
            if name != view.id:
                form.hide()
        self._ways_in.setVisible(view is self._views[0])
        self.copy.setVisible(view.has_table)
        # Hiding comes first, or the picture would jump while both forms are up.
        self.forms[view.id].show()

    def _adapt(self, frame: Frame) -> None:
        self.forms[frame.scene.view].set_irrelevant(frame.irrelevant)
        self._offer(frame.unsuited)

    def _offer(self, unsuited: frozenset[str]) -> None:
        """The open view keeps its tab in any case."""
        self._unsuited = unsuited
        for index, view in enumerate(self._views):
            wanted = view.id not in unsuited or view.id == self._session.scene.view
            if wanted != self.tabs.isTabVisible(index):
                with QSignalBlocker(self.tabs):  # hiding the old tab must not choose another
                    self.tabs.setTabVisible(index, wanted)

"""The left panel: what is being drawn, what it is compared with, and notes on the choice."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QFrame, QScrollArea

from randscope.core.errors import InputError
from randscope.data.parameters import READ_OPTIONS
from randscope.engine.description import Description
from randscope.engine.frames import Frame
from randscope.gui.panels.notes import subject_note
from randscope.gui.panels.subject_editor import SubjectEditor
from randscope.gui.session import Session
from randscope.gui.widgets import column, holder, label
from randscope.scenes.scene import Scene
from randscope.streams.subject import Subject

_OPTION_NAMES = {option.name for option in READ_OPTIONS}


class Sidebar(QScrollArea):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.editors = [SubjectEditor()]  # the second is made when it is first needed
        # What each editor's own text stands in for while that text is refused.
        self._standing: dict[int, Subject] = {}
        self._described: tuple[Description, ...] = ()
        self.compare = QCheckBox("Compare with a second")
        self.compare.setToolTip("Another generator, seed or sampler, side by side in each view")
        self.compare.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.compare.clicked.connect(self.set_comparing)
        self.about = label()
        self.about.setTextFormat(Qt.TextFormat.RichText)
        self.about.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._second = column()
        self._notes = holder(column(label("ABOUT THIS CHOICE", "heading"), self.about, spacing=5))
        self.setWidget(
            holder(
                column(
                    self.editors[0],
                    self.compare,
                    self._second,
                    self._notes,
                    None,
                    margin=12,
                    spacing=12,
                )
            )
        )
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 30 + 30)
        self._connect(0)
        session.scene_changed.connect(self._follow)
        session.scene_opened.connect(partial(self._follow, force=True))
        session.refused.connect(self._explain)
        session.frame_arrived.connect(self._describe)

    def set_comparing(self, comparing: bool) -> None:
        scene, second = self._session.scene, None
        if comparing:
            other = (
                "pcg64"
                if scene.subject.generator == "mt19937" and not scene.subject.external
                else "mt19937"
            )
            second = Subject(other, sampler=scene.subject.sampler)
        self._session.set_scene(scene.with_compared(second))

    def _connect(self, side: int) -> None:
        self.editors[side].edited.connect(partial(self._edited, side))
        self.editors[side].dragged.connect(lambda held: self._session.set_dragging(held, held))
        self.editors[side].data.reading_wanted.connect(
            lambda: self._session.reading_wanted.emit(side)
        )
        self.editors[side].data.reload_wanted.connect(self._session.reload)

    def _edited(self, side: int, subject: Subject) -> None:
        self._standing.pop(side, None)
        scene = self._session.scene
        if scene.subject.input and not (side or subject.external):
            scene = replace(scene, count=Scene.count, speed=Scene.speed)  # those suited the data
        self._session.set_scene(scene.with_side(side, subject))

    def _follow(self, force: bool = False) -> None:
        subjects = self._session.scene.subjects
        if len(subjects) > len(self.editors):
            self.editors.append(SubjectEditor("SECOND "))
            self._second.addWidget(self.editors[1])
            self._connect(1)
        self.compare.setChecked(len(subjects) > 1)
        for editor in self.editors[1:]:
            editor.setVisible(len(subjects) > 1)
        for side, (editor, subject) in enumerate(zip(self.editors, subjects, strict=False)):
            if force or subject not in (editor.subject, self._standing.get(side)):
                self._standing.pop(side, None)
                self._described = ()
                if force:  # parameters that suited the last scene, or were fitted to its data
                    editor.sampler_form.reset()
                editor.show_subject(subject)

    def _explain(self, scene: Scene, error: InputError) -> None:
        side, good = getattr(error, "side", 0), self._session.last_good.subjects
        typed = side < min(len(good), len(self.editors)) and error.field is not None
        if typed and not self._session.opening and not scene.subjects[side].external:
            self._standing[side] = good[side]
            self.editors[side].explain(error)
        elif self._session.opening and scene.subjects[side].input and error.field in _OPTION_NAMES:
            self._session.question_raised.emit(scene.subjects[side], side)
        else:
            self._session.report(error)

    def _describe(self, frame: Frame) -> None:
        if frame.descriptions is self._described:
            return
        self._described = frame.descriptions
        for editor, description in zip(self.editors, frame.descriptions, strict=False):
            editor.describe(description)
        subjects = frame.scene.subjects
        sides = zip(subjects, frame.descriptions, strict=True)
        notes = [subject_note(subject, about, len(subjects) > 1) for subject, about in sides]
        self.about.setText("<hr>".join(filter(None, notes)))
        self._notes.setVisible(any(notes))

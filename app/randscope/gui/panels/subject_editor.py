"""Pickers and forms for one source and its sampler."""

import secrets
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QGridLayout, QWidget

from randscope.core.errors import InputError
from randscope.core.params import Param, Values
from randscope.core.types import Floats
from randscope.engine.description import Description
from randscope.generators import GENERATORS
from randscope.generators.base import GeneratorEntry
from randscope.gui.form import Form
from randscope.gui.panels.data_panel import DataPanel
from randscope.gui.panels.notes import theory_note
from randscope.gui.panels.same_as import SameAsPanel
from randscope.gui.picker import Picker
from randscope.gui.widgets import button, column, holder, label, row, sentence, show_text
from randscope.samplers import SAMPLERS
from randscope.streams.references import NO_SAMPLER
from randscope.streams.subject import Subject, reading_text

_DATA = "data"


class _Preview(QWidget):
    """The curve of a typed formula, redrawn as one types."""

    def __init__(self) -> None:
        super().__init__()
        self.heights: Floats | None = None
        self.setFixedHeight(48)
        self.setToolTip("The density that your formula gives")

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.heights is None or not self.heights.max() > 0:
            return
        painter, width, height = QPainter(self), self.width() - 2, self.height() - 3
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(self.palette().highlight().color(), 1.6))
        shares = (self.heights / self.heights.max()).tolist()
        points = [
            QPointF(1 + width * i / len(shares), 1 + height * (1 - y)) for i, y in enumerate(shares)
        ]
        painter.drawPolyline(QPolygonF(points))
        painter.end()


class _FormSlot(QWidget):
    """Shows the form of whichever entry is chosen. Forms are kept, with what was last typed."""

    edited = Signal()
    dragged = Signal(bool)

    def __init__(self) -> None:
        super().__init__()
        self._forms: dict[str, Form] = {}
        self._layout = column()
        self.setLayout(self._layout)

    def reset(self) -> None:
        for form in self._forms.values():
            form.set_values(
                {name: field.param.default for name, field in form.fields.items()}, True
            )

    def choose(self, key: str, params: Sequence[Param]) -> Form:
        if key not in self._forms:
            self._forms[key] = Form(params, sliders=True)
            self._forms[key].dragged.connect(lambda _, held: self.dragged.emit(held))
            self._forms[key].edited.connect(self.edited)
            self._layout.addWidget(self._forms[key])
        self.form = self._forms[key]
        for form in self._forms.values():
            form.setVisible(form is self.form)
        self.setHidden(not params)
        return self.form


class SubjectEditor(QWidget):
    edited = Signal(object)  # the new Subject
    dragged = Signal(bool)  # whether one of its sliders is now held

    def __init__(self, ordinal: str = "") -> None:
        super().__init__()
        self.subject = self._data_subject = Subject()
        self.generators, self.samplers = (
            Picker(GENERATORS, "Generator"),
            Picker(SAMPLERS, "Sampler"),
        )
        self.generator_form, self.seed_form, self.sampler_form = (
            _FormSlot(),
            _FormSlot(),
            _FormSlot(),
        )
        self.recurrence, self.formula = label(role="muted"), label(role="muted")
        self.warning, self.problem, self.theory = (
            label(role="problem"),
            label(role="problem"),
            label(),
        )
        self.theory.setTextFormat(Qt.TextFormat.RichText)
        self.preview = _Preview()
        self.new_seed = button("New", self._draw_seed, "A new seed, from the operating system")
        self._seed_row = holder(row(self.seed_form, column(self.new_seed, None)))
        self._state_row = holder(
            row(
                label("Starts from a saved state.", "muted"),
                button("Use seed", self._source_edited),
            )
        )
        self.data, self.same_as = DataPanel(), SameAsPanel()
        self._ordinal = ordinal
        self._source_heading = label(f"{ordinal}GENERATOR", "heading")
        self._sampler_heading = label(f"{ordinal}SAMPLER", "heading")
        self._sampler_part = holder(
            column(
                holder(column(margin=2)),
                self._sampler_heading,
                self.samplers,
                self.formula,
                self.sampler_form,
                self.preview,
                spacing=5,
            )
        )
        self._presets = {
            entry.id: self._preset_buttons(entry) for entry in GENERATORS if entry.presets
        }
        self.setLayout(
            column(
                self._source_heading,
                self.generators,
                self.recurrence,
                self.data,
                *self._presets.values(),
                self.generator_form,
                self._seed_row,
                self._state_row,
                self.warning,
                self.theory,
                self._sampler_part,
                self.problem,
                self.same_as,
                spacing=5,
            )
        )
        for quiet in (self.warning, self.theory, self.preview):
            quiet.hide()
        self.generators.activated.connect(self._generator_picked)
        self.samplers.activated.connect(self._sampler_picked)
        self.generator_form.edited.connect(self._source_edited)
        self.seed_form.edited.connect(self._source_edited)
        self.sampler_form.edited.connect(self._sampler_edited)
        self.generator_form.dragged.connect(self.dragged)
        self.sampler_form.dragged.connect(self.dragged)
        self.data.option_chosen.connect(self._read_otherwise)
        self.show_subject(self.subject)

    def show_subject(self, subject: Subject) -> None:
        self.subject = subject
        if subject.external:
            self._data_subject = subject
            if self.generators.findData(_DATA) < 0:
                self.generators.add_heading("Your numbers")
                self.generators.addItem("", _DATA)
            self.generators.setItemText(self.generators.findData(_DATA), subject.source_title)
        entry, values = GENERATORS.parse(subject.generator)
        self._choose_source(_DATA if subject.external else entry.id)
        if not subject.external:
            self.generator_form.form.set_values(values, force=True)
            if entry.seed:
                self.seed_form.form.set_values(
                    {"seed": entry.checked_seed(subject.seed)}, force=True
                )
        sampler, values = SAMPLERS.parse(subject.sampler)
        self._choose_sampler(sampler.id)
        self.sampler_form.form.set_values(values, force=True)
        self._state_row.setVisible(subject.state is not None)
        self.problem.hide()

    def describe(self, description: Description) -> None:
        show_text(self.warning, description.warning)
        self.data.describe(description)
        self.same_as.describe(description.same_as)
        self._adapt_sampler(description.sampler_role)
        show_text(self.theory, theory_note(description) if self.generator_form.form.fields else "")
        self.preview.heights = description.preview
        self.preview.setVisible(description.preview is not None)
        self.preview.update()

    def explain(self, error: InputError) -> None:
        slots = (self.sampler_form, self.seed_form, self.generator_form)
        if not any(slot.form.explain(error) for slot in slots):
            show_text(self.problem, sentence(error))

    def _choose_source(self, name: str) -> None:
        self.generators.setCurrentIndex(self.generators.findData(name))
        entry = None if name == _DATA else GENERATORS[name]
        self.generator_form.choose(name, entry.params if entry else ())
        self.seed_form.choose(name, [entry.seed] if entry and entry.seed else ())
        self._seed_row.setVisible(bool(entry and entry.seed))
        self.data.setVisible(entry is None)
        self._source_heading.setText(self._ordinal + ("GENERATOR" if entry else "NUMBERS"))
        show_text(self.recurrence, entry.recurrence if entry else "")
        for owner, buttons in self._presets.items():
            buttons.setVisible(owner == name)

    def _adapt_sampler(self, role: str) -> None:
        """For samples, the list names their distribution, and its first entry leaves that open."""
        held = role == "distribution"
        self._sampler_part.setVisible(bool(role))
        self._sampler_heading.setText(self._ordinal + ("HELD AGAINST" if held else "SAMPLER"))
        plain = "Best fit" if held else SAMPLERS[NO_SAMPLER].title
        self.samplers.setItemText(self.samplers.findData(NO_SAMPLER), plain)
        self.formula.setHidden(held)
        unnamed = held and self.subject.sampler == NO_SAMPLER
        self.sampler_form.setVisible(bool(self.sampler_form.form.fields) and not unnamed)

    def _read_otherwise(self, option: str, value: str) -> None:
        reading = reading_text({**self.subject.read_options, option: value})
        self._data_subject = replace(self.subject, reading=reading, sampler=NO_SAMPLER, state=None)
        self.show_subject(self._data_subject)
        self._emit(self._data_subject)

    def _preset_buttons(self, entry: GeneratorEntry) -> QWidget:
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(3)
        names = ", ".join(param.name for param in entry.params)
        for index, (title, preset) in enumerate(entry.presets.items()):
            grid.addWidget(
                button(title, partial(self._use_preset, *preset), f"A toy: {names}"),
                *divmod(index, 2),
            )
        return holder(grid)

    def _choose_sampler(self, name: str) -> None:
        self.samplers.setCurrentIndex(self.samplers.findData(name))
        self.sampler_form.choose(name, SAMPLERS[name].params)
        self.formula.setText(SAMPLERS[name].formula)

    def _generator_picked(self) -> None:
        self._choose_source(self.generators.currentData())
        self._source_edited()

    def _sampler_picked(self) -> None:
        self._choose_sampler(self.samplers.currentData())
        self._sampler_edited()

    def _use_preset(self, values: Values, seed: int) -> None:
        self.generator_form.form.set_values(values, force=True)
        self.seed_form.form.set_values({"seed": seed}, force=True)
        self._source_edited()

    def _draw_seed(self) -> None:
        entry, values = GENERATORS[self.generators.currentData()], self.generator_form.form.values
        if entry.seed:
            largest = min(entry.seed.high, 10**9 - 1, entry.largest_seed(values))
            self.seed_form.form.set_values(
                {"seed": 1 + secrets.randbelow(max(largest, 1))}, force=True
            )
            self._source_edited()

    def _source_edited(self) -> None:
        name = self.generators.currentData()
        if name == _DATA:
            self.show_subject(replace(self._data_subject, state=None))
            self._emit(self.subject)
            return
        entry, seed = GENERATORS[name], self.seed_form.form.values.get("seed")
        own = entry.seed is None or seed == entry.seed.default
        spec = entry.spec(self.generator_form.form.values)
        self._emit(Subject(spec, None if own else seed, self.subject.sampler))

    def _sampler_edited(self) -> None:
        entry = SAMPLERS[self.samplers.currentData()]
        self._emit(replace(self.subject, sampler=entry.spec(self.sampler_form.form.values)))

    def _emit(self, subject: Subject) -> None:
        self.subject = subject
        self._data_subject = subject if subject.external else self._data_subject
        self.problem.hide()
        for slot in (self.sampler_form, self.seed_form, self.generator_form):
            slot.form.clear_problems()
        self._state_row.setVisible(subject.state is not None)
        self.edited.emit(subject)

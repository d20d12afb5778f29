"""A form made from declared parameters. A bad value is explained beside its field."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QBoxLayout, QGridLayout, QLabel, QWidget

from randscope.core.errors import InputError
from randscope.core.formula import FormulaText
from randscope.core.params import Choice, Flag, Matrix, Param, Values
from randscope.gui.fields import ChoiceField, make_field
from randscope.gui.flow_layout import FlowLayout
from randscope.gui.sliders import SLIDER_HEIGHT, Scale, Slider, scale_of
from randscope.gui.widgets import column, holder, label, row, sentence, show_text


class Form(QWidget):
    """A column of rows; or with `inline`, a wrapping line that `extras` are added to."""

    edited = Signal(str)  # a field's name, once it holds a new valid value
    dragged = Signal(str, bool)  # a slider's name, and whether it is now held

    def __init__(
        self,
        params: Sequence[Param],
        inline: bool = False,
        extras: Sequence[QWidget] = (),
        sliders: bool = False,
    ) -> None:
        super().__init__()
        self.values: dict[str, Any] = {param.name: param.default for param in params}
        self.fields = {
            p.name: make_field(p, partial(self._read, p.name)) for p in params if not p.hidden
        }
        self.sliders = {
            name: self._make_slider(name, scale)
            for name, field in self.fields.items()
            if sliders and (scale := scale_of(field.param, self.values))
        }
        self.problems: dict[str, QLabel] = {}
        self._rows: dict[str, list[QWidget]] = {}
        self._irrelevant: frozenset[str] = frozenset()
        self._inline = inline
        if inline:
            self._lay_out_line(extras)
        else:
            self._lay_out_rows()
        for problem in self.problems.values():
            problem.hide()
        self._show_those_that_apply()

    def set_values(self, values: Values, force: bool = False) -> None:
        """Fields whose value is unchanged keep what was typed in them, unless `force`."""
        for name, value in values.items():
            if name in self.fields and (force or value != self.values[name]):
                self.fields[name].set(value)
                show_text(self.problems[name], "")
            self.values[name] = value
        self._show_those_that_apply()

    def set_irrelevant(self, names: frozenset[str]) -> None:
        if names != self._irrelevant:
            self._irrelevant = names
            for name, field in self.fields.items():
                if isinstance(field, ChoiceField) and isinstance(field.param, Choice):
                    field.offer([o for o in field.param.options if f"{name}={o}" not in names])
            self._show_those_that_apply()

    def explain(self, error: InputError) -> bool:
        """Show the error beside its field. False if it is about no field of this form."""
        if error.field not in self.fields:
            return False
        named = f"{self.fields[error.field].param.title}: " if self._inline else ""
        show_text(self.problems[error.field], named + sentence(error.at_its_field()))
        return True

    def clear_problems(self) -> None:
        """Except those of fields that still hold something invalid."""
        for name, field in self.fields.items():
            try:
                field.value()
                show_text(self.problems[name], "")
            except InputError as error:
                self.explain(error)

    def _make_slider(self, name: str, scale: Scale) -> Slider:
        def moved(value: float) -> None:
            if value != self.values[name]:
                self.fields[name].set(value)
                self._read(name)

        slider = Slider(scale, moved)
        slider.sliderPressed.connect(lambda: self.dragged.emit(name, True))
        slider.sliderReleased.connect(lambda: self.dragged.emit(name, False))
        slider.sliderReleased.connect(lambda: slider.show_value(self.values))
        return slider

    def _read(self, name: str) -> None:
        try:
            self.values[name] = self.fields[name].value()
        except InputError as error:
            self.explain(error)
            return
        self.clear_problems()
        self._show_those_that_apply()
        self.edited.emit(name)

    def _lay_out_rows(self) -> None:
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(1, 1)
        grid.setColumnMinimumWidth(0, 3 * self.fontMetrics().height())
        for index, (name, field) in enumerate(self.fields.items()):
            line, param = 3 * index, field.param
            self._rows[name] = [field.widget]
            wide = isinstance(param, Matrix | FormulaText)
            if not isinstance(param, Flag):
                title = label(param.title, wrap=False)
                title.setToolTip(param.help)
                self._rows[name].append(title)
                grid.addWidget(title, line, 0, 1, 1 + wide)
            grid.addWidget(field.widget, line + wide, 1 - wide, 1, 1 + wide)
            if name in self.sliders:
                self._rows[name].append(self.sliders[name])
                grid.addWidget(self.sliders[name], line + 1, 1)
            self.problems[name] = label(role="problem")
            grid.addWidget(self.problems[name], line + 2, 0, 1, 2)

    def _lay_out_line(self, extras: Sequence[QWidget]) -> None:
        flow = FlowLayout()
        for name, field in self.fields.items():
            title = [] if isinstance(field.param, Flag) else [label(field.param.title, wrap=False)]
            self._rows[name] = [self._over_slider(row(*title, field.widget, spacing=4), name)]
            self.problems[name] = label(role="problem")
            flow.addWidget(self._rows[name][0])
        for extra in extras:
            flow.addWidget(self._over_slider(row(extra), ""))
        self.setLayout(column(flow, *self.problems.values(), spacing=2))

    def _over_slider(self, controls: QBoxLayout, name: str) -> QWidget:
        """Those with no slider leave its room empty, so that all stand in one line."""
        stack = column(controls, spacing=0)
        stack.setStretch(0, 1)
        if name in self.sliders:
            stack.addWidget(self.sliders[name])
        elif self.sliders:
            stack.addSpacing(SLIDER_HEIGHT)
        return holder(stack)

    def _show_those_that_apply(self) -> None:
        for slider in self.sliders.values():
            slider.show_value(self.values)
        for name, widgets in self._rows.items():
            hidden = not self.fields[name].param.applies(self.values) or name in self._irrelevant
            for widget in widgets:
                widget.setHidden(hidden)
            if hidden:
                self.problems[name].hide()

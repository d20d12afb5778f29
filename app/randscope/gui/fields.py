"""One editor for each kind of declared parameter."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QValidator, QWheelEvent
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QCheckBox,
    QHeaderView,
    QLineEdit,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from randscope.core.errors import InputError
from randscope.core.params import Choice, Flag, Matrix, Param, Real, Whole
from randscope.gui.widgets import Menu, button, column, holder, row

_TYPING_PAUSE_MS = 280


class Field(ABC):
    """`edited` is called for the user's changes only, never for set()."""

    widget: QWidget

    def __init__(self, param: Param, edited: Callable[[], None]) -> None:
        self.param, self._edited = param, edited

    @abstractmethod
    def value(self) -> Any:
        """Raises InputError if what is there is not valid."""

    @abstractmethod
    def set(self, value: Any) -> None: ...


class _Stepper(QAbstractSpinBox):
    """A box with arrows that takes any text, such as 2^31-1."""

    def __init__(self, step: Callable[[int], None]) -> None:
        super().__init__()
        self._step, self.digits = step, 5
        self.setAccelerated(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def stepBy(self, steps: int) -> None:
        self._step(steps)

    def stepEnabled(self) -> QAbstractSpinBox.StepEnabledFlag:
        return self.StepEnabledFlag.StepUpEnabled | self.StepEnabledFlag.StepDownEnabled

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return QValidator.State.Acceptable, text, position

    def keyPressEvent(self, event: QKeyEvent) -> None:
        line = self.lineEdit()
        if event.key() == Qt.Key.Key_Space and line.selectedText() == line.text():
            event.ignore()  # it would only erase the number; let it play or pause
        else:
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()

    def sizeHint(self) -> QSize:
        width = self.fontMetrics().horizontalAdvance("0" * self.digits) + 26
        return QSize(width, super().sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()


class TextField(Field):
    """Applies once typing pauses, or at once on Enter."""

    def __init__(self, param: Param, edited: Callable[[], None]) -> None:
        super().__init__(param, edited)
        if isinstance(param, Whole | Real):
            self.widget = stepper = _Stepper(self._step)
            stepper.digits = 6 if isinstance(param, Real) else 4 if param.high <= 10**5 else 7
            self.line = stepper.lineEdit()
        else:
            self.widget = self.line = QLineEdit()
        self.line.setMaxLength(200_000)
        self.line.setPlaceholderText("auto" if param.default is None else "")
        self._pause = QTimer(self.widget, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(edited)
        self.line.textEdited.connect(lambda: self._pause.start())
        self.widget.editingFinished.connect(self._finish)  # type: ignore[attr-defined]

    def value(self) -> Any:
        return self.param.parse(self.line.text())

    def set(self, value: Any) -> None:
        try:
            if self.value() == value:  # leave the user's own spelling alone
                return
        except InputError:
            pass
        self._pause.stop()
        self.line.setText(self.param.format(value))
        self.line.setCursorPosition(0)

    def _finish(self) -> None:
        if self._pause.isActive():
            self._pause.stop()
            self._edited()

    def _step(self, steps: int) -> None:
        param = self.param
        assert isinstance(param, Whole | Real)
        try:
            current = self.value() or 0
            if isinstance(param, Whole):
                self.set(min(max(current + steps, param.low), param.high))
            else:
                stepped = float(f"{round(current + steps * param.step, 12):.14g}")
                self.set(param.parse(min(max(stepped, param.low), param.high)))
        except InputError:
            return
        self._edited()


class FlagField(Field):
    def __init__(self, param: Param, edited: Callable[[], None]) -> None:
        super().__init__(param, edited)
        self.widget = self.box = QCheckBox(param.title)
        self.box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.box.clicked.connect(lambda: edited())

    def value(self) -> bool:
        return self.box.isChecked()

    def set(self, value: bool) -> None:
        self.box.setChecked(value)


class ChoiceField(Field):
    def __init__(self, param: Choice, edited: Callable[[], None]) -> None:
        super().__init__(param, edited)
        self.widget = self.menu = Menu()
        self._options, self._value = dict(param.options), param.default
        self._offered: list[str] = []
        self.menu.setSizeAdjustPolicy(Menu.SizeAdjustPolicy.AdjustToContents)
        self.menu.activated.connect(self._chosen)
        self.offer(list(param.options))

    def offer(self, options: list[str]) -> None:
        if options != self._offered:
            self._offered = options
            self.menu.clear()
            for option in options:
                self.menu.addItem(self._options[option], option)
            self.set(self._value)

    def value(self) -> str:
        return self._value

    def set(self, value: str) -> None:
        self._value = value
        self.menu.setCurrentIndex(max(self.menu.findData(value), 0))

    def _chosen(self) -> None:
        self._value = self.menu.currentData()
        self._edited()


class MatrixField(Field):
    """A symmetric grid: a cell's mirror image follows it."""

    def __init__(self, param: Matrix, edited: Callable[[], None]) -> None:
        super().__init__(param, edited)
        self._largest = param.largest
        self.grid = QTableWidget()
        self.grid.setTabKeyNavigation(False)
        self.grid.horizontalHeader().setMinimumSectionSize(46)
        self.grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.grid.verticalHeader().setDefaultSectionSize(self.grid.fontMetrics().height() + 8)
        self.grid.itemChanged.connect(self._cell_edited)
        fewer = button("Fewer", lambda: self._resize(-1), "Remove the last dimension")
        more = button("More", lambda: self._resize(1), "Add a dimension")
        self.widget = holder(column(self.grid, row(fewer, more), spacing=3))

    def value(self) -> Any:
        return self.param.parse(self._cells())

    def set(self, value: Any) -> None:
        self._fill(
            [
                [f"{cell:.15g}" if float(f"{cell:.15g}") == cell else repr(cell) for cell in cells]
                for cells in value
            ]
        )

    def _cells(self) -> list[list[str]]:
        places = range(self.grid.rowCount())
        return [
            [item.text() if (item := self.grid.item(i, j)) else "" for j in places] for i in places
        ]

    def _fill(self, cells: list[list[str]]) -> None:
        self.grid.blockSignals(True)
        self.grid.setRowCount(len(cells))
        self.grid.setColumnCount(len(cells))
        for i, texts in enumerate(cells):
            for j, text in enumerate(texts):
                if item := self.grid.item(i, j):
                    item.setText(text)
                else:
                    self.grid.setItem(i, j, QTableWidgetItem(text))
        self.grid.blockSignals(False)
        line = self.grid.verticalHeader().defaultSectionSize()
        self.grid.setFixedHeight((min(len(cells), 6) + 1) * line + (22 if len(cells) > 4 else 6))

    def _cell_edited(self, item: QTableWidgetItem) -> None:
        cells = self._cells()
        cells[item.column()][item.row()] = item.text()
        self._fill(cells)
        self._edited()

    def _resize(self, change: int) -> None:
        old = self._cells()
        places = range(min(max(len(old) + change, 1), self._largest))
        self._fill(
            [
                [old[i][j] if max(i, j) < len(old) else str(int(i == j)) for j in places]
                for i in places
            ]
        )
        self._edited()


def make_field(param: Param, edited: Callable[[], None]) -> Field:
    field: Field
    if isinstance(param, Choice):
        field = ChoiceField(param, edited)
    elif isinstance(param, Matrix):
        field = MatrixField(param, edited)
    else:
        field = (FlagField if isinstance(param, Flag) else TextField)(param, edited)
    field.set(param.default)
    field.widget.setToolTip(param.help)
    field.widget.setAccessibleName(param.title)
    return field

"""What was read of the user's numbers, and the ways to read them otherwise."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QWidget

from randscope.core.messages import Message, Remedy
from randscope.data.parameters import as_field
from randscope.engine.description import Description
from randscope.gui.widgets import button, column, holder, label, row


class DataPanel(QWidget):
    option_chosen = Signal(str, str)  # a reading option, and its value
    reading_wanted = Signal()
    reload_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.about = label()
        self.offers: list[QPushButton] = []
        self._others = holder(column())
        self._layout = column(
            self.about,
            self._others,
            row(
                button("How it is read…", self.reading_wanted.emit),
                button("Reload", self.reload_wanted.emit, "Read it again"),
            ),
        )
        self.setLayout(self._layout)

    def describe(self, description: Description) -> None:
        self.about.setText(description.data)
        self.offers = []
        others = holder(column(*map(self._other_reading, description.other_readings)))
        self._layout.replaceWidget(self._others, others)
        self._others.hide()
        self._others.deleteLater()
        self._others = others

    def _other_reading(self, reading: Message) -> QWidget:
        buttons = [self._offer(remedy) for remedy in reading.remedies if remedy.value]
        self.offers += buttons
        reason = Message(reading.text).sentence()
        return holder(column(label(reason, "muted"), *buttons, spacing=3))

    def _offer(self, remedy: Remedy) -> QPushButton:
        option = remedy.option or ""
        choose = partial(self.option_chosen.emit, option, remedy.value)
        name = as_field(option, remedy.value).strip("“”")
        title = f"Read as {remedy.value}" if option in ("values", "format") else name
        if option == "column":
            title = "Read every column" if remedy.value == "all" else f"Read column {remedy.value}"
        offer = button(
            title.replace("&", "&&"), choose, Message(remedy.worded(as_field)).sentence()
        )
        offer.setMinimumWidth(1)  # a long name must not widen the panel
        return offer

"""The part of the preview that asks what the numbers should be held against."""

from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QCheckBox, QWidget

from randscope.core.text import whole
from randscope.core.types import Floats
from randscope.data.feed import Feed
from randscope.gui.widgets import Menu, column, holder, label, row
from randscope.samplers import SAMPLERS
from randscope.samplers.base import SPATIAL
from randscope.streams.matching import matched
from randscope.streams.subject import Subject, reading_text

_NOT_ONE_DIMENSIONAL = ("custom2d",)
_FEW_INTEGERS = 100  # as fractions, so few would leave some of a histogram's bins empty


def is_few(integers: range) -> bool:
    return 1 < integers.stop - integers.start <= _FEW_INTEGERS and abs(integers.start) < 10**9


class MeaningChoice(QWidget):
    def __init__(self, sampler: str) -> None:
        super().__init__()
        self._current = sampler
        self._values: Floats = np.empty(0)
        self._integers = range(0)
        self.distribution, self.as_integers = Menu(), QCheckBox()
        self.match = QCheckBox("with the parameters that these numbers have")
        self.match.setToolTip("Otherwise it keeps those in the side panel")
        for entry in SAMPLERS:
            if entry.group != SPATIAL and entry.id not in _NOT_ONE_DIMENSIONAL:
                self.distribution.addItem(entry.title, entry.id)
        name = sampler.partition(":")[0]
        found = self.distribution.findData("normal-inverse" if name == "uniform" else name)
        self.distribution.setCurrentIndex(max(found, 0))
        self.distribution.activated.connect(self._offer_match)
        self._against = holder(
            row(label("Hold them against", wrap=False), self.distribution, self.match, None)
        )
        self.setLayout(column(self._against, self.as_integers))

    @property
    def sampler(self) -> str:
        """The chosen distribution, with the side panel's parameters if it is the one there."""
        chosen = self.distribution.currentData()
        return self._current if self._current.partition(":")[0] == chosen else chosen

    def offer(self, feed: Feed, values: Floats, far_off: bool, given_range: str) -> None:
        """The first few values of a pipe or a function are too few to judge it by."""
        self._values = values if feed.length else values[:0]
        integers = feed.integers
        few = is_few(integers)
        if few and len(self._values) and not given_range:  # 40 rolls of a die are not 0 to 7
            least, most = (round(u * len(integers)) for u in (values.min(), values.max()))
            integers = integers[least : most + 1] if most > least else integers
        self._integers = integers
        self.as_integers.setText(
            f"Show them as the whole numbers {whole(integers.start)} to "
            f"{whole(integers.stop - 1)}, each equally likely, and not as fractions"
        )
        self.as_integers.setChecked(few)
        self.as_integers.setVisible(few)
        self._against.setVisible(feed.kind == "samples")
        self.match.setChecked(far_off and len(self._values) > 0)
        self._offer_match()
        self.setVisible(few or feed.kind == "samples")

    def applied_to(self, subject: Subject) -> Subject:
        if self.as_integers.isChecked():
            return replace(
                subject,
                sampler=f"integers:n={len(self._integers)},first={self._integers.start}",
                reading=reading_text({**subject.read_options, "values": "samples", "range": ""}),
            ).checked()
        if self._against.isHidden():
            return replace(subject, sampler="uniform")
        own = self.match.isChecked() and matched(self.sampler, self._values)
        return replace(subject, sampler=own or self.sampler)

    def _offer_match(self) -> None:
        self.match.setVisible(matched(self.sampler, self._values) is not None)

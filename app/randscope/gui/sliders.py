"""The slim slider under a number's box."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QSlider, QStyle

from randscope.core.params import Param, Real, Values, Whole

SLIDER_HEIGHT = 14

_POSITIONS = 10_000
_HANDLE_PIXELS = 10  # as the theme draws it
_LOG_FROM_RATIO = 50
_WIDEST_WHOLE = 10**7
_UNBOUNDED = 1e50


@dataclass(frozen=True)
class Scale:
    """Between a slider's shares, 0 to 1, and a parameter's values."""

    param: Whole | Real
    low: float
    high: float

    @property
    def log(self) -> bool:
        return self.low > 0 and self.high >= _LOG_FROM_RATIO * self.low

    def share(self, value: float) -> float:
        if self.log:
            return math.log(max(value, self.low) / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def value(self, share: float) -> float:
        """Rounded to the few digits that a hand can mean."""
        low, high = self.low, self.high
        exact = low * (high / low) ** share if self.log else low + share * (high - low)
        if isinstance(self.param, Whole):
            return min(max(round(exact), int(low)), int(high))
        size = exact / 10 if self.log else (high - low) / 100
        return float(min(max(round(exact, -math.floor(math.log10(size))), low), high))

    def reaching(self, value: float) -> "Scale":
        """Moved, if need be, so that a typed value can be dragged from where it is."""
        if self.low <= value <= self.high:
            return self
        if isinstance(self.param, Whole):
            low, high = min(self.low, value), max(self.high, 2 * value)
        elif self.log and value > 0:
            low, high = value / 10, value * 10
        else:
            half = max((self.high - self.low) / 2, abs(value) * 1e-6)
            low, high = value - half, value + half
        return Scale(self.param, max(low, self.param.low), min(high, self.param.high))


def scale_of(param: Param, values: Values) -> Scale | None:
    """None for what is not a number, and for one with no natural size, such as a seed."""
    if not isinstance(param, Whole | Real):
        return None
    if param.slider:
        low, high = param.slider(values) if callable(param.slider) else param.slider
    elif param.default is None:
        return None
    elif param.high - param.low < (_WIDEST_WHOLE if isinstance(param, Whole) else _UNBOUNDED):
        low, high = param.low, param.high
    elif isinstance(param, Whole):
        return None
    elif param.default > 0 and (param.positive or param.low >= 0):
        low, high = param.default / 10, param.default * 10
    else:
        low, high = param.default - 5, param.default + 5
    return Scale(param, max(low, param.low), min(high, param.high))


class Slider(QSlider):
    """`moved` is given each new value. The keyboard has the box's own arrows instead."""

    def __init__(self, scale: Scale, moved: Callable[[float], None]) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._scale = scale
        self.setProperty("role", "slim")
        self.setFixedHeight(SLIDER_HEIGHT)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMaximum(_POSITIONS)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAccessibleName(scale.param.title)
        self.setToolTip(f"Drag to change {scale.param.title}")
        self.sliderMoved.connect(lambda position: moved(self._scale.value(position / _POSITIONS)))

    def show_value(self, values: Values) -> None:
        param = self._scale.param
        value, scale = values[param.name], scale_of(param, values)
        if value is None:  # blank means no limit
            self.setValue(_POSITIONS)
        elif scale and not self.isSliderDown():
            self._scale = scale.reaching(value)
            self.setValue(round(_POSITIONS * self._scale.share(value)))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Some styles would only step towards the pointer."""
        if event.button() == Qt.MouseButton.LeftButton:
            self.setSliderDown(True)
            if (
                abs(self._position_at(event) - self.value()) * self.width()
                > _HANDLE_PIXELS / 2 * _POSITIONS
            ):
                self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.isSliderDown():
            self.setSliderPosition(self._position_at(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.setSliderDown(False)

    def hideEvent(self, event: QHideEvent) -> None:
        self.setSliderDown(False)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling the side panel must change nothing

    def _position_at(self, event: QMouseEvent) -> int:
        along, room = event.position().x() - _HANDLE_PIXELS / 2, self.width() - _HANDLE_PIXELS
        return QStyle.sliderValueFromPosition(0, _POSITIONS, round(along), room)

"""The values as dots, and their predictions as rings that stand there before them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from randscope.analysis.recovery.numbers import Notation
from randscope.core.types import Array
from randscope.distributions.base import Interval
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import (
    Area,
    Axis,
    Dots,
    Label,
    Line,
    Mark,
    Panel,
    Pointer,
    Row,
    Table,
    Tip,
    segments,
)
from randscope.views.tracks.prediction import PredictionTrack

_ACROSS = 20  # values
# The axis moves on only now and then, so that a value is seen to fall into a ring that stays put.
_TURN_AT, _TURN_BY = 14, 6
_BEHIND, _AHEAD = 200, 60  # values that a pan or a zoom can reach
_RING, _SMALLEST_RING = 23, 8
_DOT, _HALO = 0.48, 1.7  # of a ring
_MARGIN = 0.11  # of the range, above and below it
_ROW_EMS = 1.7
_MOST_ROWS = 10


@dataclass(frozen=True)
class Ledger:
    """What has been drawn, and what was predicted for each place from `fitted` on."""

    values: Array
    predicted: Array
    fitted: int
    total: int | None  # of a file
    notation: Notation
    labels: Sequence[str]
    span: Interval

    @classmethod
    def of(cls, track: PredictionTrack) -> "Ledger":
        values, found, predicted = track.values, track.search.found, track.predictions(_AHEAD)
        fitted = found.hypothesis.fitted if found and found.hypothesis else 0
        if predicted is None:
            predicted, fitted = values[:0], len(values)
        notation = found.numbers.notation if found else Notation.of(values)
        # Of a file all are known, so the axis holds still.
        known = [values[:_BEHIND], values[-_BEHIND:], predicted[-_BEHIND:]]
        known += [np.array([found.numbers.low, found.numbers.high], float)] if found else []
        span = _span(np.concatenate(known, dtype=float))
        return cls(values, predicted, fitted, track.total, notation, track.labels, span)

    @property
    def drawn(self) -> int:
        return len(self.values)

    @property
    def predicts(self) -> bool:
        return self.fitted + len(self.predicted) > self.drawn

    def text(self, value: np.generic) -> str:
        if self.labels:
            return self.labels[min(max(int(value.item()), 0), len(self.labels) - 1)]
        return self.notation.text(value.item())

    def drawn_text(self, place: int) -> str:
        return self.text(self.values[place]) if place < self.drawn else ""

    def predicted_text(self, place: int) -> str:
        at = place - self.fitted
        return self.text(self.predicted[at]) if 0 <= at < len(self.predicted) else ""

    def rows(self) -> Iterator[tuple[object, ...]]:
        predicted, drawn = [None] * self.fitted + self.predicted.tolist(), self.values.tolist()
        for place, prediction in enumerate(predicted):
            yield place + 1, prediction, drawn[place] if place < len(drawn) else None


def _span(values: Array) -> Interval:
    low, high = (float(values.min()), float(values.max())) if len(values) else (0, 1)
    if low >= 0 and high <= 1:
        return 0, 1
    room = max(1, 1e-6 * abs(low)) * (high - low <= 1e-9 * abs(low))
    return low - room, high + room


def rings_panel(ledger: Ledger, page: Page, cell: Rect) -> Panel:
    drawn, (low, high) = ledger.drawn, ledger.span
    first = max(drawn - _TURN_AT + _TURN_BY, 0) // _TURN_BY * _TURN_BY
    x = Axis("n", first + 0.3, first + _ACROSS + 0.7, whole=True, least=0)
    margin, whole = _MARGIN * (high - low), ledger.notation.whole and drawn > 0
    y = Axis("value", low - margin, high + margin, whole=whole, names=tuple(ledger.labels))
    area, start = page.plot(cell), max(drawn - _BEHIND, 0)
    ring = max(min(1.3 * area.width / _ACROSS / page.weight, _RING), _SMALLEST_RING)
    n, values = np.arange(start, drawn) + 1, ledger.values[start:].astype(float)
    to_come = [drawn + 0.5, drawn + _BEHIND]
    marks: list[Mark] = [
        Area(to_come, [y.low] * 2, [y.high] * 2, color="faint", opacity=0.6),
        Line(*segments(n, y.low, n, values), 1.2, color="muted", opacity=0.35),
    ]
    if ledger.total and ledger.predicts:
        end = ledger.total + 0.5
        marks += [
            Line([end, end], y.range, 1.2, True, color="muted"),
            Label(end, y.low, "your numbers end", (0, 1), color="muted"),
        ]
    marks.append(Dots(n, values, _DOT * ring, label="drawn"))
    if ledger.predicts:
        marks += _rings(ledger, start, ring)
    else:
        marks.append(
            Label((drawn + 0.5 + x.high) / 2, (low + high) / 2, "?", size=5, color="border")
        )
    return Panel(area, x, y, marks, probe=partial(_tip, ledger))


def _rings(ledger: Ledger, start: int, size: float) -> list[Mark]:
    skipped = max(start - ledger.fitted, 0)
    heights = ledger.predicted[skipped:].astype(float)
    n = ledger.fitted + skipped + 1 + np.arange(len(heights))
    met, following = n <= ledger.drawn, n == ledger.drawn + 1
    return [
        Dots(n[following], heights[following], _HALO * size, color="orange", opacity=0.22),
        Dots(n[~met], heights[~met], size, True, color="orange", label="predicted"),
        Dots(n[met], heights[met], size, True, color="green", label="came true"),
    ]


def _tip(ledger: Ledger, pointer: Pointer) -> Tip | None:
    place = round(pointer.x) - 1 if math.isfinite(pointer.x) else -1
    if not max(ledger.drawn - _BEHIND, 0) <= place < ledger.fitted + len(ledger.predicted):
        return None
    was_drawn = place < ledger.drawn
    height = float(ledger.values[place] if was_drawn else ledger.predicted[place - ledger.fitted])
    if abs(height - pointer.y) > 2 * pointer.reach_y:
        return None
    texts = {"Predicted": ledger.predicted_text(place), "Drawn": ledger.drawn_text(place)}
    lines = [f"{word} {text}" for word, text in texts.items() if text]
    lines += ["The generator was fitted to this one."] * (ledger.predicts and place < ledger.fitted)
    return Tip(f"Value {place + 1:,}", tuple(lines), (place + 1, place + 1), (height, height))


def ledger_table(ledger: Ledger, page: Page, area: Rect) -> Table:
    """The latest values beside their predictions, and the next ones with none beside them yet."""
    capacity = min(max(int(area.height / (_ROW_EMS * page.em)) - 1, 2), _MOST_ROWS)
    first = max(ledger.drawn - capacity // 2, 0)
    places = range(first, min(first + capacity, ledger.fitted + len(ledger.predicted)))
    rows = tuple(
        Row(
            (f"{place + 1:,}", ledger.predicted_text(place), ledger.drawn_text(place)),
            "green" if place < ledger.drawn else "orange",
            selected=place == ledger.drawn - 1,
        )
        for place in places
    )
    return Table(area, ("n", "predicted", "drawn"), rows, "rll", capacity, 1)

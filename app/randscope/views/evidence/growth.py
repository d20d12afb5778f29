"""Each test's evidence, as the data doubled."""

import math

import numpy as np

from randscope.analysis.looks import OVERWHELMING
from randscope.analysis.report import Report
from randscope.analysis.significance import FAIL_BELOW, SUSPECT_BELOW
from randscope.core.types import Floats
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Area, Axis, Dots, Label, Line, Mark, Panel, joined

_COLORS = ("red", "blue", "green")  # of the tests that are named
_TOP = -math.log10(OVERWHELMING)


def growth_panel(report: Report, page: Page, cell: Rect) -> Panel:
    """The test that failed first is named, and so are those behind the findings."""
    lines = {test.id: _course(report, test.id) for test in report.tests}
    failing = [t for t in report.ranked_tests if t.verdict in ("fail", "suspect")]
    first = report.first_failure
    named = ([first[1]] if first else []) + failing
    named = [t for t in dict.fromkeys(named) if len(lines[t.id])][: len(_COLORS)]
    x = Axis(f"{report.noun}s tested", report.looks[0].values / 1.3, report.count * 2, log=True)
    highest = max((line[:, 1].max() for line in lines.values() if len(line)), default=0)
    cut = f" (cut at {_TOP:.0f})" * bool(highest >= _TOP)
    y = Axis(f"evidence against it, −log₁₀ p{cut}", 0, 1.06 * max(highest, 12), whole=True)
    marks = _thresholds(x, y)
    for color, failed, label in (("muted", False, "pass"), ("pink", True, "other failures")):
        others = [lines[t.id] for t in report.tests if (t in failing) == failed and t not in named]
        if others:
            marks.append(Line(*joined(others), 1.2, color=color, opacity=0.6, label=label))
    for test, color in zip(named, _COLORS, strict=False):
        counts, heights = lines[test.id].T
        marks += [
            Line(counts, heights, 3, color=color, label=test.name),
            Dots(counts, heights, 6, color=color),
        ]
    if first:
        values, line = first[0], lines[first[1].id]
        height = float(line[line[:, 0] == values, 1][0])
        words = f"first {'fails' if report.verdict == 'fail' else 'suspect'} at {values:,}"
        right = values**2 > x.low * x.high
        text, anchor = (f"{words}    ", 1.0) if right else (f"    {words}", 0.0)
        marks += [
            Dots([values], [height], 17, True, color="text"),
            Label(values, min(height, 0.94 * _TOP), text, (anchor, 0.5), 1.05, color="text"),
        ]
    return Panel(page.plot(cell), x, y, marks, title="As the data grow")


def _course(report: Report, test: str) -> Floats:
    """Rows of a number of values, and the evidence then."""
    rows = [
        (look.values, -math.log10(max(look.p_values[test], OVERWHELMING)))
        for look in report.looks
        if test in look.p_values
    ]
    return np.array(rows, np.float64).reshape(-1, 2)


def _thresholds(x: Axis, y: Axis) -> list[Mark]:
    suspect, fail = (-math.log10(p) for p in (SUSPECT_BELOW, FAIL_BELOW))
    zones = ("suspect", "orange", suspect, fail), ("fail", "red", fail, y.high)
    return [
        mark
        for name, color, low, high in zones
        for mark in (
            Area([x.low, x.high], low, high, color=color, opacity=0.09),
            Label(x.low, low, f" {name}", (0.0, 1.0), color=color),
        )
    ]

"""The pictures that show what a check found."""

from dataclasses import replace

from randscope.analysis.evidence import Beside, Chart, Copies, Evidence, Grid, Pairs, Trace
from randscope.figure.layout import Page, Rect
from randscope.figure.marks import Panel
from randscope.views.evidence.charts import chart_panel, grid_panel
from randscope.views.evidence.pairs import pairs_panel, relation_panel
from randscope.views.evidence.traces import copies_panels, trace_panel


def evidence_panels(evidence: Evidence, page: Page, cell: Rect) -> list[Panel]:
    match evidence:
        case Chart():
            return [chart_panel(evidence, page, cell)]
        case Grid():
            return [grid_panel(evidence, page, cell)]
        case Trace():
            return [trace_panel(evidence, page, cell)]
        case Copies():
            return copies_panels(evidence, page, cell)
        case Beside():
            return _beside(evidence, page, cell)
        case Pairs():
            return [pairs_panel(evidence, page, cell)]
    return [relation_panel(evidence, page, cell)]


def _beside(evidence: Beside, page: Page, cell: Rect) -> list[Panel]:
    """They share their colours, so one legend serves both."""
    left, right = (
        replace(evidence_panels(side, page, half)[0], title=title)
        for side, title, half in zip(
            (evidence.left, evidence.right), evidence.titles, cell.halves(), strict=True
        )
    )
    return [left, replace(right, marks=[replace(mark, label="") for mark in right.marks])]

"""Find pattern, from a scene to the scene that shows its first finding."""

import math
from dataclasses import replace

from randscope.analysis.evidence import Relation
from randscope.analysis.examining import MOST_TESTED
from randscope.analysis.report import Report
from randscope.core.types import Progress
from randscope.figure.marks import Link
from randscope.scenes.scene import Scene
from randscope.streams.examination import examine
from randscope.streams.sources import Sources
from randscope.views import VIEWS
from randscope.views.patterns import pattern_link
from randscope.views.tracks.base import LIVE_PATIENCE_SECONDS

PATTERN_POINTS = 30_000  # enough for any found pattern to stand out


def with_pattern_shown(scene: Scene, sources: Sources, progress: Progress) -> tuple[Scene, bool]:
    """Each side with its finding, turned to the first one's picture; and if that is a cloud."""
    subjects, reports = scene.subjects, list[Report]()

    def advance(done: float) -> None:
        progress((len(reports) + done) / len(subjects))

    for subject in subjects:
        reports.append(examine(subject, sources, advance, patience=LIVE_PATIENCE_SECONDS))
    side = min(range(len(reports)), key=lambda at: _unimportance(reports[at]))
    sentences = [_sentence(report) for report in reports]
    first = next(iter(reports[side].findings), None)
    relation = first.evidence if first and reports[side].kind != "points" else None
    if isinstance(relation, Relation):
        endless = not subjects[side].external
        link = pattern_link(relation.pattern, scene.view_settings("cloud3d"), endless)
        count = scene.count and max(scene.count, PATTERN_POINTS if endless else 0)
        scene = replace(scene.following(link), count=count)
        if all(s.sampler == "uniform" and not s.external for s in subjects):
            scene = scene.with_settings(link.view, {"uniforms": False})  # they are the same numbers
        else:
            sentences = [sentence.replace("xₙ", "uₙ") for sentence in sentences]  # as on the axes
    elif first or not VIEWS[scene.view].finds_patterns:
        goes_on = (scene.count or math.inf) > MOST_TESTED  # and then opens on another picture
        evidence = first.check if first and goes_on else "worst"
        scene = scene.following(Link("tests", {"scope": "this", "evidence": evidence, "start": 1}))
    first_side, *second = sentences
    scene = replace(scene, finding=first_side, compare_finding="".join(second))
    return scene, isinstance(relation, Relation)


def _unimportance(report: Report) -> tuple[bool, bool]:
    return not report.findings, report.verdict != "fail"


def _sentence(report: Report) -> str:
    if report.findings:
        first = report.findings[0]
        return first.sentence if first.harmless else first.statement
    if report.too_little:
        return report.reason
    made = sum(test.p_value is not None for test in report.tests)
    return " ".join([f"No pattern found by {made} tests of {report.tested}.", *report.provisos])

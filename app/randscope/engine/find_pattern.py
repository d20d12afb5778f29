"""Find pattern, from a scene to the scene that shows what was found."""

import math
from dataclasses import replace

from randscope.analysis.searches.patterns import PATTERN_VALUES, Finding, find_pattern
from randscope.core.types import Progress
from randscope.scenes.scene import Scene
from randscope.streams.blocks import gather
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject
from randscope.views.patterns import pattern_link
from randscope.views.tracks.base import LIVE_PATIENCE_SECONDS

PATTERN_POINTS = 30_000  # enough for any found pattern to stand out


def _search(subject: Subject, sources: Sources, progress: Progress) -> Finding:
    stream = sources.open(subject, True, progress)
    patience = LIVE_PATIENCE_SECONDS if subject.external else math.inf
    return find_pattern(gather(stream, PATTERN_VALUES, lambda _: progress(0), patience), progress)


def with_pattern_shown(scene: Scene, sources: Sources, progress: Progress) -> tuple[Scene, bool]:
    """Each side with its finding, turned to the first pattern; and whether there is one."""
    subjects, findings = scene.subjects, list[Finding]()
    for subject in subjects:
        findings.append(
            _search(subject, sources, lambda done: progress((len(findings) + done) / len(subjects)))
        )
    patterns = [finding.planes or finding.triple for finding in findings]
    side = next((side for side, pattern in enumerate(patterns) if pattern), 0)
    sentences = [finding.sentence for finding in findings]
    if pattern := patterns[side]:
        link = pattern_link(pattern, scene.view_settings("cloud3d"), not subjects[side].external)
        scene = replace(
            scene.following(link), count=scene.count and max(scene.count, PATTERN_POINTS)
        )
        if all(s.sampler == "uniform" and not s.external for s in subjects):
            scene = scene.with_settings(link.view, {"uniforms": False})  # they are the same numbers
        else:
            sentences = [sentence.replace("xₙ", "uₙ") for sentence in sentences]  # as on the axes
    first, *second = sentences
    return replace(scene, finding=first, compare_finding="".join(second)), pattern is not None

"""Find pattern, from a scene to the scene that shows what was found."""

import math
from dataclasses import replace

from randscope.analysis.patterns import PATTERN_VALUES, find_pattern
from randscope.core.types import Progress
from randscope.engine.samples import gather
from randscope.engine.scene import Scene
from randscope.streams.sources import Sources
from randscope.views.base import LIVE_PATIENCE_SECONDS
from randscope.views.patterns import pattern_link

PATTERN_POINTS = 30_000  # enough for any found pattern to stand out


def with_pattern_shown(scene: Scene, sources: Sources, progress: Progress) -> tuple[Scene, bool]:
    """The scene turned to the first subject's pattern, and whether there is one."""
    stream = sources.open(scene.subject, True, progress)
    patience = LIVE_PATIENCE_SECONDS if scene.subject.external else math.inf
    finding = find_pattern(
        gather(stream, PATTERN_VALUES, lambda _: progress(0), patience), progress
    )
    scene = replace(scene, finding=finding.sentence)
    pattern = finding.planes or finding.triple
    if pattern is None:
        return scene, False
    link = pattern_link(pattern, scene.view_settings("cloud3d"), not scene.subject.external)
    scene = scene.following(link)
    if all(s.sampler == "uniform" and not s.external for s in scene.subjects):
        scene = scene.with_settings(link.view, {"uniforms": False})  # they are the same numbers
    else:
        scene = replace(scene, finding=scene.finding.replace("xₙ", "uₙ"))  # as the axes have it
    return replace(scene, count=scene.count and max(scene.count, PATTERN_POINTS)), True

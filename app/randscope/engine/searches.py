"""Work on a subject's opening uniforms, for the window's buttons and the commands alike."""

from collections.abc import Iterator
from dataclasses import replace


import numpy as np

from randscope.core.types import Floats, Progress
from randscope.engine.scene import Scene
from randscope.streams.sources import Sources
from randscope.streams.stream import Stream
from randscope.views.patterns import pattern_link

PATTERN_POINTS = 30_000  # enough for any found pattern to stand out

_BLOCK = 2**16


def blocks(stream: Stream, count: int | None, progress: Progress) -> Iterator[Floats]:
    """The next `count` samples (None: all), a block at a time, reporting between blocks."""
    done, size = 0, 256
    while (count is None or done < count) and not stream.ended:
        block = stream.read(size if count is None else min(size, count - done))
        done, size = done + len(block), min(2 * size, _BLOCK)
        progress(done / count if count else 0)
        if len(block):
            yield block


def gather(stream: Stream, count: int, progress: Progress) -> Floats:
    return np.concatenate([np.empty(0), *blocks(stream, count, progress)])


def with_pattern_shown(scene: Scene, sources: Sources, progress: Progress) -> tuple[Scene, bool]:
    """The scene turned to the first subject's pattern, and whether there is one."""
    from randscope.analysis.patterns import PATTERN_VALUES, find_pattern

    stream = sources.open(scene.subject, True, progress)
    finding = find_pattern(gather(stream, PATTERN_VALUES, lambda _: progress(0)), progress)
    scene = replace(scene, finding=finding.sentence)
    pattern = finding.planes or finding.triple
    if pattern is None:
        return scene, False
    link = pattern_link(pattern, scene.view_settings("cloud3d"), not scene.subject.external)
    scene = scene.following(link)
    if (
        sources.open(scene.subject, False, progress).sampler.passes_through
        and not scene.subject.external
        and not scene.compare
    ):
        scene = scene.with_settings(link.view, {"uniforms": False})  # they are the same numbers
    return replace(scene, count=scene.count and max(scene.count, PATTERN_POINTS)), True

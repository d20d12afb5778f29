"""The moments of an animation: a whole orbit, or the run from its start."""

from collections.abc import Iterator
from dataclasses import replace

from randscope.core.errors import InputError
from randscope.core.types import Progress
from randscope.engine.run import Run, still
from randscope.figure.camera import turned
from randscope.scenes.scene import Scene
from randscope.streams.sources import Sources

_FRAMES = {"orbit": 90, "run": 48}


def moments(scene: Scene, kind: str | None, sources: Sources, progress: Progress) -> Iterator[Run]:
    """One run, brought to each frame in turn. `kind` is "orbit" or "run"; None picks by view."""
    turning = [view for view in scene.shown_views if "azimuth" in scene.view_settings(view)]
    kind = kind or ("orbit" if scene.view == "cloud3d" else "run")
    if kind == "orbit" and not turning:
        raise InputError("this view has no camera to orbit; animate the run instead")
    run = still(scene, sources, lambda _: progress(0))
    frames, last = _FRAMES[kind], run.reached
    for frame in range(frames):
        moment = replace(scene, position=last)
        if kind == "run":  # quadratic, so that the first few points can be seen arriving
            moment = replace(scene, position=round(last * ((frame + 1) / frames) ** 2))
        for view in turning if kind == "orbit" else ():
            azimuth = scene.view_settings(view)["azimuth"] + 360 * frame / frames
            moment = moment.with_settings(view, {"azimuth": turned(azimuth)})
        run.show(moment)
        run.complete(lambda _, frame=frame: progress(frame / frames))  # type: ignore[misc]
        progress(frame / frames)
        yield run

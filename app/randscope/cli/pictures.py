"""The two commands that need Qt: the window, and `render`."""

import gc
import os
import re
from argparse import Namespace
from contextlib import closing
from dataclasses import replace

from randscope.cli.opening import warnings_of
from randscope.cli.options import count_from, subject_from
from randscope.cli.output import note, report, terminal_progress
from randscope.core.errors import InputError
from randscope.core.params import Whole
from randscope.core.registry import split_spec
from randscope.core.system import display_problem, library_problem
from randscope.core.text import quoted
from randscope.engine.find_pattern import with_pattern_shown
from randscope.scenes.json_files import stored_format
from randscope.scenes.lessons import Lesson, find_lesson, load_lesson
from randscope.scenes.scene import Scene
from randscope.scenes.scene_file import load_scene
from randscope.streams.sources import Sources
from randscope.views import VIEWS


def _chosen(arguments: Namespace, key_step: bool) -> tuple[Scene, Lesson | None, int]:
    """The scene that the file or lesson gives, changed by the other flags."""
    scene, lesson, step = Scene(), None, 0
    kind = stored_format(arguments.file) if arguments.file else None
    if arguments.lesson or kind == "lesson":
        lesson = find_lesson(arguments.lesson) if arguments.lesson else load_lesson(arguments.file)
        step = lesson.key_step if key_step else 0
        if arguments.step:
            step = Whole("step", 1, "", 1, len(lesson.steps)).parse(arguments.step) - 1
        scene = lesson.steps[step].scene
    elif kind == "scene":
        scene = load_scene(arguments.file)
    elif arguments.file:
        if not os.path.exists(arguments.file) and arguments.file != "-":
            raise InputError(f"{arguments.file}: there is no such file")
        setattr(arguments, "state" if kind == "state" else "input", arguments.file)
    subject = subject_from(arguments, scene.subject)
    scene = replace(
        scene, subject=subject, finding=scene.finding if subject == scene.subject else ""
    )
    if any(
        key.startswith("compare_") and value is not None for key, value in vars(arguments).items()
    ):
        scene = scene.with_compared(subject_from(arguments, scene.compare or subject, "compare_"))
    for spec in filter(None, (*arguments.set, arguments.view)):
        scene = scene.with_settings(*split_spec(spec))
    if arguments.view:
        scene = replace(scene, view=VIEWS[split_spec(arguments.view)[0]].id)
    if subject.external and not (lesson or kind == "scene"):
        whole = subject.input and os.path.isfile(subject.input)
        scene = replace(scene, count=None, speed=None if whole else scene.speed)  # to their end
    if count := count_from(arguments):
        scene = replace(
            scene,
            count=count,
            position=None,
            speed=scene.speed and max(scene.speed, min(count / 5, 1e9)),
        )
    return scene, lesson, step


def _stored_python(arguments: Namespace, scene: Scene) -> list[str]:
    """The functions that a file names, rather than the user's own flags."""
    typed = (
        arguments.python,
        arguments.compare_python
        or (
            arguments.python
            if not scene.compare or scene.compare.python == scene.subject.python
            else None
        ),
    )
    return [
        s.python for s, flag in zip(scene.subjects, typed, strict=False) if s.python and not flag
    ]


def window(arguments: Namespace) -> int:
    scene, lesson, step = _chosen(arguments, key_step=False)
    if problem := display_problem() or library_problem(window=True):
        raise InputError(problem)
    gc.disable()  # from here on the window collects, on its own thread
    from randscope.gui.application import Start, run_window

    asked = any(value for key, value in vars(arguments).items() if key not in ("command", "theme"))
    trusted = {s.python for s in scene.subjects if s.python} - set(_stored_python(arguments, scene))
    return run_window(
        Start(
            scene if asked else None,
            lesson,
            step,
            arguments.theme,
            frozenset(trusted),
            arguments.find_pattern,
        )
    )


def render(arguments: Namespace) -> None:
    scene, lesson, step = _chosen(arguments, key_step=True)
    if (functions := _stored_python(arguments, scene)) and not arguments.allow_python:
        raise InputError(
            f"this scene runs the Python function {functions[0]}; add --allow-python if you "
            "trust it"
        )
    size = re.fullmatch(r"\s*(\d{1,9})\s*[x×X]\s*(\d{1,9})\s*", arguments.size)
    if not size:
        raise InputError(f"--size: {quoted(arguments.size)} is not WIDTHxHEIGHT, such as 1600x900")
    if problem := library_problem(window=False):
        raise InputError(problem)
    from randscope.gui.export import PictureFile, export_without_window

    caption = lesson.steps[step].caption if lesson else ""
    picture = PictureFile(
        arguments.output,
        int(size[1]),
        int(size[2]),
        arguments.theme or "light",
        caption,
        arguments.animate,
    )
    with closing(Sources()) as sources, terminal_progress() as progress:
        if arguments.find_pattern:
            scene, _ = with_pattern_shown(scene, sources, progress)
        figure = export_without_window(picture, scene, sources, progress)
        datasets = dict.fromkeys(filter(None, map(sources.dataset, scene.subjects)))
        warnings = [line for dataset in datasets for line in warnings_of(dataset)]
    for line in (*(dataset.description for dataset in datasets), *warnings):
        note(line)
    note(reason := figure.refusal.reason if figure.refusal else "")
    if arguments.json:
        report(
            arguments,
            {
                "output": arguments.output,
                "sentence": figure.sentence or reason,
                "warnings": warnings,
            },
        )

"""Scenes as small, versioned JSON files."""

import json
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from randscope.core.errors import InputError
from randscope.core.types import Json
from randscope.scenes.json_files import check_header, read_json, typed, write_json
from randscope.scenes.scene import COUNT, POSITION, SPEED, Scene
from randscope.streams.stream import check_state_header
from randscope.streams.subject import STDIN, Subject
from randscope.views import VIEWS

SCENE_FORMAT = "randscope-scene"
SCENE_VERSION = 1

_TEXT_KEYS = ("generator", "sampler", "input", "python", "reading")


def scene_to_json(scene: Scene, folder: Path | None = None) -> Json:
    """Data files in or under `folder` are named relative to it, so the two can move together."""
    content = {
        "source": _subject_to_json(scene.subject, folder),
        "compare": scene.compare and _subject_to_json(scene.compare, folder),
        "view": scene.view,
        "settings": {view: dict(values) for view, values in scene.settings.items()},
        "position": scene.position,
        "finding": scene.finding,
        "compare_finding": scene.compare_finding,
    }
    present = {key: value for key, value in content.items() if value or value == 0}
    return present | {"count": scene.count, "speed": scene.speed}


def scene_from_json(content: Any, folder: Path | None = None) -> Scene:
    if not isinstance(content, dict):
        raise InputError("a scene must be an object")
    compare, default = typed(content, "compare", dict, None), Scene()
    scene = Scene(
        _subject_from_json(typed(content, "source", dict, {}), folder),
        None if compare is None else _subject_from_json(compare, folder),
        VIEWS[typed(content, "view", str, default.view)].id,
        count=COUNT.parse(content.get("count", default.count)),
        speed=SPEED.parse(content.get("speed", default.speed)),
        position=POSITION.parse(content.get("position")),
        finding=typed(content, "finding", str, "")[:1000],
        compare_finding=typed(content, "compare_finding", str, "")[:1000],
    )
    settings = typed(content, "settings", dict, {})
    for view in settings:
        scene = scene.with_settings(view, typed(settings, view, dict, {}))
    return scene


def save_scene(path: str | Path, scene: Scene) -> None:
    body = scene_to_json(scene, Path(path).absolute().parent)
    write_json(path, {"format": SCENE_FORMAT, "version": SCENE_VERSION, **body})


def load_scene(path: str | Path) -> Scene:
    """Reading runs nothing. Whoever shows a scene must ask before running its Python."""
    content = read_json(path)
    try:
        check_header(content, "scene", SCENE_VERSION)
        return scene_from_json(content, Path(path).absolute().parent)
    except InputError as error:
        raise error.within(Path(path).name) from None


def _subject_to_json(subject: Subject, folder: Path | None) -> Json:
    content: Json = {key: getattr(subject, key) for key in (*_TEXT_KEYS, "seed")}
    for key in ("input", "python"):
        if folder and content[key] and Path(content[key]).is_relative_to(folder):
            content[key] = "./" + Path(content[key]).relative_to(folder).as_posix()
    content["state"] = subject.state and json.loads(subject.state)
    return {key: value for key, value in content.items() if value not in (None, "")}


def _subject_from_json(content: Json, folder: Path | None) -> Subject:
    subject = Subject(seed=typed(content, "seed", int, None))
    subject = replace(
        subject, **{key: typed(content, key, str, getattr(subject, key)) for key in _TEXT_KEYS}
    )
    for key in ("input", "python"):
        if folder and (path := getattr(subject, key)) not in (None, STDIN):
            subject = replace(subject, **{key: os.path.normpath(folder / path)})  # type: ignore[arg-type]
    if (state := content.get("state")) is not None:
        check_state_header(state)
        subject = replace(subject, state=json.dumps(state))
    return subject.checked()

"""Scenes as small, versioned JSON files, and what all of Randscope's own files share."""

import json
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from randscope.core.errors import InputError
from randscope.core.text import quoted
from randscope.core.types import Json
from randscope.engine.scene import COUNT, POSITION, SPEED, Scene
from randscope.files.atomic import atomic_write
from randscope.streams.stream import check_state_header
from randscope.streams.subject import STDIN, Subject
from randscope.views import VIEWS

SCENE_FORMAT = "randscope-scene"
SCENE_VERSION = 1
MOST_BYTES = 10_000_000

_TEXT_KEYS = ("generator", "sampler", "input", "python", "reading")


def read_json(path: str | Path) -> Any:
    name = Path(path).name
    try:
        if not Path(path).is_file():
            raise InputError(f"{name}: there is no such file")
        with open(path, "rb") as file:
            data = file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(
            str(error) if isinstance(error, InputError) else f"{name}: it cannot be read: {error}"
        ) from None
    if len(data) > MOST_BYTES:
        raise InputError(f"{name}: it is larger than the limit of {MOST_BYTES // 10**6} MB")
    return parse_json(data, name)


def parse_json(data: bytes | str, name: str) -> Any:
    try:
        return json.loads(data)
    except json.JSONDecodeError as error:
        raise InputError(f"{name}: it is damaged at line {error.lineno}: {error.msg}") from None
    except (ValueError, RecursionError):
        raise InputError(f"{name}: it is not readable JSON") from None


def write_json(path: str | Path, content: Json) -> None:
    text = json.dumps(content, indent=2, ensure_ascii=False) + "\n"
    with atomic_write(path) as file:
        file.write(text.encode(errors="backslashreplace"))


def stored_format(path: str | Path) -> str | None:
    """Which of Randscope's formats a file claims to be, judging by its start."""
    try:
        if not Path(path).is_file():
            return None
        with open(path, "rb") as file:
            head = file.read(4096).replace(b"\0", b"")
    except (OSError, ValueError):
        return None
    named = next(
        (kind for kind in ("lesson", "scene", "state") if f'"randscope-{kind}"'.encode() in head),
        None,
    )
    is_object = head.lstrip(b"\xef\xbb\xbf\xff\xfe \r\n\t").startswith(b"{")
    return named or ("scene" if is_object and str(path).lower().endswith(".json") else None)


def check_header(content: Any, kind: str, version: int) -> None:
    if not isinstance(content, dict) or content.get("format") != f"randscope-{kind}":
        raise InputError(f"this is not a Randscope {kind}")
    found = content.get("version")
    if type(found) is not int or found < 1:
        raise InputError(f"this {kind} has no valid version")
    if found > version:
        raise InputError(
            f"this {kind} is from a newer Randscope (format {quoted(found)}; this one reads up to "
            f"{version}). Update Randscope to open it"
        )


def typed(content: Json, key: str, kind: type, default: Any) -> Any:
    value = content.get(key)
    if value is not None and type(value) is not kind:
        noun = {str: "text", dict: "an object", list: "a list", int: "a whole number"}[kind]
        raise InputError(f"its “{key}” must be {noun}")
    return default if value is None else value


def scene_to_json(scene: Scene, folder: Path | None = None) -> Json:
    """Data files in or under `folder` are named relative to it, so the two can move together."""
    content = {
        "source": _subject_to_json(scene.subject, folder),
        "compare": scene.compare and _subject_to_json(scene.compare, folder),
        "view": scene.view,
        "settings": {view: dict(values) for view, values in scene.settings.items()},
        "position": scene.position,
        "finding": scene.finding,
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
        raise InputError(f"{Path(path).name}: {error}") from None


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

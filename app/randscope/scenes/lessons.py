"""Lessons: a few steps, each a scene with a caption and something to try."""

from dataclasses import dataclass
from pathlib import Path

from randscope.core.errors import InputError
from randscope.core.resources import resource
from randscope.core.text import quoted, suggestion
from randscope.scenes.json_files import check_header, read_json, typed, write_json
from randscope.scenes.scene import Scene
from randscope.scenes.scene_file import scene_from_json, scene_to_json

LESSON_VERSION = 1
MOST_STEPS = 200
LONGEST_TEXT = 600


@dataclass(frozen=True)
class Step:
    caption: str
    scene: Scene
    to_try: str = ""


@dataclass(frozen=True)
class Lesson:
    id: str
    title: str
    steps: tuple[Step, ...]
    summary: str = ""
    key_step: int = 0  # from 0; its picture stands for the lesson


def load_lesson(path: str | Path) -> Lesson:
    content, folder = read_json(path), Path(path).absolute().parent
    try:
        check_header(content, "lesson", LESSON_VERSION)
        steps = typed(content, "steps", list, [])
        if not 1 <= len(steps) <= MOST_STEPS or not all(isinstance(step, dict) for step in steps):
            raise InputError(f"a lesson needs from 1 to {MOST_STEPS} steps")
        return Lesson(
            Path(path).stem,
            typed(content, "title", str, Path(path).stem),
            tuple(
                Step(
                    typed(step, "caption", str, ""),
                    scene_from_json(step.get("scene"), folder),
                    typed(step, "try", str, ""),
                )
                for step in steps
            ),
            typed(content, "summary", str, ""),
            min(max(typed(content, "key_step", int, 1), 1), len(steps)) - 1,
        )
    except InputError as error:
        raise error.within(Path(path).name) from None


def save_lesson(path: str | Path, lesson: Lesson) -> None:
    folder = Path(path).absolute().parent
    steps = [
        {"caption": step.caption, "try": step.to_try, "scene": scene_to_json(step.scene, folder)}
        for step in lesson.steps
    ]
    header = {"format": "randscope-lesson", "version": LESSON_VERSION, "title": lesson.title}
    write_json(
        path, header | {"summary": lesson.summary, "key_step": lesson.key_step + 1, "steps": steps}
    )


def lesson_ids() -> list[str]:
    """The built-in lessons, in teaching order."""
    return resource("lessons", "order.txt").read_text(encoding="utf-8").split()


def find_lesson(name: str) -> Lesson:
    """A built-in lesson by its id, or the user's own by its path."""
    if name.lower() in lesson_ids():
        return load_lesson(resource("lessons", f"{name.lower()}.json"))
    if name.lower().endswith(".json"):
        return load_lesson(name)
    raise InputError(f"there is no lesson {quoted(name)}; {suggestion(name.lower(), lesson_ids())}")

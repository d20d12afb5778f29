"""A command, and a Python program, that reproduce a scene."""

import json
import shlex
import sys
from collections.abc import Sequence

from randscope.core.registry import split_pairs
from randscope.scenes.scene import Scene
from randscope.streams.quasi_random import with_dimension
from randscope.streams.subject import STDIN, Subject
from randscope.views import VIEWS


def _quote(word: str) -> str:
    if sys.platform != "win32":
        return shlex.quote(word)
    plain = word.replace("-", "").replace(".", "").isalnum()
    return word if plain else "'" + word.replace("'", "''") + "'"  # for PowerShell


def _source_words(subject: Subject, prefix: str) -> list[str]:
    given = {"input": subject.input, "python": subject.python, "state": subject.state}
    if not subject.external:
        given |= {
            "generator": subject.generator,
            "seed": None if subject.seed is None else str(subject.seed),
        }
    given |= {"sampler": subject.sampler, "reading": subject.reading or None}
    words = []
    for name, value in given.items():
        if value is not None:
            dashed = value.startswith("-") and value != "-"
            words += [f"--{prefix}{name}={value}"] if dashed else [f"--{prefix}{name}", value]
    return words


def command_words(scene: Scene) -> list[str]:
    words = _source_words(scene.subject, "")
    if scene.compare:
        words += _source_words(scene.compare, "compare-")
    words += ["--view", scene.view]
    for view in map(VIEWS.__getitem__, scene.shown_views):
        if view.id in scene.settings:
            words += ["--set", view.spec(scene.view_settings(view.id))]
    count = scene.position or scene.count
    return [*words, *(["-n", str(count)] if count else [])]


def as_command(scene: Scene) -> str:
    return " ".join(["randscope", *map(_quote, command_words(scene))])


def as_python(scene: Scene, own_scale: Sequence[bool] = (False, False)) -> str:
    """Gives the samples that are on screen, as x, and those compared with them, as y.

    `own_scale` says of each side whether it shows the user's values as they were given.
    """
    count = scene.still_position
    lines = ["import randscope"]
    for name, subject, as_given in zip("xy", scene.subjects, own_scale, strict=False):
        if as_given and subject.input not in (None, STDIN):
            options = "".join(f", {k}={v!r}" for k, v in split_pairs(subject.reading).items())
            lines += ["", f"{name} = randscope.read({subject.input!r}{options}).values[:{count:_}]"]
            continue
        if subject.external:
            given = {
                "input": subject.input,
                "python": subject.python,
                "reading": subject.reading or None,
            }
        else:
            given = {"generator": subject.generator, "seed": subject.seed}  # type: ignore[dict-item]
        arguments = [f"{key}={value!r}" for key, value in given.items() if value is not None]
        lines += [
            "",
            f"stream = randscope.stream({', '.join(arguments)}, sampler={subject.sampler!r})",
        ]
        if with_dimension(subject, 1) != subject:
            lines.append("# Its points have 3 coordinates here. For a picture's own, add :d=…")
        if subject.state:
            lines.append(f"stream.restore({json.loads(subject.state)!r})")
        lines.append(f"{name} = stream.take({count:_})")
    return "\n".join(lines) + "\n"

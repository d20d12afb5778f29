"""What all of Randscope's own files share: JSON, a named format and a version."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from randscope.core.errors import InputError
from randscope.core.text import quoted
from randscope.core.types import Json
from randscope.data.atomic import atomic_write

MOST_BYTES = 10_000_000


def read_json(path: str | Path) -> Any:
    name = Path(path).name
    if not os.path.isfile(path):
        raise InputError("there is no such file", place=name)
    try:
        with open(path, "rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"it cannot be read: {error.strerror}", place=name) from None
    if len(data) > MOST_BYTES:
        raise InputError(f"it is larger than the limit of {MOST_BYTES // 10**6} MB", place=name)
    return parse_json(data, name)


def parse_json(data: bytes | str, name: str) -> Any:
    try:
        return json.loads(data)
    except json.JSONDecodeError as error:
        raise InputError(f"it is damaged at line {error.lineno}: {error.msg}", place=name) from None
    except UnicodeDecodeError:
        raise InputError("it is not UTF-8 text; save it again as UTF-8", place=name) from None
    except (ValueError, RecursionError):
        raise InputError("it is not readable JSON", place=name) from None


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
    return _format_named(head) or _named_further_on(path, head)


def _named_further_on(path: str | Path, head: bytes) -> str | None:
    """An editor may have sorted the keys. Any other JSON is data."""
    if not head.lstrip(b"\xef\xbb\xbf\xff\xfe \r\n\t").startswith(b"{"):
        return None
    with suppress(OSError), open(path, "rb") as file:
        return _format_named(file.read(MOST_BYTES).replace(b"\0", b""))
    return None


def _format_named(content: bytes) -> str | None:
    kinds = ("lesson", "scene", "state")
    return next((kind for kind in kinds if f'"randscope-{kind}"'.encode() in content), None)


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

"""JSON Lines: a record on each line."""

import json
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from randscope.data.text.cells import spelled
from randscope.data.text.notation import OTHER_TEXT, Head, LeftOut, Rewriter

MAX_DEPTH = 32
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.S)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def is_too_deep(text: str) -> bool:
    """Told before it is parsed, since the parser recurses."""
    if text.count("[") + text.count("{") <= MAX_DEPTH:
        return False
    brackets = _STRING.sub("", text).encode(errors="replace").translate(None, _NOT_BRACKETS)
    opening = np.isin(np.frombuffer(brackets, np.uint8), list(b"[{"))
    return bool(np.cumsum(2 * opening.view(np.int8) - 1, dtype=np.int32).max(initial=0) > MAX_DEPTH)


def flattened(record: Mapping[Any, Any], prefix: str = "") -> dict[str, Any]:
    """With the fields of inner records named as “outer.inner”."""
    fields = {}
    for key, value in record.items():
        if isinstance(value, Mapping):
            fields.update(flattened(value, f"{prefix}{key}."))
        else:
            fields[f"{prefix}{key}"] = value
    return fields


def _record(line: str) -> dict[str, Any] | None:
    line = line.strip().removesuffix(",")
    if not line.startswith("{") or is_too_deep(line):
        return None
    try:
        return flattened(json.loads(line))
    except ValueError:
        return None


def is_record(line: str) -> bool:
    return _record(line) is not None


class JsonLines(Rewriter):
    """Rewrites each record as its fields, between tabs."""

    phrase = "as JSON Lines"
    gives_cells = True
    names: tuple[str, ...]

    def __init__(self, names: tuple[str, ...]) -> None:
        self.names = names

    def rewrite_line(self, line: str, number: int, left_out: LeftOut) -> str:
        record = _record(line)
        if not record or 2 * sum(name in record for name in self.names) <= len(self.names) - 1:
            left_out.add(OTHER_TEXT, number, line)
            return ""
        return "\t".join(spelled(record.get(name), "null") for name in self.names)


def json_lines(head: Head) -> JsonLines | None:
    if 2 * sum(line.startswith("{") for line in head.lines) <= len(head.lines):
        return None
    lines = head.text.split("\n", len(head.lines) + 20)[: len(head.lines) + 20]
    records = [record for line in lines if (record := _record(line))]
    if 2 * len(records) <= len(head.lines):
        return None
    names = dict.fromkeys(name for record in records for name in record)
    usual = [name for name in names if 2 * sum(name in r for r in records) >= len(records)]
    return JsonLines(tuple(usual)) if usual else None

"""Nested dicts and lists, as JSON and Python hold them, as a Table."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from randscope.core.errors import InputError
from randscope.core.types import Array, Progress
from randscope.data.arrays import as_array, from_array, from_columns, from_counts
from randscope.data.options import Options
from randscope.data.parts import from_parts, loaded
from randscope.data.shapes import look_like_counts
from randscope.data.table import Table
from randscope.data.text.json_lines import flattened

_LONG_STRING = 32  # characters; a longer one may be bits, hexadecimal or base64
_ABOUT = re.compile(r"(signature|hash\w*|url|licen[cs]e|description|comment|note)[^.]*$", re.I)
_MOST_FIELDS = 1000


def from_nested(document: Any, form: str, options: Options, progress: Progress) -> Table:
    """The values that lie anywhere in a document. Its other fields say what they are."""
    found = dict(_arrays(document, ""))
    if not found:
        if counts := _counts(document, options):
            return from_counts(counts, form)
        found = dict(_arrays(document, "", keyed=True))
    if len(found) == 1 and not options.sheet and "" in found:
        return from_array(_array(found[""]), form, options, progress)
    if isinstance(document, Mapping) and {"columns", "data"} <= document.keys():
        rows, names = as_array(document["data"]), document["columns"]  # pandas' “split”
        if rows.ndim == 2 and isinstance(names, list) and len(names) == rows.shape[1]:
            columns = {str(n): as_array(c.tolist()) for n, c in zip(names, rows.T, strict=True)}
            return from_columns(columns, form, options, progress)
    parts = {name: loaded(_array(items)) for name, items in found.items()}
    # A string may be bits, hexadecimal or base64, but beside a long list it is a mere remark.
    has_list = any(part.size > 20 for part in parts.values())
    for name, items in found.items():
        if len(items) == 1 and isinstance(items[0], str):
            parts[name] = parts[name]._replace(size=2 if has_list else len(items[0]) // 2)
    return from_parts(_shortened(parts), "field", form, options, progress)


def _array(items: Any) -> Array:
    if isinstance(items, np.ndarray):
        return items
    return _records(items) if all(isinstance(item, Mapping) for item in items) else as_array(items)


def _records(items: Sequence[Mapping[Any, Any]]) -> Array:
    """A structured array, with None or NaN where a record lacks a field."""
    rows = [flattened(item) for item in items]
    names = list(dict.fromkeys(name for row in rows for name in row))
    if not 0 < len(names) <= _MOST_FIELDS or len(names) * len(rows) > 20 * sum(map(len, rows)):
        raise InputError("its records do not share their fields")
    columns = {}
    for name in names:
        cells = [row.get(name) for row in rows]
        column = as_array(cells)
        columns[name or "_"] = (
            column if column.ndim == 1 else np.fromiter(cells, object, len(cells))
        )
    records = np.empty(len(rows), [(name, column.dtype) for name, column in columns.items()])
    for name, column in columns.items():
        records[name] = column
    return records


def _arrays(node: Any, path: str, keyed: bool = False) -> Iterator[tuple[str, Any]]:
    """Each list and long string, with its path. With `keyed`, also dicts that serve as lists."""
    if isinstance(node, Mapping):
        values = list(node.values())
        numbered = len(node) > 1 and all(str(key).isdecimal() for key in node)
        plain = not any(isinstance(value, Mapping) for value in values)
        if keyed and values and (numbered or (plain and len(values) > _LONG_STRING)):
            yield path, values
            return
        for key, value in node.items():
            yield from _arrays(value, f"{path}.{key}" if path else str(key), keyed)
    elif isinstance(node, list | tuple | range) and len(node):
        # A lone record is a wrapping, and no table.
        wrapping = len(node) == 1 and isinstance(node[0], Mapping)
        yield from _arrays(node[0], path, keyed) if wrapping else [(path, node)]
    elif isinstance(node, str) and len(node) >= _LONG_STRING and not _ABOUT.search(path):
        yield path, [node]
    elif hasattr(node, "__array__") and np.ndim(node):
        yield path, np.asarray(node)


def _counts(node: Any, options: Options) -> Mapping[Any, Any] | None:
    """The dict from values to their counts, if that is all that the document holds."""
    if not isinstance(node, Mapping):
        return None
    if inner := [value for value in node.values() if isinstance(value, Mapping)]:
        return _counts(inner[0], options) if len(inner) == 1 else None
    counts = as_array(list(node.values()))
    if counts.dtype.kind not in "iu" or options.values not in ("auto", "tally") or options.column:
        return None
    numbered = all(str(key).removeprefix("-").isdecimal() and len(str(key)) < 16 for key in node)
    keys = np.array([int(key) for key in node]) if numbered else None
    if options.values == "tally" or look_like_counts(keys, counts):
        return node if keys is None else dict(zip(keys.tolist(), node.values(), strict=True))
    return None


def _shortened(parts: dict[str, Any]) -> dict[str, Any]:
    """Named by the last step of each path, where that tells them apart."""
    short = {name.rpartition(".")[2]: part for name, part in parts.items()}
    return short if len(short) == len(parts) else parts

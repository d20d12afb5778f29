"""JSON documents. A bare list of numbers and JSON Lines are text, which has no such limits."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from randscope.core.errors import InputError
from randscope.core.messages import Remedy
from randscope.core.text import counted
from randscope.core.types import Progress
from randscope.data.formats import plain_text
from randscope.data.formats.file import File
from randscope.data.formats.format import Reader
from randscope.data.options import Options
from randscope.data.records import from_nested
from randscope.data.table import Table
from randscope.data.text.decoding import find_encoding
from randscope.data.text.json_lines import MAX_DEPTH, is_record, is_too_deep

MAX_JSON_BYTES = 100_000_000
_START = re.compile(
    r'(?:\[\s*)*+(?:\{\s*"[^"\n]*"\s*:|(?<=[\[\s])(?:"|true\b|false\b|null\b))|\[{100}'
)
# A dict as Python prints it differs from JSON in little more than these words.
_PYTHON_START = re.compile(r"\s*\[?\{'[^'\n]*': (?![^\n]*\}\s*\n\s*\{)")
_JSON_WORDS = {"'": '"', "True": "true", "False": "false", "None": "null", "nan": "NaN"}
_PYTHON_WORD = re.compile(r"'|(?<= )(?:True|False|None|nan)(?=[,\]}])")
_ASIDE = re.compile(r"^[ \t]*(?://|#|```).*", re.M)  # a comment, or a fence of Markdown
# Such as the headers of an HTTP reply.
_HEADING = re.compile(r'\A(?:[A-Za-z][^\n\[{]*+\n\s*+){1,30}(?=\{\s*")')
_BETWEEN = re.compile(r"[\s,]*")


def read(file: File, options: Options, progress: Progress) -> Table:
    if _is_lines(_head(file)):
        return plain_text.read(file, replace(options, format="auto"), progress)
    if file.size > MAX_JSON_BYTES:
        raise InputError(
            f"a JSON document can have at most {MAX_JSON_BYTES // 10**6} MB",
            remedies=[Remedy("save it as JSON Lines, CSV or .npy")],
        )
    with file.open() as stream:
        text = stream.read().decode(plain_text.text_encoding(file.head, options), "replace")
    progress(0.5)
    text = _ASIDE.sub("", text.lstrip("\ufeff"))
    heading = match[0] if (match := _HEADING.match(text)) else ""
    text = "\n" * heading.count("\n") + text[len(heading) :]
    if as_python := bool(_PYTHON_START.match(text)) and '"' not in text:
        text = _PYTHON_WORD.sub(lambda word: _JSON_WORDS[word[0]], text)
    if is_too_deep(text):
        raise InputError(f"its JSON is nested more than {MAX_DEPTH} deep")
    try:
        documents = list(_documents(text))
    except json.JSONDecodeError as error:
        if as_python:
            return plain_text.read(file, replace(options, format="auto"), progress)
        cause = f"it is not valid JSON ({error.msg.removesuffix(' at').lower()})"
        raise InputError(
            cause, remedies=[Remedy("correct it")], place=f"line {error.lineno:,}"
        ) from None
    except ValueError:
        raise InputError("it holds an integer of thousands of digits") from None
    lines = len(list(filter(str.strip, heading.split("\n"))))
    form = f"JSON below {counted(lines, 'line')} of heading" if lines else "JSON"
    return from_nested(documents[0] if len(documents) == 1 else documents, form, options, progress)


def _documents(text: str) -> Iterator[Any]:
    """One, or several end to end, as jq writes them."""
    decoder, at = json.JSONDecoder(), 0
    while (between := _BETWEEN.match(text, at)) and between.end() < len(text):
        document, at = decoder.raw_decode(text, between.end())
        yield document


def _head(file: File) -> str:
    encoding = find_encoding(file.head)
    text = file.head.decode(encoding, "replace") if encoding else ""
    return _HEADING.sub("", _ASIDE.sub("", text.lstrip("\ufeff"))).lstrip()


def _is_lines(head: str) -> bool:
    first, _, rest = head.partition("\n")
    return rest.lstrip().startswith("{") and is_record(first)


def _recognises(file: File) -> bool:
    head = _head(file)
    return bool(_START.match(head) or _PYTHON_START.match(head)) and not _is_lines(head)


READERS = {"json": Reader(read, _recognises, plain_text.first_lines)}

"""The header of dieharder's ASCII files: type, count and numbit, in any order."""

import re
from typing import NamedTuple

from randscope.core.errors import InputError
from randscope.core.messages import Remedy

_FIELD = re.compile(r"^[ \t]*(type|count|numbit)[ \t]*:[ \t]*(\w{1,20})[ \t]*$", re.M)
_BASES = {**dict.fromkeys("duifeEgG", 10), "b": 2, "o": 8, "x": 16, "X": 16}


class Header(NamedTuple):
    base: int
    values: int
    bits: int


def find_header(text: str, required: bool) -> Header | None:
    fields = dict(_FIELD.findall(text[:4000]))
    if len(fields) < 3 or not (fields["count"] + fields["numbit"]).isdecimal():
        if required:
            cause = "it lacks dieharder's type:, count: and numbit: lines"
            raise InputError(cause, remedies=[Remedy("try {}", "format", "text")])
        return None
    if fields["type"] not in _BASES:
        raise InputError(f"dieharder has no type {fields['type']}, only {', '.join(_BASES)}")
    return Header(_BASES[fields["type"]], int(fields["count"]), min(int(fields["numbit"]), 64))


def without_header(text: str) -> str:
    return _FIELD.sub("", text) if ":" in text else text

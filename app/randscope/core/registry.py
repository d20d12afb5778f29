"""Catalogues of declared things, and the SPEC text `name:key=value,…` that picks from them."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

from randscope.core.errors import InputError
from randscope.core.params import Param, Values, resolve
from randscope.core.text import listed, quoted, suggestion

MAX_SPEC_LENGTH = 100_000
_MOST_SUGGESTED = 5


@dataclass(frozen=True, kw_only=True, eq=False)
class Entry:
    id: str
    title: str
    group: str = ""
    params: tuple[Param, ...] = ()
    # Other names that people look for it by: languages, libraries and calls.
    keywords: tuple[str, ...] = ()

    def changed(self, values: Values) -> list[tuple[Param, Any]]:
        """The parameters that differ from their defaults, with their values."""
        return [(p, values[p.name]) for p in self.params if values[p.name] != p.default]

    def spec(self, values: Values) -> str:
        """The shortest SPEC for these values."""
        pairs = ",".join(f"{p.name}={p.format(value)}" for p, value in self.changed(values))
        return f"{self.id}:{pairs}" if pairs else self.id


E = TypeVar("E", bound=Entry)


class Registry(Generic[E]):
    def __init__(self, noun: str, entries: Iterable[E]) -> None:
        self._noun = noun
        self._entries = {entry.id: entry for entry in entries}

    def __iter__(self) -> Iterator[E]:
        return iter(self._entries.values())

    def __getitem__(self, name: str) -> E:
        key = name.strip().lower()
        if key not in self._entries:
            found = [entry.id for entry, _ in self.search(key[:100])][:_MOST_SUGGESTED]
            hint = (
                f"did you mean {listed(found, 'or')}?" if found else suggestion(key, self._entries)
            )
            raise InputError(f"there is no {self._noun} {quoted(name)}; {hint}")
        return self._entries[key]

    def search(self, typed: str) -> list[tuple[E, str]]:
        """The entries that have every typed word, best first, each with its name that matched."""
        words, found = typed.casefold().split(), []
        for entry in self:
            names = (entry.id, *entry.keywords, entry.title, entry.group)
            best = [min(names, key=partial(_distance, word)) for word in words]
            distances = list(map(_distance, words, best))
            if words and max(distances) < math.inf:
                shown = entry.id if best[-1] in (entry.title, entry.group) else best[-1]
                found.append(((words != [entry.id], sum(distances)), entry, shown))
        return [(entry, name) for _, entry, name in sorted(found, key=lambda match: match[0])]

    def parse(self, spec: str) -> tuple[E, dict[str, Any]]:
        """The entry that a SPEC names, and the value of each of its parameters."""
        name, given = split_spec(spec)
        entry = self[name]
        return entry, self._resolve(entry, given)

    def canonical(self, spec: str) -> str:
        entry, values = self.parse(spec)
        return entry.spec(values)

    def _resolve(self, entry: E, given: dict[str, str]) -> dict[str, Any]:
        return resolve(entry.params, given, entry.id)


def _distance(word: str, name: str) -> float:
    """0 for the whole name; then a whole word in it, the start of one, and any part of it."""
    name, escaped = name.casefold(), re.escape(word)
    patterns = (f"^{escaped}$", rf"(?<!\w){escaped}(?!\w)", rf"(?<!\w){escaped}", escaped)
    if word not in name or (len(word) < 3 and not re.search(patterns[2], name)):
        return math.inf
    return next(rank for rank, pattern in enumerate(patterns) if re.search(pattern, name))


def split_spec(spec: str) -> tuple[str, dict[str, str]]:
    """A SPEC's name, and its values as typed."""
    if not isinstance(spec, str) or len(spec) > MAX_SPEC_LENGTH:
        raise InputError(f"a SPEC must be text of at most {MAX_SPEC_LENGTH:,} characters")
    name, _, rest = spec.partition(":")
    return name, split_pairs(rest)


def split_pairs(text: str) -> dict[str, str]:
    """`key=value,key=value`, where commas inside brackets belong to the value."""
    pieces, start, depth = [], 0, 0
    for index, character in enumerate(text):
        depth += (character in "([") - (character in ")]")
        if character == "," and depth == 0:
            pieces.append(text[start:index])
            start = index + 1
    pairs: dict[str, str] = {}
    for piece in filter(str.strip, [*pieces, text[start:]]):
        key, equals, value = piece.partition("=")
        key = key.strip().lower()
        if not equals:
            raise InputError(f"expected key=value, not {quoted(piece)}; lists go in [brackets]")
        if key in pairs:
            raise InputError(f"{quoted(key)} is given twice")
        pairs[key] = value.strip()
    return pairs
